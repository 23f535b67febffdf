"""Excel and LibreOffice workbooks, read with calamine."""

import bisect
import datetime
import io
from collections.abc import Iterator
from typing import TYPE_CHECKING

from phraseology.errors import LimitError, PhraseologyError, StorageError
from phraseology.messages import msg
from phraseology.tables.layout import Layout, Merge
from phraseology.tables.table import MAX_COLUMNS, MAX_ROWS, Row, Table, clean, collect

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

MAX_WORKBOOK_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
# Calamine keeps 32 bytes for each cell up to the last filled one, be it empty or not.
MAX_AREA = 20_000_000

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """By how the file begins. Word documents begin alike, and `sheets` refuses them."""
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheets(content: bytes, name: str) -> list[Table]:
    """The sheets that hold something. A cell merged downwards has its text on each of its rows."""
    if len(content) > MAX_WORKBOOK_BYTES:
        raise LimitError(
            msg(
                "{name} is larger than the limit of {limit} MB.",
                name=name,
                limit=MAX_WORKBOOK_BYTES // 10**6,
            )
        )
    try:
        return list(_sheets(content, name))
    except (PhraseologyError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage can make calamine panic, and that is no Exception
        raise StorageError(
            msg(
                "{name} is not a readable .xlsx, .xls or .ods workbook. It may be damaged, "
                "or have a password. Save it as .xlsx or CSV.",
                name=name,
            )
        ) from error


def _sheets(content: bytes, name: str) -> Iterator[Table]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    layouts = _layouts(content, name) if content.startswith(_ZIP) else []
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    marked = _marked_lines(content) if content.startswith(_ZIP) else {}
    total = 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        rows = collect(_rows(sheet), name)
        total += len(rows)
        if total > MAX_ROWS:
            raise LimitError(
                msg("{name} has more than the limit of {limit:,} rows.", name=name, limit=MAX_ROWS)
            )
        merges = sheet.merged_cell_ranges
        if merges is None and index < len(layouts):
            merges = layouts[index].merges
        _fill_down(rows, merges or [])
        if rows:
            is_hidden = about.visible != SheetVisibleEnum.Visible
            yield Table(rows, about.name, is_hidden, frozenset(marked.get(about.name, ())))


def _layouts(content: bytes, name: str) -> list[Layout]:
    """Measure a zipped workbook first, since a small file can unpack to fill all memory."""
    import zipfile

    from phraseology.tables import ods, xlsx

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise LimitError(
                msg(
                    "{name} unpacks to more than {limit} MB.",
                    name=name,
                    limit=MAX_UNPACKED_BYTES // 10**6,
                )
            )
        parts = archive.namelist()
        if "word/document.xml" in parts:
            raise StorageError(
                msg("{name} is a Word document. Copy it into a workbook or a text file.", name=name)
            )
        layouts = ods.layouts(archive) if ods.CONTENT in parts else xlsx.layouts(archive)
    if sum(layout.height * layout.width for layout in layouts) > MAX_AREA:
        raise LimitError(
            msg(
                "The sheets of {name} spread over more than the limit of {limit:,} cells. "
                "Delete any stray cell far below or beside the list.",
                name=name,
                limit=MAX_AREA,
            )
        )
    return layouts


def _marked_lines(content: bytes) -> dict[str, set[int]]:
    import zipfile

    from phraseology.tables.xlsx_marks import marked_lines

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return marked_lines(archive)


def _rows(sheet: "CalamineSheet") -> Iterator[Row]:
    if sheet.start is None:
        return
    # Calamine gives the empty rows above the first filled cell, but not the columns before it.
    margin = [""] * sheet.start[1]
    for line, values in enumerate(sheet.iter_rows(), 1):
        if values.count("") < len(values):
            yield Row(line, (margin + [_text(v) for v in values[:MAX_COLUMNS]])[:MAX_COLUMNS])


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return clean(str(value))


def _fill_down(rows: list[Row], merges: list[Merge]) -> None:
    lines = [row.line for row in rows]
    for (top, column), (bottom, _) in merges:
        first, end = bisect.bisect_left(lines, top + 1), bisect.bisect_right(lines, bottom + 1)
        for row in rows[first + 1 : end]:
            if column < len(row.cells) and not row.cells[column]:
                row.cells[column] = rows[first].cells[column]
