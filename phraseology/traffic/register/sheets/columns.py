"""Which columns of a block list its units."""

import itertools
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from phraseology.tables import header_key
from phraseology.traffic.register.sheets import codes, words
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.words import Role

_NOT_IDS = (Role.FORMER, Role.ALIASES, Role.SPOKEN, Role.STATION, Role.OTHER)
YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


@dataclass(eq=False)
class Column:
    """What one column of a block holds. `title` is its header, with any group's name."""

    index: int
    header: str
    title: str
    role: Role | None
    filled: int = 0
    leading: int = 0
    described: int = 0
    plates: int = 0
    kinds: Counter[int] = field(default_factory=Counter)
    initials: set[str] = field(default_factory=set)

    @property
    def signs(self) -> int:
        return self.kinds.total() - self.kinds[Kind.MALFORMED]

    @property
    def kind(self) -> int:
        """The surest kind that a fair share of its IDs reach."""
        codes, markings = self.kinds[Kind.CODE], self.kinds[Kind.MARKING]
        if 3 * codes >= self.signs:
            return Kind.CODE
        return Kind.MARKING if 3 * (codes + markings) >= self.signs else Kind.NAMED

    @property
    def holds_ids(self) -> bool:
        return self.signs > 0 and (self.role is Role.ID or 2 * self.kinds.total() >= self.filled)

    @property
    def is_of_other_things(self) -> bool:
        return self.role in _NOT_IDS or words.says_old(self.title)

    @property
    def sectors(self) -> frozenset[str]:
        return frozenset(self.initials) or words.sectors_named(self.title)


@dataclass
class Choice:
    """The columns to read, and the `rivals` that could as well have been meant."""

    taken: list[Column]
    rivals: list[Column] = field(default_factory=list)


def survey(block: Block, cells: CellReader) -> list[Column]:
    columns = []
    for index in range(block.width):
        header, group = block.header.cell(index), block.group_over(index)
        role = words.role_of(header)
        if not role and words.role_of(group) is Role.ID:
            role = Role.ID
        title = header if group == header else f"{group} {header}".strip()
        columns.append(Column(index, header, title, role))
    lone_rows = [row for row in block.rows if row.is_lone]
    other_rows = [row for row in block.rows if not row.is_lone]
    for rows, is_alone in ((lone_rows, True), (other_rows, False)):
        by_column = itertools.zip_longest(*(row.cells for row in rows), fillvalue="")
        for column, texts in zip(columns, by_column, strict=False):
            for cell, times in Counter(texts).items():
                if not words.is_placeholder(cell):
                    _count(column, cell, times, is_alone, cells)
    for column in columns:
        # "Asema 10" over call signs is their station's name, and not a header of stations.
        is_numbered = any(map(str.isdigit, column.header))
        if column.role is Role.STATION and is_numbered and column.kinds[Kind.CODE]:
            column.role = None
    return columns


def _count(column: Column, cell: str, times: int, is_alone: bool, cells: CellReader) -> None:
    listing = cells.read(cell)
    if listing.kind > Kind.MALFORMED or (listing.items and cells.look_alikes(cell)):
        column.kinds[listing.kind] += times
        column.leading += times * listing.leads
        column.described += times * bool(listing.items[0].description)
    elif is_alone:
        return  # a heading tells nothing of its column
    column.filled += times
    column.plates += times * codes.is_plate(cell)
    for item in listing.items:
        if item.kind == Kind.CODE:
            column.initials.add(item.id[0].upper())


def choose(block: Block, columns: list[Column]) -> Choice:
    found = [column for column in columns if column.holds_ids]
    found = _prefer(found, lambda column: not column.is_of_other_things)
    if len(found) < 2:
        return Choice(found)
    # "Tampere 10" beside RPI101 is its station or its old name, and REP-123 its number plate.
    most = max((column.signs for column in found if column.role is Role.ID), default=0)
    if any(column.kind > Kind.NAMED and 2 * column.signs >= most for column in found):
        found = [column for column in found if column.kind > Kind.NAMED]
    found = _prefer(found, lambda column: column.role is Role.ID or column.plates < column.filled)
    found = _prefer(found, lambda column: not _repeats_another(column, found, block))
    if newest := _newest(found):
        return Choice(newest, [column for column in found if column not in newest])
    if any(column.role is Role.ID for column in found):
        return _by_header(block, found, columns)
    if not block.header.cells:
        found = _prefer(found, lambda column: 2 * column.leading >= column.signs)
        return _by_place(_prefer(found, lambda column: column.kind == Kind.CODE), columns)
    # A station on each row and a type in each column, or the other way round.
    return Choice(found)


def _prefer(columns: list[Column], is_better: Callable[[Column], bool]) -> list[Column]:
    return [column for column in columns if is_better(column)] or columns


def _repeats_another(column: Column, columns: list[Column], block: Block) -> bool:
    """Whether it holds the markings of the units in another column."""
    if column.kind != Kind.MARKING:
        return False
    rows = [row for row in block.rows if row.cell(column.index)][:20]
    for other in columns:
        pairs = [[row.cell(c.index).replace(" ", "") for c in (other, column)] for row in rows]
        if 2 * sum(whole[1:] == marking for whole, marking in pairs) > len(pairs):
            return True
    return False


def _newest(columns: list[Column]) -> list[Column]:
    """The columns that their headers call new, or date latest, if that tells any apart."""
    years = [max(YEAR.findall(column.title), default="") for column in columns]
    for chosen in (
        [column for column in columns if words.says_new(column.title)],
        [column for column, year in zip(columns, years, strict=True) if year == max(years)],
        [column for column in columns if words.says_current(column.title)],
    ):
        if 0 < len(chosen) < len(columns):
            return chosen
    return []


def _by_header(block: Block, found: list[Column], columns: list[Column]) -> Choice:
    titled = [column for column in found if column.role is Role.ID]
    best = max(titled, key=lambda column: (column.kind, column.signs))
    by_station = _has_a_row_for_each_station(block, columns, best)

    def is_a_list_too(column: Column) -> bool:
        if column.role is not Role.ID:
            return by_station
        is_another_sector = column.sectors and best.sectors and not column.sectors & best.sectors
        return header_key(column.header) == header_key(best.header) or bool(is_another_sector)

    taken = [column for column in found if is_a_list_too(column)]
    return Choice(taken, [column for column in found if column not in taken])


def _has_a_row_for_each_station(block: Block, columns: list[Column], ids: Column) -> bool:
    if any(column.role is Role.NAME and not column.holds_ids for column in columns):
        return False
    for column in columns[: ids.index]:
        if column.role is Role.STATION:
            stations = [row.cell(column.index) for row in block.rows if row.cell(ids.index)]
            return all(stations) and len(set(stations)) == len(stations)
    return False


def _by_place(found: list[Column], columns: list[Column]) -> Choice:
    """With no header: lists side by side are alike, but a further ID ends a unit's row."""
    if len(found) < 2:
        return Choice(found)
    described = [column.index for column in columns if column.filled and column not in found]
    first, last = found[0].index, found[-1].index
    if described and all(first < index < last for index in described):
        return Choice(found[:1], found[1:])
    return Choice(found)
