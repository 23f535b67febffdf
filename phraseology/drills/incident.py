"""A whole incident as a list of questions: the alert, handshakes, short forms, and newcomers."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from phraseology.drills.grade import wording_in
from phraseology.drills.grading_ids import IdKey
from phraseology.drills.grading_words import WordsKey
from phraseology.drills.levels import Level
from phraseology.drills.question import Cue, Key, Question
from phraseology.drills.situations import (
    Roster,
    facts,
    is_service_unit,
    kind_of,
    other_agency,
    short_kind,
)
from phraseology.errors import PhraseologyError
from phraseology.reference.fleet import is_command_vehicle, on_air
from phraseology.signs import CallSign, lexicon
from phraseology.signs.number_words import say_digits
from phraseology.signs.tasks import Task, task_codes
from phraseology.traffic import Context, shortest_form

_TO_DISPATCH = Context(to_dispatch=True)
_FIRST_CONTACT = Context()


@dataclass(frozen=True)
class Cast:
    """The learner, their leader and a colleague; then the two who join, in that order."""

    task: Task
    learner: CallSign
    leader: CallSign
    colleague: CallSign
    newcomers: tuple[CallSign, ...]


def can_be_played(sign: CallSign) -> bool:
    """A unit that goes out under someone's command."""
    if not is_service_unit(sign) or len(sign.number) < 3:
        return False
    if sign.sector == "R":
        return bool(_vehicles_like(sign))
    return not _leads(sign)


def find_task(code: str) -> Task:
    task = task_codes().get(code)
    if task is None or not task.response:
        raise PhraseologyError(
            f"{code!r} is not a task code that has a rescue response. Try 203, 402 or 452."
        )
    return task


def cast_for(learner: CallSign, roster: Roster, rng: random.Random, task: Task | None) -> Cast:
    task = task or rng.choice([task for task in task_codes().values() if _suits(task, learner)])
    sector, area = learner.sector, learner.area
    taken = [learner]

    def pick(sector: str, area: str, leads: bool = False) -> CallSign:
        def suits(sign: CallSign) -> bool:
            return sign not in taken and (_leads(sign) if leads else can_be_played(sign))

        units = roster.units(sector, area, suits)
        taken.append(rng.choice([u for u in units if responds(u, task)] or units))
        return on_air(taken[-1])

    leader, colleague = pick(sector, area, leads=True), pick(sector, area)
    agency = pick(other_agency(sector), roster.home_of(learner)[1], leads=sector == "E")
    newcomers = [agency, pick(sector, roster.another_region(sector, area, rng))]
    return Cast(task, learner, leader, colleague, tuple(rng.sample(newcomers, len(newcomers))))


def responds(sign: CallSign, task: Task) -> bool:
    """Whether the 2008 guide would send such a unit. It says nothing of other services."""
    return sign.sector != "R" or any(name in task.response for name in _vehicles_like(sign))


def _suits(task: Task, learner: CallSign) -> bool:
    return len(task.response) > 1 and responds(learner, task)


def _vehicles_like(sign: CallSign) -> list[str]:
    """The vehicles of a 2008 response that a rescue unit can stand for."""
    digits = kind_of(sign)[0] if len(sign.number) > 2 and sign.number[0] != "0" else ""
    return [
        name for name, fitting in lexicon.table("drills")["vehicles"].items() if digits in fitting
    ]


def _leads(sign: CallSign) -> bool:
    """A duty fire officer or a field supervisor."""
    if sign.sector == "R":
        return is_command_vehicle(sign) and sign.number[0] == "3" and sign.number[1] != "0"
    return len(sign.number) > 2 and sign.number[1] == "1"


class Script:
    """Writes the traffic of one incident. The others always speak as the guides ask."""

    def __init__(
        self, cast: Cast, roster: Roster, level: Level, lang: str, spoken: str, sound: bool
    ) -> None:
        self._cast = cast
        self._roster = roster
        self._level = level
        self._sound = sound
        self._wording = wording_in(lang)
        self._air = wording_in(spoken)
        self._present: list[CallSign] = []
        self._cues: list[Cue] = []
        self._voices: list[CallSign | None] = [None, cast.leader, cast.colleague, *cast.newcomers]

    def questions(self) -> Iterator[Question]:
        cast, air = self._cast, self._air
        learner, leader, colleague = cast.learner, cast.leader, cast.colleague
        self._alert()
        for unit in (leader, colleague):
            words = (*self._words(unit, _TO_DISPATCH), air("air-on-the-way"))
            self._say(unit, (air("air-dispatch"),), words)
        yield self._ask("ask-acknowledge", [learner], _TO_DISPATCH)
        self._say(None, (air("air-roger"),))
        self._handshake(colleague)
        yield self._ask("ask-call", [leader, learner], Context(self._present))
        self._present.append(learner)
        self._reply(leader, _FIRST_CONTACT)
        self._call(learner, colleague, self._established())
        yield self._ask("ask-answer", [learner], self._established())
        for newcomer in cast.newcomers:
            yield self._ask_who(newcomer)
            self._reply(leader, _FIRST_CONTACT)
            self._present.append(newcomer)
            callee = colleague if newcomer is cast.newcomers[0] else leader
            yield self._ask("ask-call", [callee, learner], self._established())
            self._reply(callee, self._established())
        self._call(learner, leader, self._established(), air("air-done"))
        yield self._ask("ask-free", [learner], Context(self._present, True, to_dispatch=True))

    def _alert(self) -> None:
        cast, air = self._cast, self._air
        units = (self._words(u, _TO_DISPATCH) for u in (cast.leader, cast.learner, cast.colleague))
        code = (air("air-task"), say_digits(cast.task.code, air.lang))
        title = [(cast.task.title.replace(":", ","),)] if air.lang == "fi" else []
        self._say(None, (air("air-dispatch"),), (air("air-alert"),), *units, code, *title)

    def _handshake(self, caller: CallSign) -> None:
        self._call(self._cast.leader, caller, _FIRST_CONTACT)
        self._reply(self._cast.leader, _FIRST_CONTACT)
        self._present += (self._cast.leader, caller)

    def _call(self, callee: CallSign, caller: CallSign, context: Context, *message: str) -> None:
        self._say(caller, self._words(callee, context), self._words(caller, context), message)

    def _reply(self, speaker: CallSign, context: Context) -> None:
        self._say(speaker, (*self._words(speaker, context), self._air("air-listening")))

    def _established(self) -> Context:
        return Context(self._present, established=True)

    def _words(self, sign: CallSign, context: Context) -> tuple[str, ...]:
        return shortest_form(sign, context, lang=self._air.lang).parts

    def _say(self, speaker: CallSign | None, *phrases: tuple[str, ...]) -> None:
        name = speaker.id if speaker else self._wording("dispatch-centre")
        text = ", ".join(" ".join(phrase) for phrase in phrases if phrase)
        parts = tuple(part for phrase in phrases for part in phrase)
        sound = (self._voices.index(speaker), self._level.speed, self._level.snr_db)
        self._cues.append(Cue(name, text, parts, self._air.lang, *sound))

    def _ask(self, prompt: str, signs: list[CallSign], context: Context) -> Question:
        # Some rules follow the speaker: an ambulance spells nobody's region (STM §2).
        as_learner = replace(context, speaker=self._cast.learner)
        key = WordsKey(tuple(signs), as_learner, self._air.lang)
        told = facts(context, [self._cast.learner], self._wording)
        # The prompt itself says that the dispatch centre is being spoken to.
        return self._question(prompt, key, told[:-1] if context.to_dispatch else told)

    def _ask_who(self, newcomer: CallSign) -> Question:
        self._call(self._cast.leader, newcomer, _FIRST_CONTACT)
        self._cues[-1] = replace(self._cues[-1], speaker="?", hidden=self._sound)
        key = IdKey(newcomer, self._words(newcomer, _FIRST_CONTACT), self._roster.register)
        return self._question("ask-who", key, ())

    def _question(self, prompt: str, key: Key, told: tuple[str, ...]) -> Question:
        wording, task, learner = self._wording, self._cast.task, self._cast.learner
        situation = (
            wording("task", code=task.code, title=task.title),
            wording("you-are", id=learner.id, kind=short_kind(learner, wording.lang)),
            *told,
        )
        cues, self._cues = tuple(self._cues), []
        text = wording(prompt, id=key.sign.id)
        if isinstance(key, IdKey):
            return Question("incident", text, "id", key, "", situation, cues=cues)
        shown = ", ".join(sign.id for sign in key.signs) if isinstance(key, WordsKey) else ""
        return Question("incident", text, "words", key, shown, situation, cues=cues)
