"""A call sign found in text or audio."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from phraseology.signs import CallSign, Reason
from phraseology.signs.grammar import Omission

Status = Literal["match", "unregistered", "ambiguous", "incomplete"]
Party = Literal["callee", "caller"]

_DOUBTS = ("unclear-audio", "unclear-part", "unclear-number", "maybe-no-call", "taken-back")


class Wording(NamedTuple):
    """How a mention was given, for following a conversation and checking it."""

    sign: CallSign | None
    omitted: Omission
    flags: int
    to_dispatch: bool = False
    # Speech that was not made out came just before, and may have held the missing parts.
    after_unheard: bool = False

    @property
    def by_role(self) -> bool:
        """Whether it names a task, so that whoever holds it may answer with another call sign."""
        return self.sign is not None and self.sign.shape.family.by_role


@dataclass(slots=True)
class Mention:
    """One call sign as it was found.

    `id` is the whole call sign and `unit` its row in the register. Only the status "match" is
    certain. `start` and `end` count characters in text and seconds in audio.
    """

    id: str | None
    unit: str | None
    text: str
    status: Status
    candidates: tuple[str, ...] = ()
    start: float = 0
    end: float = 0
    party: Party | None = None
    reason: Reason = field(default=Reason("in-full"), repr=False)
    confidence: float | None = None
    wording: Wording | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        heard = {} if self.confidence is None else {"confidence": self.confidence}
        return {
            "id": self.id,
            "unit": self.unit,
            "text": self.text,
            "status": self.status,
            "candidates": list(self.candidates),
            "start": self.start,
            "end": self.end,
            "party": self.party,
            "reason": str(self.reason),
            **heard,
        }


def is_in_doubt(mention: Mention) -> bool:
    """Whether it is unsure what was said, as against what the words mean."""
    return mention.reason.key in _DOUBTS
