"""Turn a register's rows into units, teaching the grammar the local names that they declare."""

import dataclasses
import re
from collections import defaultdict

from phraseology.errors import AmbiguousCallSignError, CallSignError
from phraseology.messages import joined, msg
from phraseology.signs import CallSign, Grammar, lexicon, parse
from phraseology.signs.reading.reader import reader_for
from phraseology.traffic.register.unit import Entry, Fault, Note, Unit, some

_LOCAL_ID = re.compile(r"([^\W\d_][^\d]{0,60}?)([ -]*)([0-9]{1,5})?")


class Enrolment:
    """Two passes: the first learns local names, and the second reads every row knowing them."""

    def __init__(self, rows: list[Entry], grammar: Grammar) -> None:
        self.units: dict[str, Unit] = {}
        self.aliases: dict[str, CallSign] = {}
        self.alias_signs: list[CallSign] = []
        self.faults: list[Fault] = []
        self._base = grammar
        self._repeated: dict[str, list[str]] = defaultdict(list)
        self._unusable_former: list[str] = []
        self._current = {_compact(row.id) for row in rows}
        self._shared: set[str] = set()
        self._additions: dict[str, dict[str, lexicon.Entry]] = defaultdict(dict)
        declared = [(row, *self._declare(row)) for row in rows]
        self.grammar = grammar.extended(self._additions)
        enrolled = [(row, self._enrol(row, sign, names), names) for row, sign, names in declared]
        for row, sign, names in enrolled:
            if sign:
                for name in names:
                    self._alias(row, sign, name)
        self.aliases = {id: sign for id, sign in self.aliases.items() if id not in self._shared}

    @property
    def notes(self) -> list[Note]:
        notes = []
        if self._repeated:
            repeats = [
                msg("{id} (also line {lines})", id=id, lines=some(lines))
                for id, lines in self._repeated.items()
            ]
            text = msg("These are listed more than once, and count once: {ids}.", ids=some(repeats))
            notes.append(Note(text))
        if former := some(self._unusable_former):
            text = msg("These old IDs do not name one unit, and are no aliases: {ids}.", ids=former)
            notes.append(Note(text))
        return notes

    def _declare(self, row: Entry) -> tuple[CallSign | str | None, list[str]]:
        """The row's call sign, its text if the final grammar must read it, or None; and aliases."""
        names = _names(row.aliases)
        for name in _names(row.former):
            if _compact(name) not in self._current:
                names.append(name)
            elif _compact(name) != _compact(row.id):  # it has been given to another unit
                self._unusable_former.append(name)
        sign: CallSign | str | None = self._learn(row.id)
        if sign is None:
            sign = row.id if not row.spoken or self._declare_spoken(row) else None
        elif row.spoken:
            names.append(row.spoken)
        for name in names:
            if not self._learn(name) and not self._is_marking(name):
                self._add_local(name, "", sign if isinstance(sign, CallSign) else None)
        return sign, names

    def _learn(self, text: str) -> CallSign | None:
        """Parse by the guides, and list any free name in the result so that it can be heard."""
        try:
            sign = parse(text, self._base)
        except CallSignError:
            return None
        for vocabulary, value in sign.parts():
            if vocabulary.open and value not in vocabulary.entries:
                self._additions[vocabulary.lists[0]][value] = vocabulary.entry(value)
        return sign

    def _is_marking(self, text: str) -> bool:
        try:
            parse(text, self._base)
        except CallSignError as error:
            return isinstance(error, AmbiguousCallSignError)
        return False

    def _declare_spoken(self, row: Entry) -> bool:
        parts = _LOCAL_ID.fullmatch(row.id)
        words = reader_for(self._base).scanner.scan(row.spoken)
        numbers = [word for word in words if word.key.isdigit()]
        if not parts:
            problem = msg("a local ID must be a name followed by a number, such as VSL178")
        elif numbers and (numbers != words[-1:] or numbers[0].key != parts[3]):
            problem = msg("its spoken form must end with the same number as the ID, or have none")
        elif not words or words == numbers:
            problem = msg("its spoken form needs a name before the number")
        elif (other := self._learn(row.spoken)) and other.shape.family.coded:
            problem = msg("its spoken form is that of {id}", id=other.id)
        else:
            said = row.spoken[: numbers[0].start] if numbers else row.spoken
            self._add_local(row.id, said.strip(" -,"), None)
            return True
        self._fault(row, msg("{id!r} cannot be declared: {problem}.", id=row.id, problem=problem))
        return False

    def _add_local(self, text: str, said: str, owner: CallSign | None) -> None:
        if not (parts := _LOCAL_ID.fullmatch(text)):
            return
        name, gap, number = parts.groups()
        is_code = number and name.isalpha() and (not gap or (name.isupper() and len(name) < 5))
        code = name.upper() if is_code else name
        letters = self._base.lists["letter"]
        if is_code and not said and len(code) < 5 and all(letter in letters for letter in code):
            said = " ".join(letters[letter].name for letter in code)
        entry = lexicon.Entry(code, said or name, sector=owner.sector if owner else "")
        known = self._additions["local-area" if is_code else "local-name"].setdefault(code, entry)
        if entry.fi not in known.sayings("fi"):
            known.heard.append(entry.fi)

    def _enrol(self, row: Entry, given: CallSign | str | None, names: list[str]) -> CallSign | None:
        if given is None:
            return None
        try:
            sign = parse(given, self.grammar)
        except CallSignError as error:
            local = _LOCAL_ID.fullmatch(row.id) and not isinstance(error, AmbiguousCallSignError)
            hint = msg("If it is a local name, give its spoken form in a `spoken` column.")
            self._fault(row, joined(" ", [error, hint]) if local else str(error))
            return None
        if first := self.units.get(sign.id):
            self._repeated[sign.id].append(str(row.line))
            self.units[sign.id] = dataclasses.replace(
                first,
                name=first.name or row.name,
                station=first.station or row.station,
                aliases=tuple(dict.fromkeys((*first.aliases, *names))),
            )
        else:
            self.units[sign.id] = Unit(sign, row.name, row.station, tuple(names), row.line)
        return sign

    def _alias(self, row: Entry, sign: CallSign, name: str) -> None:
        try:
            alias = parse(name, self.grammar)
        except AmbiguousCallSignError as error:
            if sign.id not in error.readings:
                self._refuse_alias(row, name, msg("the alias {error}", error=error))
            return
        except CallSignError:
            problem = msg(
                "the alias {name!r} must be a name, with any number at its end.", name=name
            )
            self._refuse_alias(row, name, problem)
            return
        owner = self.units[alias.id].sign if alias.id in self.units else self.aliases.get(alias.id)
        if owner is None:
            self.aliases[alias.id] = sign
            self.alias_signs.append(alias)
        elif owner != sign:
            # A name that two units share must identify neither.
            self._shared.add(alias.id)
            self._refuse_alias(
                row, name, msg("the alias {name!r} also stands for {id}.", name=name, id=owner.id)
            )

    def _refuse_alias(self, row: Entry, name: str, problem: str) -> None:
        if name in _names(row.former):
            self._unusable_former.append(name)
        else:
            self._fault(row, problem)

    def _fault(self, row: Entry, problem: str) -> None:
        self.faults.append(Fault(row.line, row.id, problem, row.sheet))


def _names(cell: str) -> list[str]:
    """The names in a cell. A dash is none."""
    if not cell:
        return []
    return [name.strip() for name in re.split(r"[,;|/\n]", cell) if name.strip(" -–—")]


def _compact(id: str) -> str:
    return id.replace(" ", "").upper()
