"""From the stamps of a log to seconds on one clock."""

import datetime
import itertools
from collections.abc import Iterable, Iterator

from phraseology.traffic.log.line import Line, Log, Record
from phraseology.traffic.log.stamps import DAY, Date, Stamp

# A time with no zone is taken to be Finnish, so one with a zone is brought to Finnish time.
_HOME_ZONE = "Europe/Helsinki"
_DATED = 100_000 * DAY  # no log runs this long, so a later time has a date in it
_LEAST_STEP = 0.9  # seconds: no transmission is shorter
_UNIX_EPOCH = datetime.date(1970, 1, 1).toordinal() * DAY


def in_order(records: list[Record]) -> list[Record]:
    """The records oldest first. Some programs write the newest at the top."""
    stamps = [r.stamp for r in records if r.stamp and r.stamp.seconds is not None]
    moments = [at for at in times(stamps) if at is not None]
    steps = [later - earlier for earlier, later in itertools.pairwise(moments)]
    if moments and moments[-1] < _DATED:
        steps = [step - DAY if step > DAY / 2 else step for step in steps]
    # Without a time on each line, we could not tell which lines go together.
    is_timed_throughout = len(stamps) == len(records)
    is_one_log = not any(record.recording for record in records)
    if (
        is_timed_throughout
        and is_one_log
        and sum(step < 0 for step in steps) > 1
        and max(steps) <= 0
    ):
        return records[::-1]
    return records


def times(stamps: Iterable[Stamp | None]) -> Iterator[float | None]:
    """The time of each stamp. A date holds until the next, or until the clock passes midnight."""
    stamps = list(stamps)
    given = [stamp for stamp in stamps if stamp]
    month_first = _has_month_first([stamp.date for stamp in given if stamp.date])
    counts_minutes = any(s.has_two_parts and (s.seconds or 0) >= DAY + 3600 for s in given)
    midnight, latest = 0, 0.0
    home_shift: float | None = None
    for stamp in stamps:
        if stamp and stamp.date and (day := _ordinal(stamp.date, month_first)):
            midnight, latest = day * DAY, 0
        if not stamp or stamp.seconds is None:
            yield None
            continue
        seconds = stamp.seconds / 60 if counts_minutes and stamp.has_two_parts else stamp.seconds
        has_passed_midnight = seconds < latest - DAY / 2 and latest < DAY
        if has_passed_midnight:
            midnight += DAY
        latest, at = seconds, midnight + seconds
        if stamp.zone is not None:
            # One shift for the whole log, so that a change to summer time makes no gap.
            home_shift = home_shift or _home_shift(at - stamp.zone)
            at += home_shift - stamp.zone
        yield at


def share_a_clock(records: list[Record], moments: list[float | None]) -> bool:
    """Whether time runs on from one recording to the next, as in an incident's transcript."""
    for (before, earlier), (after, later) in itertools.pairwise(zip(records, moments, strict=True)):
        runs_on = earlier is not None and later is not None and later > earlier + _LEAST_STEP
        if before.recording != after.recording and before.group == after.group and not runs_on:
            return False
    return True


def on_one_clock(logs: Iterable[Log]) -> list[Line]:
    """The lines of several logs in time order. A line with no time follows the one before it."""
    logs = list(logs)
    dated = (line.at for log in logs for line in log.lines if line.at and line.at > _DATED)
    first_midnight = min(dated, default=0) // DAY * DAY
    placed, latest = [], 0.0
    for log in logs:
        lines = [_on_day(line, first_midnight) for line in log.lines]
        latest = next((line.at for line in lines if line.at is not None), latest)
        for line in lines:
            latest = latest if line.at is None else line.at
            placed.append((latest, line))
    return [line for _, line in sorted(placed, key=lambda pair: pair[0])]


def _on_day(line: Line, midnight: float) -> Line:
    if line.at is None or line.at > _DATED:
        return line
    return line._replace(at=midnight + line.at)


def _has_month_first(dates: list[Date]) -> bool:
    """Whether 3/1/2026 is in March: so if that makes the log possible, or shorter."""
    slashed = {date for date in dates if date.is_slashed}

    def cost(month_first: bool) -> tuple[int, int]:
        days = [_ordinal(date, month_first) for date in slashed]
        return days.count(0), max(days) - min(days)

    return bool(slashed) and cost(True) < cost(False)


def _ordinal(date: Date, month_first: bool) -> int:
    """The day's number, or 0 if there is no such day."""
    year, month, day, is_slashed = date
    if is_slashed and month_first:
        month, day = day, month
    try:
        return datetime.date(year, month, day).toordinal()
    except ValueError:
        return 0


def _home_shift(utc: float) -> float:
    from zoneinfo import ZoneInfo

    since_epoch = min(max(utc - _UNIX_EPOCH, 1e9), 4e9)
    shift = datetime.datetime.fromtimestamp(since_epoch, ZoneInfo(_HOME_ZONE)).utcoffset()
    return shift.total_seconds() if shift else 0
