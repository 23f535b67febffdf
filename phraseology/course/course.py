"""The course for one track and station: lexicons/course.toml's steps, filled from the grammar."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from phraseology.course import naming, talking
from phraseology.course.cast import cast_of, fleet_for, stations_of, tracks
from phraseology.course.step import Material, Step
from phraseology.course.teacher import Teacher
from phraseology.drills import Grade
from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.reference import Reference, example_fleet
from phraseology.reference.wording import cite
from phraseology.signs import Text, lexicon, schema

_MATERIAL: dict[str, Callable[[Teacher], Material]] = {
    "digits": naming.digits,
    "first-letters": naming.first_letters,
    "last-letters": naming.last_letters,
    "parts": naming.parts,
    "number": naming.number,
    "hear-station": naming.hear_station,
    "say-station": naming.say_station,
    "officers": naming.officers,
    "crew": naming.crew,
    "medical-roles": naming.medical_roles,
    "social-roles": naming.social_roles,
    "call": talking.call,
    "answer": talking.answer,
    "shorten": talking.shorten,
    "mixed-group": talking.mixed_group,
    "never-shorten": talking.never_shorten,
    "statuses": talking.statuses,
    "strength": talking.strength,
    "task-codes": talking.task_codes,
    "outcomes": talking.outcomes,
}


class _StepSpec(NamedTuple):
    key: str
    lesson: str
    title: tuple[str, str, str]
    text: tuple[str, str, str]
    source: str = ""
    track: str = ""


class Course:
    """The same arguments always give the same course, so nothing need be kept between answers.

    With no `station`, or one that the register no longer has, it is the largest.

    >>> from phraseology import Register
    >>> course = Course(Reference(Register(["RLA451", "RLA453"])), "rescue", lang="en")
    >>> course.station.name
    'Lapland, fire station 45'
    >>> course.grade("shorten", 0, "neljä viisi kolme").verdict
    'right'
    """

    def __init__(
        self, reference: Reference, track: str, station: str = "", lang: str = "fi"
    ) -> None:
        if track not in tracks():
            raise PhraseologyError(msg("The course has no track {track!r}.", track=track))
        self.track, self.lang = track, lang
        spec = tracks()[track]
        self._fleet = fleet_for(reference.register, spec)
        self.stations = stations_of(self._fleet, spec, lang)
        self.station = next((s for s in self.stations if s.key == station), self.stations[0])
        cast = cast_of(self._fleet, spec, self.station)
        self._teacher = Teacher(reference, self._fleet, spec, cast, lang)

    def steps(self) -> list[Step]:
        return [self._step(spec) for spec in self._specs()]

    def grade(self, step: str, question: int, text: str) -> Grade:
        """Grade an answer to a step's question, counted from 0. No text is "I do not know"."""
        for spec in self._specs():
            if spec.key == step:
                questions = self._step(spec).material.questions
                if 0 <= question < len(questions):
                    return questions[question].key.grade(text.strip(), self.lang)
        raise PhraseologyError(msg("The course has no such question. Open the step again."))

    def to_json(self) -> dict[str, Any]:
        """All that the learner may see."""
        return {
            "track": self.track,
            "tracks": {key: Text(*spec.title).get(self.lang) for key, spec in tracks().items()},
            "station": self.station.key,
            "stations": [(station.key, station.name) for station in self.stations],
            "own_units": self._fleet is not example_fleet(),
            "scenario": tracks()[self.track].scenario,
            "steps": [step.to_json() for step in self.steps()],
        }

    def _specs(self) -> Iterator[_StepSpec]:
        for table in lexicon.table("course")["steps"]:
            spec = schema.load(_StepSpec, table, msg("course.toml: a step"))
            if spec.track in ("", self.track):
                yield spec

    def _step(self, spec: _StepSpec) -> Step:
        lesson = lexicon.table("course")["lessons"][spec.lesson]
        lesson, title, text = (Text(*t).get(self.lang) for t in (lesson, spec.title, spec.text))
        material = _MATERIAL[spec.key](self._teacher)
        return Step(spec.key, lesson, title, text, cite(spec.source, self.lang), material)
