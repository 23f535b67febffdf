"""Settle what one clip says. Doubt makes a mention ambiguous, and leaves a fact out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from phraseology.listening.confidence import DOUBTFUL, MATCH, SURE, ceiling, confidence
from phraseology.listening.decoding.lookalikes import may_be_task_code, one_digit_longer
from phraseology.listening.decoding.weighing import WeighedMention, Weighing, weigh
from phraseology.listening.endings import longer_call_signs
from phraseology.listening.priors import NOBODY, Presence
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.listening.transmission import Transmission
from phraseology.signs import Reason
from phraseology.traffic import Conversation, Fact, Mention, Speaker

# With less confidence than this, the words are taken for other talk.
_NO_CALL_SIGN_UNDER = 0.1
_MAX_CANDIDATES = 6
# The misfit for each letter over which a lone word is not shown.
_GUESSWORK = 0.75
# How often the first candidate is right, where the words complete to no call sign.
_GUESS_SHARE = 0.25
# A fact has no "ambiguous", so one with less confidence than this is left out.
_FACT_SURE = 0.8


class Decision(NamedTuple):
    """A clip's words, and what they say, timed in seconds."""

    text: str
    mentions: list[Mention]
    facts: list[Fact]
    weighing: Weighing | None = None
    """The evidence, which calibration looks at."""

    def recorded(
        self, conversation: Conversation, start: float, end: float, speaker: str | None = None
    ) -> Transmission:
        """The transmission, which the conversation then takes as said."""
        spoken_by = Speaker()
        if self.text:
            spoken_by = conversation.record(self.text, self.mentions, start, speaker)
        return Transmission(
            start,
            end,
            self.text,
            tuple(self.mentions),
            facts=tuple(self.facts),
            speaker=spoken_by.id,
            speaker_basis=spoken_by.basis,
        )


def decide(
    hypotheses: Sequence[Hypothesis],
    conversation: Conversation,
    at: float = 0.0,
    audio_ends: float = math.inf,
    presence: Presence = NOBODY,
) -> Decision:
    """What the clip that starts `at` seconds says. Its audio stops `audio_ends` seconds later."""
    weighing = weigh(hypotheses, conversation, at, presence)
    best = weighing.best
    mentions, facts, kept = [], [], set()
    for weighed in weighing.mentions:
        mention, words = weighed.mention, weighed.words
        sureness = min(confidence(weighed.evidence), ceiling(words, best))
        fits_a_unit = mention.unit and weighed.evidence.misfit < _GUESSWORK
        if sureness < _NO_CALL_SIGN_UNDER and not fits_a_unit:
            continue
        kept.update(words)
        longer = longer_call_signs(mention, words, best, audio_ends, conversation, at)
        if (sign := conversation.sign_of(mention)) and sign.number:
            longer += one_digit_longer(weighed, sign, presence)
            if may_be_task_code(weighed, sign, best):
                sureness = min(sureness, DOUBTFUL)
        start, end = _span(words, at)
        mentions.append(replace(_judged(weighed, sureness, longer), start=start, end=end))
    for fact, words, found in weighing.facts:
        if confidence(found) >= _FACT_SURE:
            kept.update(words)
            start, end = _span(words, at)
            facts.append(replace(fact, start=start, end=end))
    return Decision(_without_guesswork(best, kept).text, mentions, facts, weighing)


def _judged(weighed: WeighedMention, sureness: float, longer: list[str]) -> Mention:
    """The mention with its confidence. It may be only a part of the `longer` call signs."""
    mention, candidates = replace(weighed.mention, confidence=sureness), weighed.candidates
    if longer:
        mention = _doubted(mention, [*candidates[:1], *longer, *candidates[1:]])
        return replace(mention, confidence=min(sureness, DOUBTFUL), reason=Reason("unclear-number"))
    # A mistake here blames no unit of the register, so it costs less than a wrong match.
    needed = SURE if mention.status == "unregistered" else MATCH
    if sureness < needed:
        first_is_right = round(sureness * _share_of_first_candidate(mention), 3)
        return replace(_doubted(mention, candidates), confidence=first_is_right)
    if mention.id and confidence(weighed.own_evidence) < SURE:
        return replace(mention, reason=Reason("from-incident", mention.id))
    return mention


def _share_of_first_candidate(mention: Mention) -> float:
    """Even if the words were heard right, they may not tell which call sign is meant."""
    if mention.id:
        return 1.0
    return 1 / len(mention.candidates) if len(mention.candidates) > 1 else _GUESS_SHARE


def _span(words: list[Word], at: float) -> tuple[float, float]:
    return round(at + words[0].start, 2), round(at + words[-1].end, 2)


def _doubted(mention: Mention, ranked: list[str]) -> Mention:
    candidates = tuple(dict.fromkeys((*ranked[:_MAX_CANDIDATES], *mention.candidates)))
    return replace(
        mention,
        id=None,
        unit=None,
        status="ambiguous",
        candidates=candidates,
        reason=Reason("unclear-audio"),
        wording=None,
    )


def _without_guesswork(hypothesis: Hypothesis, kept: set[Word]) -> Hypothesis:
    """Words that fit badly and name no call sign are shown as other speech."""
    words: list[Word] = []
    for word in hypothesis.words:
        if word not in kept and word.misfit > _GUESSWORK * len(word.text):
            word = replace(word, text=OTHER_SPEECH)
        continues_other_speech = words and words[-1].text == word.text == OTHER_SPEECH
        if not continues_other_speech:
            words.append(word)
    return Hypothesis(tuple(words))
