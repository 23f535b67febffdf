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
_POSTCODE_AND_TOWN = re.compile(r"(?<![0-9])[0-9]{5} [A-ZÅÄÖ]")


def is_heading(
    block: Block, at: int, ids: list[Column], cells: CellReader, last_heading: str
) -> bool:
    row = block.rows[at]
    if row.cells[0].startswith(COMMENT):
        return True
    if len(ids) == 1 and _is_other_text(block, at, ids[0], cells):
        return True
    if not row.is_lone:
        return False
    text = row.filled[0]
    column, listing = row.cells.index(text), cells.read(text)
    if listing.kind == Kind.NAMED and any(column == own.index for own in ids):
        return _is_station_number(block, at, ids[0], cells, last_heading)
    if listing.items and cells.look_alikes(text):
        return False
    if any(column == own.index for own in ids):
        is_id = listing.leads or codes.kind_of(text, cells.grammar)
        return not (is_id or BARE_NUMBER.fullmatch(text))
    is_name = words.role_of(block.header.cell(column)) is Role.NAME
    return column < ids[0].index or not is_name


def heads_column(block: Block, at: int, ids: Column, cells: CellReader) -> bool:
    """Whether a cell names the station of the units below it, in one of several lists abreast."""
    row = block.rows[at]
    text = row.cell(ids.index)
    if not text or cells.look_alikes(text) or at + 1 == len(block.rows):
        return False
    if cells.read(block.rows[at + 1].cell(ids.index)).kind <= Kind.NAMED:
        return False
    if words.exact_role(text.split()[0]) is Role.STATION:
        return True
    if cells.has_sign(text):
        return _shares_number(text, block.rows[at + 1].cell(ids.index))
    above = block.rows[at - 1]
    follows_gap = at > 0 and (above.line < row.line - 1 or not above.cell(ids.index))
    return follows_gap and text[0].isupper() and not cells.read(text).items


def is_footer(row: Row, ids: list[Column], cells: CellReader) -> bool:
    """A station may be called Summa, so a row with an ID in its place is never one."""
    for column in ids:
        listing = cells.read(row.cell(column.index))
        if listing.leads and not listing.label and listing.kind > Kind.NAMED:
            return False
    return any(map(words.is_footer, row.filled))


def _is_other_text(block: Block, at: int, ids: Column, cells: CellReader) -> bool:
    """Whether "PL 400" is part of an address or a signature. Among the units it is a slip."""
    if ids.role is Role.ID or not ids.signs:
        return False
    row = block.rows[at]
    if cells.read(row.cell(ids.index)).kind != Kind.MALFORMED:
        return False
    if any(map(cells.look_alikes, row.filled)):
        return False
    if any(map(_POSTCODE_AND_TOWN.search, row.filled)) and len(row.filled) <= 2:
        return True
    neighbours = block.rows[max(at - 1, 0) : at] + block.rows[at + 1 : at + 2]
    listings = (cells.read(other.cell(ids.index)) for other in neighbours)
    return row.is_lone and not any(listing.items for listing in listings)


def _is_station_number(
    block: Block, at: int, ids: Column, cells: CellReader, last_heading: str
) -> bool:
    """Whether "Tampere 10" on a row of its own heads RPI101, and is no unit itself."""
    text = block.rows[at].cell(ids.index) or block.rows[at].filled[0]
    if text.endswith(":") or words.exact_role(text.split()[0]) is Role.STATION:
        return True
    below = block.rows[at + 1] if at + 1 < len(block.rows) else Row(0, [])
    first = next(iter(cells.read(below.cell(ids.index)).items), None)
    if not first or first.kind <= Kind.NAMED:
        return False
    is_described = len(below.filled) > 1 or first.description
    is_usual = at == 0 or last_heading[-1:].isdigit()
    return _shares_number(text, first.id) or bool(is_described and is_usual)


def _shares_number(station: str, id: str) -> bool:
    """As "Tampere 10" and RPI101 do."""
    number = re.search(r"[0-9]+", station)
    return bool(number and re.search(rf"(?<![0-9]){number[0]}[0-9]", id))
