"""IDs whose sector, region and number stand in columns of their own."""

import re
from collections.abc import Callable

from phraseology.signs import Grammar
from phraseology.tables import Row
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.words import Role

_NUMBER = re.compile(r"(?:[PLS] ?[0-9]|(?:P ?)?[0-9]{2,4}[A-Z]?)", re.IGNORECASE)


def sector_in(cell: str, grammar: Grammar) -> str:
    """The letter of the one sector that the cell gives, as a letter or by name."""
    if cell.upper() in grammar.lists["sector"]:
        return cell.upper()
    named = words.sectors_named(cell)
    return next(iter(named)) if len(named) == 1 else ""


def join_parts(block: Block, grammar: Grammar) -> list[int]:
    """Write each whole ID over its number. Gives the columns of the parts, the number's last."""
    prefixes = _prefixes(grammar)
    regions = _columns_of(block, lambda cell: cell.upper() in prefixes)
    numbers = _columns_of(block, lambda cell: bool(_NUMBER.fullmatch(cell)))
    if not regions or not numbers:
        return []
    region = _best(block, regions, (Role.REGION,), 0)
    number = _best(block, numbers, (Role.ID, Role.NUMBER), region)
    # A name such as "pelastusauto" is no column of sectors.
    sectors = [
        column
        for column in _columns_of(block, lambda cell: bool(sector_in(cell, grammar)))
        if column < region or words.role_of(block.header.cell(column)) is Role.SECTOR
    ]
    sector = _best(block, sectors, (Role.SECTOR,), 0) if sectors else None
    # Station 10 and type 1 make unit 101.
    digits = _columns_of(block, lambda cell: cell.isdigit() and len(cell) <= 2)
    is_station = words.role_of(block.header.cell(number)) is Role.STATION
    ending = number + 1 if is_station and number + 1 in digits else None
    letter = prefix = ""
    for at, row in enumerate(block.rows):
        if not _NUMBER.fullmatch(row.cell(number)) or words.is_footer(row.filled[0]):
            continue
        # A part that is left out is the same as on the row above.
        if given := row.cell(sector):
            letter = sector_in(given, grammar) or given
        if given := row.cell(region):
            prefix = prefixes.get(given.upper(), given)
        cells = row.cells.copy()
        cells[number] = (
            (letter if len(prefix) < 3 else "") + prefix + cells[number] + row.cell(ending)
        )
        block.rows[at] = Row(row.line, cells)
    return [column for column in (sector, region, ending, number) if column is not None]


def _prefixes(grammar: Grammar) -> dict[str, str]:
    """Each way to give a region, with or without a sector before it, and its code."""
    prefixes: dict[str, str] = {}
    for code, entry in grammar.lists["region"].items():
        prefixes |= {name.upper(): code for name in (code, entry.fi, entry.sv, entry.en) if name}
        prefixes |= {letter + code: letter + code for letter in grammar.lists["sector"]}
    return prefixes


def _columns_of(block: Block, fits: Callable[[str], bool]) -> list[int]:
    """The columns in which most cells fit."""
    rows = [row for row in block.rows if len(row.filled) > 1]
    columns = []
    for column in range(block.width):
        filled = [cell for row in rows if (cell := row.cell(column))]
        if filled and 2 * sum(map(fits, filled)) > len(filled):
            columns.append(column)
    return columns


def _best(block: Block, columns: list[int], roles: tuple[Role, ...], after: int) -> int:
    """A column after the given one rather than before, by its header, or else the nearest."""

    def rank(column: int) -> tuple[bool, bool, int]:
        is_named = words.role_of(block.header.cell(column)) in roles
        return column < after, not is_named, abs(column - after)

    return min(columns, key=rank)
