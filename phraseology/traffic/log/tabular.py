"""A log kept as a table: in a workbook, or in text with a delimiter."""

import itertools
import re
from collections.abc import Callable, Iterator

from phraseology.errors import StorageError
from phraseology.tables import Row, column_letter, delimited, markdown
from phraseology.traffic.log import columns, stamps
from phraseology.traffic.log.columns import Layout, Role
from phraseology.traffic.log.labels import Parties
from phraseology.traffic.log.line import Record
from phraseology.traffic.log.stamps import DAY, Stamp
from phraseology.traffic.register.unit import some

_DELIMITERS = ("\t", ";", "|", ",", " - ", " – ", delimited.ALIGNED)
_SAMPLED_LINES = 60
# A speaker that we worked out is worked out again from the text, which may have been corrected.
_DERIVED_SPEAKERS = ("turn", "named")


def text_rows(text: str, name: str, parties: Parties) -> list[Row] | None:
    """The rows of a text that is a table, and None for any other text."""
    lines = (line for _, line in delimited.numbered_lines(text) if line.strip(" \t;,"))
    sample = [line[:2000] for line in itertools.islice(lines, _SAMPLED_LINES)]
    if markdown.has_table("\n".join(sample)):
        return [row for row in markdown.table_rows(text) if row.filled]
    used = [d for d in _DELIMITERS if any(d in line for line in sample)]
    samples = {d: [row for line in sample for row in _split(line, d, name)] for d in used}
    with_header = (d for d, rows in samples.items() if _has_header(rows))
    without = (d for d, rows in samples.items() if _is_table(rows, d, sample, parties))
    delimiter = next(itertools.chain(with_header, without), None)
    if delimiter is None:
        return None
    return [row for row in _split(text, delimiter, name) if row.filled]


def records(rows: list[Row], parties: Parties, note: Callable[[str], object]) -> Iterator[Record]:
    """A record for each row. Their offsets are left for the caller to set."""
    layout = columns.layout_of(rows, parties)
    header = Row(0, [])
    if layout.header is not None:
        header, rows = rows[layout.header], rows[layout.header + 1 :]
        _note_columns(layout, header, rows, note)
    read_time = _time_reader(layout, header, rows)
    text_columns = sorted(layout.of(Role.TEXT))
    is_ours = bool(layout.of(Role.NOT_SURE))
    speakers = layout.of(Role.SPEAKER)[:1]
    if is_ours and [header.cell(column) for column in speakers] != ["speaker"]:
        speakers = []
    for row in rows:
        if row.cells == header.cells:
            continue
        # A date or a remark on a row of its own.
        if not header.cells and len(row.filled) == 1 and not _first(row, text_columns):
            yield Record(row.line, 0, row.filled[0].replace("\n", " "))
            continue
        stamp = read_time(row)
        text = _text(row, layout, header) or _first(row, layout.of(Role.FULL_TEXT))
        speaker = _first(row, speakers) or ("" if is_ours else None)
        if _first(row, layout.of(Role.BASIS)).lower() in _DERIVED_SPEAKERS:
            speaker = ""
        group = " ".join(filter(None, map(row.cell, layout.of(Role.GROUP))))
        yield Record(row.line, 0, text, stamp, speaker, group, _first(row, layout.of(Role.FILE)))


def _split(text: str, delimiter: str, name: str) -> Iterator[Row]:
    try:
        rows = list(delimited.raw_rows(text, delimiter, name))
    except StorageError:  # a quotation mark in the talk is only a character
        lines = list(delimited.numbered_lines(text))
        if len(lines) > 1:
            yield from (Row(n, r.cells) for n, line in lines for r in _split(line, delimiter, name))
            return
        rows = [Row(1, text.split(delimiter))]
    for line, cells in rows:
        if delimiter == "," and len(cells) > 1 and not cells[1].startswith(" "):
            cells = _with_talk_rejoined(cells)
        yield Row(line, [delimited.unquote(cell) for cell in cells])


def _with_talk_rejoined(cells: list[str]) -> list[str]:
    """Between cells a comma has no space after it. In talk it has."""
    groups: list[list[str]] = []
    for cell in cells:
        if groups and cell.startswith(" "):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return [",".join(group) for group in groups]


def _has_header(rows: list[Row]) -> bool:
    at = columns.find_header(rows)
    return at is not None and any(len(row.cells) > 1 for row in rows[at + 1 :] or rows)


def _is_table(rows: list[Row], delimiter: str, sample: list[str], parties: Parties) -> bool:
    """Whether lines with no header are in columns, and the delimiter is not just punctuation."""
    parted = [row for row in rows if len(row.filled) > 1]
    if 2 * len(parted) <= len(rows):
        return False
    layout = columns.layout_of(parted, parties)
    if not layout.of(Role.TEXT):
        return False
    is_timed = any(layout.of(role) for role in (Role.TIME, Role.DATE, Role.START))
    if not is_timed:
        # Typed talk has "RPI101; RPI103", but not a speaker and a tab on every line.
        is_regular = len(parted) == len(rows) > 1 and delimiter in "\t;|"
        is_spaced = any("; " in line for line in sample) and delimiter == ";"
        return is_regular and not is_spaced and min(layout.of(Role.TEXT)) > 0
    if delimiter == ",":
        # In "10:00, RPI101, RPI103" the first unit is called, and is not the speaker.
        return not any(re.match(r"[^,]*, ", line) for line in sample if line[0].isdigit())
    if delimiter in "\t;|":
        return True
    # Dashes and wide gaps occur in talk too, so they must part every line alike.
    return len(parted) > 1 and min(len(row.filled) for row in parted) > 2


def _first(row: Row, columns: list[int]) -> str:
    return next((cell for column in columns if (cell := row.cell(column))), "")


def _text(row: Row, layout: Layout, header: Row) -> str:
    wanted = set(layout.of(Role.TEXT))
    last = max((column for columns in layout.columns.values() for column in columns), default=0)
    if last in wanted:
        # Cells past the last column have spilled from the talk.
        wanted.update(range(max(last + 1, len(header.cells)), len(row.cells)))
    cells = (row.cell(column) for column in sorted(wanted))
    return ", ".join(filter(None, cells)).replace("\n", " ")


def _time_reader(layout: Layout, header: Row, rows: list[Row]) -> Callable[[Row], Stamp | None]:
    readers = [
        (column, _cell_reader(role, header.cell(column), [row.cell(column) for row in rows]))
        for role in (Role.TIME, Role.START, Role.DATE)
        for column in layout.of(role)
    ]

    def read(row: Row) -> Stamp | None:
        found = [stamp for column, reader in readers if (stamp := reader(row.cell(column)))]
        date = next((stamp.date for stamp in found if stamp.date), None)
        timed = next((stamp for stamp in found if stamp.seconds is not None), Stamp())
        return timed._replace(date=date) if found else None

    return read


def _cell_reader(role: Role, header: str, cells: list[str]) -> Callable[[str], Stamp | None]:
    """A bare number means what the whole column shows it to mean."""
    if role is Role.DATE:
        return stamps.date_cell
    cells = list(filter(None, cells[:1000]))
    numbers = [number for cell in cells if (number := stamps.number_in(cell)) is not None]
    scale = 0.001 if re.search(r"\bms\b|_ms", header) else 1.0
    is_clock = role is Role.TIME and not re.search(r"\b(?:m?s|sek|sec)\b", header)
    if not numbers or (is_clock and all(map(stamps.cell_stamp, cells))):
        return stamps.cell_stamp
    if min(numbers) > 1e9 or (is_clock and all(map(stamps.serial_stamp, cells))):
        return stamps.serial_stamp
    if is_clock and all(map(stamps.packed_stamp, cells)):
        return stamps.packed_stamp
    if max(numbers) < 1 and max(map(len, cells)) > len("0.125"):  # a spreadsheet's part of a day
        scale = DAY

    def count(cell: str) -> Stamp | None:
        number = stamps.number_in(cell)
        return stamps.cell_stamp(cell) if number is None else Stamp(seconds=number * scale)

    return count


def _note_columns(
    layout: Layout, header: Row, rows: list[Row], note: Callable[[str], object]
) -> None:
    talk = layout.of(Role.TEXT) or layout.of(Role.FULL_TEXT)
    if not talk:
        return
    known = {column for columns in layout.columns.values() for column in columns}
    has_unknown = any(cell and column not in known for column, cell in enumerate(header.cells))
    if (has_unknown and header.line) or layout.of(Role.NOT_SURE):
        title = header.cell(talk[0]) or column_letter(talk[0])
        note(f'The talk was read from the column "{title}".')
    if unsure := [str(row.line) for row in rows if "?" in _first(row, layout.of(Role.NOT_SURE))]:
        note(
            "The text is taken as it stands, also on the rows that are marked not sure: "
            f"{some(unsure)}. Correct their text, and clear the mark."
        )
