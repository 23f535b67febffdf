"""The timeline's picture as numbers, which each format draws in its own way."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

from phraseology.report.contents import Line
from phraseology.report.milestones import unit_of

Kind = Literal["named", "inferred", "speaks"]

COLOURS: dict[Kind, str] = {"named": "#b9c6d8", "inferred": "#e08a00", "speaks": "#1451b8"}


class Mark(NamedTuple):
    """`left` and `width` are shares of the whole period."""

    line: int
    kind: Kind
    left: float
    width: float


def lanes_of(lines: Sequence[Line]) -> dict[str | None, list[Mark]]:
    """The marks of each unit, by first appearance. Under None are those of unknown speakers."""
    if not lines:
        return {}
    first = lines[0].transmission.start
    span = max(max(line.transmission.end for line in lines) - first, 1)
    lanes: dict[str | None, list[Mark]] = defaultdict(list)
    for place, line in enumerate(lines):
        said = line.transmission
        extent = (said.start - first) / span, (said.end - said.start) / span
        kind: Kind = "inferred" if said.speaker_basis == "turn" else "speaks"
        lanes[line.lane].append(Mark(place, kind, *extent))
        for unit in dict.fromkeys(map(unit_of, said.mentions)):
            if unit and unit != line.lane:
                lanes[unit].append(Mark(place, "named", *extent))
    drawing_order = list(COLOURS)
    return {
        name: sorted(lanes[name], key=lambda mark: drawing_order.index(mark.kind))
        for name in sorted(lanes, key=lambda name: name is None)
    }
