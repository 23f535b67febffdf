"""The times that loggers write into the names of their files, read with no format given."""

import contextlib
import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta, timezone
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple

from phraseology.listening.batch.clock import NO_DATE, YEARS, Clock
from phraseology.messages import msg

_YEAR = r"(?:19|20)\d\d"
_MARK = r"[-_. /]"
# Each way to write a date, with the orders that its three numbers may be in, the usual one first.
_DATES = (
    (rf"(?P<a>{_YEAR})(?P<b>\d\d)(?P<c>\d\d)", ("ymd",)),
    (rf"(?P<a>{_YEAR}){_MARK}(?P<b>\d\d?){_MARK}(?P<c>\d\d?)(?!\d)", ("ymd",)),
    (rf"(?P<a>\d\d?){_MARK}(?P<b>\d\d?){_MARK}(?P<c>{_YEAR})", ("dmy", "mdy")),
    (rf"(?P<a>\d\d)(?P<b>\d\d)(?P<c>{_YEAR})", ("dmy", "mdy")),
    (r"(?P<a>\d\d)(?P<mark>[-.]?)(?P<b>\d\d)(?P=mark)(?P<c>\d\d)(?!\d)", ("ymd", "dmy", "mdy")),
)
_BETWEEN = r"(?P<between>[-_. ,T]{0,3}(?:(?:klo|kl|at)[_. ]{1,2})?)"
# SDRTrunk goes on with the system's name, so even a digit may follow six in a row.
_TIME = (
    r"(?P<time>\d{6}|\d\d?h\d\dm(?:\d\ds)?|\d\d?(?P<colon>[-_.: ])\d\d(?:(?P=colon)\d\d)?(?!\d)"
    r"|\d{4}(?!\d))(?P<fraction>[.,]\d{1,6}(?!\d))?(?:\s?(?P<half>[AP]M)(?![A-Za-z]))?"
    r"(?P<zone>(?:Z|[_ ]?UTC)(?![A-Za-z])|[+-][01]\d(?:[:_]?(?:00|30|45))?(?!\d))?"
)
_DATE_AND_TIME = [(re.compile(rf"(?<!\d){d}{_BETWEEN}{_TIME}"), orders) for d, orders in _DATES]
_DATE_FOLDER = [(re.compile(rf"(?<!\d){date}(?!\d)"), orders) for date, orders in _DATES]
_TIME_ALONE = re.compile(rf"(?<!\d)(?=\d{{6}}(?!\d)|\d\d?[-_.:h]\d\d[-_.:m]\d\d){_TIME}")
# Seconds or milliseconds from 1970, for the years 2001 to 2036.
_UNIX = re.compile(r"(?<!\d)(?P<seconds>(?:1\d|20)\d{8})(?:\.?(?P<milliseconds>\d{3}))?(?!\d)")
_DAY = timedelta(days=1)


class NamedTime(NamedTuple):
    """A time in a name, and the rest of the name on each side of it."""

    readings: dict[str, datetime]
    """By the order of year, month and day. "" is for a time with no date."""
    before: str
    after: str


def time_in(path: str) -> NamedTime | None:
    """The time in a file's name. Its date may be in the name of a folder above it.

    >>> time_in("TG1_20260301_080500.wav")
    NamedTime(readings={'ymd': datetime.datetime(2026, 3, 1, 8, 5)}, before='TG1_', after='')
    """
    name = stem(path)
    for pattern, orders in _DATE_AND_TIME:
        for start in range(len(name)):
            found = pattern.match(name, start)
            if found and (readings := _readings(found, orders, found)):
                return NamedTime(readings, name[:start], name[found.end() :])
    if found := _UNIX.search(name):
        seconds = int(found["seconds"]) + int(found["milliseconds"] or 0) / 1000
        readings = {"ymd": datetime.fromtimestamp(seconds, UTC)}
    elif found := _TIME_ALONE.search(name):
        readings = _dated_by_folder(path, found)
    if not found or not readings:
        return None
    return NamedTime(readings, name[: found.start()], name[found.end() :])


def stem(path: str) -> str:
    """The file's name without its extension. The seconds of "08.05.00" are none."""
    name = PurePath(path)
    return name.name if name.suffix[1:].isdigit() else name.stem


def clocks_from_names(paths: Sequence[str], warn: Callable[[str], None]) -> list[Clock | None]:
    """When each recording starts. The names together settle what one alone leaves open."""
    readings = [found.readings if found else {} for found in map(time_in, paths)]
    if paths and all("" in own for own in readings):
        return _times_of_day([own[""] for own in readings])
    order = _likeliest_order(readings)
    clocks: list[Clock | None] = []
    for own in readings:
        start = own.get(order) or next((own[other] for other in own if other), None)
        clocks.append(Clock(start) if start else None)
    possible = _orders_that_fit(readings)
    for path, own, clock in zip(paths, readings, clocks, strict=True):
        if clock and len({own[other] for other in possible if other in own}) > 1:
            start = clock.start
            warn(
                msg(
                    "The date in {name} can be read in more than one way. It was taken as day "
                    "{day} of month {month}, {year}. If that is wrong, give the pattern of the "
                    "names, such as --start-time %m-%d-%Y_%H%M%S.",
                    name=PurePath(path).name,
                    day=start.day,
                    month=start.month,
                    year=start.year,
                )
            )
            break
    return clocks


def _orders_that_fit(readings: list[dict[str, datetime]]) -> list[str]:
    """The orders that give a real date for every name that does not begin with its year."""
    in_question = [own for own in readings if "dmy" in own or "mdy" in own]
    return [order for order in ("ymd", "dmy", "mdy") if all(order in own for own in in_question)]


def _likeliest_order(readings: list[dict[str, datetime]]) -> str:
    """The order that puts the recordings closest together, and then in the latest year gone by."""

    def unlikeliness(order: str) -> tuple[int, bool, int]:
        days = [own[order].date() for own in readings if order in own]
        if not days:
            return 0, True, 0
        last = max(days)
        return (last - min(days)).days, last.year > datetime.now().year, -last.year

    return min(_orders_that_fit(readings), key=unlikeliness, default="dmy")


def _times_of_day(times: list[datetime]) -> list[Clock | None]:
    """Times with no date. Those after a gap of half a day are from the evening before."""
    if all(time.hour == 0 for time in times):
        return [None] * len(times)  # 000001, 000002 and so on only count the files.
    ordered = sorted(time.replace(tzinfo=None) for time in times)
    gap, dawn = max(
        ((later - earlier, earlier) for earlier, later in pairwise(ordered)),
        default=(timedelta(), ordered[0]),
    )
    if gap > _DAY / 2:
        times = [time + _DAY if time.replace(tzinfo=None) <= dawn else time for time in times]
    return [Clock(time, has_date=False) for time in times]


def _dated_by_folder(path: str, time: re.Match[str]) -> dict[str, datetime]:
    folders = "/".join(PurePath(path).parts[-5:-1])
    for pattern, orders in _DATE_FOLDER:
        for date in reversed(list(pattern.finditer(folders))):
            if readings := _readings(date, orders, time):
                return readings
    with contextlib.suppress(ValueError):
        return {"": _on_day(datetime(*NO_DATE), time)}
    return {}


def _readings(
    date: re.Match[str], orders: tuple[str, ...], time: re.Match[str]
) -> dict[str, datetime]:
    readings = {}
    for order in orders:
        number = dict(zip(order, map(int, date.group("a", "b", "c")), strict=True))
        year = number["y"] if number["y"] >= 100 else 2000 + number["y"]
        with contextlib.suppress(ValueError):
            if year in YEARS:
                readings[order] = _on_day(datetime(year, number["m"], number["d"]), time)
    return readings


def _on_day(day: datetime, time: re.Match[str]) -> datetime:
    """The time on that day. Raises ValueError if no clock shows it."""
    hour, minute, second = [*map(int, re.findall(r"\d\d?", time["time"])), 0][:3]
    if time["half"]:
        hour = hour % 12 + {"AM": 0, "PM": 12}[time["half"]]
    fraction = float("0." + time["fraction"][1:]) if time["fraction"] else 0
    moment = day.replace(hour=hour, minute=minute, second=second, tzinfo=_zone(time))
    return moment + timedelta(seconds=fraction)


def _zone(time: re.Match[str]) -> timezone | None:
    zone = time["zone"]
    if not zone:
        return None
    if zone[0] not in "+-":
        return UTC
    hours, minutes = [*map(int, re.findall(r"\d\d", zone)), 0][:2]
    offset = timedelta(hours=hours, minutes=minutes)
    if zone[0] == "+":
        return timezone(offset)
    # Outside the ISO form, "-01" is a file's number.
    is_iso = time.groupdict().get("between") == "T" and len(zone) > len("-01")
    return timezone(-offset) if is_iso else None
