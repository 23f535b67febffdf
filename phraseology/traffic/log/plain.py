"""A log of plain lines, each perhaps with a time."""

import re
from collections.abc import Callable, Iterator

from phraseology.tables.table import COLOUR_CODE
from phraseology.traffic.log.line import Record
from phraseology.traffic.log.stamps import (
    Stamp,
    cell_stamp,
    leading_stamp,
    packed_stamp,
    serial_stamp,
)

_LINE = re.compile(r"[^\r\n\u2028\u2029]+")
_BULLET = re.compile(r"\s*(?:[-*•]|#?[0-9]{1,6}[.):]?)\s+")
_BRACKETED_SECONDS = re.compile(
    r"\s*\[\s*([0-9]{1,6}\.[0-9]{1,3}) ?s?(?: ?-+>? ?[0-9.]+ ?s?)?\]\s*"
)
_PACKED = re.compile(r"\s*([0-9]{4}|[0-9]{6})\s+")
_LEVEL = re.compile(r"\[?(?:INFO|DEBUG|WARN(?:ING)?|ERROR)\]?[\s:|-]+")
_STAMP_AT_END = re.compile(r"[(\[]([^()\[\]]{4,30})[)\]]\s*$")
_LABEL_AND_TIME = re.compile(r"\s*([^\W\d][^,:;\[(]{1,40}?)\s+([\[(]?[0-9]{1,2}[:.][0-5][0-9].*)")
# A log needs this many lines with times to show that a line with none is no talk.
_ENOUGH_TIMED = 3
_TITLE_LINES = 10


def without_colours(text: str) -> str:
    """With spaces for its colour codes, so that every other character keeps its place."""
    return COLOUR_CODE.sub(lambda code: " " * len(code[0]), text)


def lines_of(text: str) -> Iterator[Record]:
    """The lines that are not empty, as they stand."""
    number, end = 1, 0
    for line in _LINE.finditer(text):
        breaks = text[end : line.start()]
        number += len(breaks) - breaks.count("\r\n")
        end = line.end()
        if line[0].strip():
            yield Record(number, line.start(), line[0])


def take_stamps(records: list[Record], has_call_sign: Callable[[str], object]) -> None:
    """Move the time of each line from its text to its stamp."""
    for record in records:
        if not record.stamp and (found := _opening_stamp(record.text)):
            record.stamp = found[0]
            record.skip(found[1])
            if level := _LEVEL.match(record.text):
                record.skip(level.end())
    _take_packed_times(records, has_call_sign)
    # Talk may end in a time too, so that counts only where the log keeps to it.
    untimed = [record for record in records if not record.stamp]
    endings = [(record, found) for record in untimed if (found := _closing_stamp(record.text))]
    if 2 * len(endings) > len(records) > 1:
        for record, (stamp, start) in endings:
            record.stamp, record.text = stamp, record.text[:start].rstrip()


def titles(records: list[Record]) -> list[Record]:
    """The lines above the first time, and comments, in a log whose other lines all have times."""
    first = next((at for at, r in enumerate(records) if r.stamp and r.stamp.seconds is not None), 0)
    untimed = [record for record in records[first:] if not record.stamp]
    comments = [record for record in untimed if record.text.startswith("# ")]
    if len(records) - first < _ENOUGH_TIMED or len(comments) < len(untimed) or first > _TITLE_LINES:
        return []
    return [record for record in records[:first] if not record.stamp] + comments


def label_and_time(text: str) -> tuple[str, Stamp, int] | None:
    """For "RPI101 (10:00): kuulee", as chats write it: the label, the time, where talk begins."""
    parts = _LABEL_AND_TIME.match(text)
    if parts and (found := leading_stamp(parts[2])):
        is_set_apart = parts[2][0] in "[(" or found[1] == len(parts[2])
        if is_set_apart or parts[2][: found[1]].rstrip().endswith(":"):
            return parts[1], found[0], parts.start(2) + found[1]
    return None


def _take_packed_times(records: list[Record], has_call_sign: Callable[[str], object]) -> None:
    """1005 could be a unit, but not if every line opens with such a number and they rise."""
    found = []
    for record in records:
        packed = None if record.stamp else _PACKED.match(record.text)
        if not packed or not (stamp := packed_stamp(packed[1])):
            return
        found.append((packed, stamp))
    numbers = [packed[1] for packed, _ in found]
    if len(set(numbers)) < 3 or numbers != sorted(numbers):
        return
    # In a roll call the units answer in order too: "1011 kuulee", "1012 kuulee".
    if any(has_call_sign(packed.string[packed.end() :]) for packed, _ in found):
        for record, (packed, stamp) in zip(records, found, strict=True):
            record.stamp = stamp
            record.skip(packed.end())


def _opening_stamp(text: str) -> tuple[Stamp, int] | None:
    if seconds := _BRACKETED_SECONDS.match(text):
        return Stamp(seconds=float(seconds[1])), seconds.end()
    if found := leading_stamp(text):
        return found
    first = text.partition(" ")[0]
    if len(first) > 9 and (serial := serial_stamp(first)):
        return serial, min(len(first) + 1, len(text))
    # A running number may come first, but "101 10:05" is a unit that tells the time.
    bullet = _BULLET.match(text)
    if bullet and (found := leading_stamp(text[bullet.end() :])):
        is_bare_number = bullet[0].strip().isdigit()
        has_talk = bullet.end() + found[1] < len(text)
        if has_talk and not (is_bare_number and found[0].has_two_parts and not found[0].date):
            return found[0], bullet.end() + found[1]
    return None


def _closing_stamp(text: str) -> tuple[Stamp, int] | None:
    ending = _STAMP_AT_END.search(text, max(len(text) - 40, 0))
    if ending and (stamp := cell_stamp(ending[1])):
        return stamp, ending.start()
    return None
