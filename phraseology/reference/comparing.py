"""Which words of a call sign were understood when a learner said it."""

import difflib
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Word(NamedTuple):
    text: str
    understood: bool


class Comparison(NamedTuple):
    """It is `exact` when every word was understood and nothing more was heard."""

    words: list[Word]
    exact: bool


def compare(parts: Sequence[str], heard: str, digit_words: Mapping[str, str]) -> Comparison:
    """A colloquial digit counts as understood.

    >>> words, exact = compare(["Etelä-Savo", "yksi nolla"], "etelä savo yks kolme",
    ...                        {"yks": "1", "yksi": "1"})
    >>> [word.text for word in words if not word.understood], exact
    (['nolla'], False)
    """

    def pieces(text: str) -> list[str]:
        return [digit_words.get(piece, piece) for piece in re.findall(r"\w+|…", text.lower())]

    model = " ".join(parts).split()
    owners = [at for at, word in enumerate(model) for _ in pieces(word)]
    expected, said = pieces(" ".join(model)), pieces(heard)
    missed = {owners[at] for at in _unmatched(expected, said)}
    return Comparison([Word(w, at not in missed) for at, w in enumerate(model)], expected == said)


def _unmatched(expected: list[str], said: list[str]) -> list[int]:
    """The places in `expected` that nothing answers to."""
    if len(expected) == len(said):
        # A digit in the wrong place is wrong, although it was said.
        return [at for at, piece in enumerate(expected) if piece != said[at]]
    changes = difflib.SequenceMatcher(None, expected, said).get_opcodes()
    return [at for tag, start, end, _, _ in changes if tag != "equal" for at in range(start, end)]
