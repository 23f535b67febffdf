"""A call sign as a value, apart from any way of writing or saying it."""

from collections.abc import Iterator
from typing import Any

from phraseology.signs.grammar import ROLE_SLOTS, Grammar, Shape, Vocabulary


class CallSign:
    """A well-formed call sign. It is immutable, and equal to any other with the same `id`.

    >>> from phraseology import parse
    >>> sign = parse("rpi p31")
    >>> sign.id, sign.sector, sign.area, sign.number, sign.unit.id
    ('RPI P31', 'R', 'PI', '31', 'RPI31')
    """

    __slots__ = ("_id", "_shape", "_values")

    def __init__(self, shape: Shape, values: tuple[str, ...]) -> None:
        self._shape = shape
        self._values = values
        if shape.inflects:
            first = shape.vocabularies[0].entry(values[0]).before.get(values[1], values[0])
            values = (first, *values[1:])
        self._id = shape.format.format(*values)

    def __repr__(self) -> str:
        return f"CallSign({self._id!r})"

    def __str__(self) -> str:
        return self._id

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CallSign) and self._id == other._id

    def __hash__(self) -> int:
        return hash(self._id)

    def __reduce__(self) -> tuple[Any, ...]:
        family = self._shape.family
        return _restore, (family.grammar, family.name, self._shape.names, self._values)

    @property
    def id(self) -> str:
        """The written form, with any role."""
        return self._id

    @property
    def shape(self) -> Shape:
        return self._shape

    @property
    def values(self) -> tuple[str, ...]:
        return self._values

    @property
    def family(self) -> str:
        """The kind of call sign, such as "rescue-unit"."""
        return self._shape.family.name

    @property
    def sector(self) -> str:
        """The sector's letter, also where it is only implied. Empty if there is none."""
        first, value = self._shape.vocabularies[0], self._values[0]
        if first.slot == "sector" and len(value) == 1:
            return value
        if self._shape.family.sector:
            return self._shape.family.sector
        if first.lists and (listed := first.entry(value).sector):
            return listed
        if "opens-with-sector" in first.traits:
            return value[:1]
        return self._value("sector")[:1]

    @property
    def area(self) -> str:
        """The region or other area, such as "PI". Empty if the call sign names none."""
        first = self._shape.vocabularies[0]
        if "is-area" in first.traits:
            return self._values[0]
        if "in-region" in first.traits:
            return first.entry(self._values[0]).region
        return self._value("area")

    @property
    def number(self) -> str:
        return self._value("number")

    @property
    def unit(self) -> "CallSign":
        """The call sign without its leader or role: RPI31 for RPI P31."""
        shape = self._shape
        if shape.unit is shape:
            return self
        return CallSign(shape.unit, tuple([self._values[at] for at in shape.unit_positions]))

    @property
    def marking(self) -> str | None:
        """What the vehicle has written on it: the ID without its sector (STM §12, PL 1/2011 §6)."""
        unit = self.unit
        if not unit.shape.family.marked or ROLE_SLOTS.intersection(unit.shape.slots):
            return None
        shown = ("" if vocabulary.slot == "sector" else value for vocabulary, value in unit.parts())
        return unit.shape.format.format(*shown)

    def parts(self) -> Iterator[tuple[Vocabulary, str]]:
        return zip(self._shape.vocabularies, self._values, strict=True)

    def with_role(self, role: dict[str, str]) -> "CallSign | None":
        """This unit with a role given as values by vocabulary, if its family has that role."""
        values = dict(zip(self._shape.names, self._values, strict=True)) | role
        shape = self._shape.family.shapes.get(frozenset(values))
        return CallSign(shape, tuple([values[name] for name in shape.names])) if shape else None

    def _value(self, slot: str) -> str:
        at = self._shape.positions.get(slot)
        return "" if at is None else self._values[at]


def in_role(unit: CallSign, *values: str) -> CallSign | None:
    """A unit with the role that is written so, if its family has one.

    >>> from phraseology import parse
    >>> in_role(parse("RPI31"), "P").id, in_role(parse("EPI121"), "L", "5").id
    ('RPI P31', 'EPI121 L5')
    """
    for shape in unit.shape.family.shapes.values():
        role = [vocabulary for vocabulary in shape.vocabularies if vocabulary.slot in ROLE_SLOTS]
        if shape.unit is not unit.shape or len(role) != len(values):
            continue
        if all(map(Vocabulary.holds, role, values)):
            return unit.with_role({v.name: value for v, value in zip(role, values, strict=True)})
    return None


def without_command_letter(sign: CallSign) -> CallSign | None:
    """A command call sign less its letter, which is said only when needed (SM 2021:35 §3).

    >>> from phraseology import parse
    >>> [without_command_letter(parse(id)) for id in ("RPI P31B", "IR P110B", "RPI P1041B")]
    [CallSign('RPI P31'), CallSign('IR P110'), None]
    """
    slots, number = sign.shape.slots, sign.number
    if "suffix" not in slots or "leader" not in slots:
        return None
    # Any other number is a vehicle's, and its letter is as much a part of it as its digits.
    is_command = len(number) == 2 or (len(number) == 3 and number.endswith("0"))
    if not is_command:
        return None
    kept = {v.name: value for v, value in sign.parts() if v.slot != "suffix"}
    return CallSign(sign.shape.family.shapes[frozenset(kept)], tuple(kept.values()))


def _restore(
    grammar: Grammar, family: str, names: tuple[str, ...], values: tuple[str, ...]
) -> CallSign:
    return CallSign(grammar.families[family].shapes[frozenset(names)], values)
