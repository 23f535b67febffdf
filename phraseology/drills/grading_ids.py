"""Grade a typed ID part by part, and a choice among several answers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from phraseology.drills.grade import (
    Fault,
    Grade,
    PartGrade,
    State,
    again,
    graded,
    marks_for,
    wording_in,
    wrong_part,
)
from phraseology.errors import AmbiguousCallSignError, CallSignError
from phraseology.reference.wording import Wording, cite
from phraseology.signs import CallSign, Vocabulary, explain, parse
from phraseology.signs.callsign import in_role
from phraseology.signs.explaining import is_officer_s_vehicle, unit_type
from phraseology.traffic import Register, resolve, say

_RUN = re.compile(r"[^\W\d_]+|[0-9]+")
_WORD = re.compile(r"[^\W\d_]{6,}")  # longer than any run of letters in a coded ID


@dataclass(frozen=True)
class IdKey:
    """The answer is the written ID of a call sign that was said as `spoken`."""

    sign: CallSign
    spoken: tuple[str, ...]
    register: Register

    def grade(self, text: str, lang: str) -> Grade:
        wording, sign = wording_in(lang), self.sign
        grade = Grade("wrong", (wording("gave-up"),), text, sign.id, sign.id, self.spoken)
        if not text:
            return grade
        try:
            given = self._read(text)
        except AmbiguousCallSignError:
            return again("use-id", text, wording)
        if given is None or not any(map(str.isalpha, given)):
            return again("use-id", text, wording)
        pieces, rest = _cut(sign, given)
        faults = [fault for piece in pieces for fault in _faults(sign, *piece, wording)]
        faults += [Fault("extra", wording("extra", said=rest))] if rest else []
        return replace(
            graded(grade, faults, [wording("right")]),
            parts=tuple(PartGrade(v.slot, x, got, _state(x, got)) for v, x, got in pieces),
            marks=tuple(m for v, x, got in pieces if got for m in marks_for(sign, v.slot, x, got)),
        )

    def _read(self, text: str) -> str | None:
        """The ID as it is properly written, or the text itself where it is no call sign.

        Words that name no unit give None: they cannot be cut into the parts of an ID.
        """
        try:
            typed = parse(text, self.register.grammar)
        except AmbiguousCallSignError:
            raise
        except CallSignError:
            if not _WORD.search(text):
                return text
            named = [mention.id for mention in resolve(text, self.register) if mention.id]
            return named[0] if len(named) == 1 else None
        typed = self.register.identify(typed) or typed
        # A virtual unit and an alert group can sound exactly alike.
        return self.sign.id if say(typed) == say(self.sign) else typed.id


def _cut(sign: CallSign, given: str) -> tuple[list[tuple[Vocabulary, str, str]], str]:
    """Each part with what the typed ID has in its place, and anything left over."""
    parts = list(sign.parts())
    if given == sign.id:
        return [(vocabulary, value, value) for vocabulary, value in parts], ""
    runs, pieces = _RUN.findall(given.upper()), []
    for at, (vocabulary, value) in enumerate(parts):
        got = ""
        if vocabulary.digits or value.isdigit():
            place = next((i for i, run in enumerate(runs) if run.isdigit()), None)
            got = "" if place is None else runs.pop(place)
        elif runs and not runs[0].isdigit():
            wanted = "".join(_RUN.findall(value.upper()))
            more_letters = at + 1 < len(parts) and not parts[at + 1][1].isdigit()
            got = _take(runs, wanted, more_letters)
            got = value if got == wanted else got
        pieces.append((vocabulary, value, got))
    return pieces, " ".join(runs)


def _take(runs: list[str], wanted: str, more_letters: bool) -> str:
    got = runs.pop(0)
    while runs and wanted.startswith(got + runs[0]):
        got += runs.pop(0)
    if more_letters and len(got) > len(wanted):
        runs.insert(0, got[len(wanted) :])
        return got[: len(wanted)]
    return got


def _state(expected: str, got: str) -> State:
    if got == expected:
        return "right"
    return "wrong" if got else "missing"


def _faults(
    sign: CallSign, vocabulary: Vocabulary, expected: str, got: str, wording: Wording
) -> Iterator[Fault]:
    lists = sign.shape.family.grammar.lists

    def glossed(code: str) -> str:
        """Any listed code is told by its word, also one that this family may not have."""
        entries = (
            lists[title].get(code) or lists[title].get(code.lower()) for title in vocabulary.lists
        )
        if entry := next(filter(None, entries), None):
            return entry.code if entry.fi.lower() == code.lower() else f"{code} ({entry.fi})"
        return code

    if not got:
        yield Fault("missing", wording("missing", expected=glossed(expected)))
    elif got != expected:
        yield from wrong_part(vocabulary.slot, glossed(expected), glossed(got), wording)


@dataclass(frozen=True)
class KindKey:
    """The answer is what kind of unit or role a call sign is."""

    sign: CallSign
    spoken: tuple[str, ...]

    def grade(self, text: str, lang: str) -> Grade:
        wording, told = wording_in(lang), explain(self.sign)
        kind = unit_type(self.sign)
        expected = kind.get(lang)
        why = [
            wording("means", written=p.written, meaning=expected, source=cite(p.source, lang))
            for p in told.parts
            if p.meaning == kind
        ]
        if is_officer_s_vehicle(self.sign) and (officer := in_role(self.sign, "P")):
            why.append(wording("vehicle-and-person", vehicle=self.sign.id, person=officer.id))
        grade = Grade("wrong", tuple(why), text, self.sign.id, expected, self.spoken)
        if text != expected:
            return replace(grade, rules=("kind",))
        return replace(grade, verdict="right", feedback=(wording("right"), *why))
