"""A member's attempt as a round. It is made again from its seed, so it outlasts a restart."""

import functools
from collections.abc import Callable
from typing import Any

from phraseology.drills.classroom.records import Assignment, Attempt, Given, Member, Plan
from phraseology.drills.classroom.store import Store
from phraseology.drills.grade import Grade, wording_in
from phraseology.drills.progress import Progress
from phraseology.drills.question import Question
from phraseology.drills.scenarios.reading import read_scenario
from phraseology.drills.session import Session, Summary
from phraseology.traffic import Register


@functools.lru_cache(maxsize=8)
def register_in(units: bytes | None) -> Register | None:
    return Register.from_bytes(units, "register", warn=lambda _: None) if units else None


def settings_for(plan: Plan, units: bytes | None, seed: int) -> dict[str, Any]:
    """The arguments of a Session."""
    register = register_in(units)
    grammar = register.grammar if register else None
    return {
        "drill": plan.drill,
        "register": register,
        "scenario": plan.scenario and read_scenario(plan.scenario, "scenario", grammar),
        "role": plan.role,
        "spoken": plan.spoken,
        "length": plan.length,
        "level": plan.level,
        "seed": seed,
    }


def deadline_of(attempt: Attempt, plan: Plan) -> float | None:
    return attempt.started + 60 * plan.minutes if plan.exam and plan.minutes else None


class Sitting(Session):
    """In an exam no grade leaves it, and none reaches the member's progress."""

    def __init__(
        self,
        attempt: Attempt,
        assignment: Assignment,
        member: Member,
        store: Store,
        progress: Progress,
        clock: Callable[[], float],
    ) -> None:
        plan = assignment.plan
        super().__init__(
            **settings_for(plan, assignment.units, attempt.seed),
            learner="" if plan.exam else member.learner,
            progress=progress,
            lang=attempt.lang,
            clock=clock,
        )
        self.is_exam = plan.exam
        self._attempt_id = attempt.id
        self._deadline = deadline_of(attempt, plan)
        self._store = store
        for given in store.answers(attempt.id):
            _ = super().question  # asking moves the seed on, as it did then
            self._grades.append(given.grade)
            self._open = None

    @property
    def seconds_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - self._clock(), 0.0)

    @property
    def question(self) -> Question | None:
        is_over = self.seconds_left == 0 or self._store.is_stopped(self._attempt_id)
        return None if is_over else super().question

    def summary(self) -> Summary:
        wording, grades = wording_in(self.lang), list(self._grades)
        if self.is_exam:
            return Summary(len(grades), 0, None, (), wording("exam-handed-in"))
        missed = [grade.id for grade in grades if grade.verdict != "right"]
        right = len(grades) - len(missed)
        text = wording("summary", right=right, answers=len(grades))
        return Summary(len(grades), right, None, tuple(dict.fromkeys(missed)), text)

    def _take(
        self, text: str, number: int | None, seconds: float | None, replays: int, aloud: bool
    ) -> Grade:
        with self._lock:
            is_repeated = number is not None and number <= len(self._grades)
            if not is_repeated and self.question is None:
                return Grade("kept", (wording_in(self.lang)("too-late"),))
            grade = super()._take(text, number, seconds, replays, aloud)
        if self.is_exam and grade.verdict != "again":
            return Grade("kept", (), grade.said)
        return grade

    def _record(
        self, question: Question, grade: Grade, seconds: float | None, replays: int, aloud: bool
    ) -> None:
        heard = question.cues[-1].text if question.cues else ""
        asked = " ".join(filter(None, (heard and f"”{heard}”", question.prompt, question.shown)))
        given = Given(self._attempt_id, question.number, self._clock(), aloud, asked, grade)
        self._store.add_answer(given)
        super()._record(question, grade, seconds, replays, aloud)
