"""CSV and its kin: cells parted by a character, or lined up with spaces."""

import csv
import io
import itertools
import re
from collections.abc import Iterator

from phraseology.errors import LimitError, StorageError
from phraseology.messages import msg
from phraseology.tables.table import MAX_ROWS, Row, clean

DELIMITERS = ";\t|,"
ALIGNED = "  "
"""As a delimiter: two spaces or more."""

_END = "\uffff"
_SEPARATOR_LINE = re.compile(r'"?sep=.?"?[;,\t]*', re.IGNORECASE)
_QUOTED = re.compile(r'"([^"]*)"')


def rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """Every row, the empty ones too."""
    for line, cells in raw_rows(text, delimiter, name):
        yield Row(line, [unquote(cell) for cell in cells])


def raw_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """As `rows`, with the spaces round each cell still there."""
    if len(delimiter) == 1:
        return _quoted_rows(text, delimiter, name)
    gap = re.compile(r"\s{2,}" if delimiter == ALIGNED else re.escape(delimiter))
    return (Row(number, gap.split(line.strip())) for number, line in numbered_lines(text))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        yield number, line.removesuffix("\n")


def unquote(cell: str) -> str:
    """The cell without the marks that only keep a spreadsheet from changing it.

    >>> unquote(' "RPI101"'), unquote('="011"'), unquote('auto "Pate"')
    ('RPI101', '011', 'auto "Pate"')
    """
    cell = clean(cell).removeprefix("'")
    if cell.endswith('"') and (quoted := _QUOTED.fullmatch(cell.removeprefix("="))):
        return quoted[1].strip()
    return cell.strip()


def _quoted_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    # A writer that puts a space after the delimiter puts it before the quotation mark too.
    spaced = f'{delimiter} "' in text and f'{delimiter}"' not in text
    # The csv module closes an open quotation silently at the end, so we mark where that is.
    lines = itertools.chain(io.StringIO(text, newline=None), [_END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced)
    line = 1
    try:
        for cells in reader:
            if len(cells) > MAX_ROWS:
                raise LimitError(
                    msg(
                        "{name} has more than the limit of {limit:,} cells in a row.",
                        name=name,
                        limit=MAX_ROWS,
                    )
                )
            if cells == [_END] and reader.line_num == line:
                return
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error(msg("the quotation mark on line {line} is never closed", line=line))
            if line > 1 or not _SEPARATOR_LINE.fullmatch(delimiter.join(cells)):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise StorageError(
            msg("{name} cannot be read as a table: {error}.", name=name, error=error)
        ) from error


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what were meant as rows of their own."""
    if cells[-1].endswith(_END):
        return True
    # A comma and a space are ordinary punctuation.
    parting = re.compile(",(?! )" if delimiter == "," else re.escape(delimiter))
    for column, cell in enumerate(cells):
        later_lines = cell.splitlines()[1:]
        if any(len(parting.findall(line)) >= max(column, 1) for line in later_lines):
            return True
    return False
