"""How hard the listening is, and how that follows the learner."""

from dataclasses import dataclass

from phraseology.signs import lexicon, schema

# Three rungs down for a miss and one up for a hit settle where three answers in four are right.
_RUNGS_IN_LEVEL = 3


@dataclass(frozen=True)
class Level:
    number: int
    speed: float
    voices: int
    snr_db: float | None = None
    roles: bool = False
    short: bool = False


LEVELS = tuple(
    schema.load(Level, {"number": number, **table}, f"drills.toml: level {number}")
    for number, table in enumerate(lexicon.table("drills")["levels"], 1)
)
EXAM_LEVEL = 4


def level_at(rung: int) -> Level:
    return LEVELS[min(rung // _RUNGS_IN_LEVEL, len(LEVELS) - 1)]


def climb(rung: int, right: bool, replays: int) -> int:
    """An answer that needed a replay leaves the learner in place.

    >>> climb(4, True, 0), climb(4, True, 1), climb(4, False, 0), climb(0, False, 0)
    (5, 4, 1, 0)
    """
    if not right:
        step = -_RUNGS_IN_LEVEL
    elif replays:
        step = 0
    else:
        step = 1
    return max(0, min(rung + step, len(LEVELS) * _RUNGS_IN_LEVEL - 1))
