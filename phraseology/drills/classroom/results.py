"""How a class is doing: each member in each assignment, and the commonest mistakes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from phraseology.drills.classroom.classroom import Classroom
from phraseology.drills.classroom.records import Assignment, Attempt, Given, Member
from phraseology.drills.classroom.sitting import deadline_of
from phraseology.drills.grade import Grade, wording_in
from phraseology.drills.question import describe
from phraseology.drills.scenarios.scenario import in_language

State = Literal["new", "begun", "done", "allowed"]

_NOT_UNITS = ("alphabet", "codes")


@dataclass(frozen=True)
class Result:
    """The latest attempt. `passed` is None until an exam is over for this member."""

    state: State
    total: int
    answered: int = 0
    right: int = 0
    attempts: int = 0
    passed: bool | None = None


class Sat(NamedTuple):
    attempt: Attempt
    answers: list[Given]


def title_of(assignment: Assignment, lang: str) -> str:
    plan = assignment.plan
    if plan.scenario:
        return in_language(plan.scenario["title"], lang)
    return describe(plan.drill, lang)[0]


def rules_of(grade: Grade, lang: str) -> list[str]:
    """The names of the rules that an answer broke."""
    if grade.verdict == "right":
        return []
    return [wording_in(lang)(f"rule-{rule}") for rule in grade.rules or ("no-answer",)]


class Results:
    """One class as it stands now: everybody in it, or `only` one member."""

    def __init__(self, classroom: Classroom, class_id: int, only: Member | None = None) -> None:
        store = classroom.store
        self.members = [only] if only else store.members(class_id)
        self.members.sort(key=lambda member: member.name.casefold())
        self.assignments = store.assignments(class_id)
        self._now = classroom.clock()
        self._sat: dict[tuple[int, int], list[Sat]] = {}
        for assignment in self.assignments:
            for attempt in store.attempts(assignment.id):
                if only is None or attempt.member_id == only.id:
                    sat = self._sat.setdefault((attempt.member_id, assignment.id), [])
                    sat.append(Sat(attempt, store.answers(attempt.id)))

    def attempts(self, member: Member, assignment: Assignment) -> list[Sat]:
        return self._sat.get((member.id, assignment.id), [])

    def result(self, member: Member, assignment: Assignment) -> Result:
        """A question left unanswered in an exam counts as wrong."""
        if not (attempts := self.attempts(member, assignment)):
            return Result("new", assignment.total)
        (attempt, answers), plan = attempts[-1], assignment.plan
        right, deadline = sum(given.is_right for given in answers), deadline_of(attempt, plan)
        is_late = deadline is not None and self._now >= deadline
        state: State = "begun"
        if attempt.replaced and not assignment.closed:
            state = "allowed"
        elif len(answers) >= attempt.total or is_late or assignment.closed:
            state = "done"
        passed = None
        if plan.exam and state != "begun":
            passed = 100 * right >= plan.pass_mark * attempt.total
        return Result(state, attempt.total, len(answers), right, len(attempts), passed)

    def answers(self) -> Iterator[tuple[Member, Assignment, int, Given]]:
        """Every answer, with the number of its attempt."""
        for member in self.members:
            for assignment in self.assignments:
                for number, sat in enumerate(self.attempts(member, assignment), 1):
                    yield from ((member, assignment, number, given) for given in sat.answers)

    def mistakes_by_rule(self, lang: str) -> list[tuple[str, int]]:
        broken = (rule for *_, given in self.answers() for rule in rules_of(given.grade, lang))
        return Counter(broken).most_common()

    def mistakes_by_unit(self) -> list[tuple[str, int]]:
        missed = (
            given.grade.id
            for _, assignment, _, given in self.answers()
            if not given.is_right and assignment.plan.drill not in _NOT_UNITS
        )
        return Counter(missed).most_common()
