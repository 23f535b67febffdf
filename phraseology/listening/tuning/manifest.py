"""The rows of a manifest, as people keep it: in CSV or a workbook, with headers of their own."""

import itertools
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from phraseology.errors import StorageError
from phraseology.files import read_bytes
from phraseology.messages import msg
from phraseology.tables import Row, decode_text, delimited, header_key, markdown, workbook

VERSION = 1
MAX_MANIFEST_BYTES = 50_000_000

_HEADERS = {
    "file": "file files filename path audio recording tiedosto tiedostonimi tallenne äänite fil",
    "start": "start starttime begin from alku alkuaika alkaa början starttid",
    "end": "end endtime stop to loppu loppuaika päättyy slut sluttid",
    "duration": "duration length kesto pituus längd",
    "units": "units unit callsigns callsign yksiköt yksikkö tunnukset tunnus kutsutunnus "
    "kutsutunnukset enheter enhet anrop",
    "text": "text transcript words teksti sanat puhe litterointi",
}
_FIELDS = {word: field for field, words in _HEADERS.items() for word in words.split()}
_MEASURE = re.compile(r"[\s_,/(\[]+(ms|s|sec|secs|seconds|sek|sekuntia|min|minutes)\W*$", re.I)
_SECONDS_IN = {"ms": 0.001, "min": 60.0, "minutes": 60.0}
_CLOCK = re.compile(r"(?:([0-9]{1,3}):)?([0-9]{1,4}):([0-5][0-9](?:\.[0-9]+)?)")
_COUNT = re.compile(r"([0-9]{1,12}(?:\.[0-9]*)?(?:e-?[0-9]{1,2})?|\.[0-9]+)(ms|s|min)?", re.I)
_VERSION_LINE = re.compile(r"#\s*phraseology labels (\d{1,9})")
_HEADER_WITHIN = 20
_LATEST_SECOND = 1e7


class ManifestRow(NamedTuple):
    line: int
    file: str
    units: str
    text: str
    start: float | None
    end: float | None


def read_manifest(path: Path) -> Iterator[ManifestRow]:
    header, rows, delimiter = _table(path)
    columns = _columns(header)
    for row in rows:
        if not row.filled or row.cells == header.cells:
            continue
        try:
            if delimiter and any(row.cells[len(header.cells) :]):
                raise ValueError(
                    msg(
                        "more cells than columns. Put quotation marks "
                        "round a cell that holds '{delimiter}'",
                        delimiter=delimiter,
                    )
                )
            yield _row(row, header, columns)
        except ValueError as error:
            raise StorageError(
                msg("{path}, line {line}: {error}.", path=path, line=row.line, error=error)
            ) from error


def seconds_in(cell: str, header: str = "") -> float | None:
    """
    >>> seconds_in("3,5"), seconds_in("1:03.5"), seconds_in("3500", "start (ms)")
    (3.5, 63.5, 3.5)
    """
    text = cell.replace(",", ".").replace(" ", "")
    if not text:
        return None
    if clock := _CLOCK.fullmatch(text):
        return int(clock[1] or 0) * 3600 + int(clock[2]) * 60 + float(clock[3])
    if count := _COUNT.fullmatch(text):
        in_header = _MEASURE.search(header)
        measure = count[2] or (in_header[1] if in_header else "s")
        seconds = float(count[1]) * _SECONDS_IN.get(measure.lower(), 1)
        if seconds < _LATEST_SECOND:
            return seconds
    raise ValueError(msg("'{cell}' is not a number of seconds", cell=cell))


def _table(path: Path) -> tuple[Row, Iterator[Row], str]:
    """The first row that names the columns, the rows below it, and their delimiter."""
    content = read_bytes(path, MAX_MANIFEST_BYTES)
    if workbook.is_workbook(content):
        sheets = workbook.sheets(content, str(path))
        readings = [(iter(sheet.rows), "") for sheet in sheets if not sheet.hidden]
    else:
        text = markdown.without_fences(decode_text(content, str(path)))
        if (version := _VERSION_LINE.search(text[:200])) and int(version[1]) > VERSION:
            raise StorageError(
                msg("{path} was stored by a later version. Update phraseology.", path=path)
            )
        used = [d for d in ",;\t|" if any(map(_names_columns, _opening_rows(text, d)))]
        readings = [(_text_rows(text, d, path), d) for d in used]
    for rows, delimiter in readings:
        for row in itertools.islice(rows, _HEADER_WITHIN):
            if _names_columns(row):
                header = [unicodedata.normalize("NFKC", cell) for cell in row.cells]
                return Row(row.line, header), rows, delimiter
    raise StorageError(msg("{path}, no header row names the columns file and units.", path=path))


def _opening_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, line in itertools.islice(delimited.numbered_lines(text), _HEADER_WITHIN):
        yield Row(number, [cell.strip('" ') for cell in line.split(delimiter)])


def _text_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    for line, cells in delimited.raw_rows(text, delimiter, str(path)):
        # The spaces inside a file's name are part of it.
        yield Row(line, [cell.strip().removeprefix("'") for cell in cells])


def _names_columns(row: Row) -> bool:
    return {"file", "units"} <= _columns(row).keys()


def _columns(header: Row) -> dict[str, list[int]]:
    """The columns of each field. Units may have several: "unit 1", "unit 2"."""
    keys = [header_key(_MEASURE.sub("", cell)) for cell in header.cells]
    columns: dict[str, list[int]] = {}
    for column, key in enumerate(keys):
        field = _FIELDS.get(key)
        # Our own header goes before any other word for the same.
        if field and (key == field or field not in keys):
            columns.setdefault(field, []).append(column)
    return columns


def _row(row: Row, header: Row, columns: dict[str, list[int]]) -> ManifestRow:
    first = {field: found[0] for field, found in columns.items()}
    start, end, duration = (
        seconds_in(row.cell(first.get(field)), header.cell(first.get(field)))
        for field in ("start", "end", "duration")
    )
    if end is None and start is not None and duration is not None:
        end = start + duration
    if end is not None and end <= (start or 0):
        raise ValueError(msg("the end is not after the start"))
    units = ";".join(row.cell(column) for column in columns["units"])
    file, text = row.cell(first["file"]), row.cell(first.get("text"))
    return ManifestRow(row.line, file, units, text, start, end)
