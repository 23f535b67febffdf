"""The rows of a log that is kept as a table, as transmissions."""

import re
from collections.abc import Callable, Iterator

from phraseology.messages import msg
from phraseology.tables import Row, column_letter
from phraseology.traffic.log import columns, stamps
from phraseology.traffic.log.columns import Layout, Role
from phraseology.traffic.log.labels import Parties
from phraseology.traffic.log.line import Record
from phraseology.traffic.log.stamps import DAY, Stamp
from phraseology.traffic.register.unit import some

# A speaker that we worked out is worked out again from the text, which may have been corrected.
_DERIVED_SPEAKERS = ("turn", "named")


def records(rows: list[Row], parties: Parties, note: Callable[[str], object]) -> Iterator[Record]:
    """A record for each row. Their offsets are left for the caller to set."""
    layout = columns.layout_of(rows, parties)
    header = Row(0, [])
    if layout.header is not None:
        header, rows = rows[layout.header], rows[layout.header + 1 :]
    rows = [row for row in rows if row.cells != header.cells]
    read_time = _time_reader(layout, header, rows)
    is_ours = bool(layout.of(Role.NOT_SURE))
    # Our column "caller" tells how the text was read, and is no label.
    speakers = [c for c in layout.of(Role.SPEAKER) if not is_ours or header.cell(c) == "speaker"]
    group, untimed = "", []
    for row in rows:
        if _stands_outside_columns(row, layout):
            yield Record(row.line, 0, row.filled[0].replace("\n", " "), group=group)
            continue
        stamp = read_time(row)
        if not stamp and _first(row, layout.of(Role.TIME) + layout.of(Role.START)).strip("-?"):
            untimed.append(str(row.line))
        text = _text(row, layout, header) or _first(row, layout.of(Role.FULL_TEXT))
        speaker = _first(row, speakers[:1]) or ("" if is_ours else None)
        if _first(row, layout.of(Role.BASIS)).lower() in _DERIVED_SPEAKERS:
            speaker = ""
        # People write the talk group only where it changes.
        named = " ".join(filter(None, map(row.cell, layout.of(Role.GROUP))))
        group = named if named or is_ours else group
        yield Record(row.line, 0, text, stamp, speaker, group, _first(row, layout.of(Role.FILE)))
    for text in _notes(layout, header, rows):
        note(text)
    if untimed:
        note(msg("The time could not be read on these lines: {untimed}.", untimed=some(untimed)))


def _stands_outside_columns(row: Row, layout: Layout) -> bool:
    """A date, a remark or a line of talk on a row of its own."""
    if len(row.filled) != 1 or _first(row, layout.of(Role.TEXT) + layout.of(Role.FULL_TEXT)):
        return False
    labels = (Role.SPEAKER, Role.GROUP, Role.FILE, Role.START, Role.OTHER)
    return len(row.cells) == 1 or not any(_first(row, layout.of(role)) for role in labels)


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
        has_times = any((stamp := stamps.cell_stamp(c)) and stamp.seconds for c in cells)
        return _moment if has_times else stamps.cell_stamp
    if min(numbers) > 1e9 or (is_clock and all(map(stamps.serial_stamp, cells))):
        return stamps.serial_stamp
    if is_clock and all(map(stamps.packed_stamp, cells)):
        return stamps.packed_stamp
    if re.match("k(?:el)?l", header.lower()) and 1 <= max(numbers) < 24:
        return _typed_as_number
    if max(numbers) < 1 and max(map(len, cells)) > len("0.125"):  # a spreadsheet's part of a day
        scale = DAY

    def count(cell: str) -> Stamp | None:
        number = stamps.number_in(cell)
        return stamps.cell_stamp(cell) if number is None else Stamp(seconds=number * scale)

    return count


def _typed_as_number(cell: str) -> Stamp | None:
    """A spreadsheet keeps the time 14.30 as the number 14.3."""
    number = stamps.number_in(cell)
    return stamps.cell_stamp(cell if number is None else f"{number:.2f}")


def _moment(cell: str) -> Stamp | None:
    """A workbook gives midnight as a date alone."""
    stamp = stamps.cell_stamp(cell)
    return stamp._replace(seconds=stamp.seconds or 0) if stamp else None


def _notes(layout: Layout, header: Row, rows: list[Row]) -> Iterator[str]:
    """Whatever was guessed about the columns, or left out."""
    talk = layout.of(Role.TEXT) or layout.of(Role.FULL_TEXT)
    if not talk:
        return
    known = {column for columns in layout.columns.values() for column in columns}
    has_unknown = any(cell and column not in known for column, cell in enumerate(header.cells))
    if (has_unknown and header.line) or layout.of(Role.NOT_SURE):
        title = header.cell(talk[0]) or column_letter(talk[0])
        yield msg('The talk was read from the column "{title}".', title=title)
    if not header.cells:
        for column in layout.of(Role.GROUP):
            yield msg(
                "With no header, column {column} was taken as the talk group.",
                column=column_letter(column),
            )
        for column in layout.of(Role.SPEAKER):
            yield msg(
                "With no header, column {column} was taken as the speaker.",
                column=column_letter(column),
            )
    if unsure := [str(row.line) for row in rows if "?" in _first(row, layout.of(Role.NOT_SURE))]:
        yield (
            msg(
                "The text is taken as it stands, also on the rows that are marked not sure: "
                "{unsure}. Correct their text, and clear the mark.",
                unsure=some(unsure),
            )
        )
