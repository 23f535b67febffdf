"""Go down a block, and make a register's row of each ID with what describes it."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from phraseology.messages import msg
from phraseology.tables import Row
from phraseology.traffic.register.sheets import codes, headings, words
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.cells import CellReader, Item, Listing
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.columns import Column
from phraseology.traffic.register.sheets.describing import Description, describe, is_station
from phraseology.traffic.register.sheets.split_ids import sector_in
from phraseology.traffic.register.sheets.words import Role
from phraseology.traffic.register.unit import Entry, Fault

_RADIO = re.compile(r"radio|päätelait|^[0-9]{6,8}$", re.IGNORECASE)
_ORGANISATION = re.compile(r"laito[sk]|verk|department|hyvinvointialue", re.IGNORECASE)


class Listed(NamedTuple):
    """`hints` are the texts that may name a marking's sector, the nearest first."""

    entry: Entry
    kind: Kind
    hints: tuple[str, ...]


@dataclass
class SheetReader:
    """Reads the blocks of one sheet in order. `place` is the sheet's name in messages."""

    cells: CellReader
    sheet: str
    place: str
    listed: list[Listed] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # rows with no unit that are no fault
    used: set[tuple[int, str]] = field(default_factory=set)  # lines, and the IDs read on them
    loose_codes: list[str] = field(default_factory=list)  # read as IDs, but may be words
    _title: str = ""
    _sector_heading: str = ""
    _heading: str = ""
    _retired: bool = False
    _is_past_units: bool = False  # a heading has come since the last unit
    _headings: list[str] = field(default_factory=list)  # the one over each of `listed`
    _stations: dict[int, str] = field(default_factory=dict)  # the latest, by ID column

    def read(self, block: Block, ids: list[Column], columns: list[Column]) -> None:
        descriptions = describe(block, ids, columns)
        self._stations = {}
        for row in block.titles:
            self._take_heading(row)
        for at, row in enumerate(block.rows):
            if headings.is_heading(block, at, ids, self.cells, self._heading):
                self._take_heading(row)
                if len(row.filled) == 1 and not row.cells[0].startswith(headings.COMMENT):
                    self._stations = {d.ids.index: row.cell(_station(d)) for d in descriptions}
            elif self._retired or headings.is_footer(row, ids, self.cells):
                self.remarks.append(row)
            else:
                has_units = False
                for place, about in enumerate(descriptions):
                    if len(ids) > 1 and headings.heads_column(block, at, about.ids, self.cells):
                        descriptions[place] = _under(row.cell(about.ids.index), about)
                    else:
                        has_units |= self._read_cell(row, about, len(ids) == 1)
                if not has_units:
                    self._read_stray_row(row, descriptions, columns)

    def finish(self) -> list[Listed]:
        """All the rows. Headings are stations only if there are several: one is a title."""
        if len(set(self._headings) - {""}) < 2:
            return self.listed
        return [
            one._replace(entry=one.entry._replace(station=one.entry.station or heading))
            for one, heading in zip(self.listed, self._headings, strict=True)
        ]

    def _take_heading(self, row: Row) -> None:
        text = " ".join(row.filled)
        self.remarks.append(row)
        self._is_past_units = bool(self.listed)
        if words.sectors_named(text):
            # A rescue department runs ambulances too, so its name says less than the sheet's.
            if _ORGANISATION.search(text):
                self._title = self._title or text
            else:
                self._sector_heading = text
        if not text.startswith(headings.COMMENT) and len(row.filled) == 1:
            self._retired = bool(self.listed) and words.says_retired(text) and text.count(" ") < 3
            self._heading = text.rstrip(":") if is_station(text) else ""

    def _read_cell(self, row: Row, about: Description, is_only_list: bool) -> bool:
        """List what the row has in one ID column, and tell whether it had anything."""
        cell = row.cell(about.ids.index)
        if station := row.cell(_station(about)):
            self._stations[about.ids.index] = station
        listing = self.cells.read(cell)
        if not listing.leads and words.is_placeholder(cell):
            return False
        if _is_prose(listing, about.ids, cell):
            return False
        items = listing.items
        is_declared = row.cell(about.columns.get(Role.SPOKEN))
        if not items or (is_declared and len(items) == 1):
            whole = " ".join(cell.split())
            kind = codes.kind_of(whole, self.cells.grammar)
            must_be_id = is_only_list and about.ids.role is Role.ID and not listing.others
            if (
                kind
                or is_declared
                or (must_be_id and self._may_be_meant_as_id(cell))
                or headings.BARE_NUMBER.fullmatch(cell)
            ):
                items = (Item(whole, kind or Kind.MALFORMED),)
        for item in items:
            self._list(row, item, listing.label, about)
        return bool(items)

    def _may_be_meant_as_id(self, cell: str) -> bool:
        """Not a remark such as "poistuu", nor a name in another list below the units."""
        if codes.is_numbered_heading(cell) or codes.is_only_a_word(cell, self.cells.grammar):
            return False
        if cell.isupper() or any(map(str.isdigit, cell)):
            return True
        return cell[0].isupper() and not self._is_past_units

    def _list(self, row: Row, item: Item, label: str, about: Description) -> None:
        given = {role: row.cell(column) for role, column in about.columns.items()}
        name = given.get(Role.NAME) or item.description or about.name
        station = given.get(Role.STATION) or about.station
        if not station and about.station_runs_on:
            station = self._stations.get(about.ids.index, "")
        if words.is_kind_of_unit(label):
            name = name or label
        elif is_station(label):
            station = station or label
        entry = Entry(
            row.line,
            item.id,
            name.replace("\n", " "),
            station.replace("\n", " "),
            given.get(Role.ALIASES, ""),
            given.get(Role.SPOKEN, "").replace("\n", " "),
            self.place,
            given.get(Role.FORMER, ""),
        )
        stated = sector_in(given[Role.SECTOR], self.cells.grammar) if Role.SECTOR in given else ""
        hints = (
            stated,
            name,
            label,
            about.ids.title,
            self._sector_heading,
            self.sheet,
            self._title,
        )
        self.listed.append(Listed(entry, item.kind, hints))
        if item.kind == Kind.NAMED and codes.may_be_word(item.id, self.cells.grammar):
            self.loose_codes.append(item.id)
        self._headings.append(self._heading)
        self._is_past_units = False
        self.used.add((row.line, item.id))
        for names in filter(None, (entry.aliases, entry.spoken, entry.former)):
            self.used.update((row.line, id) for id in self.cells.look_alikes(names))

    def _read_stray_row(
        self, row: Row, descriptions: list[Description], columns: list[Column]
    ) -> None:
        """A row with nothing in the ID columns: its ID has slipped aside, or it has none."""
        about = descriptions[0]
        for column, cell in zip(columns, row.cells, strict=False):
            listing = self.cells.read(cell)
            if column.role is Role.ID:  # a unit that got no new ID keeps the one it has
                may_hold_id = not column.is_of_other_things and not row.cell(about.ids.index)
            else:
                is_rival = column.holds_ids and column.header
                may_hold_id = column.role in (None, Role.NAME, Role.STATION) and not is_rival
            if may_hold_id and listing.leads and listing.kind == Kind.CODE:
                still_true = about if column.role is Role.ID else Description(column, {})
                for item in listing.items:
                    self._list(row, item, listing.label, still_true)
                return
        has_other_id = any(
            row.cell(c.index) for c in columns if c.holds_ids and c.role is not Role.STATION
        )
        # In a list of radios, the ID may stand only on a unit's first row.
        is_radio = any(_RADIO.search(cell) for cell in row.cells)
        is_unit = len(descriptions) == 1 and row.cell(about.columns.get(Role.NAME)) and not is_radio
        if is_unit and not has_other_id and not row.cell(about.ids.index):
            text = " ".join(row.filled)
            self.faults.append(Fault(row.line, text, msg("the row has no ID."), self.place))
        else:
            self.remarks.append(row)


def _under(heading: str, about: Description) -> Description:
    return about._replace(station=heading) if is_station(heading) else about


def _station(about: Description) -> int | None:
    return about.columns.get(Role.STATION)


def _is_prose(listing: Listing, column: Column, cell: str) -> bool:
    """A sentence that speaks of a unit, in a list whose other lines begin with theirs."""
    if not listing.items or listing.leads or 3 * column.leading < 2 * column.signs:
        return False
    if words.says_joins(cell):
        return False
    if words.says_denied(cell) and not words.is_kind_of_unit(cell):  # not "vene, ei moottoria"
        return True
    return not cell.rstrip(").").endswith(listing.items[-1].id) or len(cell.split()) > 5
