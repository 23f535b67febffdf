"""Find the lists of units among all the blocks of a file, or those that the user chose."""

from dataclasses import dataclass, field

from phraseology.errors import RegisterError
from phraseology.tables import Table
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.blocks import Block, blocks_of
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.columns import Choice, Column, choose, survey
from phraseology.traffic.register.sheets.split_ids import join_parts
from phraseology.traffic.register.sheets.words import Role

# How surely a block is a list of units. Only the surest in a file are read.
_LAST_RESORT, _PERHAPS, _SURELY = range(3)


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
    ranks = [_rank(one) for one in lists]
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


def _rank(one: UnitList) -> tuple[bool, bool, int]:
    """A hidden sheet is read only if no other has anything like a list."""
    sureness = _sureness(one)
    return sureness >= _PERHAPS, not is_set_aside(one.table), sureness


def _sureness(one: UnitList) -> int:
    taken = one.choice.taken
    is_titled = any(column.role is Role.ID for column in taken)
    is_declared = any(column.role is Role.SPOKEN and column.filled for column in one.columns)
    if is_titled and (is_declared or any(column.kinds.total() for column in taken)):
        return _SURELY
    if not any(column.signs for column in taken):
        return _LAST_RESORT
    if all(column.is_of_other_things or column.kind == Kind.NAMED for column in taken):
        return _PERHAPS
    # One call sign among the lines of a cover sheet, or inside a title, makes no list.
    signs, leading = sum(c.signs for c in taken), sum(c.leading for c in taken)
    if signs == 1 and (not leading or len(one.block.rows) > 2):
        return _PERHAPS
    return _SURELY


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
        raise RegisterError(f"{name} has no call signs in a column called {next(iter(missing))!r}.")


def _is_called(key: str, one: UnitList, column: Column) -> bool:
    sheet, _, label = key.casefold().rpartition("!")
    if sheet != one.table.name.casefold() and (sheet or is_set_aside(one.table)):
        return False
    names = (one.block.letter(column.index), column.header, column.title)
    return bool(label) and label in (name.casefold() for name in names)
