"""What a report is made from, in no language or format yet."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from phraseology.audio import Samples
from phraseology.listening import Transmission
from phraseology.traffic import Finding

Basis = Literal["checked", "typed", "corrected", "log", "machine"]
"""How much of a line a person has vouched for, from all of it to none."""


class Remark(NamedTuple):
    """A finding, with the reason if a person has dismissed it."""

    finding: Finding
    dismissed: str | None = None


@dataclass(frozen=True)
class Line:
    """A transmission on the incident's clock. `lane` is the speaker's unit."""

    transmission: Transmission
    when: str
    lane: str | None
    basis: Basis
    note: str = ""
    remarks: Sequence[Remark] = ()
    sound: Callable[[], Samples] | None = None


@dataclass(frozen=True)
class Report:
    """`unfinished` are the files that were not read to their end, and `problems` say why."""

    title: str
    lines: Sequence[Line]
    unit_names: Mapping[str, str] = field(default_factory=dict)
    edition: int = 2021
    files: Sequence[str] = ()
    unfinished: Sequence[str] = ()
    problems: Sequence[tuple[str, str]] = ()
    is_trimmed: bool = False
    is_synthetic: bool = False
