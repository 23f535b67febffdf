"""A register's row: as it was typed, as a unit, or as a fault. And notes on its file."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from phraseology.messages import joined, msg
from phraseology.signs import CallSign

_NAMED_IN_A_NOTE = 30


class Entry(NamedTuple):
    """A register's row as it was typed. `former` are old IDs: aliases, where they can be."""

    line: int
    id: str
    name: str = ""
    station: str = ""
    aliases: str = ""
    spoken: str = ""
    sheet: str = ""
    former: str = ""


@dataclass(frozen=True)
class Unit:
    """A registered unit."""

    sign: CallSign
    name: str = ""
    station: str = ""
    aliases: tuple[str, ...] = ()
    line: int = 0

    @property
    def id(self) -> str:
        return self.sign.id

    def to_json(self) -> dict[str, Any]:
        details = {"name": self.name, "station": self.station, "aliases": list(self.aliases)}
        return {"id": self.id, **details, "line": self.line}


@dataclass(frozen=True)
class Fault:
    """A row that could not be used as it stands."""

    line: int
    text: str
    problem: str
    sheet: str = ""
    repeats: bool = False  # Kept for programs that ask. A unit listed twice is a note.

    def __str__(self) -> str:
        if self.sheet:
            return msg(
                "sheet {sheet}, line {line}: {problem}",
                sheet=self.sheet,
                line=self.line,
                problem=self.problem,
            )
        return msg("line {line}: {problem}", line=self.line, problem=self.problem)

    def to_json(self) -> dict[str, Any]:
        return {"line": self.line, "sheet": self.sheet, "text": self.text, "problem": self.problem}


class Note(NamedTuple):
    """Something about how a file was read. With `doubt`, the user should check it."""

    text: str
    doubt: bool = False


class PassedOver(NamedTuple):
    """Something that looks like a call sign, and was not taken."""

    sheet: str
    line: int
    text: str


class Option(NamedTuple):
    """A column that holds call signs. `key` chooses it."""

    key: str
    header: str
    example: str
    is_read: bool


def some(texts: list[str]) -> str:
    """A list for a message, cut short if it is long."""
    shown = joined(", ", texts[:_NAMED_IN_A_NOTE])
    left = len(texts) - _NAMED_IN_A_NOTE
    return joined(" ", [shown, f"… (+{left})"]) if left > 0 else shown
