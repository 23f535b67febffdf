"""Dates and times as logs and spreadsheets write them."""

import datetime
import functools
import re
from typing import NamedTuple

DAY = 86_400

_MONTHS = (
    *("tammi|jan", "helmi|feb", "maalis|mar", "huhti|apr", "touko|may|maj", "kesä|jun"),
    *("heinä|jul", "elo|aug", "syys|sep", "loka|oct|okt", "marras|nov", "joulu|dec"),
)
_MONTH = (
    rf"(?:{'|'.join(_MONTHS)})(?:k(?:uu(?:ta)?)?|r?uar[iy]|ch|s|il|[eiy]|usti?|t?e?m?ber|ober|t)?"
)
_WEEKDAY = (
    r"(?:(?:ma|ti|ke|to|pe|la|su|(?:maanan|tiis|tors|perjan|lauan|sunnun)tai(?:na)?"
    r"|keskiviikko(?:na)?|mon|tue|wed|thu|fri|sat|sun|mån|tis|ons|tors?|fre|lör|sön"
    r"|[a-zåö]{3,6}da[gy])[.,]?\s+)?"
)
_PART_OF_EVERY_STAMP = re.compile(rf"\d[-/.:]|\d{{8}}|{'|'.join(_MONTHS)}", re.IGNORECASE)
# The long patterns are compiled when first used, so that a line of talk does not wait for them.
_compiled = functools.cache(re.compile)
_DATES = [
    f"(?i){_WEEKDAY}{pattern}"
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)(?!\d)",
        r"(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?!\d)",
        r"(?P<day>\d\d?)(?P<by>[-/.]) ?(?P<month>\d\d?)(?P=by) ?(?P<year>\d{4})(?![\d:])",
        # With a short year or none, only the time after it shows that it is a date.
        r"(?P<day>\d\d?)(?P<by>[-/.])(?P<month>\d\d?)(?:(?P=by)(?P<year>\d\d)|\.)"
        r"(?=[\s,;]+(?:klo\s+)?\d\d?[:.]\d\d)",
        r"(?P<day>\d\d?)(?P<by>/)(?P<month>\d\d?)/(?P<year>\d\d)(?!\d)",
        rf"(?P<day>\d\d?)\.?[ -](?P<month>{_MONTH})\.?(?:[ -](?P<year>\d{{4}}))?(?!\w)",
        rf"(?P<month>{_MONTH})\.? +(?P<day>\d\d?)(?:,? (?P<year>\d{{4}})|(?=,? \d\d?:\d\d))",
    )
]
_SHORT_DATE = rf"(?i){_WEEKDAY}(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d\d)?"
_ZONE = r"""(?:\s?(?P<zone>Z|UTC|GMT|EES?T|CES?T)(?![^\W\d]))?
    (?:\s?(?P<shift>(?:\+|(?(zone)-|(?<=:\d\d:\d\d)-(?=\d\d:?[03]0(?![:.\d]))))\d\d?(?::?\d\d)?)(?!\d))?"""
# A comma opens a fraction only after seconds or in a cue: in "10:00,101 kuulee", 101 is a unit.
_TIME = rf"""(?xi)(?:(?:klo|kello|kl|at)\.?\s*|\+)?
    (?P<hour>[0-9]{{1,2}})(?P<by>[:.])(?P<minute>[0-5][0-9])
    (?:(?:(?P=by)|\.(?![0-9]{{3}}))(?P<second>[0-5][0-9]))?
    (?P<fraction>(?:\.|(?(second),|,(?=[0-9]+(?:\ ?-->|[\])]|$))))[0-9]{{1,9}}(?![0-9:]))?
    (?:\s?(?P<half>[ap]\.?m\b\.?|[ai]p\.))?{_ZONE}"""
_PACKED_TIME = rf"""(?x)
    (?P<hour>[0-2][0-9])(?P<by>-?)(?P<minute>[0-5][0-9])(?:(?P=by)(?P<second>[0-5][0-9]))?
    (?P<fraction>\.[0-9]{{1,9}})?(?P<half>){_ZONE}"""
_OPENING = re.compile(r"""[\s\u200e\[("<*=#]*(?:-{2,}\s*)?""")
_BETWEEN = re.compile(r"""T|_|[\s,;|\[\]()"–-]+""")
_UNTIL = re.compile(r"\s*(?:-+>|[–-])\s*")
_CLOSING = re.compile(r"""\s*[\])">*]+[\s;,|:–—-]*|[\s;,|–—-][\s;,|:=–—-]*|[:>](?!\d)\s*|$""")
_YEAR = re.compile(r"(?<=:\d\d:\d\d) (20[2-9]\d)(?= )")  # Sun Mar 1 10:00:00 2026
_NUMBER = re.compile(r"[0-9]{1,13}(?:[.,][0-9]+)?")
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_SPREADSHEET_DAYS = range(36_526, 73_051)  # the years 2000-2099
_UNIX_EPOCH = datetime.date(1970, 1, 1)
_ANY_LEAP_YEAR = 2000


class Date(NamedTuple):
    """`is_slashed` where day and month may be the other way round."""

    year: int
    month: int
    day: int
    is_slashed: bool = False


class Stamp(NamedTuple):
    """A date, a time of day in seconds, or both. `zone` is seconds ahead of UTC."""

    date: Date | None = None
    seconds: float | None = None
    zone: int | None = None
    has_two_parts: bool = False  # 12:30, which may be minutes and seconds


def leading_stamp(text: str) -> tuple[Stamp, int] | None:
    """The stamp that a line opens with, and where the rest begins.

    >>> stamp, rest = leading_stamp("[su 1.3.2026 klo 10.00] RPI101")
    >>> stamp.date[:3], stamp.seconds, rest
    ((2026, 3, 1), 36000.0, 24)
    """
    if not any(map(str.isdigit, text[:30])) or not _PART_OF_EVERY_STAMP.search(text):
        return None
    start = _end_of(_OPENING, text, 0)
    date, end = _date_at(text, start)
    time = _time_at(text, _end_of(_BETWEEN, text, end), date) if date else _time_at(text, start)
    if time and not date:
        date, date_end = _date_at(text, _end_of(_BETWEEN, text, time[1]))
        time = time[0], date_end if date else time[1]
    if time and date and date.year == _ANY_LEAP_YEAR and (year := _YEAR.match(text, time[1])):
        date, time = date._replace(year=int(year[1])), (time[0], year.end())
    if time and (closing := _CLOSING.match(text, time[1])):
        return time[0]._replace(date=date), closing.end()
    if date and (closing := _CLOSING.match(text, end)):
        return Stamp(date), closing.end()
    return None


def cell_stamp(cell: str) -> Stamp | None:
    """The stamp that is the whole of a cell."""
    found = leading_stamp(cell)
    return found[0] if found and found[1] == len(cell) else None


def date_cell(cell: str) -> Stamp | None:
    """In a column known to hold dates, where 1.3.26 is no time."""
    if found := _compiled(_SHORT_DATE).fullmatch(cell):
        return Stamp(_date(found))
    return cell_stamp(cell) or serial_stamp(cell)


def number_in(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def serial_stamp(cell: str) -> Stamp | None:
    """A moment as a count: a spreadsheet's days, or Unix seconds or milliseconds."""
    number = number_in(cell) or 0
    if int(number) in _SPREADSHEET_DAYS:
        day = _SPREADSHEET_EPOCH + datetime.timedelta(int(number))
        seconds = None if cell.isdigit() else round(number % 1 * DAY)
        return Stamp(Date(day.year, day.month, day.day), seconds)
    for seconds_since in (number, number / 1000):
        if 1e9 < seconds_since < 4e9:
            day = _UNIX_EPOCH + datetime.timedelta(seconds_since // DAY)
            return Stamp(Date(day.year, day.month, day.day), seconds_since % DAY, zone=0)
    return None


def packed_stamp(cell: str) -> Stamp | None:
    """1005 or 100530, in a column known to hold times of day."""
    found = _compiled(_PACKED_TIME).fullmatch(cell.zfill(len(cell) + len(cell) % 2))
    return _time(found) if found and int(found["hour"]) < 24 else None


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _date_at(text: str, start: int) -> tuple[Date | None, int]:
    for pattern in _DATES:
        if found := _compiled(pattern).match(text, start):
            date = _date(found)
            if date.day <= 31 and date.month <= (31 if date.is_slashed else 12):
                return date, found.end()
    return None, start


def _date(found: re.Match[str]) -> Date:
    month = found["month"].lower()
    if not month.isdigit():
        # "marraskuuta" begins as March does, so the later month is tried first.
        month = next(str(n) for n in range(12, 0, -1) if re.match(_MONTHS[n - 1], month))
    year = int(found["year"] or _ANY_LEAP_YEAR)
    is_slashed = found.groupdict().get("by") == "/"
    return Date(year + 2000 if year < 100 else year, int(month), int(found["day"]), is_slashed)


def _time_at(text: str, start: int, date: Date | None = None) -> tuple[Stamp, int] | None:
    found = _compiled(_TIME).match(text, start)
    if not found and date and (packed := _compiled(_PACKED_TIME).match(text, start)):  # noqa: SIM102
        # In "1.3.2026 1011 kuulee" the number is a unit's.
        if packed["second"] or text[start - 1] in "T_":
            found = packed
    if not found:
        return None
    # Of "10:00:00-10:00:05", only the start matters.
    until = _UNTIL.match(text, found.end())
    finish = until and _compiled(_TIME).match(text, until.end())
    return _time(found), (finish or found).end()


def _time(found: re.Match[str]) -> Stamp:
    hour, minute = int(found["hour"]), int(found["minute"])
    fraction = float((found["fraction"] or "0").replace(",", "."))
    if found["fraction"] and not found["second"]:  # 04:01.500, as recognisers write it
        return Stamp(None, hour * 60 + minute + fraction)
    if half := found["half"]:
        hour = hour % 12 + (0 if half[0] in "aA" else 12)
    zone = _ZONE_HOURS[found["zone"].upper()] * 3600 if found["zone"] else None
    if shift := found["shift"]:
        digits = shift[1:].replace(":", "")
        hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        zone = (int(hours) * 3600 + int(minutes) * 60) * (-1 if shift[0] == "-" else 1)
    seconds = hour * 3600 + minute * 60 + int(found["second"] or 0) + fraction
    return Stamp(None, seconds, zone, has_two_parts=not found["second"] and not half)
