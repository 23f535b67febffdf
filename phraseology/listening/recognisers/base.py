"""What every recogniser gives: rival wordings of a clip. What they mean is decided elsewhere."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from phraseology.audio import Samples
    from phraseology.signs import Grammar

OTHER_SPEECH = "…"


@dataclass(frozen=True)
class Word:
    """A word or name of the grammar, or OTHER_SPEECH, from `start` to `end` seconds of the clip."""

    text: str
    start: float
    end: float
    closes: bool = False
    """A call sign or phrase ends here, so a comma follows."""
    misfit: float = 0.0
    """How much better free speech would fit the sound, as a log of odds."""
    blur: float = 0.2
    """How far the model wavered between letters, from 0 to 1. The default is a usual value."""


@dataclass(frozen=True)
class Hypothesis:
    """One wording of a clip. `score` is the log of its weight among its rivals."""

    words: tuple[Word, ...]
    score: float = 0.0

    @property
    def text(self) -> str:
        """
        >>> Hypothesis((Word("kolme", 0, 1), Word("yksi", 1, 2, True), Word("kuulee", 2, 3))).text
        'kolme yksi, kuulee'
        """
        return " ".join(word.text + "," * word.closes for word in self.words).removesuffix(",")

    def words_at(self, start: int, end: int) -> list[Word]:
        """The words that lie within these character offsets of `text`."""
        found, offset = [], 0
        for word in self.words:
            if offset < end and start < offset + len(word.text):
                found.append(word)
            offset += len(word.text) + word.closes + 1
        return found


class Recogniser(Protocol):
    """Turns one transmission into words. It is never told which units are registered."""

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        """The likeliest wordings, best first. May be empty when nothing is said."""
        ...
