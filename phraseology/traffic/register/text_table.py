"""Decide how a register in a text file is laid out: as a table of some kind, or as a list."""

import itertools
import re

from phraseology.errors import StorageError
from phraseology.tables import Row, delimited, markdown, web_page
from phraseology.tables.table import MAX_COLUMNS, collect
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.codes import Kind

_SAMPLED_LINES = 50
_SAMPLED_CELLS = 50
# "3.2.2026 klo 18.44 - Minna: " or "[18:44, 3.2.2026] Minna: "
_CHAT_HEADING = re.compile(
    r"^\u200e?\[?(?=[^\n]{0,20}[0-9][.:][0-5][0-9])"
    r"[0-9](?:[0-9./:,\u00a0\u202f -]|klo|kl|[AP]M){3,30}"
    r"(?:\] | [-–] )(?:[^\W\d_][^\d\n:;|\t]{0,40}|\+[0-9 ]{6,20}): ",
    re.MULTILINE,
)


def text_rows(text: str, name: str, cells: CellReader) -> list[Row]:
    if web_page.is_web_page(text):
        return collect(web_page.rows(text), name)
    text = _CHAT_HEADING.sub("", markdown.without_fences(text))
    lines = (line for _, line in delimited.numbered_lines(text) if line.strip(" \t;,"))
    sample = [line[:2000] for line in itertools.islice(lines, _SAMPLED_LINES)]
    if markdown.has_table("\n".join(sample)):
        return collect(map(_folded, markdown.table_rows(text)), name)
    if delimiter := _delimiter(sample, name, cells):
        rows = collect(delimited.rows(text, delimiter, name), name)
        return [_folded(_without_bullet(row)) for row in rows]
    rows = collect(markdown.list_rows(text), name)
    return [Row(line, [delimited.unquote(cell)]) for line, (cell,) in rows]


def _delimiter(sample: list[str], name: str, cells: CellReader) -> str:
    """The delimiter that sets most headers and IDs apart. Empty for a list."""
    delimiters = [d for d in delimited.DELIMITERS if any(d in line.strip(" ") for line in sample)]
    merits = {delimiter: _merit(sample, delimiter, name, cells) for delimiter in delimiters}
    if merits and any(max(merits.values())):
        return max(merits, key=merits.__getitem__)
    return delimited.ALIGNED if any(_merit(sample, delimited.ALIGNED, name, cells)) else ""


def _merit(sample: list[str], delimiter: str, name: str, cells: CellReader) -> tuple[int, int]:
    """How many rows the delimiter gives a header or a bare ID, and how many it parts at all."""
    headers = bare = with_ids = parted = in_prose = labelled = 0
    for line in sample:
        try:
            row = _without_bullet(next(delimited.rows(line, delimiter, name)))
        except (StorageError, StopIteration):  # a quoted cell goes on over the next line
            row = Row(0, [cell.strip('" ') for cell in line.split(delimiter)])
        listings = [cells.read(cell) for cell in row.cells[:_SAMPLED_CELLS]]
        first = next((listing for listing in listings if listing.kind > Kind.NAMED), None)
        with_ids += bool(first)
        if len(row.cells) < 2:
            continue
        parted += 1
        if first:
            is_bare = first.leads and not first.label and not first.items[0].description
            bare += is_bare
            labelled += bool(first.label)
            # In "RPI101, RPI103" the comma belongs to a list.
            has_list = delimiter == "," and len(cells.read(line).items) > 1
            in_prose += not is_bare or (has_list and ", " in line)
        else:
            headers += any(map(words.exact_role, row.cells[:_SAMPLED_CELLS]))
    is_punctuation = delimiter in (",", delimited.ALIGNED) and 2 * in_prose >= with_ids > 0
    if not headers and (is_punctuation or 2 * parted < with_ids or labelled == parted):
        return 0, 0
    return headers + bare, parted


def _folded(row: Row) -> Row:
    """A row wider than any table is a list on one line."""
    if any(row.cells[MAX_COLUMNS:]):
        return Row(row.line, [", ".join(row.filled)])
    return Row(row.line, row.cells[:MAX_COLUMNS])


def _without_bullet(row: Row) -> Row:
    if row.cells and markdown.is_bulleted(row.cells[0]):
        return Row(row.line, [markdown.plain(cell) for cell in row.cells])
    return row
