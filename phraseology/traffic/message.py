"""One transmission read whole: its call signs, what it reports, and who spoke it."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from phraseology.traffic.mention import Mention

FactKind = Literal["task", "status", "strength", "outcome"]
SpeakerBasis = Literal["named", "label", "turn", "corrected"]

URGENCIES = ("A", "B", "C", "D")
"""The letters that may end the value of a task, as in 704B."""

DISPATCH = "hätäkeskus"
"""The dispatch centre as a speaker. It has no call sign."""


@dataclass(slots=True)
class Fact:
    """Something reported. `start` and `end` count characters in text and seconds in audio."""

    kind: FactKind
    value: str
    text: str
    start: float = 0
    end: float = 0

    def to_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "value": self.value,
            "text": self.text,
            "start": self.start,
            "end": self.end,
        }


class Speaker(NamedTuple):
    """Who is talking, as a call sign or DISPATCH, and how that is known."""

    id: str | None = None
    basis: SpeakerBasis | None = None


@dataclass(slots=True)
class Message:
    """A transmission in text. `speaker` is None where it is unclear who is talking.

    In a log, `line` is its line and `start` the place of its first character.
    """

    text: str
    mentions: list[Mention]
    facts: list[Fact]
    speaker: str | None = None
    speaker_basis: SpeakerBasis | None = None
    line: int | None = None
    start: int = 0

    def to_json(self) -> dict[str, Any]:
        return {
            "line": self.line,
            "start": self.start,
            "end": self.start + len(self.text),
            "text": self.text,
            "speaker": self.speaker,
            "speaker_basis": self.speaker_basis,
            "mentions": [mention.to_json() for mention in self.mentions],
            "facts": [fact.to_json() for fact in self.facts],
        }
