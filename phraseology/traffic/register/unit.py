"""A register's row: as it was typed, as a unit, or as a fault."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from phraseology.signs import CallSign


class Row(NamedTuple):
    """A register's row as it was typed."""

    line: int
    id: str
    name: str = ""
    station: str = ""
    aliases: str = ""
    spoken: str = ""
    sheet: str = ""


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
    """A row that could not be used as it stands. `repeats` marks a unit listed twice."""

    line: int
    text: str
    problem: str
    sheet: str = ""
    repeats: bool = False

    def __str__(self) -> str:
        return f"{f'sheet {self.sheet}, ' if self.sheet else ''}line {self.line}: {self.problem}"

    def to_json(self) -> dict[str, Any]:
        return {"line": self.line, "sheet": self.sheet, "text": self.text, "problem": self.problem}
