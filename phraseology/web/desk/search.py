"""Find rows by unit, word, task code or time. Every term of a query must fit."""

import contextlib
import re
import unicodedata
from collections.abc import Callable, Iterator

from phraseology.errors import CallSignError
from phraseology.signs.task_parsing import parse_code
from phraseology.traffic.message import URGENCIES
from phraseology.web.desk.editing import call_sign_in
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import Row

_Test = Callable[[Row], bool]

_TIME = r"(\d\d?)[:.](\d\d)(?:[:.](\d\d))?"
_TIMES = re.compile(rf"{_TIME}(?:[-–]{_TIME})?")
_DATE = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})?")
_LONGEST_TERM = 4  # words, as in "REP451 pari 1"


def matching(incident: Incident, query: str) -> list[Row]:
    words = re.sub(r"(?<=\d)\s*[-–]\s*(?=\d)", "-", _folded(query)).split()
    tests = list(_tests(incident, words))
    return [row for row in incident.shown() if all(test(row) for test in tests)]


def _tests(incident: Incident, words: list[str]) -> Iterator[_Test]:
    while words:
        # The longest run of words that is one call sign or code, or else the next word alone.
        for count in range(min(len(words), _LONGEST_TERM), 0, -1):
            term = " ".join(words[:count])
            if meant := _by_time(incident, term) or _by_meaning(incident, term):
                break
        written = re.compile(_written_pattern(term))
        yield _either(meant, written, incident)
        words = words[count:]


def _written_pattern(term: str) -> str:
    """A word may be a part of a longer one, but RPI10 is no part of RPI101."""
    before = r"(?<!\d)" if term[0].isdigit() else ""
    after = r"(?!\d)" if term[-1].isdigit() else ""
    return before + re.escape(term) + after


def _either(meant: _Test | None, written: re.Pattern[str], incident: Incident) -> _Test:
    def test(row: Row) -> bool:
        if meant and meant(row):
            return True
        review = row.review
        texts = [row.text, row.edit.note, row.edit.draft, review.speaker, incident.talk_group(row)]
        texts += [mention.id for mention in review.mentions]
        texts += [fact.value for fact in review.facts]
        return bool(written.search(_folded("\n".join(filter(None, texts)))))

    return test


def _by_meaning(incident: Incident, term: str) -> _Test | None:
    with contextlib.suppress(CallSignError):
        id = call_sign_in(term, incident.register)
        return lambda row: (
            id in (row.review.speaker, row.review.lane)
            or any(id in (mention.id, mention.unit) for mention in row.review.mentions)
        )
    if given := parse_code(term, incident.entry.edition):
        code, whole = given.task.code, given.task.code + given.urgency
        return lambda row: any(
            fact.value == whole
            or (not given.urgency and fact.value.rstrip("".join(URGENCIES)) == code)
            for fact in row.review.facts
        )
    return None


def _by_time(incident: Incident, term: str) -> _Test | None:
    """8:05 is that whole minute, and 23:50-0:10 runs over midnight."""
    if date := _DATE.fullmatch(term):
        day = f"{date[3] or ''}-{int(date[2]):02}-{int(date[1]):02} "
        return lambda row: day in incident.when(row)
    if not (times := _TIMES.fullmatch(term)):
        return None
    opening, closing = times.groups()[:3], times.groups()[3:]
    first = _seconds(*opening)
    hour, minute, second = closing if closing[0] else opening
    last = _seconds(hour, minute, second or "59")

    def test(row: Row) -> bool:
        if not (shown := re.search(_TIME, incident.when(row))):
            return False
        at = _seconds(*shown.groups())
        return first <= at <= last if first <= last else at >= first or at <= last

    return test


def _seconds(hour: str, minute: str, second: str | None) -> int:
    return int(hour) * 3600 + int(minute) * 60 + int(second or 0)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()
