"""Talk groups to ask about, peopled from the user's register where it has the units."""

import functools
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from phraseology.reference.fleet import example_fleet, is_command_vehicle, on_air
from phraseology.reference.wording import Wording
from phraseology.signs import CallSign, Text, explain, parse
from phraseology.signs.callsign import in_role
from phraseology.signs.explaining import unit_type
from phraseology.traffic import Context, Register

SERVICES = ("R", "E", "S")

# Few rescue areas differ from the health and social ones.
_CARE_AREAS = {"JO": "PP", "OK": "PP"}
_RESCUE_AREAS = {"PP": "OK"}


class Roster:
    """A register's units by sector and area, in an order that the file's own does not change."""

    def __init__(self, register: Register) -> None:
        self.register = register
        self.signs = sorted((unit.sign for unit in register), key=lambda sign: sign.id)
        self._grouped: dict[tuple[str, str], list[CallSign]] = defaultdict(list)
        for sign in filter(is_service_unit, self.signs):
            self._grouped[sign.sector, sign.area].append(sign)

    def units(
        self, sector: str, area: str, suits: Callable[[CallSign], bool] = bool
    ) -> list[CallSign]:
        """The register's units that suit, or else the example fleet's, moved to the area."""
        area = (_RESCUE_AREAS if sector == "R" else _CARE_AREAS).get(area, area)
        if own := list(filter(suits, self._grouped.get((sector, area), ()))):
            return own
        examples = (u.sign for u in example_fleet() if is_service_unit(u.sign))
        ids = sorted({sector + area + sign.number for sign in examples if sign.sector == sector})
        return list(filter(suits, (parse(id, self.register.grammar) for id in ids)))

    def home_of(self, sign: CallSign) -> tuple[str, str]:
        """The sector and region of those whom a call sign usually works with."""
        sector = sign.sector if sign.sector in SERVICES else "R"
        if sign.area in self.register.grammar.lists["region"]:
            return sector, sign.area
        return sector, self._regions[0]

    def another_region(self, sector: str, area: str, rng: random.Random) -> str:
        same = {area, _CARE_AREAS.get(area), *(a for a, b in _CARE_AREAS.items() if b == area)}
        others = [r for r in self._regions if r not in same and (sector, r) in self._grouped]
        return rng.choice(others or [region for region in ("PI", "SA") if region != area])

    @functools.cached_property
    def _regions(self) -> list[str]:
        """Those with the most units first."""
        regions, groups = self.register.grammar.lists["region"], self._grouped
        ranked = sorted(groups, key=lambda group: -len(groups[group]))
        return list(dict.fromkeys(area for _, area in ranked if area in regions)) or ["PI"]


@functools.lru_cache(maxsize=4)
def roster_of(register: Register) -> Roster:
    return Roster(register)


def is_service_unit(sign: CallSign) -> bool:
    return sign.shape.family.main_unit and sign.unit is sign


def with_some_role(sign: CallSign, rng: random.Random) -> CallSign:
    """The unit's leader, a member of its crew, or the unit itself where it has neither."""
    if not is_service_unit(sign) or is_command_vehicle(sign):
        return on_air(sign)
    if sign.sector == "E":
        return in_role(sign, "L", "5") or sign
    is_engine = len(sign.number) == 3 and sign.number[0] != "0" and sign.number[2] in "12"
    member = rng.choice(["konemies", "ykkönen", "kakkonen", "kolmonen"])
    role = rng.choice([["P"], [member], ["pari", rng.choice("12")]])
    if sign.sector != "R" or not is_engine:
        return sign
    return in_role(sign, *role) or sign


def other_agency(sector: str) -> str:
    return "R" if sector == "E" else "E"


def talk_group(sign: CallSign, roster: Roster, rng: random.Random) -> list[CallSign]:
    """Others on the talk group: colleagues, and now and then another agency or region."""
    sector, area = roster.home_of(sign)
    guests = [(other_agency(sector), area), (sector, roster.another_region(sector, area, rng))]
    homes = [(sector, area), *rng.choice([[], [], guests[:1], guests[:1], guests[1:], guests])]
    others: list[CallSign] = []
    for home in homes:
        others.append(rng.choice(roster.units(*home, lambda unit: unit != sign.unit)))
    return list(map(on_air, others))


def some_context(sign: CallSign, roster: Roster, rng: random.Random) -> Context:
    others, chance = talk_group(sign, roster, rng), rng.random()
    if chance < 0.15:
        return Context(others)
    if chance < 0.3:
        return Context([*others, sign], established=True, to_dispatch=True)
    if chance < 0.55 and sign.sector == "R" and "role" in sign.shape.slots:
        return Context([sign], inside_unit=True)
    return Context([*others, sign], established=True)


def facts(context: Context, own: Sequence[CallSign], wording: Wording) -> tuple[str, ...]:
    """The situation in words. `own` are left out of those on the talk group."""
    if context.inside_unit:
        return (wording("inside-unit"),)
    told = [wording("established" if context.established else "first-contact")]
    if others := [sign for sign in context.others if sign not in own]:
        told.append(wording("on-talk-group", units=_introduced(others, wording.lang)))
    return (*told, wording("to-dispatch")) if context.to_dispatch else tuple(told)


@functools.lru_cache(maxsize=20_000)
def kind_of(sign: CallSign) -> tuple[str, Text]:
    """The digits that say what kind of unit this is, if any do, and the kind."""
    kind = unit_type(sign)
    return next((part.written for part in explain(sign).parts if part.meaning == kind), ""), kind


def short_kind(sign: CallSign, lang: str) -> str:
    return explain(sign).kind.get(lang).partition(" (")[0]


def _introduced(signs: Iterable[CallSign], lang: str) -> str:
    return ", ".join(f"{sign.id} ({short_kind(sign, lang)})" for sign in signs)
