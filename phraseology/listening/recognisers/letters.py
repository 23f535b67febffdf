"""What a CTC model hears in a clip: a probability for each letter in each frame."""

from __future__ import annotations

import functools
import io
import itertools
import re
import unicodedata
import zlib
from array import array
from dataclasses import dataclass
from typing import Protocol, runtime_checkable
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from phraseology.audio import RATE, Samples
from phraseology.errors import AudioError, LimitError, StorageError
from phraseology.listening.recognisers.base import Recogniser
from phraseology.listening.recognisers.builtin.symbols import SPACE, SYMBOLS, as_spoken
from phraseology.messages import msg

FORMAT = 1
MAX_SECONDS = 30
_SHORTEST = RATE // 10
_LEAST_PROBABILITY = 1e-20
_UNREADABLE = (OSError, ValueError, TypeError, LookupError, EOFError, BadZipFile, zlib.error)


@dataclass(frozen=True)
class Alphabet:
    """A model's `symbols`, the blank and the space first, and the language that it writes."""

    symbols: str
    lang: str

    def spell(self, word: str) -> tuple[int, ...]:
        """The letters of a word or name, without spaces. A doubled letter is one symbol.

        >>> "".join(SYMBOLS[symbol] for symbol in FINNISH.spell("Itä-Uusimaa Celsius"))
        'itäusimaselsius'
        """
        letters = self.symbols[SPACE + 1 :]
        text = re.sub(r"[\W\d_]", "", unicodedata.normalize("NFC", word).lower())
        if not set(text) <= set(letters):
            text = as_spoken(text)
        # To an English model, "ä" is "a".
        plain = (c if c in letters else unicodedata.normalize("NFD", c)[0] for c in text)
        return tuple(self.symbols.index(c) for c, _ in itertools.groupby(plain) if c in letters)


FINNISH = Alphabet(SYMBOLS, "fi")
"""That of the built-in recogniser."""


@dataclass(frozen=True, eq=False)
class Letters:
    """The `logs` of the probabilities, with a row for each frame and a column for each symbol."""

    logs: NDArray[np.float16]
    alphabet: Alphabet
    frame_seconds: float

    @classmethod
    def of(
        cls, probabilities: NDArray[np.float32], alphabet: Alphabet, frame_seconds: float
    ) -> Letters:
        logs = np.log(np.maximum(probabilities, _LEAST_PROBABILITY))
        return cls(logs.astype(np.float16), alphabet, frame_seconds)

    @classmethod
    def none(cls, alphabet: Alphabet) -> Letters:
        return cls(np.zeros((0, len(alphabet.symbols)), np.float16), alphabet, 0.0)

    def blur(self, first: int, last: int) -> float:
        """Of the letters' probability in these frames, the share that the likeliest ones lack."""
        every, likeliest = self._running_totals
        total = every[last + 1] - every[first]
        return 1 - (likeliest[last + 1] - likeliest[first]) / total if total else 1.0

    @functools.cached_property
    def _running_totals(self) -> tuple[array[float], array[float]]:
        letters = np.exp(self.logs[:, SPACE + 1 :].astype(np.float64))
        every, likeliest = letters.sum(axis=1).cumsum(), letters.max(axis=1).cumsum()
        return array("d", [0, *every]), array("d", [0, *likeliest])

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez(
            file,
            format=FORMAT,
            logs=self.logs,
            symbols=self.alphabet.symbols,
            lang=self.alphabet.lang,
            frame_seconds=self.frame_seconds,
        )
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Letters:
        try:
            with np.load(io.BytesIO(content)) as stored:
                version = int(stored["format"])
                alphabet = Alphabet(str(stored["symbols"]), str(stored["lang"]))
                letters = cls(stored["logs"], alphabet, float(stored["frame_seconds"]))
        except _UNREADABLE as error:
            raise StorageError(msg("What was kept of a clip's sound is damaged.")) from error
        if version > FORMAT:
            raise StorageError(
                msg("A clip's sound was stored by a later version. Update phraseology.")
            )
        return letters


@runtime_checkable
class LetterSource(Protocol):
    """A recogniser whose letters can be searched again, once it is known who is present."""

    def letters(self, samples: Samples) -> Letters | None:
        """None from one that only passes the work on, to a recogniser that has no letters."""
        ...


def letters_of(recogniser: Recogniser, samples: Samples) -> Letters | None:
    return recogniser.letters(samples) if isinstance(recogniser, LetterSource) else None


def may_hold_speech(samples: Samples) -> bool:
    return len(samples) >= _SHORTEST and bool(samples.any())


def refuse_unusable(samples: Samples) -> None:
    if len(samples) > MAX_SECONDS * RATE:
        raise LimitError(
            msg(
                "One transmission may last {limit} s, and this one lasts {count:.0f} s. Cut "
                "it at its pauses.",
                limit=MAX_SECONDS,
                count=len(samples) / RATE,
            )
        )
    if not np.isfinite(samples).all():
        raise AudioError(msg("The audio is damaged: some of its samples are not numbers."))
