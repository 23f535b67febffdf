"""One learner's round of questions."""

import functools
import math
import os
import random
import threading
import time
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from phraseology.drills import codes
from phraseology.drills.asking import Asker, rival_kinds
from phraseology.drills.grade import Grade, again, wording_in
from phraseology.drills.grading_messages import MessageKey
from phraseology.drills.levels import EXAM_LEVEL, LEVELS, Level
from phraseology.drills.progress import IN_MEMORY, Progress, learner_name
from phraseology.drills.question import DRILLS, WITHOUT_SOUND, Question, Subject
from phraseology.drills.scenarios import choosing
from phraseology.drills.scenarios.casting import cast_for
from phraseology.drills.scenarios.library import Library
from phraseology.drills.scenarios.playing import Part
from phraseology.drills.scenarios.scenario import Scenario
from phraseology.drills.schedule import next_unit
from phraseology.drills.situations import Roster, roster_of
from phraseology.drills.statistics import Answer, median_seconds
from phraseology.errors import LimitError, PhraseologyError
from phraseology.messages import msg
from phraseology.reference.fleet import example_fleet, lookalikes
from phraseology.signs import CallSign
from phraseology.traffic import Register

if TYPE_CHECKING:
    from phraseology.audio import Samples
    from phraseology.listening import Transcriber

MAX_QUESTIONS = 1000
MAX_ANSWER_LENGTH = 1000

_LONGEST_TIME = 600.0
_MOST_REPLAYS = 1000
_RIVALS_AFTER_A_MISS = 2


@dataclass(frozen=True)
class Summary:
    answers: int
    right: int
    seconds: float | None
    missed: tuple[str, ...]
    text: str


class Session:
    """Asks, grades and records. Progress is kept only for a named learner.

    A `seed` makes an exam: the same questions for everyone who has the same units, whatever they
    answer. `lang` is the learner's language, and `spoken` the one on the radio. An incident
    plays a `scenario`, given itself or by name, and the learner is its unit with the key `role`.

    >>> session = Session("say", Register(["EFH30"]), lang="en", length=1)
    >>> session.question.shown
    'EFH30'
    >>> session.answer("finnhems kolme yksi").feedback
    ('The number is 30, not 31.',)
    """

    def __init__(
        self,
        drill: str,
        register: Register | None = None,
        *,
        learner: str = "",
        progress: Progress | None = None,
        lang: str = "fi",
        spoken: str = "fi",
        length: int = 10,
        seed: int | None = None,
        level: int | None = None,
        task: str | None = None,
        scenario: Scenario | str | None = None,
        role: str | None = None,
        sound: bool = True,
        clock: Callable[[], float] = time.time,
        rng: random.Random | None = None,
    ) -> None:
        _refuse_bad_settings(drill, length, level, task)
        if (scenario or role) and drill != "incident":
            raise PhraseologyError(msg("A scenario goes only with the drill called incident."))
        self.drill = WITHOUT_SOUND if drill == "hear" and not sound else drill
        self.learner = learner_name(learner)
        self.lang = lang
        self.spoken = wording_in(spoken).lang
        self.seed = seed
        self._wording = wording_in(lang)
        self._register = register or example_fleet()
        self._progress = progress if progress and self.learner else Progress(IN_MEMORY)
        self._fixed_level = level or (None if seed is None else EXAM_LEVEL)
        self._clock = clock
        self._rng = (rng or random.Random()) if seed is None else random.Random(seed)
        self._round = f"r{os.urandom(5).hex()}"
        self._lock = threading.RLock()
        self._answers: list[Answer] = []
        self._grades: list[Grade] = []
        self._roster, self._pool = _pool(self._register, self.drill)
        self._asked: list[Subject] = []
        self._script = self._incident(scenario, role, task, sound) if drill == "incident" else []
        self._total = len(self._script) or length
        self._open: Question | None = None
        self._asked_at = 0.0

    @property
    def question(self) -> Question | None:
        """The question now open, or None when the round is over. Its time runs from first sight."""
        with self._lock:
            number = len(self._grades) + 1
            if self._open is None and number <= self._total:
                question = self._script[number - 1] if self._script else self._ask()
                self._open = replace(question, number=number, total=self._total)
                self._asked_at = self._clock()
            return self._open

    def answer(
        self,
        text: str,
        *,
        number: int | None = None,
        seconds: float | None = None,
        replays: int = 0,
    ) -> Grade:
        """Grade and store an answer. An empty one is "I do not know".

        Given the `number` of a question already answered, it repeats that grade and stores nothing.
        """
        return self._take(text, number, seconds, replays, aloud=False)

    def answer_aloud(
        self,
        samples: "Samples",
        transcriber: "Transcriber",
        *,
        number: int | None = None,
        seconds: float | None = None,
        replays: int = 0,
    ) -> Grade:
        """As `answer`. The recogniser is told nothing of the question or of the register."""
        from phraseology.drills.hearing import hear_answer, hear_message

        if self.drill == "incident":
            text = hear_message(samples, transcriber, self._register)
        else:
            text = hear_answer(samples, transcriber, self._register.grammar)
        if text is None:
            return again("not-heard", "", self._wording)
        return self._take(text, number, seconds, replays, aloud=True)

    def summary(self) -> Summary:
        answers = list(self._answers)
        right = sum(answer.is_right for answer in answers)
        missed = tuple(dict.fromkeys(answer.sign for answer in answers if not answer.is_right))
        text = self._wording("summary", right=right, answers=len(answers))
        return Summary(len(answers), right, median_seconds(answers), missed, text)

    def _take(
        self, text: str, number: int | None, seconds: float | None, replays: int, aloud: bool
    ) -> Grade:
        if len(text) > MAX_ANSWER_LENGTH:
            raise LimitError(
                msg("An answer has at most {limit} characters.", limit=MAX_ANSWER_LENGTH)
            )
        text = unicodedata.normalize("NFC", text)
        text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        with self._lock:
            if number is not None and 0 < number <= len(self._grades):
                return self._grades[number - 1]
            question = self.question
            if question is None or number not in (None, question.number):
                raise PhraseologyError(msg("That question is not open."))
            if aloud and question.answer_with != "words":
                raise PhraseologyError(msg("This question is not answered aloud."))
            if question.choices and text and text not in question.choices:
                return again("use-choice", text, self._wording)
            if isinstance(question.key, MessageKey):
                grade = question.key.grade(text, self.lang, aloud)
            else:
                grade = question.key.grade(text, self.lang)
            if grade.verdict != "again":
                self._record(question, grade, seconds, replays, aloud)
                self._open = None
            return grade

    def _record(
        self, question: Question, grade: Grade, seconds: float | None, replays: int, aloud: bool
    ) -> None:
        now, sign, right = self._clock(), question.key.sign, grade.verdict == "right"
        if seconds is None or math.isnan(seconds):
            seconds = now - self._asked_at
        answer = Answer(
            *(self.learner, now, self.drill, sign.id, grade.expected, grade.said, right),
            seconds=min(max(seconds, 0.0), _LONGEST_TIME),
            replays=min(max(replays, 0), _MOST_REPLAYS),
            aloud=aloud,
            level=question.level,
            seed=None if self.seed is None else str(self.seed),
            round=self._round,
        )
        # The digits of a choice are the question's, and say nothing of the learner's.
        marks = () if question.choices else grade.marks
        unit = None if self.drill == "incident" else self._asked[-1].id
        is_missed_unit = not right and isinstance(sign, CallSign)
        rivals = self._rivals(unit, grade.said) if unit and is_missed_unit else []
        self._progress.record(answer, marks, unit, rivals)
        self._answers.append(answer)
        self._grades.append(grade)

    def _rivals(self, unit: str, said: str) -> list[str]:
        """The unit that a missed one was taken for, and those it is easily confused with."""
        mistaken = self._register.get(said) if said else None
        ids = [*([mistaken.id] if mistaken else []), *lookalikes(self._register).get(unit, ())]
        askable = {sign.id for sign in self._pool}
        rivals = (id for id in dict.fromkeys(ids) if id != unit and id in askable)
        return list(rivals)[:_RIVALS_AFTER_A_MISS]

    def _level(self) -> Level:
        return LEVELS[(self._fixed_level or self._progress.level(self.learner)) - 1]

    def _ask(self) -> Question:
        pool, asked, level = self._pool, self._asked, self._level()
        if self.seed is None:
            due = self._progress.due(self.learner, self.drill)
            unit = next_unit(pool, due, asked, self._clock(), self._rng)
        else:
            # An exam asks about every unit once before it asks about any twice.
            used = set(asked[len(asked) - len(asked) % len(pool) :])
            unit = self._rng.choice([sign for sign in pool if sign not in used])
        asked.append(unit)
        if isinstance(unit, codes.Code):
            return codes.ask(self.drill, unit, self._rng, self.lang, self.spoken)
        assert isinstance(unit, CallSign)
        asker = Asker(self._roster, self._rng, self.lang, self.spoken)
        return replace(asker.ask(self.drill, unit, level), level=level.number)

    def _incident(
        self, scenario: Scenario | str | None, role: str | None, task: str | None, sound: bool
    ) -> list[Question]:
        task = task.strip().upper() if task else None
        suited = choosing.for_task(task, self._roster) if task else None
        if scenario and isinstance(scenario, str):
            scenario = Library().get(scenario, self._register.grammar)
        if not isinstance(scenario, Scenario):
            scenario = suited or choosing.for_register(self._roster, self._rng)
        cast = cast_for(scenario, self._roster, self._rng, task)
        manner = (self._level(), self.lang, self.spoken, sound)
        return list(Part(scenario, cast, role, self._register, *manner).questions())


@functools.lru_cache(maxsize=16)
def _pool(register: Register, drill: str) -> tuple[Roster, Sequence[Subject]]:
    """What a drill can ask about: the user's own units if any will do."""
    roster = roster_of(register)
    if drill == "alphabet":
        return roster, codes.letters()
    if drill == "codes":
        return roster, codes.tasks({sign.sector for sign in roster.signs})
    pool = [sign for sign in roster.signs if drill != "kind" or rival_kinds(sign)]
    return (roster, pool) if pool else _pool(example_fleet(), drill)


def _refuse_bad_settings(drill: str, length: int, level: int | None, task: str | None) -> None:
    if drill not in (*DRILLS, WITHOUT_SOUND):
        raise PhraseologyError(
            msg(
                "There is no drill {drill!r}. Choose one of {drills}.",
                drill=drill,
                drills=", ".join(DRILLS),
            )
        )
    if not 0 < length <= MAX_QUESTIONS:
        raise LimitError(msg("A round has from 1 to {limit} questions.", limit=MAX_QUESTIONS))
    if level is not None and not 0 < level <= len(LEVELS):
        raise PhraseologyError(msg("The level is from 1 to {count}.", count=len(LEVELS)))
    if task and drill != "incident":
        raise PhraseologyError(msg("A task code goes only with the drill called incident."))
