"""Take a call sign apart: what each part means, how it is said, and which guide says so."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from phraseology.signs import meanings
from phraseology.signs.callsign import CallSign
from phraseology.signs.grammar import Grammar, Vocabulary
from phraseology.signs.lexicon import Text
from phraseology.signs.parsing import parse
from phraseology.signs.reading.coded_ids import PREFIX
from phraseology.signs.reasons import Reason
from phraseology.signs.speaking import Style, part_words


@dataclass(frozen=True)
class Part:
    """One piece of an ID. `ours` marks spoken wording that no guide fixes."""

    slot: str
    written: str
    spoken: str
    meaning: Text
    source: str
    ours: bool = False

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "meaning": self.meaning._asdict()}


@dataclass(frozen=True)
class Explanation:
    """A call sign's parts. `kind` says in a few words what it is."""

    sign: CallSign
    edition: int
    kind: Text
    source: str
    parts: tuple[Part, ...]
    notes: tuple[Reason, ...]

    @property
    def id(self) -> str:
        return self.sign.id

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "family": self.sign.family,
            "edition": self.edition,
            "kind": self.kind._asdict(),
            "source": self.source,
            "marking": self.sign.marking,
            "parts": [part.to_json() for part in self.parts],
            "notes": [{"key": n.key, "text": str(n), "source": n.source} for n in self.notes],
        }


def explain(
    sign: str | CallSign, *, edition: int = 2021, lang: str = "fi", grammar: Grammar | None = None
) -> Explanation:
    """Explain each part of a call sign as one edition of the rescue guide reads it.

    >>> [(part.written, part.meaning.en) for part in explain("REP103").parts]
    [('R', 'rescue service'), ('EP', 'South Ostrobothnia'), ('10', 'fire station 10'), ('3', 'water tanker')]
    """  # noqa: E501
    parsed, style = parse(sign, grammar), Style(lang, edition)
    parts = tuple(p for pair in parsed.parts() for p in _parts(parsed, *pair, style))
    notes = tuple(_notes(str(sign).strip(), parsed, style))
    kind = _kind(parsed, edition)
    return Explanation(parsed, edition, kind, parsed.shape.family.source, parts, notes)


def _parts(sign: CallSign, vocabulary: Vocabulary, value: str, style: Style) -> Iterator[Part]:
    if vocabulary.digits:
        for group in meanings.decode(sign, vocabulary.numbering, value, style.edition):
            spoken = part_words(vocabulary, group.digits, style)
            yield Part(vocabulary.slot, group.digits, spoken, group.meaning, group.source)
        return
    entry = vocabulary.entry(value)
    meaning = meanings.fixed("letter", value).meaning if entry.name else entry.meaning
    spoken = part_words(vocabulary, value, style) if vocabulary in sign.shape.spoken() else ""
    from_guide = style.lang == "en" and vocabulary.slot == "sector" and value != "K"
    ours = entry.ours or not (style.lang == "fi" or from_guide)
    source = entry.source if value in vocabulary.entries else sign.shape.family.source
    yield Part(vocabulary.slot, value, spoken, meaning, source, ours)


def _kind(sign: CallSign, edition: int) -> Text:
    kind = unit_type(sign, edition)
    if is_officer_s_vehicle(sign, edition):
        vehicle = ("johtoauto", "command vehicle", "ledningsfordon")
        return Text(*map("{}: {}".format, vehicle, kind))
    return kind


def is_officer_s_vehicle(sign: CallSign, edition: int = 2021) -> bool:
    """RPI31 is the car, and RPI P31 the officer who drives it."""
    is_officer = unit_type(sign, edition) in meanings.unit_types("command-2021").values()
    return is_officer and len(sign.number) == 2 and "leader" not in sign.shape.slots


def unit_type(sign: CallSign, edition: int = 2021) -> Text:
    """The last part that says what this is: a role before its unit's type, before the family."""
    kind = sign.shape.family.meaning
    if (owner := meanings.owner(sign)).numbering == "plain":
        kind = owner.meaning  # the number of ME101 says nothing, but ME is an ambulance
    for vocabulary, value in sign.parts():
        if vocabulary.digits:
            groups = meanings.decode(sign, vocabulary.numbering, value, edition)
            kind = next((group.meaning for group in groups if group.names_kind), kind)
        elif vocabulary.slot in ("role", "function") and "detail" not in vocabulary.traits:
            kind = vocabulary.entry(value).meaning
    numbers_a_vehicle = len(sign.number) > 2 or sign.shape.is_numbered("rescue-2008")
    if "leader" in sign.shape.slots and numbers_a_vehicle:
        leader = ("yksikön johtaja", "unit leader", "enhetschef")
        return Text(*map("{}: {}".format, leader, kind))
    return kind


def _notes(given: str, sign: CallSign, style: Style) -> Iterator[Reason]:
    prefix = PREFIX.match(given)
    is_finnhems = given.lower().startswith("finn")  # its FI is no country code
    if prefix and sign.shape.family.coded and not is_finnhems:
        digit = prefix[0].upper().replace("FI", "").strip(" -")
        area = meanings.unit_types("dispatch-areas").get(digit)
        detail = f" ({area.get(style.lang).split()[-1]})" if area else ""
        yield Reason("unspoken-prefix", prefix[0].strip(" -").upper() + detail)
    if meanings.editions_differ(sign):
        other = 2011 if style.edition == 2021 else 2021
        guide = "PL 1/2011" if other == 2011 else "SM 2021:35"
        groups = meanings.decode(sign, "rescue", sign.number, other)
        meaning = next((group for group in groups if group.names_kind), groups[-1]).meaning
        yield Reason("editions-differ", f"{meaning.get(style.lang)} ({guide})")
    if style.lang != "fi":
        yield Reason("translated")
