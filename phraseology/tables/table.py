"""A table as plain text cells, whatever format it came in."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from phraseology import files
from phraseology.errors import LimitError, StorageError
from phraseology.messages import msg

MAX_ROWS = 200_000
MAX_COLUMNS = 200

COLOUR_CODE = re.compile(r"\x1b\[[0-9;?]{0,30}[A-Za-z]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")


class Row(NamedTuple):
    """`line` counts from 1, as the user's own program shows it."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The text in a column, which is empty where there is no such column."""
        if column is None or column >= len(self.cells):
            return ""
        return self.cells[column]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_lone(self) -> bool:
        """Whether just one cell is filled."""
        return len(self.cells) - self.cells.count("") == 1


class Table(NamedTuple):
    """The rows that are not empty. `name` is the sheet's, and empty in a text file."""

    rows: list[Row]
    name: str = ""
    hidden: bool = False
    marked_lines: frozenset[int] = frozenset()  # hidden, or with a cell struck through


def decode_text(content: bytes, name: str) -> str:
    """The text of a file that is no workbook. A page layout would only decode to nonsense."""
    if content.startswith((b"%PDF-", b"{\\rtf")):
        raise StorageError(
            msg("{name} is a PDF or RTF document. Copy its text into a text file.", name=name)
        )
    return files.decode(content, name)


def clean(cell: str) -> str:
    """The cell as it looks: single spaces, no invisible characters, and its line breaks kept."""
    if not cell.isascii():
        cell = _INVISIBLE.sub("", unicodedata.normalize("NFC", cell))
    if cell.isprintable():
        return " ".join(cell.split())
    lines = (" ".join(line.split()) for line in COLOUR_CODE.sub("", cell).splitlines())
    return "\n".join(filter(None, lines))


def collect(rows: Iterable[Row], name: str) -> list[Row]:
    """The rows that hold something, refused as soon as there are too many."""
    kept = []
    for row in rows:
        if any(row.cells):
            kept.append(row)
        if len(kept) > MAX_ROWS:
            raise LimitError(
                msg("{name} has more than the limit of {limit:,} rows.", name=name, limit=MAX_ROWS)
            )
    return kept


def header_key(cell: str) -> str:
    """A header's letters alone, without any remark in brackets.

    >>> header_key("Call sign (new):")
    'callsign'
    """
    title = re.split(r"(?<=.)[(\[]", unicodedata.normalize("NFKC", cell), maxsplit=1)[0]
    return "".join(filter(str.isalpha, title.lower()))


def column_letter(column: int) -> str:
    """What a spreadsheet calls the column.

    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    earlier, last = divmod(column, 26)
    letter = chr(ord("A") + last)
    return column_letter(earlier - 1) + letter if earlier else letter
