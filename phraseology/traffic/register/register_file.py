"""Find the rows and columns of a register in a file as people save it."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator

from phraseology import files
from phraseology.errors import (
    AmbiguousCallSignError,
    CallSignError,
    LimitError,
    RegisterError,
    StorageError,
)
from phraseology.signs import Grammar, parse
from phraseology.traffic.register.unit import Fault, Row

MAX_REGISTER_BYTES = 20_000_000
MAX_ROWS = 200_000
_MAX_COLUMNS = 200
_SAMPLE = 30

_HEADERS = {
    "id": "id tunnus yksikkötunnus kutsutunnus kutsu yksikkö yksiköt unit units unitid callsign "
    "callsigns identifier enhet enheter anrop anropssignal anropskod beteckning enhetsbeteckning "
    "enhetskod signum",
    "name": "nimi kuvaus selite tyyppi name description type namn beskrivning typ",
    "station": "asema paloasema asemapaikka station firestation base brandstation stationsplats",
    "aliases": "alias aliases aliakset muutnimet vanhatunnus vanhanimi othernames aliasnamn",
    "spoken": "spoken spokenform pronunciation puhuttu puhemuoto puhuttumuoto lausutaan ääntämys "
    "viestiliikenteessä uttal uttalas talform",
}
_FIELDS = {word: field for field, words in _HEADERS.items() for word in words.split()}
_LOOKS_LIKE_ID = re.compile(r"[^\W\d_]{0,5}[ -]?[0-9]{2,}\w?|[A-ZÅÄÖ]{3,4}")

Table = list[tuple[int, list[str]]]


def read_rows(content: bytes, name: str, grammar: Grammar) -> tuple[list[Row], list[Fault]]:
    if len(content) > MAX_REGISTER_BYTES:
        raise LimitError(f"{name} is larger than the limit of {MAX_REGISTER_BYTES // 10**6} MB.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise RegisterError(f"{name} is an old or protected Excel file. Save it as .xlsx or CSV.")
    if content.startswith(b"PK\x03\x04"):
        sheets = _sheets(content, name)
    else:
        sheets = {"": _text_table(content, name, grammar)}
    rows: list[Row] = []
    faults: list[Fault] = []
    for sheet, table in sheets.items():
        for item in _interpret(table, sheet if len(sheets) > 1 else "", grammar):
            if isinstance(item, Row):
                rows.append(item)
            else:
                faults.append(item)
    return rows, faults


def _clean(cell: object) -> str:
    text = "" if cell is None else str(cell)
    if not text.isascii():
        text = re.sub("[\u200b\u200e\u200f\xad]", "", unicodedata.normalize("NFC", text))
    return " ".join(text.split())


def _collect(rows: Iterator[tuple[int, list[str]]], name: str) -> Table:
    filled = ((line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("# "))
    table = list(itertools.islice(filled, MAX_ROWS + 1))
    if len(table) > MAX_ROWS:
        raise LimitError(f"{name} has more than the limit of {MAX_ROWS:,} rows.")
    return table


def _sheets(content: bytes, name: str) -> dict[str, Table]:
    import warnings
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > 10 * MAX_REGISTER_BYTES:
            raise LimitError(f"{name} unpacks to more than {MAX_REGISTER_BYTES // 10**5} MB.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            tables = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # writers often misstate them
                rows = enumerate(sheet.iter_rows(values_only=True), 1)
                cleaned = ((line, list(map(_clean, row[:_MAX_COLUMNS]))) for line, row in rows)
                tables[sheet.title] = _collect(cleaned, name)
    except LimitError:
        raise
    except Exception as error:  # a damaged workbook fails in any of the parsers beneath openpyxl
        raise RegisterError(f"{name} is not a readable .xlsx workbook. Save it again.") from error
    return {title: table for title, table in tables.items() if table}


def _text_table(content: bytes, name: str, grammar: Grammar) -> Table:
    try:
        text = files.decode(content, name)
    except StorageError as error:
        raise RegisterError(str(error)) from error

    def split(delimiter: str) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=False)
        line = 1
        for cells in reader:
            if len(cells) > MAX_ROWS:
                raise LimitError(f"{name} has more than the limit of {MAX_ROWS:,} cells in a row.")
            if reader.line_num > line and any(_swallows_rows(cell, delimiter) for cell in cells):
                raise csv.Error(f"the quotation mark on line {line} is never closed")
            yield line, [_clean(cell).removeprefix("'").strip('" ') for cell in cells]
            line = reader.line_num + 1

    def merit(delimiter: str) -> tuple[int, int]:
        sample = [cells for _, cells in itertools.islice(split(delimiter), _SAMPLE)]
        useful = sum(any(_field(c) or _is_id(c, grammar) for c in cells[:20]) for cells in sample)
        return useful, sum(len(cells) > 1 for cells in sample)

    try:
        used = [delimiter for delimiter in ";\t,|" if delimiter in text]
        return _collect(split(max(used, key=merit) if len(used) > 1 else [*used, ";"][0]), name)
    except csv.Error as error:
        raise RegisterError(f"{name} cannot be read as a table: {error}.") from error


def _swallows_rows(cell: str, delimiter: str) -> bool:
    later = (line.split(delimiter) for line in cell.splitlines()[1:])
    ends_file = cell.endswith(("\n", "\r"))
    return any((len(c) > 1 or ends_file) and _LOOKS_LIKE_ID.fullmatch(c[0]) for c in later)


def _field(cell: str) -> str | None:
    return _FIELDS.get("".join(filter(str.isalpha, cell.partition("(")[0].lower())))


def _is_id(cell: str, grammar: Grammar, coded: bool = False) -> bool:
    try:
        return parse(cell, grammar).shape.family.coded or not coded
    except CallSignError as error:
        return isinstance(error, AmbiguousCallSignError) and not coded


def _id_column(table: Table, options: list[int], grammar: Grammar) -> int:
    def merit(column: int) -> int:
        cells = [cells[column] for _, cells in table[:_SAMPLE] if column < len(cells)]
        return sum(_is_id(cell, grammar) + _is_id(cell, grammar, coded=True) for cell in cells)

    return max(options, key=merit) if len(options) > 1 else options[0]


def _columns(table: Table, grammar: Grammar) -> tuple[int, dict[str, int], bool]:
    """Where the units start, which column holds each field, and whether a header said so."""
    header = None
    for at, (_, cells) in enumerate(table[:_SAMPLE]):
        fields = [_field(cell) for cell in cells]
        if any(_is_id(cell, grammar) for cell in cells[:20] if not _field(cell)):
            break
        if "id" in fields or sum(map(bool, fields)) > 1:
            header = at, fields
    if header:
        at, fields = header
        columns = {field: fields.index(field) for field in fields if field}
        options = [column for column, field in enumerate(fields) if field == "id"]
        columns["id"] = _id_column(table[at + 1 :], options or list(range(len(fields))), grammar)
        return at + 1, columns, True
    width = max((len(cells) for _, cells in table[:_SAMPLE]), default=1)
    column = _id_column(table, list(range(min(width, 20))), grammar)
    firsts = ("".join(cells[column : column + 1]) for _, cells in table)
    unit_like = (_is_id(cell, grammar) or _LOOKS_LIKE_ID.fullmatch(cell) for cell in firsts)
    start = next((at for at, found in enumerate(itertools.islice(unit_like, 5)) if found), 0)
    return start, {"id": column, "name": column + 1, "station": column + 2}, False


def _interpret(table: Table, sheet: str, grammar: Grammar) -> Iterator[Row | Fault]:
    start, columns, has_header = _columns(table, grammar)
    for line, cells in table[:start][: -1 if has_header else None]:
        found = next((cell for cell in cells if _LOOKS_LIKE_ID.fullmatch(cell)), "")
        if has_header and found.isupper() and not found.isalpha():
            yield Fault(line, found, f"{found!r} stands above the header.", sheet)
    for line, cells in table[start:]:
        values = {field: cells[at] if at < len(cells) else "" for field, at in columns.items()}
        if _field(values["id"]) == "id":
            continue  # the header again, as on each page of a printed list
        listed = [] if has_header else list(filter(None, cells))
        listed = listed[0].split() if len(listed) == 1 else listed
        if len(listed) > 1 and all(_is_id(cell, grammar, coded=True) for cell in listed):
            yield from (Row(line, cell, sheet=sheet) for cell in listed)
        elif values["id"]:
            yield Row(line, sheet=sheet, **values)
        else:
            yield Fault(line, " ".join(filter(None, cells)), "the row has no ID.", sheet)
