"""A text log as rows of the desk."""

from datetime import date, datetime, timedelta
from pathlib import PurePosixPath
from typing import NamedTuple

from phraseology.errors import LimitError, PhraseologyError, StorageError
from phraseology.listening import Transmission
from phraseology.listening.batch.clock import NO_DATE, YEARS, Clock
from phraseology.messages import msg
from phraseology.traffic import Register
from phraseology.traffic.log import load_log
from phraseology.traffic.log.stamps import DAY
from phraseology.web.desk.placing import clock_text
from phraseology.web.desk.records import Row

LOG_ENDINGS = (".txt", ".log", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".srt", ".vtt", ".jsonl")
MAX_LINES = 50_000

# A log gives no lengths, so each line is drawn this long.
_LINE_SECONDS = 1.0
_DATED_DAYS = range(date(YEARS[1], 1, 1).toordinal(), date(YEARS[-1], 1, 1).toordinal())


class LogRows(NamedTuple):
    """`starts` is the time of the earliest line, or "" if the log has no times."""

    rows: list[Row]
    starts: str
    notes: list[str]


def has_log_ending(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in LOG_ENDINGS


def is_likelier_a_log(content: bytes, name: str) -> bool:
    """As against a register, which comes in the same kinds of file."""
    try:
        lines = load_log(content, name).lines
    except PhraseologyError:
        return False
    if sum(line.at is not None for line in lines) > len(lines) / 2:
        return True
    try:
        register = Register.from_bytes(content, name, warn=lambda _: None)
    except PhraseologyError:
        # Bare markings make a register that only lacks its sector. Talk has more words.
        return sum(len(line.text.split()) > 2 for line in lines) > len(lines) / 2
    return len(register.faults) > len(register)


def read_rows(recording: str, content: bytes, name: str, register: Register | None) -> LogRows:
    log = load_log(content, name, register)
    if not log.lines:
        raise StorageError(msg("{name} holds no transmissions.", name=name))
    if len(log.lines) > MAX_LINES:
        raise LimitError(
            msg(
                "{name} has more than the limit of {limit} transmissions.",
                name=name,
                limit=MAX_LINES,
            )
        )
    times = [line.at for line in log.lines if line.at is not None]
    clock = _clock_at(min(times)) if times else None
    rows, start = [], 0.0
    for place, line in enumerate(log.lines):
        if clock is None:
            start = place * 2 * _LINE_SECONDS
        elif line.at is not None and clock.has_date:
            start = _clock_at(line.at).start.timestamp() - clock.start.timestamp()
        elif line.at is not None:
            start = line.at - min(times)
        heard = Transmission(
            round(start, 2),
            round(start + _LINE_SECONDS, 2),
            line.text,
            speaker=line.speaker,
            speaker_basis="label" if line.speaker else None,
            talk_group=line.group or None,
        )
        rows.append(Row.of(recording, heard, line.number))
    return LogRows(rows, clock_text(clock) if clock else "", log.notes)


def _clock_at(seconds: float) -> Clock:
    day, since_midnight = divmod(seconds, DAY)
    has_date = int(day) in _DATED_DAYS
    midnight = datetime.fromordinal(int(day)) if has_date else datetime(*NO_DATE)
    return Clock(midnight + timedelta(seconds=since_midnight), has_date)
