"""One clip to one transmission: weigh the rival wordings by what they would mean."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from phraseology.audio import RATE, Samples
from phraseology.listening.confidence import DOUBTFUL, SURE, Evidence, ceiling, confidence, evidence
from phraseology.listening.endings import longer_call_signs
from phraseology.listening.priors import favour
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Recogniser, Word
from phraseology.listening.transmission import Heard, Transmission
from phraseology.signs import Grammar, Reason, default_grammar
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Conversation, Mention, Speaker

_NO_CALL_SIGN_UNDER = 0.1
_MAX_CANDIDATES, _CANDIDATE_BEAM = 6, 7.0
_GUESSWORK = 0.75  # misfit for each letter, over which a lone word is not shown


class Weighed(NamedTuple):
    """A mention of the best wording, with the case for it and its ranked alternatives."""

    mention: Mention
    words: list[Word]
    evidence: Evidence
    candidates: list[str]


class _ReadWording(NamedTuple):
    hypothesis: Hypothesis
    mentions: list[tuple[Mention, list[Word]]]
    score: float


class Transcriber:
    """Transcribes clips of up to 30 s. It keeps no state, so one may serve many conversations."""

    def __init__(self, recogniser: Recogniser | None = None) -> None:
        if recogniser is None:
            from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser

            recogniser = LetterRecogniser()
        self.recogniser = recogniser

    def transcribe(
        self,
        samples: Samples,
        conversation: Conversation,
        at: float = 0.0,
        audio_left: float = math.inf,
    ) -> Transmission:
        """The clip that starts `at` seconds, which the conversation then takes as said.

        The audio stops `audio_left` seconds after the clip, perhaps before the speaker did.
        """
        hypotheses = self.recogniser.recognise(samples, conversation.grammar)
        text, mentions = decide(hypotheses, conversation, at, len(samples) / RATE + audio_left)
        speaker = conversation.record(text, mentions, at) if text else Speaker()
        end = at + len(samples) / RATE
        return Transmission(
            at, end, text, tuple(mentions), speaker=speaker.id, speaker_basis=speaker.basis
        )

    def hear(self, samples: Samples, grammar: Grammar | None = None) -> Heard:
        """What was said, favouring no unit over another."""
        grammar = grammar or default_grammar()
        hypotheses = self.recogniser.recognise(samples, grammar)
        best = hypotheses[0] if hypotheses else Hypothesis(())
        words = [word for word in best.words if word.text != OTHER_SPEECH]
        if not words:
            return Heard(best.text, 0.0)
        scores: dict[object, float] = {}
        for rival in hypotheses:
            scores.setdefault(_answer(rival, grammar), rival.score)
        sureness = confidence(evidence(_odds(scores), words, best))
        # What was not understood may be a part of the answer.
        whole = len(words) == len(best.words)
        return Heard(best.text, sureness if whole else min(sureness, DOUBTFUL))


def decide(
    hypotheses: Sequence[Hypothesis],
    conversation: Conversation,
    at: float = 0.0,
    audio_ends: float = math.inf,
) -> tuple[str, list[Mention]]:
    """The text and its mentions, timed from `at`. Doubt makes a mention ambiguous.

    The audio stops `audio_ends` seconds after the clip's start.
    """
    best, weighed = weigh(hypotheses, conversation, at)
    mentions, kept = [], set()
    for mention, words, found, candidates in weighed:
        sureness = min(confidence(found), ceiling(words, best))
        fits_a_unit = mention.unit and found.misfit < _GUESSWORK
        if sureness < _NO_CALL_SIGN_UNDER and not fits_a_unit:
            continue
        kept.update(words)
        start, end = round(at + words[0].start, 2), round(at + words[-1].end, 2)
        longer = longer_call_signs(mention, words, best, audio_ends, conversation, at)
        mention = replace(mention, start=start, end=end, confidence=sureness)
        if longer:
            mention = _doubted(mention, [*candidates[:1], *longer, *candidates[1:]])
            mention.confidence, mention.reason = min(sureness, DOUBTFUL), Reason("unclear-number")
        elif sureness < SURE:
            mention = _doubted(mention, candidates)
        mentions.append(mention)
    return _without_guesswork(best, kept).text, mentions


def weigh(
    hypotheses: Sequence[Hypothesis], conversation: Conversation, at: float = 0.0
) -> tuple[Hypothesis, list[Weighed]]:
    """The best wording once the register has had its say, and its mentions."""
    readings = [_read(hypothesis, conversation, at) for hypothesis in hypotheses]
    if not readings:
        return Hypothesis(()), []
    readings.sort(key=lambda reading: -reading.score)
    best, weighed = readings[0], []
    for mention, words in best.mentions:
        scores: dict[object, float] = {}
        candidates: list[str] = []
        for reading in readings:
            rivals = list(_overlapping(reading, words))
            meanings = tuple(map(_meaning, rivals))
            agrees = _meaning(mention) in meanings
            scores.setdefault(None if agrees else meanings, reading.score)
            if reading.score > best.score - _CANDIDATE_BEAM:
                for rival in rivals:
                    candidates += (rival.id,) if rival.id else rival.candidates
        found = evidence(_odds(scores), words, best.hypothesis)
        weighed.append(Weighed(mention, words, found, list(dict.fromkeys(candidates))))
    return best.hypothesis, weighed


def _read(hypothesis: Hypothesis, conversation: Conversation, at: float) -> _ReadWording:
    found = conversation.read(hypothesis.text, at)
    placed = [(m, hypothesis.words_at(int(m.start), int(m.end))) for m in found]
    return _ReadWording(hypothesis, placed, hypothesis.score + favour(found, conversation, at))


def _answer(hypothesis: Hypothesis, grammar: Grammar) -> str:
    """What tells answers apart: not "yks" for "yksi", nor spaces, nor the length of a sound."""
    digits = grammar.digit_words()
    said = (word.text for word in hypothesis.words if word.text != OTHER_SPEECH)
    standard = (say_digits(digits[word], "fi") if word in digits else word for word in said)
    return "".join(letter for word in standard for letter, _ in itertools.groupby(word))


def _odds(scores: dict[object, float]) -> float:
    """The log odds of the first meaning against all the others."""
    first, *others = scores.values()
    return -math.log(sum(math.exp(score - first) for score in others) + 1e-9)


def _overlapping(reading: _ReadWording, words: list[Word]) -> Iterator[Mention]:
    for mention, theirs in reading.mentions:
        if theirs[0].start < words[-1].end and words[0].start < theirs[-1].end:
            yield mention


def _meaning(mention: Mention) -> object:
    return mention.id or mention.candidates or mention.text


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
