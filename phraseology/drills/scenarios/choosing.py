"""Which scenario the incident drill plays when none is named."""

import random

from phraseology.drills.scenarios.casting import own_units, split_task
from phraseology.drills.scenarios.library import shipped
from phraseology.drills.scenarios.scenario import Scenario
from phraseology.drills.situations import Roster
from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.signs import lexicon
from phraseology.signs.tasks import task_codes


def for_register(roster: Roster, rng: random.Random) -> Scenario:
    """One in which the learner is a unit of the register, if there is any such."""
    scenarios = list(shipped().values())
    return rng.choice([s for s in scenarios if own_units(s.playable[0], roster)] or scenarios)


def for_task(code: str, roster: Roster) -> Scenario:
    """The one written for this task, or else the general one of the service that attends it."""
    task = task_codes().get(split_task(code)[0])
    general = lexicon.table("drills")["general-scenarios"]
    name = task and general.get("pelastus" if task.response else task.authority)
    if not (task and name):
        raise PhraseologyError(
            msg(
                "{code!r} is not a task code of the rescue, ambulance or social services. "
                "Try 203, 402 or 704.",
                code=code,
            )
        )
    fitting = [shipped()[name]] if task.code in shipped()[name].tasks else []
    fitting += [scenario for scenario in shipped().values() if task.code in scenario.tasks]
    fitting.append(shipped()[name])
    return next((s for s in fitting if own_units(s.playable[0], roster)), fitting[0])
