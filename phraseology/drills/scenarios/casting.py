"""Draw a scenario's units from the register, and its task, address and strengths from the seed."""

import functools
import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from phraseology.drills.free_words import Address
from phraseology.drills.scenarios.scenario import Role, Scenario
from phraseology.drills.situations import Roster, is_service_unit, kind_of
from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.reference.fleet import is_command_vehicle, on_air
from phraseology.signs import CallSign, lexicon, parse, schema
from phraseology.signs.callsign import in_role
from phraseology.signs.tasks import Task, task_codes, urgencies

_HIGHEST_HOUSE_NUMBER = 60
_USUAL_URGENCIES = "AB"


class Kind(NamedTuple):
    """What a scenario can ask for. lexicons/drills.toml describes the fields."""

    name: tuple[str, str, str]
    sector: str = ""
    digits: Sequence[str] = ()
    command: bool = False
    ids: Sequence[str] = ()
    crew_of: str = ""
    role: Sequence[str] = ()
    strengths: Sequence[str] = ("1+1",)

    def suits(self, sign: CallSign) -> bool:
        if sign.sector != self.sector or not is_service_unit(sign):
            return False
        if self.command:
            return is_command_vehicle(sign) and sign.number[1] != "0" and self._has_digits(sign)
        is_station_unit = len(sign.number) > 2 and (sign.sector != "R" or sign.number[0] != "0")
        return is_station_unit and self._has_digits(sign)

    def _has_digits(self, sign: CallSign) -> bool:
        return kind_of(sign)[0] in self.digits


@functools.cache
def kinds() -> dict[str, Kind]:
    return {
        key: schema.load(Kind, table, f"drills.toml: {key}")  # not a message
        for key, table in lexicon.table("drills")["units"].items()
    }


@dataclass(frozen=True)
class Cast:
    """`signs` and `strengths` are by the key of each role."""

    signs: dict[str, CallSign]
    strengths: dict[str, str]
    task: Task
    urgency: str
    address: Address
    town: str


def split_task(code: str) -> tuple[str, str]:
    """
    >>> split_task("704B"), split_task("402")
    (('704', 'B'), ('402', ''))
    """
    return (code[:-1], code[-1]) if code[-1:] in urgencies() else (code, "")


def own_units(role: Role, roster: Roster) -> list[CallSign]:
    """The register's units that could play a role."""
    return [] if role.id else _suiting(role.kind, roster)


@functools.lru_cache(maxsize=100)
def _suiting(kind: str, roster: Roster) -> list[CallSign]:
    return list(filter(kinds()[kind].suits, roster.signs))


def cast_for(scenario: Scenario, roster: Roster, rng: random.Random, task: str | None) -> Cast:
    """The first unit that the register can supply decides the region."""
    code, urgency = split_task(task or rng.choice(scenario.tasks))
    fixed = [parse(role.id, roster.register.grammar) for role in scenario.units if role.id]
    local = (own_units(role, roster) for role in scenario.units if not role.other_region)
    anchor = rng.choice(fixed[:1] or next(filter(None, local), roster.signs))
    region = roster.home_of(anchor)[1]
    neighbour = roster.another_region("R", region, rng)
    signs: dict[str, CallSign] = {}
    strengths = {}
    for role in scenario.units:
        if role.id:
            signs[role.key] = parse(role.id, roster.register.grammar)
        elif kinds()[role.kind].crew_of:
            signs[role.key] = _crew(role, scenario, signs)
        else:
            kind = kinds()[role.kind]
            # A college or an airport has an area of its own, in its own sector only.
            home = anchor.area if kind.suits(anchor) else region
            area = neighbour if role.other_region else home
            signs[role.key] = _unit(kind, area, roster, rng, [*fixed, *signs.values()])
        strengths[role.key] = rng.choice(kinds().get(role.kind, kinds()["engine"]).strengths)
    streets = lexicon.table("drills")["streets"]
    address = Address(rng.choice(streets), rng.randint(1, _HIGHEST_HOUSE_NUMBER))
    urgency = urgency or rng.choice(_USUAL_URGENCIES)
    return Cast(signs, strengths, task_codes()[code], urgency, address, _town(signs, roster))


def _unit(
    kind: Kind, area: str, roster: Roster, rng: random.Random, taken: list[CallSign]
) -> CallSign:
    used = {sign.unit for sign in taken}
    if kind.ids:
        listed = [parse(id, roster.register.grammar) for id in kind.ids]
        free = [sign for sign in listed if sign not in used]
        free = [sign for sign in free if sign in roster.signs] or free
    else:
        free = roster.units(kind.sector, area, lambda sign: sign not in used and kind.suits(sign))
    if not free:
        raise PhraseologyError(
            msg("The scenario needs more units of one kind than there are. Give their call signs.")
        )
    return on_air(rng.choice(free))


def _crew(role: Role, scenario: Scenario, signs: dict[str, CallSign]) -> CallSign:
    """Crew belong to the nearest unit above them in the list that can have them."""
    kind = kinds()[role.kind]
    above = [other for other in scenario.units if other.key in signs and other.kind == kind.crew_of]
    unit = signs[above[-1].key]
    if member := in_role(unit, *kind.role):
        return member
    raise PhraseologyError(msg("{id} cannot have a smoke-diving pair.", id=unit.id))


def _town(signs: dict[str, CallSign], roster: Roster) -> str:
    """Where the first unit is stationed, if the register gives that as a name."""
    units = filter(None, (roster.register.get(sign.unit.id) for sign in signs.values()))
    return next((unit.station for unit in units if unit.station.replace("-", "").isalpha()), "")
