"""Weigh a clip's rival wordings by what they would mean."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from phraseology.listening.confidence import Evidence, evidence, neighbours
from phraseology.listening.priors import NOBODY, Presence, by_incident, by_register, is_present
from phraseology.listening.recognisers.base import Hypothesis, Word
from phraseology.signs.number_words import split_number_word, to_digits
from phraseology.traffic import Conversation, Fact, Mention

# A call sign this far behind the best wording is not worth a listener's look.
_CANDIDATE_BEAM = 7.0
_DIGITS_IN_USUAL_NUMBER = 3


class WeighedMention(NamedTuple):
    """A mention of the best wording, with the case for it and its ranked alternatives."""

    mention: Mention
    words: list[Word]
    evidence: Evidence
    own_evidence: Evidence
    """The case for it without the incident."""
    candidates: list[str]


class WeighedFact(NamedTuple):
    fact: Fact
    words: list[Word]
    evidence: Evidence


class Weighing(NamedTuple):
    best: Hypothesis
    mentions: list[WeighedMention]
    facts: list[WeighedFact]


class _Reading(NamedTuple):
    """What one wording would mean, with the words of each part."""

    hypothesis: Hypothesis
    mentions: list[tuple[Mention, list[Word]]]
    facts: list[tuple[Fact, list[Word]]]
    own_score: float  # by its sound and the register
    score: float  # and by the incident


def weigh(
    hypotheses: Sequence[Hypothesis],
    conversation: Conversation,
    at: float = 0.0,
    presence: Presence = NOBODY,
) -> Weighing:
    """The best wording once the register and the incident have had their say."""
    readings = [_read(hypothesis, conversation, at, presence) for hypothesis in hypotheses]
    if not readings:
        return Weighing(Hypothesis(()), [], [])
    readings.sort(key=lambda reading: -reading.score)
    best = readings[0]
    mentions = [
        _weigh_mention(mention, words, readings, is_present(mention, conversation, presence))
        for mention, words in best.mentions
    ]
    facts = [_weigh_fact(fact, words, readings) for fact, words in best.facts]
    return Weighing(best.hypothesis, mentions, facts)


def odds(scored: Iterable[tuple[Hashable, float]], meaning: Hashable) -> float:
    """The log odds of one meaning against all others. Each counts by its best wording."""
    best: dict[Hashable, float] = {}
    for rival, score in scored:
        best[rival] = max(score, best.get(rival, -math.inf))
    own = best.pop(meaning)
    return -math.log(sum(math.exp(min(score - own, 50)) for score in best.values()) + 1e-9)


def _read(
    hypothesis: Hypothesis, conversation: Conversation, at: float, presence: Presence
) -> _Reading:
    message = conversation.interpret(hypothesis.text, at)
    mentions = [(m, hypothesis.words_at(int(m.start), int(m.end))) for m in message.mentions]
    facts = [(f, hypothesis.words_at(int(f.start), int(f.end))) for f in message.facts]
    own_score = hypothesis.score + sum(by_register(m, conversation) for m in message.mentions)
    favour = sum(by_incident(m, conversation, presence) for m in message.mentions)
    return _Reading(hypothesis, mentions, facts, own_score, own_score + favour)


def _weigh_mention(
    mention: Mention, words: list[Word], readings: list[_Reading], present: bool
) -> WeighedMention:
    best, meant = readings[0], (_meaning(mention),)
    scores, own_scores = [], []
    candidates: list[str] = []
    for reading in readings:
        rivals = [rival for rival, theirs in reading.mentions if _overlap(words, theirs)]
        meanings = tuple(map(_meaning, rivals))
        if _meaning(mention) in meanings:
            meanings = meant
        scores.append((meanings, reading.score))
        own_scores.append((meanings, reading.own_score))
        if reading.score > best.score - _CANDIDATE_BEAM:
            for rival in rivals:
                candidates += (rival.id,) if rival.id else rival.candidates

    is_bare = all(split_number_word(word.text) for word in words)

    def case(scored: list[tuple[tuple[Hashable, ...], float]]) -> Evidence:
        found = evidence(odds(scored, meant), words, best.hypothesis)
        return found._replace(
            stray_number=_has_stray_number(words, best),
            short_number=is_bare and _count_of_digits(words) < _DIGITS_IN_USUAL_NUMBER,
            mere_number=_is_mere_number(mention, words),
            unregistered=mention.status == "unregistered",
        )

    return WeighedMention(
        mention,
        words,
        case(scores)._replace(present=present, present_number=present and is_bare),
        case(own_scores),
        list(dict.fromkeys(candidates)),
    )


def _weigh_fact(fact: Fact, words: list[Word], readings: list[_Reading]) -> WeighedFact:
    scores = []
    for reading in readings:
        values = [rival.value for rival, theirs in reading.facts if _overlap(words, theirs)]
        meanings = (fact.value,) if fact.value in values else tuple(values)
        scores.append((meanings, reading.score))
    found = evidence(odds(scores, (fact.value,)), words, readings[0].hypothesis)
    return WeighedFact(fact, words, found)


def _has_stray_number(words: list[Word], reading: _Reading) -> bool:
    explained = [word for mention, theirs in reading.mentions if mention.unit for word in theirs]
    explained += [word for _, theirs in reading.facts for word in theirs]
    return any(
        split_number_word(word.text) and word not in explained
        for word in neighbours(words, reading.hypothesis)
    )


def _count_of_digits(numbers: list[Word]) -> int:
    return sum(len(to_digits(split_number_word(word.text))) for word in numbers)


def _is_mere_number(mention: Mention, words: list[Word]) -> bool:
    numbers = [split_number_word(word.text) for word in words]
    is_said_whole = any(len(morphemes) > 1 for morphemes in numbers)
    return all(numbers) and (mention.party is None or is_said_whole)


def _overlap(ours: list[Word], theirs: list[Word]) -> bool:
    return theirs[0].start < ours[-1].end and ours[0].start < theirs[-1].end


def _meaning(mention: Mention) -> Hashable:
    return mention.id or mention.candidates or mention.text
