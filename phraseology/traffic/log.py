"""A text log as transmissions: one for each line, with the time that the line starts with."""

import datetime
import re
from collections.abc import Iterator
from typing import NamedTuple

from phraseology.errors import LimitError

MAX_TEXT_LENGTH = 20_000_000

_DAY = 86_400
_LINE = re.compile(r"[^\r\n\u2028\u2029]+")
_TIME = re.compile(
    r"""\s*[\[("]?
    (?:(?P<iso>\d{4}-\d\d-\d\d)[T ]|(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})[ ;,\t]+)?
    (?:klo\ )?(?P<hour>\d\d?)(?::|\.(?=\d\d(?:\.\d\d)?[\s\]);]))(?P<minute>[0-5]\d)
    (?:[:.](?P<second>[0-5]\d)(?:[.,]\d{1,6})?)?Z?
    [\])"]?(?:[\s;,|:–-]+|$)""",
    re.VERBOSE | re.ASCII,
)


class Line(NamedTuple):
    """`offset` is where `text` starts in the log, and `at` its time in seconds, if it has one."""

    number: int
    offset: int
    text: str
    at: float | None


def refuse_too_long(text: str) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise LimitError(f"The text is longer than the limit of {MAX_TEXT_LENGTH:,} characters.")


def read_log(log: str) -> Iterator[Line]:
    """The lines that are not empty.

    >>> list(read_log("10:00:05 RPI101\\n\\nRPI103"))
    [Line(number=1, offset=9, text='RPI101', at=36005), Line(number=3, offset=17, text='RPI103', at=None)]
    """  # noqa: E501
    refuse_too_long(log)
    number, end, latest, days = 1, 0, 0, 0
    for line in _LINE.finditer(log):
        breaks = log[end : line.start()]
        number += len(breaks) - breaks.count("\r\n")
        end, at, skip = line.end(), None, 0
        if stamp := _TIME.match(line[0]):
            at, skip = _seconds(stamp), stamp.end()
            if at < _DAY:
                # A clock that jumps far back has passed midnight.
                days += at + days * _DAY < latest - _DAY / 2 and latest < (days + 1) * _DAY
                at += days * _DAY
            latest = at
        if line[0][skip:].strip():
            yield Line(number, line.start() + skip, line[0][skip:], at)


def _seconds(stamp: re.Match[str]) -> int:
    clock = int(stamp["hour"]) * 3600 + int(stamp["minute"]) * 60 + int(stamp["second"] or 0)
    date = stamp["iso"].split("-") if stamp["iso"] else stamp.group("year", "month", "day")
    try:
        return clock + (datetime.date(*map(int, date)).toordinal() * _DAY if date[0] else 0)
    except ValueError:
        return clock
