"""Find the lists of units among all the blocks of a file, or those that the user chose."""

import re
from dataclasses import dataclass, field

from phraseology.errors import RegisterError
from phraseology.messages import msg
from phraseology.tables import Table
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.blocks import Block, blocks_of
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.columns import YEAR, Choice, Column, choose, survey
from phraseology.traffic.register.sheets.split_ids import join_parts
from phraseology.traffic.register.sheets.words import Role

# How surely a block is a list of units. Only the surest in a file are read.
_LAST_RESORT, _PERHAPS, _LIKELY, _SURELY = range(4)


@dataclass
class UnitList:
    """A block, and the columns to read in it. `parts` are those that its IDs were joined from."""

    table: Table
    block: Block
    columns: list[Column]
    choice: Choice
    parts: list[Column] = field(default_factory=list)


def find_lists(tables: list[Table], cells: CellReader, wanted: str, name: str) -> list[UnitList]:
    """Every block. One that is not to be read has no columns in its choice."""
    lists = [_look_at(table, b, cells) for table in tables for b in blocks_of(table, cells)]
    if wanted:
        _choose_wanted(lists, wanted, name)
        return lists
    outdated = _outdated(tables)
    ranks = [_rank(one, outdated) for one in lists]
    best = max(ranks, default=(False, False, _LAST_RESORT))
    for one, rank in zip(lists, ranks, strict=True):
        if rank < best:
            one.choice = Choice([])
    return lists


def is_set_aside(table: Table) -> bool:
    return table.hidden or words.says_retired(table.name)


def _look_at(table: Table, block: Block, cells: CellReader) -> UnitList:
    columns = survey(block, cells)
    choice = choose(block, columns)
    has_codes = any(c.kind > Kind.NAMED and not c.is_of_other_things for c in choice.taken)
    has_ids = has_codes or any(column.role is Role.ID for column in choice.taken)
    if not has_ids and (parts := join_parts(block, cells.grammar)):
        columns = survey(block, cells)
        for index in parts[:-1]:
            columns[index].role = Role.OTHER
        columns[parts[-1]].role = Role.ID
        joined = [columns[index] for index in parts]
        return UnitList(table, block, columns, Choice(joined[-1:]), joined)
    titled = [column for column in columns if column.role is Role.ID]
    is_declared = any(column.role is Role.SPOKEN and column.filled for column in columns)
    if titled and (not choice.taken or (is_declared and not has_ids)):
        choice = Choice([max(titled, key=lambda column: column.kinds.total())])
    elif not choice.taken:
        # Nothing here is a call sign that we know, and the faults will tell the user why.
        choice = Choice([max(columns, key=lambda column: column.kinds.total())])
    return UnitList(table, block, columns, choice)


def _outdated(tables: list[Table]) -> set[str]:
    """Such as "Kalusto 2025", where there is also "Kalusto 2026"."""
    dated = sorted(table.name for table in tables if YEAR.search(table.name) and not table.hidden)
    latest = {YEAR.sub("", name): name for name in dated}
    return set(dated) - set(latest.values())


def _rank(one: UnitList, outdated: set[str]) -> tuple[bool, bool, int]:
    """A hidden sheet is read only if no other has anything like a list."""
    sureness = _sureness(one)
    if words.names_other_things(one.table.name) or one.table.name in outdated:
        sureness = min(sureness, _PERHAPS)
    return sureness >= _PERHAPS, not is_set_aside(one.table), sureness


def _sureness(one: UnitList) -> int:
    if one.block.is_roster:  # it may show only some of the units, or a neighbour's too
        return _LIKELY
    taken = one.choice.taken
    is_titled = any(column.role is Role.ID for column in taken)
    is_declared = any(column.role is Role.SPOKEN and column.filled for column in one.columns)
    if is_titled and (is_declared or any(column.kinds.total() for column in taken)):
        return _PERHAPS if _lists_stations(one) else _SURELY
    if not any(column.signs for column in taken):
        return _LAST_RESORT
    if all(column.is_of_other_things or column.kind == Kind.NAMED for column in taken):
        return _PERHAPS
    return _PERHAPS if len(taken) == 1 and _only_speaks_of_units(one, taken[0]) else _SURELY


def _lists_stations(one: UnitList) -> bool:
    """On a sheet called "Asemat", RPI10 and "Tampere 10" are the stations' own numbers."""
    if words.role_of(one.table.name) is not Role.STATION:
        return False
    cells = [row.cell(column.index) for row in one.block.rows for column in one.choice.taken]
    return not any(re.search("[0-9]{3}", cell) for cell in cells)


def _only_speaks_of_units(one: UnitList, column: Column) -> bool:
    """As a title, a cover sheet or a column of remarks does."""
    if column.header:
        is_of_units = column.role is Role.NAME or words.is_kind_of_unit(column.header)
        return 2 * column.described > column.signs and not is_of_units
    if 2 * column.leading < column.signs:
        cells = (row.cell(column.index) for row in one.block.rows)
        return column.signs == 1 or not any(map(words.is_kind_of_unit, cells))
    # "Yhteyshenkilö | RPI P31"
    follows_label = any(other.filled for other in one.columns[: column.index])
    return column.signs == 1 and follows_label and len(one.block.rows) > 2


def _choose_wanted(lists: list[UnitList], wanted: str, name: str) -> None:
    """`wanted` names columns by letter or header, as in "B", "Tunnus" or "Kalusto!B,Vara!C"."""
    whole_fits = any(_is_called(wanted, one, column) for one in lists for column in one.columns)
    keys = [wanted] if whole_fits else [key.strip() for key in wanted.split(",")]
    missing = dict.fromkeys(keys)
    for one in lists:
        called = {key: [c for c in one.columns if _is_called(key, one, c)] for key in keys}
        is_list = any(c.kinds.total() or c.role is Role.ID for cs in called.values() for c in cs)
        one.choice = Choice([])
        if is_list:
            taken = [c for c in one.columns if any(c in columns for columns in called.values())]
            one.choice = Choice(taken)
            missing = {key: None for key in missing if not called[key]}
    if missing:
        raise RegisterError(
            msg(
                "{name} has no call signs in a column called {column!r}.",
                name=name,
                column=next(iter(missing)),
            )
        )


def _is_called(key: str, one: UnitList, column: Column) -> bool:
    sheet, _, label = key.casefold().rpartition("!")
    if sheet != one.table.name.casefold() and (sheet or is_set_aside(one.table)):
        return False
    names = (one.block.letter(column.index), column.header, column.title)
    return bool(label) and label in (name.casefold() for name in names)
