"""Which columns describe the units of an ID column."""

import functools
from typing import NamedTuple

from phraseology.tables import header_key
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.columns import Column
from phraseology.traffic.register.sheets.words import Role

_UNIT_WORDS = ("yksikkö", "unit", "enhet")
_DESCRIBING = (Role.NAME, Role.STATION, Role.ALIASES, Role.SPOKEN, Role.FORMER, Role.SECTOR)


class Description(NamedTuple):
    """The column of each role, and what the header says of all the units below it."""

    ids: Column
    columns: dict[Role, int]
    name: str = ""
    station: str = ""
    station_runs_on: bool = False  # it is written only on the first of its rows


def describe(block: Block, ids: list[Column], columns: list[Column]) -> list[Description]:
    others = [column for column in columns if column not in ids]
    is_matrix = len(ids) > 1 and all(column.role is not Role.ID for column in ids)
    descriptions = []
    for column, own in zip(ids, _share_out(ids, others), strict=True):
        roles = _by_header(own) or _by_place(block, column, own)
        name, station = "", block.group_over(column.index)
        if len(ids) == 1 or not is_station(station):
            station = ""
        if column.header and column.role is None and (is_matrix or len(block.header.filled) > 1):
            if words.is_kind_of_unit(column.header) or (is_matrix and Role.STATION in roles):
                name = column.header
            elif is_matrix and is_station(column.header):
                station = column.header
        runs_on = _runs_on(block, column, roles.get(Role.STATION))
        descriptions.append(Description(column, roles, name, station, runs_on))
    return descriptions


@functools.lru_cache(1000)
def is_station(label: str) -> bool:
    """Whether a heading can be a station's name, being nothing else that we know."""
    is_header = words.exact_role(label) and not label[-1].isdigit()
    is_other = words.is_kind_of_unit(label) or words.says_new(label) or words.is_footer(label)
    is_sector = words.sectors_named(label) and len(label.split()) == 1
    return 0 < len(label.split()) <= 4 and not (is_header or is_other or is_sector)


def _share_out(ids: list[Column], others: list[Column]) -> list[list[Column]]:
    """For each list its own columns, and then those at the left that all of them share."""
    others = [column for column in others if column.filled or column.header]
    leading = [column for column in others if column.index < ids[0].index]
    if not any(ids[0].index < column.index < ids[-1].index for column in others):
        return [others] * len(ids)
    # Each list begins with a station, say, if the second ID column has one before it too.
    shift = 0
    for column in reversed(leading):
        distance = ids[0].index - column.index
        twins = [other for other in others if other.index == ids[1].index - distance]
        is_last = others[-1].index < ids[-1].index
        if not twins or header_key(twins[0].header) != header_key(column.header):
            break
        if column.header or is_last:
            shift = distance
    starts = [column.index - shift for column in ids]
    shared = [column for column in leading if column.index < starts[0]]
    return [
        [column for column in others if start <= column.index < end] + shared
        for start, end in zip(starts, [*starts[1:], float("inf")], strict=True)
    ]


def _by_header(columns: list[Column]) -> dict[Role, int]:
    roles: dict[Role, int] = {}
    # "Nimi" is a better name than "Ajoneuvotyyppi".
    for column in sorted(columns, key=lambda column: not words.exact_role(column.header)):
        is_old = column.role is not Role.FORMER and words.says_old(column.title)
        if column.role and column.role in _DESCRIBING and not is_old:
            roles.setdefault(column.role, column.index)
    for column in columns:
        # "Yksikkö" over "Sammutusauto", beside the column that has the IDs.
        if header_key(column.header) in _UNIT_WORDS and not column.kinds:
            roles.setdefault(Role.NAME, column.index)
    return roles


def _by_place(block: Block, ids: Column, columns: list[Column]) -> dict[Role, int]:
    """With no header to tell: a name and a station after the ID, or else before it."""
    if ids.role is Role.ID and len(block.header.filled) > 1:
        return {}
    unknown = [c for c in columns if c.role is None and (not c.holds_ids or c.kind == Kind.NAMED)]
    after = [column.index for column in unknown if 0 < column.index - ids.index <= 2]
    roles = {(Role.NAME, Role.STATION)[index - ids.index - 1]: index for index in after}
    for column in reversed(unknown):
        labels = [row.cell(column.index) for row in block.rows[:20] if row.cell(ids.index)]
        if column.index < ids.index and any(c.isalpha() for label in labels for c in label):
            is_name = any(map(words.is_kind_of_unit, labels))
            roles.setdefault(Role.NAME if is_name else Role.STATION, column.index)
    return roles


def _runs_on(block: Block, ids: Column, station: int | None) -> bool:
    if station is None:
        return False
    given = [row.cell(station) for row in block.rows if row.cell(station)]
    if len(set(given)) < len(given):
        return False
    return station < ids.index or _numbers_follow_stations(block, ids, station)


def _numbers_follow_stations(block: Block, ids: Column, station: int) -> bool:
    """After the ID, an empty cell may be just unknown. But RPI101 and RPI103 share station 10."""
    number, stations = "", 0
    for row in block.rows:
        if id := row.cell(ids.index):
            if row.cell(station):
                number, stations = id[:-1], stations + 1
            elif not number or not id.startswith(number):
                return False
    return stations > 1
