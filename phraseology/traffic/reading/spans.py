"""A stretch of words with one way to understand it."""

from typing import Literal, NamedTuple

from phraseology.signs.reading.tokens import TextWord
from phraseology.traffic.reading.completing import Verdict

Kind = Literal[
    "call", "task", "status", "strength", "outcome", "amount", "address", "figure", "phone",
    "number", "talk",
]  # fmt: skip
"""A "number" is one that nothing explains, and "talk" is any other word."""


class Call(NamedTuple):
    """Words that the grammar can read as a call sign, with the number as one word."""

    parts: tuple[TextWord, ...]
    flags: int
    verdict: Verdict


class Span(NamedTuple):
    """The words from `first` up to `stop`. A fact has a `value`, and a call sign a `call`."""

    kind: Kind
    first: int
    stop: int
    score: float
    value: str = ""
    call: Call | None = None
