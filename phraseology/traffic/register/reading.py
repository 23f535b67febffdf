"""Find the units in a file as people keep it, and account for everything else in it."""

import itertools

from phraseology.errors import LimitError, RegisterError, StorageError
from phraseology.messages import either, msg
from phraseology.signs import Grammar
from phraseology.tables import Table, decode_text, workbook
from phraseology.traffic.register import account
from phraseology.traffic.register.lists import UnitList, find_lists, is_set_aside
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES, RegisterFile
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.entries import SheetReader
from phraseology.traffic.register.sheets.markings import Markings
from phraseology.traffic.register.sheets.split_ids import sector_in
from phraseology.traffic.register.text_table import text_rows
from phraseology.traffic.register.unit import Fault, Note, some


def read_file(
    content: bytes, name: str, grammar: Grammar, sector: str = "", column: str = ""
) -> RegisterFile:
    letter = sector_in(sector, grammar)
    if sector and not letter:
        raise RegisterError(
            msg("There is no sector {sector!r}. Give its letter, such as R, E or S.", sector=sector)
        )
    cells, markings, read = CellReader(grammar), Markings(grammar, letter), RegisterFile()
    tables = _tables(content, name, cells)
    lists = find_lists(tables, cells, column, name)
    for _, group in itertools.groupby(lists, key=lambda one: id(one.table)):
        _read_sheet(list(group), len(tables) > 1, cells, markings, read)
    if column:  # the user has settled every doubt about what to read
        read.notes = [note for note in read.notes if not note.doubt]
    read.notes += markings.notes()
    read.notes += account.not_taken(read.passed_over)
    read.notes = list(dict.fromkeys(read.notes))
    read.options = list({option.key: option for option in read.options}.values())
    if markings.open:
        read.sectors = list(markings.choices)
        read.faults.append(_ask_for_sector(markings))
    return read


def _tables(content: bytes, name: str, cells: CellReader) -> list[Table]:
    if len(content) > MAX_REGISTER_BYTES:
        raise LimitError(
            msg(
                "{name} is larger than the limit of {limit} MB.",
                name=name,
                limit=MAX_REGISTER_BYTES // 10**6,
            )
        )
    try:
        if workbook.is_workbook(content):
            return workbook.sheets(content, name)
        return [Table(text_rows(decode_text(content, name), name, cells))]
    except StorageError as error:
        raise RegisterError(str(error)) from error


def _read_sheet(
    lists: list[UnitList],
    is_one_of_many: bool,
    cells: CellReader,
    markings: Markings,
    read: RegisterFile,
) -> None:
    table = lists[0].table
    reader = SheetReader(cells, table.name, table.name if is_one_of_many else "")
    for one in lists:
        taken = one.choice.taken
        offered = [column for column in one.columns if column.holds_ids]
        read.options += (account.option(one.block, c, c in taken) for c in offered)
        if taken:
            reader.read(one.block, taken, one.columns)
            read.notes += _notes_on(one)
        elif _has_codes(one) and any(other.choice.taken for other in lists):
            read.notes.append(account.rows_left(one.block))
    read.entries += markings.complete(reader.finish())
    read.faults += reader.faults
    # A filter hides rows too, so they cannot just be left out.
    if marked := [one.entry.id for one in reader.listed if one.entry.line in table.marked_lines]:
        read.notes.append(account.marked_rows(table.name, marked))
    if reader.loose_codes:
        read.notes.append(account.loose_codes(table.name, reader.loose_codes))
    if not any(one.choice.taken for one in lists):
        read.notes.append(_why_not_read(table, any(map(_has_codes, lists))))
    else:
        unread = [row for one in lists if not one.choice.taken for row in one.block.rows]
        if remarks := sorted(reader.remarks + unread):
            read.notes.append(account.remarks(table.name, remarks))
    first = lists[0].block
    rows = first.rows if first.turned_lines and not first.is_roster else table.rows
    read.passed_over += account.passed_over(table.name, rows, reader.used, cells)


def _has_codes(one: UnitList) -> bool:
    return any(column.kinds[Kind.CODE] > 1 for column in one.columns)


def _notes_on(one: UnitList) -> list[Note]:
    block, taken = one.block, one.choice.taken
    if one.parts:
        return [account.parts_joined(block, sorted(one.parts, key=lambda column: column.index))]
    if one.choice.rivals:
        return [account.rivals(block, taken, one.choice.rivals)]
    if len(taken) == 2 and not block.header.cells and len(block.rows) > 1:
        return [account.unlabelled_lists(block, taken)]
    return [account.columns_read(block, taken)]


def _why_not_read(table: Table, has_list: bool) -> Note:
    if table.hidden:
        return Note(msg('Sheet "{name}" is hidden, and was passed over.', name=table.name))
    if is_set_aside(table):
        return Note(
            msg(
                'Sheet "{name}" was passed over, as its name says it is out of use.',
                name=table.name,
            )
        )
    if has_list:
        text = msg(
            'Sheet "{name}" has call signs, but does not seem to be the list of units. '
            "To read it, choose its column with --column, or in the app.",
            name=table.name,
        )
        return Note(text, doubt=True)
    return Note(
        msg('Sheet "{name}" was passed over: no list of units was found on it.', name=table.name)
    )


def _ask_for_sector(markings: Markings) -> Fault:
    first = markings.open[0]
    problem = msg(
        "the file gives no sector for {ids}. Choose {choices} with --sector, or in the app.",
        ids=some([entry.id for entry in markings.open]),
        choices=either(markings.choices),
    )
    return Fault(first.line, first.id, problem, first.sheet)
