"""Offsets in a recording as times of day."""

import contextlib
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from phraseology.errors import PhraseologyError
from phraseology.messages import msg

YEARS = range(1971, 3000)
NO_DATE = (2000, 1, 1)  # stands in where only the time of day is known
DATE_AND_TIME = "%Y-%m-%d %H:%M:%S"

_TYPED = re.compile(
    r"(?:(\d\d?)\.(\d\d?)\.(\d{4})\s+(?:klo\s+)?)?(\d\d?)[:.](\d\d)(?:[:.](\d\d))?", re.ASCII
)
_DIGITS_OF = {"%Y": r"\d{4}"} | dict.fromkeys(("%y", "%m", "%d", "%H", "%M", "%S"), r"\d\d")


@dataclass(frozen=True, slots=True)
class Clock:
    """When a recording starts. Without a time zone, it is in this machine's."""

    start: datetime
    has_date: bool = True

    @classmethod
    def parse(cls, text: str, file_name: str = "") -> "Clock":
        """A time as typed, or as `file_name` gives it where `text` is a pattern with % in it.

        >>> Clock.parse("1.3.2026 8.05").at(61.5)
        '2026-03-01 08:06:01'
        >>> Clock.parse("23:59:30").at(60)
        '00:00:30'
        >>> Clock.parse("%Y%m%d_%H%M", "ch1_20260301_0805.wav").at(0)
        '2026-03-01 08:05:00'
        """
        if "%" in text:
            return cls._from_name(text, file_name)
        with contextlib.suppress(ValueError):
            if typed := _TYPED.fullmatch(text.strip()):
                day, month, year, hour, minute, second = (int(n or 0) for n in typed.groups())
                date = (year, month, day) if typed[3] else NO_DATE
                return cls(datetime(*date, hour, minute, second), bool(typed[3]))
            return cls(datetime.fromisoformat(text.strip()))
        raise PhraseologyError(
            msg(
                "'{text}' is not a time. Write it as 8:05, '1.3.2026 8:05:30' or 2026-03-01T08:05.",
                text=text,
            )
        )

    @classmethod
    def _from_name(cls, pattern: str, file_name: str) -> "Clock":
        shape = "".join(_DIGITS_OF.get(p, re.escape(p)) for p in re.split("(%.)", pattern))
        if found := re.search(shape, file_name):
            with contextlib.suppress(ValueError, re.error):
                start = datetime.strptime(found[0], pattern)
                has_date = "%y" in pattern.lower()
                return cls(start if has_date else start.replace(*NO_DATE), has_date)
        raise PhraseologyError(
            msg(
                "The name {file_name} holds no time of the form {pattern}.",
                file_name=file_name,
                pattern=pattern,
            )
        )

    def __post_init__(self) -> None:
        if self.start.year not in YEARS:
            raise PhraseologyError(
                msg("A recording cannot start in the year {year}.", year=self.start.year)
            )

    def moment(self, seconds: float) -> datetime:
        """The time so far into the recording, even across a change to summer time."""
        zone = self.start.tzinfo
        return (self.start.astimezone() + timedelta(seconds=seconds)).astimezone(zone)

    def at(self, seconds: float) -> str:
        """What a clock showed so far into the recording."""
        return self.moment(seconds).strftime(DATE_AND_TIME if self.has_date else "%H:%M:%S")
