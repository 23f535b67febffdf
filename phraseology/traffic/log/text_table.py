"""Tell a log whose text is in columns from one whose punctuation only looks so."""

import itertools
import re
from collections.abc import Iterator

from phraseology.errors import StorageError
from phraseology.tables import Row, delimited, markdown
from phraseology.traffic.log import columns, stamps
from phraseology.traffic.log.columns import Layout, Role
from phraseology.traffic.log.labels import Parties

_DELIMITERS = ("\t", ";", "|", ",", " - ", " – ", delimited.ALIGNED)
# People type these between the parts of a call, and not only between columns.
_PUNCTUATION = (",", " - ", " – ", delimited.ALIGNED)
_SPACED_COMMA = re.compile(r"[^,]*,\s")
_DECIMAL_COMMA = re.compile(r"[:.]\d\d[:.]\d\d,\d+[ \]]")
_SAMPLED_LINES = 60


def text_rows(text: str, name: str, parties: Parties, true_gaps: bool) -> list[Row] | None:
    """The rows of a text that is a table, and None for any other text.

    Without `true_gaps`, a run of spaces may be all that is left of a colour code.
    """
    lines = (line for _, line in delimited.numbered_lines(text) if line.strip(" \t;,"))
    sample = [line[:2000] for line in itertools.islice(lines, _SAMPLED_LINES)]
    if markdown.has_table("\n".join(sample)):
        return [row for row in markdown.table_rows(text) if row.filled]
    used = [d for d in _DELIMITERS if any(d in line for line in sample)]
    if not true_gaps:
        used = [d for d in used if d != delimited.ALIGNED]
    samples = {d: [row for line in sample for row in _split(line, d, name)] for d in used}
    with_header = (d for d, rows in samples.items() if _has_header(rows, d, parties))
    without = (d for d, rows in samples.items() if _is_table(rows, d, sample, parties))
    delimiter = next(itertools.chain(with_header, without), None)
    if delimiter is None:
        return None
    return [row for row in _split(text, delimiter, name) if row.filled]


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
        if delimiter == "," and len(cells) > 1 and not cells[1][:1].isspace():
            cells = _with_talk_rejoined(cells)
        yield Row(line, [delimited.unquote(cell) for cell in cells])


def _with_talk_rejoined(cells: list[str]) -> list[str]:
    """Between cells a comma has no space after it. In talk it has."""
    groups: list[list[str]] = []
    for cell in cells:
        if groups and cell[:1].isspace():
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return [",".join(group) for group in groups]


def _has_header(rows: list[Row], delimiter: str, parties: Parties) -> bool:
    at = columns.find_header(rows)
    if at is None or not any(len(row.cells) > 1 for row in rows[at + 1 :] or rows):
        return False
    # "Yksi nolla yksi, viesti" and "kuka, toista" are talk.
    header = rows[at].filled
    if parties.mentions(", ".join(header)) or any(map(parties.party, header)):
        return False
    if columns.names_talk_and_more(header):
        return True
    layout, below = columns.layout_of(rows, parties), rows[at + 1 :]
    if not layout.of(Role.TEXT) and not layout.of(Role.FULL_TEXT):
        return False
    if delimiter not in _PUNCTUATION:
        return True
    times = [row.cell(column) for row in below for column in _time_columns(layout)]
    has_times = any(map(stamps.cell_stamp, times)) or all(map(stamps.number_in, times[1:] or [""]))
    alike = sum(len(row.cells) == len(rows[at].cells) for row in below)
    return has_times and 2 * alike > len(below)


def _time_columns(layout: Layout) -> list[int]:
    return [column for role in (Role.TIME, Role.DATE, Role.START) for column in layout.of(role)]


def _is_table(rows: list[Row], delimiter: str, sample: list[str], parties: Parties) -> bool:
    """Whether lines with no header are in columns, and the delimiter is not just punctuation."""
    parted = [row for row in rows if len(row.filled) > 1]
    if 2 * len(parted) <= len(rows):
        return False
    layout = columns.layout_of(parted, parties)
    if not layout.of(Role.TEXT):
        return False
    times = _time_columns(layout)
    is_spaced = delimiter == ";" and any("; " in line for line in sample)
    if _cuts_talk(parted, layout, is_spaced or delimiter in _PUNCTUATION, parties):
        return False
    # An alarm message is one transmission: "103; B; 10:00:00; Koivutie 1; RPI32; RPI741".
    if times and min(times) > 0 and (len(parted) == 1 or (is_spaced and min(times) > 1)):
        return False
    if not times:
        # Typed talk has "RPI101; RPI103", but not a speaker and a tab on every line.
        is_regular = len(parted) == len(rows) > 1 and delimiter in "\t;|"
        return is_regular and not is_spaced and min(layout.of(Role.TEXT)) > 0
    if delimiter == ",":
        # In "10:00, RPI101, RPI103" the first unit is called, and is not the speaker.
        spaced = [line for line in sample if _SPACED_COMMA.match(line)]
        is_talk = 2 * len(spaced) > len(sample) or any(map(stamps.leading_stamp, spaced))
        fractions = sum(bool(_DECIMAL_COMMA.search(line[:40])) for line in sample)
        return not is_talk and fractions < 0.8 * len(parted)
    if delimiter in "\t;|":
        return True
    # Dashes and wide gaps occur in talk too, so they must part every line alike.
    return len(parted) > 1 and min(len(row.filled) for row in parted) > 2


def _cuts_talk(rows: list[Row], layout: Layout, is_punctuation: bool, parties: Parties) -> bool:
    """Whether what would be columns of labels are the opening of a call: "RPI101,RPI31,siirry"."""
    talk, times = layout.of(Role.TEXT), _time_columns(layout)
    signs = []
    for column in range(max(len(row.cells) for row in rows)):
        cells = [cell for row in rows if (cell := row.cell(column))]
        # A number is a row's or a length in seconds, unless it stands where a call would.
        opens_call = is_punctuation and max(times, default=0) < column < min(talk)
        is_number = all(map(str.isdigit, cells)) and not opens_call
        if column not in talk + times and not is_number and any(map(parties.party, cells)):
            signs.append(column)
    if not signs:  # "Selvä" looks like a name
        return is_punctuation and bool(layout.of(Role.SPEAKER))
    if is_punctuation and len(signs) > 1:
        return True
    if not is_punctuation and len(signs) == 1 and times:
        return False
    return not any(_names_itself(row, signs[0], talk, parties) for row in rows)


def _names_itself(row: Row, label: int, talk: list[int], parties: Parties) -> bool:
    """A call opens with the unit that is called. A speaker shows in "RPI31 | RPI31 kuulee"."""
    speaker = parties.party(row.cell(label))
    if not speaker:
        return False
    said = parties.mentions(", ".join(map(row.cell, talk)))
    return any(mention.id == speaker and mention.party != "callee" for mention in said)
