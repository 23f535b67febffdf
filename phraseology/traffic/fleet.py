"""A set of call signs that finds those fitting a short form, in time independent of its size."""

from collections.abc import Hashable, Iterable, Iterator

from phraseology.signs import CallSign
from phraseology.signs.callsign import in_role, without_command_letter
from phraseology.signs.grammar import Shape
from phraseology.signs.reading.patterns import Reading, Values


class Fleet:
    def __init__(self, signs: Iterable[CallSign] = ()) -> None:
        self._signs: dict[str, CallSign] = {}
        self._by_core: dict[tuple[str, Hashable], list[CallSign]] = {}
        # Officers whose call signs have a letter, under the call sign without it.
        self._lettered: dict[CallSign, dict[CallSign, None]] = {}
        self._letterless: Fleet | None = None
        for sign in signs:
            self.add(sign)

    def __len__(self) -> int:
        return len(self._signs)

    def __iter__(self) -> Iterator[CallSign]:
        return iter(self._signs.values())

    def __contains__(self, sign: CallSign) -> bool:
        return sign.id in self._signs

    def add(self, sign: CallSign) -> None:
        if sign.id not in self._signs:
            self._signs[sign.id] = sign
            shape = sign.shape
            self._by_core.setdefault((shape.key, shape.core(sign.values)), []).append(sign)
            if "suffix" in shape.slots:
                self._add_lettered(in_role(sign.unit, "P") or sign)

    def _add_lettered(self, officer: CallSign) -> None:
        if plain := without_command_letter(officer):
            self._lettered.setdefault(plain, {})[officer] = None
            self._letterless = self._letterless or Fleet()
            self._letterless.add(plain)

    def lettered(self, reading: Reading) -> list[CallSign]:
        """Officers whom a short form names without their letter: "pee kolme yksi" for RPI P31B."""
        if not self._letterless or not reading.pattern.omitted:
            return []
        fitting = self._letterless.fitting(reading)
        return [officer for plain in fitting for officer in self._lettered[plain]]

    def fitting(self, reading: Reading) -> list[CallSign]:
        """The call signs that the reading can stand for, with a member's leader or crew."""
        shape, values = reading.pattern.shape, reading.values
        found = self._with_values(shape, values)
        if shape.unit is not shape:
            unit_values = tuple([values[at] for at in shape.unit_positions])
            if any(unit_values) and (units := self._with_values(shape.unit, unit_values)):
                role = reading.role
                return [*found, *filter(None, (unit.with_role(role) for unit in units))]
        return found

    def namesakes(self, sign: CallSign) -> list[CallSign]:
        """Members of the same family and number, in any region."""
        return self._by_core.get((sign.shape.key, sign.shape.core(sign.values)), [])

    def crews(self, reading: Reading) -> list[CallSign]:
        """Each member with the role that was said alone, as it is inside a unit."""
        key, role = reading.pattern.shape.unit.key, reading.role
        return list(filter(None, (s.with_role(role) for s in self if s.shape.key == key)))

    def _with_values(self, shape: Shape, values: Values) -> list[CallSign]:
        found = self._by_core.get((shape.key, shape.core(values)))
        if not found:
            return []
        for at in shape.droppable_positions:
            if (value := values[at]) is not None:
                found = [sign for sign in found if sign.values[at] == value]
        return found
