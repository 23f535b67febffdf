"""What the digits of a call sign mean, by lexicons/unit-types.toml."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from phraseology.signs import lexicon, schema
from phraseology.signs.callsign import CallSign
from phraseology.signs.lexicon import Entry, Text
from phraseology.signs.rules import Numbering


class Digits(NamedTuple):
    """Some digits of a number. `names_kind` marks those that say what the unit is."""

    digits: str
    meaning: Text
    source: str
    names_kind: bool = False


class _Table(NamedTuple):
    """One table of unit-types.toml. In the file, its rows stand beside the other keys."""

    source: str
    rows: Mapping[str, tuple[str, str, str]]
    sections: Mapping[str, str] = {}
    ordinals: Mapping[str, str] = {}
    unchanged: Sequence[str] = ()


class _Fixed(NamedTuple):
    source: str
    means: tuple[str, str, str]


@functools.cache
def _table(name: str) -> _Table:
    content = lexicon.table("unit-types")[name]
    rows = {key: row for key, row in content.items() if key[-1].isdigit()}
    others = {key: value for key, value in content.items() if key not in rows}
    return schema.load(_Table, {**others, "rows": rows}, f"unit-types.toml: {name!r}")


@functools.cache
def _fixed(key: str) -> _Fixed:
    content = lexicon.table("unit-types")["digits"][key]
    return schema.load(_Fixed, content, f"unit-types.toml: digits entry {key!r}")


def unit_types(table: str) -> dict[str, Text]:
    """One table, such as "rescue-2021", "ambulance" or "posts", by its digits."""
    return {key: Text(*row) for key, row in _table(table).rows.items()}


def fixed(key: str, digits: str, names_kind: bool = False) -> Digits:
    row = _fixed(key)
    meaning = Text(*(text.replace("{}", digits) for text in row.means))
    return Digits(digits, meaning, row.source, names_kind)


def listed(table: str, key: str, digits: str = "", names_kind: bool = True) -> Digits:
    found = _table(table)
    source = found.source
    if key not in found.rows:
        return fixed("unassigned", digits or key)._replace(source=source)
    if section := found.sections.get(key[0]):
        source = f"{source.partition(' §')[0]} {section}"
    return Digits(digits or key, Text(*found.rows[key]), source, names_kind)


def owner(sign: CallSign) -> Entry:
    """The entry that opens a call sign, which may number its units in a way of its own."""
    return sign.shape.vocabularies[0].entry(sign.values[0])


def decode(sign: CallSign, numbering: Numbering, digits: str, edition: int) -> list[Digits]:
    """Cut one number of a call sign into the groups of digits that mean something."""
    match numbering:
        case "rescue" if owner(sign).numbering != "plain":
            return _rescue(sign, digits, edition)
        case "care":
            table = "social" if sign.sector == "S" else "ambulance"
            area = fixed("whole-area" if digits[0] == "0" else "district", digits[0])
            ordinal = [fixed("care-ordinal", digits[2:])] if digits[2:] else []
            return [area, listed(table, digits[1]), *ordinal]
        case "hems":
            order = fixed("second-hems" if digits[2:] else "first-hems", digits, True)
            base = listed("hems", digits[:2]).meaning
            return [order._replace(meaning=Text(*map("{}, {}".format, order.meaning, base)))]
        case "post":
            post = "".join(sign.values[-2:])  # a post ends its call sign, as L4 or S2
            if post in unit_types("posts"):
                return [listed("posts", post, digits)]
            return [listed("posts", post[:2], digits[0]), fixed("care-ordinal", digits[1])]
        case "level":
            return [listed("level", digits)]
        case "rescue-2008":
            return [fixed("station", digits[:-1]), listed("rescue-2008", digits[-1])]
        case "station":
            return [fixed("station", digits)]
        case "ordinal":
            return [fixed("ordinal", digits)]
    return [fixed("number", digits)]


def _rescue(sign: CallSign, digits: str, edition: int) -> list[Digits]:
    leads = "leader" in sign.shape.slots
    if digits[0] == "0":
        return _zero_number(sign, digits, leads, edition)
    if len(digits) == 2:
        return _command(sign, digits, leads, edition)
    if owner(sign).numbering != "industrial":
        return [fixed("station", digits[:2]), *_vehicle(digits[2:], edition)]
    if digits[2:] == "0":
        return [_industrial_station(digits[:2]), fixed("brigade-command", "0", True)]
    return [_industrial_station(digits[:2]), *_vehicle(digits[2:], edition)]


def _industrial_station(digits: str) -> Digits:
    """The station has two digits as any other, and the first is its dispatch area's."""
    station = fixed("station", digits)
    if digits[0] not in _table("dispatch-areas").rows:
        return station
    area = listed("dispatch-areas", digits[0])
    return Digits(digits, Text(*map("{}, {}".format, station.meaning, area.meaning)), area.source)


def _vehicle(digits: str, edition: int) -> list[Digits]:
    table = f"rescue-{edition}"
    if digits in _table(table).rows or len(digits) == 1:
        return [listed(table, digits)]
    counts = digits[1] in _table(table).ordinals.get(digits[0], "")
    return [listed(table, digits[0]), fixed("ordinal" if counts else "unassigned", digits[1:])]


def _zero_number(sign: CallSign, digits: str, leads: bool, edition: int) -> list[Digits]:
    if sign.area == "SM" and digits == "00":
        return [fixed("ministry-duty", digits, True)]
    if leads and len(digits) == 2:
        return [fixed("officer", digits, True)]
    if edition == 2011:
        if leads:
            return [fixed("officer", digits, True)]
        return [fixed("person" if digits[1] == "0" else "service-number", digits, True)]
    if digits[1] == "0" and 2 < len(digits) < 5:
        return [fixed("no-station", "00"), *_vehicle(digits[2:], edition)]
    if len(digits) < 4:
        return [fixed("not-operational", "0"), fixed("administration", digits[1:], True)]
    use = fixed("inspection", digits[3:], True)
    return [fixed("not-operational", "0"), fixed("station", digits[1:3]), use]


def _command(sign: CallSign, digits: str, leads: bool, edition: int) -> list[Digits]:
    if digits == "10" and not leads:
        return [fixed("command-unit", digits, True)]
    if edition == 2011:
        if digits == "10" or (digits == "11" and not leads):
            return [fixed("command-unit-leader" if leads else "backup-command-unit", digits, True)]
        return [listed("command-2011", digits[0]), fixed("free-digit", digits[1])]
    if digits == "10" and sign.area == "SM":
        return [fixed("ministry-chief", digits, True)]
    if digits[1] == "0":
        place = "in-centre"
    else:
        place = "in-field" if leads else "vehicle"
    return [listed("command-2021", digits[0]), fixed(place, digits[1])]


def editions_differ(sign: CallSign) -> bool:
    """Whether the 2011 and 2021 guides take the number for different kinds of unit."""
    if not sign.shape.is_numbered("rescue"):
        return False
    old, new = (
        [group for group in decode(sign, "rescue", sign.number, edition) if group.names_kind]
        for edition in (2011, 2021)
    )
    if not old or not new:
        return bool(old or new)
    if old[0].meaning == new[0].meaning:
        return False
    if len(sign.number) == 2:
        return sign.number[0] not in "234"
    unchanged = _table("rescue-2011").unchanged
    return old[0].digits != new[0].digits or old[0].digits not in unchanged
