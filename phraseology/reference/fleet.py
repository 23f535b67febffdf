"""The units to show and to practise with."""

import functools
from collections import defaultdict

from phraseology.signs import CallSign, Grammar, Reason, default_grammar, lexicon
from phraseology.signs.callsign import in_role
from phraseology.traffic import Register, confusable_pairs


def example_fleet() -> Register:
    """An invented fleet, for users who have given no register."""
    return _example_fleet(default_grammar())


@functools.cache
def _example_fleet(grammar: Grammar) -> Register:
    return Register(lexicon.table("reference")["fleet"], grammar)


def is_command_vehicle(sign: CallSign) -> bool:
    is_rescue_unit = sign.shape.family.main_unit and sign.sector == "R"
    return is_rescue_unit and len(sign.number) == 2 and sign.number[0] in "2345"


def on_air(sign: CallSign) -> CallSign:
    """It is the officer who speaks on the radio, not the officer's car."""
    if not is_command_vehicle(sign):
        return sign
    return in_role(sign, "P") or sign


@functools.lru_cache(maxsize=4)
def lookalikes(register: Register) -> dict[str, dict[str, Reason]]:
    """For each unit, those that it is easily confused with and why, the nearest in sound first."""
    found: dict[str, dict[str, Reason]] = defaultdict(dict)
    for first, second, reason in confusable_pairs(register):
        found[first].setdefault(second, reason)
        found[second].setdefault(first, reason)
    return dict(found)
