"""The extent of the sheets in an Excel workbook."""

import re
from zipfile import ZipFile

from phraseology.tables.layout import Layout

# A cell that closes itself has a style and no value.
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]{0,200}?\br=["']([A-Z]{1,3})([0-9]{1,9})["'][^<>/]{0,200}>"""
)


def layouts(archive: ZipFile) -> list[Layout]:
    """One for each part that may be a sheet. The size that a sheet states is often wrong."""
    return [_layout(archive.read(part)) for part in archive.namelist() if part.endswith(".xml")]


def _layout(sheet: bytes) -> Layout:
    height, columns = 0, set()
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return Layout(height, max(map(_column_number, columns), default=0))


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number
