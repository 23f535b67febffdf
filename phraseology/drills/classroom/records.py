"""What is kept of a class."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from phraseology.drills.grade import Grade


class Class(NamedTuple):
    """`code` is what learners join with. A `locked` class takes no more of them."""

    id: int
    code: str
    opened: float
    port: int
    locked: bool
    closed: bool


class Member(NamedTuple):
    """`name` is unique in the class. Progress is kept under `learner`, which cannot be guessed."""

    id: int
    class_id: int
    name: str
    learner: str


@dataclass(frozen=True)
class Plan:
    """What the instructor sets. `scenario` is a copy, so that editing it changes no result.

    An exam has a `pass_mark` in per cent, and perhaps `minutes` for each attempt.
    """

    drill: str
    length: int = 10
    level: int = 2
    scenario: dict[str, Any] | None = None
    role: str | None = None
    spoken: str = "fi"
    exam: bool = False
    pass_mark: int = 80
    minutes: int | None = None


class Assignment(NamedTuple):
    """`units` is the register as it was then, or None for the example fleet."""

    id: int
    class_id: int
    plan: Plan
    seed: int
    total: int
    units: bytes | None
    closed: bool


class Attempt(NamedTuple):
    """One sitting. `replaced` says that the instructor has allowed another."""

    id: int
    assignment_id: int
    member_id: int
    token: str
    seed: int
    lang: str
    started: float
    total: int
    replaced: bool


class Given(NamedTuple):
    """One answer, with the question as it was asked."""

    attempt_id: int
    number: int
    at: float
    aloud: bool
    asked: str
    grade: Grade

    @property
    def is_right(self) -> bool:
        return self.grade.verdict == "right"
