"""All that the reference says about one call sign, in the reader's language."""

import itertools
from dataclasses import dataclass

from phraseology.reference.fleet import lookalikes
from phraseology.reference.wording import cite
from phraseology.signs import CallSign, explain
from phraseology.signs.speaking import Style
from phraseology.traffic import Context, Form, Register, forms
from phraseology.traffic.saying import shortest

_MAX_LOOKALIKES = 6


@dataclass(frozen=True)
class Part:
    """One piece of the ID. `ours` marks spoken wording that no guide fixes."""

    slot: str
    written: str
    spoken: str
    meaning: str
    source: str
    ours: bool


@dataclass(frozen=True)
class Saying:
    """One form. `best` marks the shortest that is allowed.

    `reason` says why it is allowed or not in the given context; `when`, where it is in general.
    """

    text: str
    parts: tuple[str, ...]
    allowed: bool
    best: bool
    reason: str
    source: str
    when: str
    when_source: str


@dataclass(frozen=True)
class Lookalike:
    id: str
    reason: str


@dataclass(frozen=True)
class Entry:
    """A call sign with its parts, and its forms from long to shortest."""

    id: str
    kind: str
    name: str
    station: str
    registered: bool
    marking: str | None
    source: str
    parts: tuple[Part, ...]
    forms: tuple[Saying, ...]
    notes: tuple[str, ...]
    confusable: tuple[Lookalike, ...]


def entry_of(
    sign: CallSign, register: Register, context: Context | None, style: Style, lang: str
) -> Entry:
    told = explain(sign, edition=style.edition, lang=style.lang)
    listed = forms(sign, context, edition=style.edition, lang=style.lang)
    best = shortest(listed).omitted
    unit = register.unit_of(sign)
    alike = lookalikes(register).get(unit.id, {}) if unit else {}
    return Entry(
        id=sign.id,
        kind=told.kind.get(lang),
        name=unit.name if unit else "",
        station=unit.station if unit else "",
        registered=unit is not None,
        marking=sign.marking,
        source=cite(told.source, lang),
        parts=tuple(
            Part(p.slot, p.written, p.spoken, p.meaning.get(lang), cite(p.source, lang), p.ours)
            for p in told.parts
        ),
        forms=tuple(_saying(form, form.omitted == best, lang) for form in listed),
        notes=tuple(note.text(lang) for note in told.notes),
        confusable=tuple(
            Lookalike(id, reason.text(lang))
            for id, reason in itertools.islice(alike.items(), _MAX_LOOKALIKES)
        ),
    )


def _saying(form: Form, best: bool, lang: str) -> Saying:
    reason, when = ((r.text(lang), cite(r.source, lang)) for r in (form.reason, form.when))
    return Saying(form.text, form.parts, form.allowed, best, *reason, *when)
