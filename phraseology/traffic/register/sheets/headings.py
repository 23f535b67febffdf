"""Tell the headings and totals between a block's rows from its units."""

import re

from phraseology.tables import Row
from phraseology.traffic.register.sheets import codes, words
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.columns import Column
from phraseology.traffic.register.sheets.words import Role

COMMENT = "# "
BARE_NUMBER = re.compile(r"P? ?[0-9]{2,4}[A-Z]?")


def is_heading(
    block: Block, at: int, ids: list[Column], cells: CellReader, last_heading: str
) -> bool:
    row = block.rows[at]
    if row.cells[0].startswith(COMMENT):
        return True
    if len(row.filled) > 1:
        return False
    text = row.filled[0]
    column, listing = row.cells.index(text), cells.read(text)
    if listing.kind == Kind.NAMED and any(column == own.index for own in ids):
        return _is_station_number(block, at, ids[0], cells, last_heading)
    if cells.look_alikes(text) and listing.items:
        return False
    if any(column == own.index for own in ids):
        is_id = listing.leads or codes.kind_of(text, cells.grammar)
        return not (is_id or BARE_NUMBER.fullmatch(text))
    is_name = words.role_of(block.header.cell(column)) is Role.NAME
    return column < ids[0].index or not is_name


def is_footer(row: Row, ids: list[Column], cells: CellReader) -> bool:
    """A station may be called Summa, so a row with an ID in its place is never one."""
    listings = (cells.read(row.cell(column.index)) for column in ids)
    has_id = any(
        listing.leads and not listing.label and listing.kind > Kind.NAMED for listing in listings
    )
    return not has_id and any(map(words.is_footer, row.filled))


def _is_station_number(
    block: Block, at: int, ids: Column, cells: CellReader, last_heading: str
) -> bool:
    """Whether "Tampere 10" on a row of its own heads RPI101, and is no unit itself."""
    text = block.rows[at].filled[0]
    if text.endswith(":") or words.exact_role(text.split()[0]) is Role.STATION:
        return True
    number = re.search(r"[0-9]+", text)
    below = block.rows[at + 1] if at + 1 < len(block.rows) else Row(0, [])
    first = next(iter(cells.read(below.cell(ids.index)).items), None)
    if not number or not first or first.kind <= Kind.NAMED:
        return False
    has_its_number = re.search(rf"(?<![0-9]){number[0]}[0-9]", first.id)
    is_described = len(below.filled) > 1 or first.description
    is_usual = at == 0 or last_heading[-1:].isdigit()
    return bool(has_its_number or (is_described and is_usual))
