"""A log's transmissions: as a format gives them, and as they are followed."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from phraseology.errors import LimitError
from phraseology.messages import msg

if TYPE_CHECKING:
    from phraseology.traffic.log.stamps import Stamp

THE_TEXT = msg("The text")  # what messages call text that has no file
MAX_TEXT_LENGTH = 20_000_000
MAX_LOG_BYTES = 4 * MAX_TEXT_LENGTH + 4  # the widest characters, and a byte-order mark


class Line(NamedTuple):
    """One transmission. `number` is its line or row, and `offset` where `text` starts in the log.

    `at` is its time in seconds. `speaker` is who the log says is talking: a call sign, DISPATCH,
    or the label as it stands. `group` is the talk group, and `source` the log's name.
    """

    number: int
    offset: int
    text: str
    at: float | None
    speaker: str | None = None
    group: str = ""
    source: str = ""


class Log(NamedTuple):
    """`notes` tell what in the file was not read as talk."""

    name: str
    lines: list[Line]
    notes: list[str]


@dataclass(slots=True)
class Record:
    """A transmission as its format gives it. `speaker` is None where the text may hold a label."""

    number: int
    offset: int
    text: str
    stamp: "Stamp | None" = None
    speaker: str | None = None
    group: str = ""
    recording: str = ""

    def skip(self, count: int) -> None:
        """Drop the first characters of the text."""
        self.offset += count
        self.text = self.text[count:]


def refuse_too_long(text: str, name: str = THE_TEXT) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise LimitError(
            msg(
                "{name} is longer than the limit of {limit:,} characters.",
                name=name,
                limit=MAX_TEXT_LENGTH,
            )
        )
