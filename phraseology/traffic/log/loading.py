"""Tell a log's format by its content, and bring its records to lines."""

from collections.abc import Callable, Iterator

from phraseology.errors import StorageError
from phraseology.messages import msg
from phraseology.tables import Row, decode_text, markdown, web_page, workbook
from phraseology.traffic.log import (
    clock,
    columns,
    json_lines,
    own_output,
    plain,
    subtitles,
    tabular,
    text_table,
)
from phraseology.traffic.log.labels import Parties, take_labels
from phraseology.traffic.log.line import Line, Log, Record, refuse_too_long
from phraseology.traffic.register import Register
from phraseology.traffic.register.unit import some

Note = Callable[[str], object]


def load_log(content: bytes, name: str, register: Register | None = None) -> Log:
    """A file of any format. With a register, a label such as "P31:" gives a whole call sign."""
    parties, notes = Parties(register), list[str]()
    if workbook.is_workbook(content):
        records = _workbook_records(content, name, parties, notes.append)
    else:
        text = decode_text(content, name)
        refuse_too_long(text, name)
        records = _text_records(text, name, parties, notes.append)
    lines = list(_lines(records, name, parties, notes.append))
    return Log(name, lines, list(dict.fromkeys(notes)))


def read_log(log: str, register: Register | None = None) -> Iterator[Line]:
    """The transmissions in a text.

    >>> [line[:5] for line in read_log("10:00:05 RPI31: RPI101\\n\\nRPI103")]
    [(1, 16, 'RPI101', 36005.0, 'RPI31'), (3, 24, 'RPI103', None, None)]
    """
    refuse_too_long(log)
    parties, unheeded = Parties(register), list[str]()
    records = _text_records(log, msg("The text"), parties, unheeded.append)
    return _lines(records, "", parties, unheeded.append)


def _text_records(text: str, name: str, parties: Parties, note: Note) -> list[Record]:
    true_gaps = "\x1b" not in text
    text = markdown.without_fences(plain.without_colours(text))
    if json_lines.is_json(text):
        return _end_to_end(_table_records(json_lines.rows(text, name), name, parties, note))
    if web_page.is_web_page(text):
        return _end_to_end(_table_records(web_page.rows(text), name, parties, note))
    if subtitles.is_subtitles(text):
        cues = subtitles.cues(text)
        cues = own_output.from_cues(cues, parties) or cues
        return [record for cue in cues for record in subtitles.transmissions(cue)]
    lines = list(plain.lines_of(text))
    if ours := own_output.from_lines(lines, parties):
        return ours
    if rows := text_table.text_rows(text, name, parties, true_gaps):
        records = _placed_on(lines, _table_records(rows, name, parties, note))
        return _talk_above_header(lines, rows, parties) + records
    return lines


def _talk_above_header(lines: list[Record], rows: list[Row], parties: Parties) -> list[Record]:
    """The lines above a table are its titles, but one with a call sign may be a transmission."""
    at = columns.find_header(rows)
    above = [line for line in lines if at and line.number < rows[at].line]
    return [line for line in above if parties.calls_someone(line.text)]


def _workbook_records(content: bytes, name: str, parties: Parties, note: Note) -> list[Record]:
    """Sheets with times are the log, if there are any. Each is a conversation of its own."""
    sheets = {}
    for table in workbook.sheets(content, name):
        if table.hidden:
            note(msg('Sheet "{name}" is hidden, and was passed over.', name=table.name))
        else:
            sheets[table.name] = list(tabular.records(table.rows, parties, note))
            plain.take_stamps(sheets[table.name], parties.mentions)
    if timed := [title for title, records in sheets.items() if _is_timed(records)]:
        for title in [title for title in sheets if title not in timed]:
            note(msg('Sheet "{title}" has no times, and was passed over.', title=title))
            del sheets[title]
    if len(sheets) > 1:
        for title, records in sheets.items():
            for record in records:
                record.group = f"{title} {record.group}".strip()
    records = _end_to_end([record for records in sheets.values() for record in records])
    refuse_too_long("".join(record.text for record in records), name)
    return records


def _is_timed(records: list[Record]) -> bool:
    return any(r.stamp and r.stamp.seconds is not None and r.text for r in records)


def _table_records(rows: list[Row], name: str, parties: Parties, note: Note) -> list[Record]:
    records = list(tabular.records(rows, parties, note))
    if len(records) > 1 and not any(record.text or record.stamp for record in records):
        raise StorageError(
            msg('{name} has no column of talk. Give that column the header "text".', name=name)
        )
    return records


def _end_to_end(records: list[Record]) -> list[Record]:
    """Where the file is no running text, places count in its transmissions, one on each line."""
    offset = 0
    for record in records:
        record.offset = offset
        offset += len(record.text) + 1
    return records


def _placed_on(lines: list[Record], records: list[Record]) -> list[Record]:
    by_number = {line.number: line for line in lines}
    for record in records:
        if line := by_number.get(record.number):
            place = line.text.rfind(record.text)
            if place < 0:  # its spaces or quotation marks have been tidied
                place = max(line.text.find(record.text[:10]), 0)
            record.offset = line.offset + place
    return records


def _lines(records: list[Record], source: str, parties: Parties, note: Note) -> Iterator[Line]:
    plain.take_stamps(records, parties.mentions)
    untimed = [record for record in plain.titles(records) if not parties.calls_someone(record.text)]
    if titles := {id(record): str(record.number) for record in untimed}:
        note(
            msg(
                "These lines have no time, and were taken for titles: {lines}.",
                lines=some(list(titles.values())),
            )
        )
        records = [record for record in records if id(record) not in titles]
    take_labels(records, parties)
    ordered = clock.in_order(records)
    if ordered is not records:
        note(msg("The newest line is at the top, so the log was read from the bottom up."))
    heading = Line(0, 0, "", None)
    spellings: dict[str, str] = {}
    moments = list(clock.times(record.stamp for record in ordered))
    stand_alone = not clock.share_a_clock(ordered, moments)
    for record, at in zip(ordered, moments, strict=True):
        group = f"{record.recording} {record.group}".strip() if stand_alone else record.group
        group = spellings.setdefault("".join(group.casefold().split()), group)
        speaker = parties.speaker(record.speaker) if record.speaker else None
        line = Line(record.number, record.offset, record.text, at, speaker, group, source)
        if not line.text.strip():
            # A time or a speaker on a line of its own belongs to the talk below it.
            heading = line._replace(at=heading.at) if at is None else line
            continue
        if at is None and not speaker:
            line = line._replace(at=heading.at, speaker=heading.speaker)
        heading = Line(0, 0, "", None)
        yield line
