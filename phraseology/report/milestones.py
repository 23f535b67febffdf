"""When each unit was alerted, left, arrived and was released, as far as the radio tells."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from phraseology.report.contents import Line
from phraseology.traffic import Fact, Mention
from phraseology.traffic.message import DISPATCH

STEPS = ("alert", "departure", "arrival", "release")
_STEP_OF_STATUS = {"matkalla": "departure", "kohteessa": "arrival", "vapaa": "release"}


class Milestone(NamedTuple):
    """`line` is a place in the report. `is_inferred` if the unit is known only by its turn."""

    line: int
    is_inferred: bool = False


class Run(NamedTuple):
    """One unit's steps on one task. A unit that goes out again after its release has another."""

    unit: str
    steps: dict[str, Milestone]


def runs_of(lines: Sequence[Line]) -> list[Run]:
    """A run for each unit that is called or speaks, in order. The first report counts."""
    runs: dict[str, list[Run]] = {}
    for place, line in enumerate(lines):
        parties = [unit_of(mention) for mention in line.transmission.mentions if mention.party]
        for party in (*parties, line.lane):
            if party and party != DISPATCH:
                runs.setdefault(party, [Run(party, {})])
        for unit, step, is_inferred in _steps_in(line):
            own = runs.setdefault(unit, [Run(unit, {})])
            if "release" in own[-1].steps and step != "release":
                own.append(Run(unit, {}))
            # The code comes up again later, as when a leader asks about the task.
            if step != "alert" or not own[-1].steps:
                own[-1].steps.setdefault(step, Milestone(place, is_inferred))
    return [run for own in runs.values() for run in own]


def unit_of(mention: Mention) -> str | None:
    return mention.unit or mention.id


def _steps_in(line: Line) -> Iterator[tuple[str, str, bool]]:
    said = line.transmission
    statuses = [fact for fact in said.facts if fact.kind == "status"]
    # In "P31, 101, matkalla tehtävälle 402A" the code is the speaker's, and alerts nobody.
    gives_task = any(fact.kind == "task" for fact in said.facts)
    if gives_task and (said.speaker == DISPATCH or not statuses):
        for mention in said.mentions:
            if mention.party == "callee" and (called := unit_of(mention)):
                yield called, "alert", False
    for fact in statuses:
        if not (step := _STEP_OF_STATUS.get(fact.value)):
            continue
        if subject := _spoken_of(fact, line):
            if unit := unit_of(subject):
                yield unit, step, False
        elif line.lane and line.lane != DISPATCH:
            yield line.lane, step, said.speaker_basis == "turn"


def _spoken_of(fact: Fact, line: Line) -> Mention | None:
    """In "P31, 101, 103 on kohteessa" it is 103 that has arrived, and not the speaker."""
    text = line.transmission.text
    before = text[: max(text.find(fact.text), 0)]
    named = [one for one in line.transmission.mentions if one.text and one.text in before]
    nearest = max(named, key=lambda one: before.rfind(one.text) + len(one.text), default=None)
    return nearest if nearest and nearest.party is None else None
