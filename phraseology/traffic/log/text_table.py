"""Tell a log whose text is in columns from one whose punctuation only looks so."""

import itertools
import re
from collections.abc import Iterator

from phraseology.errors import StorageError
from phraseology.tables import Row, delimited, markdown
from phraseology.traffic.log import columns
from phraseology.traffic.log.columns import Role
from phraseology.traffic.log.labels import Parties

_DELIMITERS = ("\t", ";", "|", ",", " - ", " – ", delimited.ALIGNED)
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
    with_header = (d for d, rows in samples.items() if _has_header(rows))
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
    times = [column for role in (Role.TIME, Role.DATE, Role.START) for column in layout.of(role)]
    is_spaced = delimiter == ";" and any("; " in line for line in sample)
    # An alarm message is one transmission: "103; B; 10:00:00; Koivutie 1; RPI32; RPI741".
    if times and min(times) > 0 and (len(parted) == 1 or (is_spaced and min(times) > 1)):
        return False
    if not times:
        # Typed talk has "RPI101; RPI103", but not a speaker and a tab on every line.
        is_regular = len(parted) == len(rows) > 1 and delimiter in "\t;|"
        return is_regular and not is_spaced and min(layout.of(Role.TEXT)) > 0
    if delimiter == ",":
        # In "10:00, RPI101, RPI103" the first unit is called, and is not the speaker.
        is_talk = any(re.match(r"[^,]*, ", line) for line in sample if line[0].isdigit())
        fractions = sum(bool(_DECIMAL_COMMA.search(line[:40])) for line in sample)
        return not is_talk and fractions < 0.8 * len(parted)
    if delimiter in "\t;|":
        return True
    # Dashes and wide gaps occur in talk too, so they must part every line alike.
    return len(parted) > 1 and min(len(row.filled) for row in parted) > 2
