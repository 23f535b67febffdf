"""The units that the course is taught with: the department's own, as far as it has them."""

import contextlib
import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from phraseology.errors import CallSignError
from phraseology.messages import msg
from phraseology.reference.fleet import example_fleet, is_command_vehicle, on_air
from phraseology.signs import CallSign, Grammar, explain, lexicon, parse, schema
from phraseology.traffic import Register

# The guides' examples are from these regions, which every sector has.
_STAND_IN_REGIONS = ("PI", "EP")
_SHORTEST_STATION_NUMBER = 3


class Track(NamedTuple):
    """One of the tracks in lexicons/course.toml."""

    title: tuple[str, str, str]
    sectors: Sequence[str]
    scenario: str
    stand_ins: Sequence[str]
    leader: str
    partner: str
    tasks: Sequence[str]
    statuses: Sequence[str]


class Station(NamedTuple):
    """`key` is the same in every language."""

    key: str
    name: str
    units: list[CallSign]


class Cast(NamedTuple):
    """`me` is the learner's unit, and a `mate` is of the same sector and region.

    The `partner` is of another sector, and the `neighbour` from another region.
    """

    me: CallSign
    mate: CallSign
    leader: CallSign
    partner: CallSign
    neighbour: CallSign
    station: list[CallSign]
    others: list[CallSign]


@functools.cache
def tracks() -> Mapping[str, Track]:
    return {
        key: schema.load(Track, table, msg("course.toml: the track {key!r}", key=key))
        for key, table in lexicon.table("course")["tracks"].items()
    }


def likely_track(register: Register) -> str:
    """The track that most of the register's units belong to."""
    sectors = [unit.sign.sector for unit in register]
    return max(tracks(), key=lambda key: sum(map(sectors.count, tracks()[key].sectors)))


def stations_of(register: Register, track: Track, lang: str) -> list[Station]:
    """The track's units by station, the largest station first."""
    grouped: dict[str, list[CallSign]] = defaultdict(list)
    for unit in register:
        if _is_teachable(unit.sign) and unit.sign.sector in track.sectors:
            grouped[unit.station or _numbered_station(unit.sign)].append(unit.sign)
    stations = []
    for key, signs in grouped.items():
        signs.sort(key=_everyday_first)
        is_named = key != _numbered_station(signs[0])
        stations.append(Station(key, key if is_named else _station_name(signs[0], lang), signs))
    return sorted(stations, key=lambda station: -len(station.units))


def cast_of(register: Register, track: Track, station: Station) -> Cast:
    me, grammar = station.units[0], register.grammar
    own = sorted((u.sign for u in register if _is_teachable(u.sign)), key=_everyday_first)
    nearby = [sign for sign in (*station.units, *own) if sign.area == me.area]
    stand_ins = [in_region(template, me.area, grammar) for template in track.stand_ins]
    others = [sign for sign in dict.fromkeys((*nearby, *stand_ins)) if sign != me]
    # Its own number with another last digit keeps the sector and region, whatever they are.
    twin = parse(f"{me.sector}{me.area}{me.number[:2]}{3 if me.number[2] != '3' else 1}", grammar)
    mate = _first((sign for sign in others if _are_mates(sign, me)), twin)
    partner = in_region(track.partner, me.area, grammar)
    partner = _first((sign for sign in nearby if sign.sector == partner.sector), partner)
    neighbours = (sign for sign in own if sign.sector == me.sector and sign.area != me.area)
    elsewhere = next(region for region in _STAND_IN_REGIONS if region != me.area)
    neighbour = _first(neighbours, parse(f"{me.sector}{elsewhere}{me.number}", grammar))
    leader = in_region(track.leader, me.area, grammar)
    leader = _first(_officers(register, me), leader)
    others = [sign for sign in others if sign.sector in track.sectors]
    return Cast(me, mate, leader, partner, neighbour, station.units, others)


def fleet_for(register: Register, track: Track) -> Register:
    """The register, or the example fleet if it has no unit of the track."""
    if any(_is_teachable(unit.sign) and unit.sign.sector in track.sectors for unit in register):
        return register
    return example_fleet()


def in_region(template: str, area: str, grammar: Grammar) -> CallSign:
    """The call sign in that region, or in the guides' own where its sector has no such region."""
    with contextlib.suppress(CallSignError):
        sign = parse(template.format(area), grammar)
        if sign.id == template.format(area):
            return sign
    return parse(template.format(_STAND_IN_REGIONS[0]), grammar)


def _is_teachable(sign: CallSign) -> bool:
    """An everyday unit, written as the course describes: sector, region and number."""
    is_plain = sign.id.startswith(f"{sign.sector}{sign.area}{sign.number}") and sign.unit == sign
    has_station = len(sign.number) >= _SHORTEST_STATION_NUMBER
    is_office_car = sign.sector == "R" and sign.number.startswith("0")
    return sign.shape.family.main_unit and is_plain and has_station and not is_office_car


def _everyday_first(sign: CallSign) -> tuple[str, bool, int, str]:
    """A recruit rides in an engine or an ambulance, not with the doctor or supervisor (STM §3)."""
    is_leaders = sign.sector != "R" and sign.number[1] in "01"
    return sign.sector, is_leaders, len(sign.id), sign.id


def _are_mates(one: CallSign, other: CallSign) -> bool:
    return (one.sector, one.area) == (other.sector, other.area)


def _officers(register: Register, me: CallSign) -> Iterator[CallSign]:
    """The duty fire officers of the learner's region (SM 2021:35 §2.1)."""
    for unit in register:
        sign = unit.sign.unit
        if is_command_vehicle(sign) and sign.number[0] == "3" and _are_mates(sign, me):
            yield on_air(sign)


def _first(signs: Iterable[CallSign], otherwise: CallSign) -> CallSign:
    return next(iter(signs), otherwise)


def _numbered_station(sign: CallSign) -> str:
    """A fire station has two digits (SM 2021:35 §1.2), and an ambulance district one (STM §2)."""
    return f"{sign.area} {sign.number[: 2 if sign.sector == 'R' else 1]}"


def _station_name(sign: CallSign, lang: str) -> str:
    meanings = {part.slot: part.meaning.get(lang) for part in reversed(explain(sign).parts)}
    return f"{meanings['area']}, {meanings['number']}"
