"""The units that a user has, and the local names that they go by."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from phraseology.errors import AmbiguousCallSignError, RegisterError
from phraseology.files import StrPath, read_bytes
from phraseology.messages import joined, msg
from phraseology.signs import CallSign, Grammar, default_grammar, parse
from phraseology.signs.reading.patterns import Reading
from phraseology.traffic.fleet import Fleet
from phraseology.traffic.register.enrolling import Enrolment
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES, RegisterFile
from phraseology.traffic.register.unit import Entry, Unit

_DIGITS = "0123456789"


class Register:
    """A list of units. A faulty ID given here is an error; `load` keeps a file's in `faults`.

    >>> [unit.id for unit in Register(["rpi 101", "E PI 121"])]
    ['RPI101', 'EPI121']
    """

    def __init__(self, units: Iterable[str | CallSign], grammar: Grammar | None = None) -> None:
        ids = units.split(",") if isinstance(units, str) else units
        entries = [Entry(line, str(unit)) for line, unit in enumerate(dict.fromkeys(ids), 1)]
        self._fill(RegisterFile(entries), grammar)
        if self.faults:
            raise RegisterError(self.faults[0].problem)
        if not self._units:
            raise RegisterError(msg("The register has no units."))

    @classmethod
    def load(
        cls,
        path: StrPath,
        *,
        grammar: Grammar | None = None,
        warn: Callable[[str], object] = warnings.warn,
        sector: str = "",
        column: str = "",
    ) -> "Register":
        """Read a workbook, a table in a text file, or a list. `notes` tell how it was read.

        Each faulty row, and each doubt about the reading, is passed to `warn`. `sector` completes
        markings such as PI741, and `column` names the ID column by its letter or header.
        """
        content = read_bytes(path, MAX_REGISTER_BYTES)
        return cls.from_bytes(content, str(path), grammar, warn, sector=sector, column=column)

    @classmethod
    def from_bytes(
        cls,
        content: bytes,
        name: str,
        grammar: Grammar | None = None,
        warn: Callable[[str], object] = warnings.warn,
        *,
        sector: str = "",
        column: str = "",
    ) -> "Register":
        """As `load`, for a file that is already in memory. `name` stands for it in messages."""
        # Imported late, so that a command with no register starts sooner.
        from phraseology.traffic.register.reading import read_file

        file = read_file(content, name, grammar or default_grammar(), sector, column)
        register = register_of(file, name, grammar)
        for fault in register.faults:
            warn(joined(", ", [name, fault]))
        for note in register.notes:
            if note.doubt:
                warn(joined(": ", [name, note.text]))
        return register

    def _fill(self, file: RegisterFile, grammar: Grammar | None) -> None:
        enrolment = Enrolment(file.entries, grammar or default_grammar())
        self.grammar = enrolment.grammar
        self.faults = sorted((*file.faults, *enrolment.faults), key=lambda f: (f.sheet, f.line))
        self.notes = [*file.notes, *enrolment.notes]
        self._units = enrolment.units
        self._aliases = enrolment.aliases
        self._fleet = Fleet((*(unit.sign for unit in self), *enrolment.alias_signs))

    def __len__(self) -> int:
        return len(self._units)

    def __iter__(self) -> Iterator[Unit]:
        return iter(self._units.values())

    def __contains__(self, sign: object) -> bool:
        return isinstance(sign, str | CallSign) and self.get(sign) is not None

    def __repr__(self) -> str:
        return f"<Register of {len(self)} units>"

    def get(self, sign: str | CallSign) -> Unit | None:
        """The row that an ID, its alias, or its leader or crew belongs to."""
        try:
            return self.unit_of(self.parse(sign))
        except ValueError:
            return None

    def parse(self, text: str | CallSign) -> CallSign:
        """As `phraseology.parse`, knowing this register's local names, aliases and markings."""
        try:
            sign = parse(text, self.grammar)
        except AmbiguousCallSignError as error:
            fitting = [id for id in error.readings if id in self]
            if len(fitting) != 1:
                raise AmbiguousCallSignError(str(text), fitting or error.readings) from None
            sign = parse(fitting[0], self.grammar)
        except ValueError:
            if len(unspaced := self._unspaced.get("".join(str(text).upper().split()), [])) != 1:
                raise
            return unspaced[0]
        return self.identify(sign) or sign

    @cached_property
    def _unspaced(self) -> dict[str, list[CallSign]]:
        found: dict[str, list[CallSign]] = {}
        for unit in self:
            found.setdefault(unit.id.upper().replace(" ", ""), []).append(unit.sign)
        return found

    def unit_of(self, sign: CallSign) -> Unit | None:
        return self._units.get(sign.id) or self._units.get(sign.unit.id)

    def identify(self, sign: CallSign) -> CallSign | None:
        """The registered call sign that this is, or is another name for."""
        if self.unit_of(sign):
            return sign
        if not self._aliases:
            return None
        if real := self._aliases.get(sign.id):
            return real
        real, unit = self._aliases.get(sign.unit.id), sign.unit.shape.names
        role = {vocabulary.name: value for vocabulary, value in sign.parts()}
        return real and real.with_role({n: value for n, value in role.items() if n not in unit})

    def fitting(self, reading: Reading) -> list[CallSign]:
        found = self._fleet.fitting(reading)
        return list(filter(None, map(self.identify, found))) if self._aliases else found

    def near(self, sign: CallSign) -> list[str]:
        """Registered units one digit or letter away, then those of the same number elsewhere."""
        unit, units = sign.unit, self._units
        number, id = unit.number, unit.id
        if not number:
            return []
        head, _, tail = id.rpartition(number)
        close = [head + number, *(head + number + letter for letter in "BCD")]
        close += (head + other + tail for other in _one_edit_from(number))
        elsewhere = (other.id for other in self._fleet.namesakes(unit))
        return [other for other in dict.fromkeys((*close, *elsewhere)) if other in units]


def register_of(file: RegisterFile, name: str, grammar: Grammar | None = None) -> Register:
    """The register of a file that has been read, which must have a unit."""
    register = Register.__new__(Register)
    register._fill(file, grammar)
    if len(register):
        return register
    if register.faults:
        first = register.faults[0]
        raise RegisterError(
            msg(
                "The register {name} has no units. The first fault is on {first}",
                name=name,
                first=first,
            )
        )
    raise RegisterError(msg("The register {name} has no units.", name=name))


def _one_edit_from(number: str) -> Iterator[str]:
    for at in range(len(number)):
        head, tail = number[:at], number[at + 1 :]
        yield head + tail[:1] + number[at] + tail[1:]
        yield from [head + digit + tail for digit in _DIGITS]
        yield head + tail
    yield from [number + digit for digit in _DIGITS]


Units = Register | StrPath | Iterable[str | CallSign]
"""A register, the path of one, or a list of IDs."""


def as_register(units: Units | None) -> Register | None:
    if units is None or isinstance(units, Register):
        return units
    return Register.load(units) if isinstance(units, str | os.PathLike) else Register(units)
