"""Give each vehicle marking, such as PI741, the sector that it lacks."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from phraseology.errors import AmbiguousCallSignError
from phraseology.messages import msg
from phraseology.signs import Grammar, parse
from phraseology.traffic.register.sheets import words
from phraseology.traffic.register.sheets.codes import Kind
from phraseology.traffic.register.sheets.entries import Listed
from phraseology.traffic.register.unit import Entry, Note, some

# Fewer whole IDs than this do not show that a sheet keeps to one sector.
_ENOUGH_NEIGHBOURS = 3


class Markings:
    """`sector` is the user's answer, for the markings that the file leaves open."""

    def __init__(self, grammar: Grammar, sector: str) -> None:
        self.open: list[Entry] = []
        self.choices: dict[str, None] = {}
        self._grammar, self._sector = grammar, sector
        self._settled: dict[tuple[str, str], list[str]] = defaultdict(list)

    def complete(self, listed: list[Listed]) -> list[Entry]:
        """The entries of one sheet, without the markings that stay open."""
        entries = []
        usual = _usual_sector(listed)
        for entry, kind, hints in listed:
            readings = self._readings(entry.id) if kind == Kind.MARKING and not entry.spoken else {}
            if not readings:
                entries.append(entry)
                continue
            sector, hint = _hinted(hints, readings)
            if not sector:
                sector, hint = self._sector or usual, ""
            if sector in readings:
                entries.append(entry._replace(id=readings[sector]))
                self._settled[sector, hint].append(entry.id)
            else:
                self.open.append(entry)
                self.choices |= dict.fromkeys(readings)
        return entries

    def notes(self) -> list[Note]:
        notes = []
        for (sector, hint), markings in self._settled.items():
            listed = some(markings)
            if hint:
                notes.append(
                    Note(
                        msg(
                            'Sector {sector} was taken from "{hint}" for {listed}.',
                            sector=sector,
                            hint=hint,
                            listed=listed,
                        )
                    )
                )
            elif self._sector:
                notes.append(
                    Note(
                        msg(
                            "Sector {sector} was given, as you chose, to {listed}.",
                            sector=sector,
                            listed=listed,
                        )
                    )
                )
            else:
                text = msg(
                    "Sector {sector}, that of the other units on the sheet, was given to {listed}.",
                    sector=sector,
                    listed=listed,
                )
                notes.append(Note(text, doubt=True))
        return notes

    def _readings(self, marking: str) -> dict[str, str]:
        """The IDs by sector. Empty unless the sector is all that is missing."""
        try:
            parse(marking, self._grammar)
        except AmbiguousCallSignError as error:
            by_sector = {id[0]: id for id in error.readings}
            return by_sector if len(by_sector) == len(error.readings) else {}
        return {}


def _hinted(hints: tuple[str, ...], possible: Iterable[str]) -> tuple[str, str]:
    """The sector that the nearest hint names, and that hint."""
    stated, *texts = hints
    if stated:
        return stated, stated
    for text in texts:
        named = words.sectors_named(text).intersection(possible)
        if len(named) > 1:
            break  # under "Pelastus ja ensihoito", no wider title can decide
        if named:
            return next(iter(named)), text
    return "", ""


def _usual_sector(listed: list[Listed]) -> str:
    """The one sector of a sheet's whole IDs, if they far outnumber its markings."""
    sectors = Counter(one.entry.id[0].upper() for one in listed if one.kind == Kind.CODE)
    markings = sum(one.kind == Kind.MARKING for one in listed)
    if len(sectors) == 1 and sectors.total() >= _ENOUGH_NEIGHBOURS * markings:
        return next(iter(sectors))
    return ""
