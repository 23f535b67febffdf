"""Cut a sheet into blocks: a header, if there is one, and the rows below it."""

from dataclasses import dataclass, field

from phraseology.tables import Row, Table, column_letter
from phraseology.tables.table import MAX_COLUMNS
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.words import Role

_NO_ROW = Row(0, [])


@dataclass
class Block:
    """`titles` are the rows above the header, and `groups` a header over the header."""

    sheet: str
    rows: list[Row] = field(default_factory=list)
    header: Row = _NO_ROW
    groups: Row = _NO_ROW
    titles: list[Row] = field(default_factory=list)
    turned_lines: list[int] | None = None  # where the file has a unit in each column
    is_roster: bool = False  # its IDs head columns of other things

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in (self.header, *self.rows)), default=0)

    def group_over(self, column: int) -> str:
        """A group's name stands over the first of its columns."""
        return next((cell for cell in reversed(self.groups.cells[: column + 1]) if cell), "")

    def letter(self, column: int) -> str:
        """The column's letter, or its row's number if the table was turned."""
        return str(self.turned_lines[column]) if self.turned_lines else column_letter(column)


def blocks_of(table: Table, cells: CellReader) -> list[Block]:
    if turned := _turned(table, cells):
        return [turned]
    blocks = [Block(table.name)]
    previous = _NO_ROW
    for row in table.rows:
        starts_afresh = row.line > previous.line + 1 or len(previous.filled) < 2
        if _is_header(row, starts_afresh, blocks[-1], cells):
            blocks.append(Block(table.name, header=row, titles=_take_titles(blocks, cells)))
        else:
            blocks[-1].rows.append(row)
        previous = row
    for block in blocks:
        _complete_header(block, cells)
    return [part for block in blocks for part in _with_roster_apart(block, cells) if part.rows]


def _holds_id(row: Row, cells: CellReader) -> bool:
    return any(cells.read(cell).kind > Kind.NAMED or cells.look_alikes(cell) for cell in row.cells)


def _is_header(row: Row, starts_afresh: bool, block: Block, cells: CellReader) -> bool:
    if _holds_id(row, cells):
        return False
    # "Asema 10" names a station, but "Tunnus 2026" is a header.
    roles = [
        role
        for cell in row.filled
        if (role := words.exact_role(cell)) and (role is Role.ID or not cell[-1].isdigit())
    ]
    if not roles:
        return False
    if len(row.filled) == 1:
        return Role.ID in roles and len(block.header.filled) < 2
    return Role.ID in roles or len(roles) > 1 or starts_afresh or row.cells == block.header.cells


def _take_titles(blocks: list[Block], cells: CellReader) -> list[Row]:
    """The rows at the end of the last block that belong to the next."""
    last = blocks[-1]
    has_units = len(last.header.filled) > 1 and last.rows
    if not has_units and not any(cells.has_sign(c) for row in last.rows for c in row.cells):
        blocks.pop()
        return [row for row in (*last.titles, last.header, *last.rows) if row.cells]
    # In a list of one column, "Rusko 11" at the end is a unit and no heading.
    is_list = all(len(row.filled) == 1 for row in (last.header, *last.rows) if row.cells)
    titles: list[Row] = []
    while last.rows and len(last.rows[-1].filled) == 1 and not _holds_id(last.rows[-1], cells):
        if is_list and len(last.rows) > 1 and cells.has_sign(last.rows[-1].filled[0]):
            break
        titles.append(last.rows.pop())
    return titles[::-1]


def _complete_header(block: Block, cells: CellReader) -> None:
    """Take a row of unknown words as the header, if it stands just over the IDs."""
    first = next((at for at, row in enumerate(block.rows) if _holds_id(row, cells)), 0)
    wide = [at for at in range(first) if len(block.rows[at].filled) > 1]
    if wide and _stands_over(block.rows[wide[-1]], block.rows[first], cells):
        at, upper = wide[-1], block.header
        lower = block.rows[at]
        if not upper.cells:
            block.titles, block.rows = block.rows[:at], block.rows[at + 1 :]
            block.header = lower
        elif lower.line == upper.line + 1 and len(upper.filled) > 1:
            # Two storeys: "Tunnus" over "vanha" and "uusi".
            filled_in = [lower.cell(column) or upper.cell(column) for column in range(block.width)]
            if _spans(upper, lower):
                block.groups, block.header = upper, Row(lower.line, filled_in)
                del block.rows[at]
                return
    if block.titles and block.titles[-1].line == block.header.line - 1:  # noqa: SIM102
        if 1 < len(block.titles[-1].filled) < len(block.header.filled):
            block.groups = block.titles.pop()


def _stands_over(row: Row, units: Row, cells: CellReader) -> bool:
    kinds = (cells.read(cell).kind for cell in units.cells)
    over_ids = [row.cell(column) for column, kind in enumerate(kinds) if kind > Kind.NAMED]
    if not over_ids or words.is_footer(row.filled[0]):
        return False
    is_year = [cell.isdigit() and len(cell) == 4 for cell in over_ids]
    are_words = [any(map(str.isalpha, cell)) for cell in over_ids]
    # "Rusko 11" over "RPI101" is the first unit, but "Tampere 10" and "Nokia 21" are stations.
    is_unit = len(over_ids) == 1 and bool(cells.read(over_ids[0]).items)
    return (all(are_words) or all(is_year)) and not is_unit


def _spans(upper: Row, lower: Row) -> bool:
    """Whether some upper cell reaches over a column that only the lower row names."""
    return any(cell and not upper.cell(column) for column, cell in enumerate(lower.cells))


def _with_roster_apart(block: Block, cells: CellReader) -> list[Block]:
    """IDs that head columns of shifts or checks, as a block of their own before the rest."""

    def id_columns(row: Row) -> list[int]:
        listings = enumerate(map(cells.read, row.cells))
        return [at for at, listing in listings if listing.leads and listing.kind > Kind.NAMED]

    first = next((row for row in block.rows if len(id_columns(row)) > 0 and not row.is_lone), None)
    columns = id_columns(first) if first else []
    is_titled = any(words.role_of(block.header.cell(column)) for column in columns)
    if len(columns) < 2 or is_titled:
        return [block]
    # Each week may have its own row of IDs.
    heads = {row.line: ids for row in block.rows if len(ids := id_columns(row)) > 1}
    rest = [row for row in block.rows if row.line not in heads]
    body = [row for row in rest if not row.is_lone and not id_columns(row)]
    if len(body) < 2 * len(heads) or len(body) < 2 * sum(map(bool, map(id_columns, rest))):
        return [block]
    units = [Row(row.line, [row.cells[at]]) for row in block.rows for at in heads.get(row.line, [])]
    titles = [*block.titles, *(row for row in rest if row.line < min(heads))]
    roster = Block(block.sheet, units, titles=titles, turned_lines=[min(heads)], is_roster=True)
    rest = [row for row in rest if row.line > min(heads)]
    return [roster, Block(block.sheet, rest)]


def _turned(table: Table, cells: CellReader) -> Block | None:
    """A table with its headers down the first column, turned upright."""
    rows = [row for row in table.rows if not row.is_lone]
    if len(rows) > MAX_COLUMNS:
        return None
    roles = [words.role_of(row.cells[0]) for row in rows]
    if roles.count(Role.ID) != 1 or sum(map(bool, roles)) < max(2, len(rows) / 2):
        return None
    ids = rows[roles.index(Role.ID)]
    if words.exact_role(ids.cells[0]) is not Role.ID or not all(
        map(cells.has_sign, ids.filled[1:])
    ):
        return None
    lone_rows = (row for row in table.rows if len(row.filled) == 1)
    if len(ids.filled) < 3 or any(_holds_id(row, cells) for row in lone_rows):
        return None
    width = max(len(row.cells) for row in rows)
    header, *units = (Row(ids.line, [row.cell(at) for row in rows]) for at in range(width))
    units = [row for row in units if any(row.cells)]
    return Block(table.name, units, header, turned_lines=[row.line for row in rows])
