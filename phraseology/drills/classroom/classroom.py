"""The rules of a class: who may join, and who may begin what."""

import itertools
import secrets
import threading
import time
from collections.abc import Callable
from pathlib import Path

from phraseology.drills.classroom.records import Assignment, Attempt, Class, Member, Plan
from phraseology.drills.classroom.sitting import Sitting, settings_for
from phraseology.drills.classroom.store import Store
from phraseology.drills.progress import Progress, learner_name
from phraseology.drills.session import Session
from phraseology.errors import LimitError, PhraseologyError
from phraseology.messages import msg

MAX_MEMBERS = 200
MAX_NAME_LENGTH = 60
CODE_DIGITS = 6
# Above the exam numbers that a learner can type, so that nobody can rehearse a set exam.
FIRST_SEED = 10**9


class Classroom:
    """At most one class is open at a time. Closed ones are kept for their results."""

    def __init__(
        self, path: Path, progress: Progress, clock: Callable[[], float] = time.time
    ) -> None:
        self.store = Store(path)
        self.clock = clock
        self.current: Class | None = next((c for c in self.store.classes() if not c.closed), None)
        self._progress = progress
        self._sittings: dict[str, Sitting] = {}
        self._lock = threading.RLock()

    def open(self, port: int) -> None:
        """Open a class, or carry on with the one that is open. `port` is where it is served."""
        with self._lock:
            if self.current:
                self._keep(self.current._replace(port=port))
                return
            code = f"{secrets.randbelow(10**CODE_DIGITS):0{CODE_DIGITS}}"
            self.store.add_class(code, self.clock(), port)
            self.current = self.store.classes()[0]

    def lock(self, locked: bool) -> None:
        with self._lock:
            self._keep(self._open_class()._replace(locked=locked))

    def close(self) -> None:
        with self._lock:
            closing = self._open_class()
            for assignment in self.store.assignments(closing.id):
                self.store.close_assignment(assignment.id)
            self._keep(closing._replace(closed=True))
            self._sittings.clear()

    def erase(self, class_id: int) -> None:
        """A closed class, with the progress of its members."""
        for member in self.store.members(class_id):
            self._progress.forget(member.learner)
        self.store.delete_class(class_id)

    def join(self, code: str, name: str) -> str:
        """Gives the new member's secret key. A name that is taken gets a number after it."""
        if not (name := learner_name(name)) or len(name) > MAX_NAME_LENGTH:
            raise PhraseologyError(
                msg("Give your name, in at most {most} characters.", most=MAX_NAME_LENGTH)
            )
        with self._lock:
            joined = self._open_class()
            if "".join(code.split()) != joined.code:
                raise PhraseologyError(msg("That is not the code of this class."))
            if joined.locked:
                raise PhraseologyError(msg("The class takes no more learners. Ask the instructor."))
            taken = {member.name.casefold() for member in self.store.members(joined.id)}
            if len(taken) >= MAX_MEMBERS:
                raise LimitError(msg("A class has at most {most} learners.", most=MAX_MEMBERS))
            names = itertools.chain([name], (f"{name} ({n})" for n in itertools.count(2)))
            free = next(name for name in names if name.casefold() not in taken)
            return self.store.add_member(joined.id, free, f"{free} #{secrets.token_hex(4)}")

    def member_with(self, key: str | None) -> Member | None:
        """The member of the open class who has this key."""
        current, member = self.current, self.store.member_with(key) if key else None
        return member if current and member and member.class_id == current.id else None

    def remove(self, member: Member) -> None:
        self._progress.forget(member.learner)
        self.store.delete_member(member.id)

    def assign(self, plan: Plan, units: bytes | None) -> int:
        seed = _new_seed()
        total = _length_of(plan, units, seed)
        return self.store.add_assignment(self._open_class().id, plan, seed, total, units)

    def latest_attempt(self, member: Member, assignment: Assignment) -> Attempt | None:
        attempts = self.store.attempts(assignment.id)
        return next((a for a in reversed(attempts) if a.member_id == member.id), None)

    def begin(self, member: Member, assignment: Assignment, lang: str) -> str:
        """The token of the member's attempt. An exam's stands until another one is allowed."""
        plan = assignment.plan
        with self._lock:
            latest = self.latest_attempt(member, assignment)
            if latest and not latest.replaced:
                is_done = len(self.store.answers(latest.id)) >= latest.total
                if plan.exam or assignment.closed or not is_done:
                    return latest.token
            if assignment.closed:
                raise PhraseologyError(msg("The instructor has closed this assignment."))
            # Everyone's first attempt has the same questions, and a later one has new ones.
            seed = _new_seed() if latest else assignment.seed
            token, total = secrets.token_urlsafe(16), _length_of(plan, assignment.units, seed)
            self.store.add_attempt(
                Attempt(0, assignment.id, member.id, token, seed, lang, self.clock(), total, False)
            )
            return token

    def sitting(self, token: str) -> Sitting | None:
        with self._lock:
            if token not in self._sittings and (attempt := self.store.attempt_with(token)):
                self._resume(attempt)
            return self._sittings.get(token)

    def _resume(self, attempt: Attempt) -> None:
        if not self.current:
            return
        members = {member.id: member for member in self.store.members(self.current.id)}
        assignments = {given.id: given for given in self.store.assignments(self.current.id)}
        if member := members.get(attempt.member_id):
            assignment = assignments[attempt.assignment_id]
            self._sittings[attempt.token] = Sitting(
                attempt, assignment, member, self.store, self._progress, self.clock
            )

    def _open_class(self) -> Class:
        if not self.current:
            raise PhraseologyError(msg("No class is open."))
        return self.current

    def _keep(self, changed: Class) -> None:
        self.store.update_class(changed)
        self.current = None if changed.closed else changed


def _new_seed() -> int:
    return FIRST_SEED + secrets.randbits(48)


def _length_of(plan: Plan, units: bytes | None, seed: int) -> int:
    """It also refuses a plan that cannot be played."""
    question = Session(**settings_for(plan, units, seed)).question
    return question.total if question else 0
