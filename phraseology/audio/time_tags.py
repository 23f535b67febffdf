"""When a recording says that it was made."""

import re
from collections.abc import Mapping
from datetime import datetime

# Broadcast WAV allows any separator, and ID3 may leave the seconds out.
_MOMENT = re.compile(
    r"(?P<year>\d{4})\D?(?P<month>\d\d)\D?(?P<day>\d\d)[T _]"
    r"(?P<hour>\d\d)\D?(?P<minute>\d\d)(?:[:._ -]?(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<zone>Z|[+-]\d\d:?\d\d)?"
)
# A recorder whose clock was never set starts from 1904, 1970 or 1980.
_FIRST_REAL_YEAR = 1981


def recorded_at(tags: Mapping[str, str]) -> datetime | None:
    """The time in FFmpeg's tags, with its zone if it states one. A date alone is no time.

    >>> str(recorded_at({"date": "2026:03:01", "creation_time": "08-05-00"}))
    '2026-03-01 08:05:00'
    """
    tags = {name.lower(): value.strip() for name, value in tags.items()}
    date, creation_time = tags.get("date", ""), tags.get("creation_time", "")
    # Best first: saving a copy renews creation_time, and leaves the others as they were.
    candidates = (
        tags.get("com.apple.quicktime.creationdate", ""),
        f"{date} {creation_time}",  # The two fields of a Broadcast WAV's origination.
        date,
        creation_time,
    )
    for text in candidates:
        moment = _parse(text)
        if moment and moment.year >= _FIRST_REAL_YEAR:
            return moment
    return None


def _parse(text: str) -> datetime | None:
    found = _MOMENT.fullmatch(text)
    if not found:
        return None
    parts = found.groupdict("")
    parts["second"] = parts["second"] or "00"
    try:
        return datetime.fromisoformat(
            "{year}-{month}-{day}T{hour}:{minute}:{second}{zone}".format_map(parts)
        )
    except ValueError:
        return None
