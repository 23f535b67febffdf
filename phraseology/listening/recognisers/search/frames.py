"""Letter probabilities as the search reads them: softened, in logs, with quiet runs merged."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from phraseology.listening.recognisers.builtin.symbols import BLANK, SPACE
from phraseology.listening.recognisers.letters import Letters

# Free speech may take the best letter of every frame, so it pays this for each one.
_OTHER_LETTER_COST = 1.0
# It pays up to this much more for a clear letter. So a word that is plainly spelt wins over free
# speech. With twice this, house numbers and scraps of talk began to come out as call signs.
_CLEAR_LETTER_COST = 0.3
# A letter counts as half clear when its probability is about 0.9.
_CLARITY_POWER = 8
# The head is surer than it should be of voices that it has not met.
_SOFTENING = 0.65
# No single frame may rule a letter out.
_FLOOR = 5e-4
# The head has seen far more blanks than letters, and in noise it drops whole words.
_BLANK_WEIGHT = 0.2
# A name of two words, or a slowly said one, may hold a space.
_INNER_SPACE = 0.3
# No letter begins where all letters together are less likely than this, which saves most frames.
_QUIET = 0.1
# Each frame of a pause is this much evidence of a space: two thirds of a second is certainty.
_SPACE_IN_PAUSE = 0.03
# Quick speech runs words together, so a missing space costs no more than this.
_NO_SPACE_COST = 3.0


class Frame(NamedTuple):
    """Logs of probabilities, for one frame or for a run of frames with no letter in it."""

    number: int
    fits: list[float]  # each symbol
    ranked: list[int]  # the letters, likeliest first
    inside: list[float]  # no new letter, after each symbol within a word
    between: list[float]  # the same after a word
    boundary: float  # a word ends before this frame
    other_letter: float  # free speech takes a letter
    other: float  # free speech goes on, with a letter or without
    new_letter: bool  # free speech takes a letter here


def frames(heard: Letters) -> Iterator[Frame]:
    soft = np.exp(heard.logs.astype(np.float64) * _SOFTENING)
    soft[:, BLANK] *= _BLANK_WEIGHT
    soft /= soft.sum(axis=1, keepdims=True)
    letter_share, space_share = soft[:, SPACE + 1 :].sum(axis=1), soft[:, SPACE].copy()
    soft += _FLOOR
    # Against the best that any word could do, so that a long pause adds nothing to a misfit.
    soft /= (soft[:, BLANK] + soft[:, SPACE] + soft[:, SPACE + 1 :].max(axis=1))[:, None]
    letters = np.where(np.arange(soft.shape[1]) > SPACE, soft, 0)
    blank, space = soft[:, BLANK, None], soft[:, SPACE, None]

    # A run of quiet frames becomes one.
    quiet = letter_share < _QUIET
    starts = np.flatnonzero(np.r_[True, ~(quiet[1:] & quiet[:-1])])
    fits = np.log(soft[starts]).tolist()
    ranked = np.argsort(-letters[starts], axis=1)[:, : -SPACE - 1].tolist()
    inside = np.add.reduceat(np.log(blank + _INNER_SPACE * space + letters), starts).tolist()
    between = np.add.reduceat(np.log(blank + space + letters), starts).tolist()
    any_letter = letter_share[starts].tolist()
    # Between the best letter and the sum of all. With the sum, noise would always be free speech.
    some_letter = np.log(np.linalg.norm(letters[starts], axis=1))
    clarity = letters[starts].max(axis=1) ** _CLARITY_POWER
    free_letter = (some_letter - _OTHER_LETTER_COST - _CLEAR_LETTER_COST * clarity).tolist()
    spaces = np.add.reduceat(space_share + _SPACE_IN_PAUSE, starts).tolist()

    space_heard, last_letter = 1.0, BLANK
    for at, number in enumerate(starts.tolist()):
        with_letter = free_letter[at]
        without_letter = between[at][last_letter]
        new_letter = with_letter > without_letter
        if new_letter:
            last_letter = ranked[at][0]
        boundary = max(math.log(space_heard), -_NO_SPACE_COST)
        other = max(with_letter, without_letter)
        yield Frame(
            number,
            fits[at],
            ranked[at],
            inside[at],
            between[at],
            boundary,
            with_letter,
            other,
            new_letter,
        )
        # The evidence of a space fades as letters are heard.
        space_heard = min(space_heard * (1 - any_letter[at]) + spaces[at], 1)
