"""How likely a mention is to be right, from how it fared in the search."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.signs.number_words import split_number_word

MATCH = 0.95
"""Under this confidence nothing is a `match`. Just under it, too many are wrong."""
SURE = 0.9
"""Enough to grade a drill's answer, to name an unregistered unit, or to need no incident."""
DOUBTFUL = 0.7
"""The most confidence in words of which a part may have been lost."""

# The search drops rivals that are further behind than this, so greater odds mean no more.
_MOST_ODDS = 9.0
# Words with a shorter gap than this run together.
_TOUCHING_SECONDS = 0.3
# About a bare number of three digits, which talk beside it can easily mimic or lengthen.
_SHORT_LETTERS = 12
# As in "kolme" and "nolla".
_DIGIT_LETTERS = 5
# No longer than one quickly said digit.
_SCRAP_SECONDS = 0.33


class Evidence(NamedTuple):
    odds: float
    """The log odds of this meaning against all others that the search found."""
    misfit: float
    """How badly the words fit the sound, for each letter."""
    worst_misfit: float
    """The same for the word that fits worst."""
    length: float
    """The log of the number of letters: free speech seldom mimics a long call sign."""
    crowded: float
    """Whether speech that was not understood touches the words; the more so if they are few."""
    blur: float
    """How far the model wavered between letters. A voice that it hears badly makes it waver."""
    stray_number: float = False
    """Whether a number that means nothing is next to the words. It may be theirs, or a name."""
    short_number: float = False
    """Whether it is a bare number of under three digits, as a longer one is if one is lost."""
    mere_number: float = False
    """Whether it is a bare number that is said whole or inside a message, as other numbers are."""
    unregistered: float = False
    """Whether there is a register, and it lacks the call sign. Most mishearings are such."""
    present: float = False
    """Whether the incident speaks for the call sign. This corrects its share of `odds`."""
    present_number: float = False
    """The same for a bare number, which a newcomer's or a misheard one can easily become."""


# Printed by `python -m training.calibrate`.
WEIGHTS = Evidence(
    odds=0.38,
    misfit=-0.39,
    worst_misfit=-0.68,
    length=0.38,
    crowded=-1.08,
    blur=-3.2,
    stray_number=-1.44,
    short_number=-1.5,
    mere_number=-1.0,
    unregistered=-2.79,
    present=1.47,
    present_number=-2.33,
)
BIAS = 1.5


def evidence(odds: float, words: Sequence[Word], hypothesis: Hypothesis) -> Evidence:
    """The case for these words of `hypothesis`, by their sound."""
    letters = sum(len(word.text) for word in words)
    before, after = _around(words, hypothesis)
    gaps = [words[0].start - w.end for w in before[:1] if w.text == OTHER_SPEECH]
    gaps += [w.start - words[-1].end for w in after[:1] if w.text == OTHER_SPEECH]
    crowded = any(gap < _TOUCHING_SECONDS for gap in gaps)
    return Evidence(
        odds=min(odds, _MOST_ODDS),
        misfit=sum(word.misfit for word in words) / letters,
        worst_misfit=max(word.misfit / len(word.text) for word in words),
        length=math.log(sum(map(_telling_letters, words))),
        crowded=crowded * (_SHORT_LETTERS / letters) ** 2,
        blur=sum(word.blur * len(word.text) for word in words) / letters,
    )


def _telling_letters(word: Word) -> int:
    """A long digit such as "kahdeksan" is no surer than a short one: it can swallow two words."""
    is_digit = len(split_number_word(word.text)) == 1
    return min(len(word.text), _DIGIT_LETTERS) if is_digit else len(word.text)


def confidence(found: Evidence) -> float:
    odds = BIAS + sum(weight * value for weight, value in zip(WEIGHTS, found, strict=True))
    # However long and clear the words, a tie with a rival is a tie.
    odds = min(odds, found.odds)
    return min(round(1 / (1 + math.exp(min(-odds, 50))), 3), 0.999)


def ceiling(words: Sequence[Word], hypothesis: Hypothesis) -> float:
    """The most confidence allowed, given the speech beside the words that was not made out."""
    before, _ = _around(words, hypothesis)
    numbers = [split_number_word(word.text) for word in words]
    is_whole_number = all(numbers) and len(numbers[0]) > 1
    # In "… kaksisataakolme", what was not made out may be a street or the name of a reading.
    if is_whole_number and before and before[0].text == OTHER_SPEECH and not before[0].closes:
        return DOUBTFUL
    # A scrap of speech beside a number may be a lost digit of it.
    for edge, side in zip((words[0], words[-1]), _around(words, hypothesis), strict=True):
        among_digits = all(split_number_word(word.text) for word in (edge, *side[1:2]))
        if side and among_digits and _is_scrap(side[0]):
            return DOUBTFUL
    return 1.0


def neighbours(words: Sequence[Word], hypothesis: Hypothesis) -> list[Word]:
    return [side[0] for side in _around(words, hypothesis) if side]


def _is_scrap(word: Word) -> bool:
    return word.text == OTHER_SPEECH and word.end - word.start < _SCRAP_SECONDS


def _around(words: Sequence[Word], hypothesis: Hypothesis) -> tuple[Sequence[Word], Sequence[Word]]:
    """The words before and after these, nearest first."""
    every = hypothesis.words
    return every[: every.index(words[0])][::-1], every[every.index(words[-1]) + 1 :]
