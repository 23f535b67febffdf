"""Every class in one SQLite file. An answer is on the disk before it is acknowledged."""

import contextlib
import hashlib
import json
import secrets
import sqlite3
import threading
import weakref
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from phraseology.drills import database
from phraseology.drills.classroom.records import Assignment, Attempt, Class, Given, Member, Plan
from phraseology.drills.grade import Grade, PartGrade
from phraseology.errors import StorageError
from phraseology.messages import cause_of, msg

SCHEMA_VERSION = 1

_SCHEMA = """
CREATE TABLE classes (
    id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT NOT NULL, opened REAL NOT NULL,
    port INTEGER NOT NULL, locked INTEGER NOT NULL DEFAULT 0, closed INTEGER NOT NULL DEFAULT 0);
CREATE TABLE members (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    name TEXT NOT NULL, learner TEXT NOT NULL, key_hash TEXT NOT NULL UNIQUE);
CREATE TABLE assignments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    plan TEXT NOT NULL, seed INTEGER NOT NULL, total INTEGER NOT NULL, units BLOB,
    closed INTEGER NOT NULL DEFAULT 0);
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    assignment INTEGER NOT NULL REFERENCES assignments ON DELETE CASCADE,
    member INTEGER NOT NULL REFERENCES members ON DELETE CASCADE,
    token TEXT NOT NULL UNIQUE, seed INTEGER NOT NULL, lang TEXT NOT NULL, started REAL NOT NULL,
    total INTEGER NOT NULL, replaced INTEGER NOT NULL DEFAULT 0);
CREATE INDEX attempts_by_assignment ON attempts (assignment, member);
CREATE TABLE answers (
    attempt INTEGER NOT NULL REFERENCES attempts ON DELETE CASCADE,
    number INTEGER NOT NULL, at REAL NOT NULL, aloud INTEGER NOT NULL, asked TEXT NOT NULL,
    grade TEXT NOT NULL, PRIMARY KEY (attempt, number))
"""
_MEMBERS = "SELECT id, class, name, learner FROM members"


class Store:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        with self._translating_errors():
            self._db = database.connect(path)
            self.close = weakref.finalize(self, self._db.close)
            layout = database.Layout(b"PHRc", SCHEMA_VERSION, _SCHEMA)
            not_ours = msg("{path} is not a class file of phraseology.", path=path)
            database.prepare(self._db, path, layout, not_ours)

    def classes(self) -> list[Class]:
        """The latest first."""
        return [Class(*row) for row in self._rows("SELECT * FROM classes ORDER BY id DESC")]

    def add_class(self, code: str, at: float, port: int) -> None:
        self._add("classes (code, opened, port)", code, at, port)

    def update_class(self, changed: Class) -> None:
        query = "UPDATE classes SET port = ?, locked = ?, closed = ? WHERE id = ?"
        self._rows(query, changed.port, changed.locked, changed.closed, changed.id)

    def delete_class(self, id: int) -> None:
        self._rows("DELETE FROM classes WHERE id = ?", id)

    def members(self, class_id: int) -> list[Member]:
        return [Member(*row) for row in self._rows(f"{_MEMBERS} WHERE class = ?", class_id)]

    def member_with(self, key: str) -> Member | None:
        rows = self._rows(f"{_MEMBERS} WHERE key_hash = ?", _hashed(key))
        return Member(*rows[0]) if rows else None

    def add_member(self, class_id: int, name: str, learner: str) -> str:
        """Gives the secret by which the member's browser is known. Only its hash is kept."""
        key = secrets.token_urlsafe(24)
        self._add("members (class, name, learner, key_hash)", class_id, name, learner, _hashed(key))
        return key

    def delete_member(self, id: int) -> None:
        self._rows("DELETE FROM members WHERE id = ?", id)

    def assignments(self, class_id: int) -> list[Assignment]:
        rows = self._rows("SELECT * FROM assignments WHERE class = ? ORDER BY id", class_id)
        return [Assignment(*row)._replace(plan=Plan(**json.loads(row[2]))) for row in rows]

    def add_assignment(
        self, class_id: int, plan: Plan, seed: int, total: int, units: bytes | None
    ) -> int:
        values = (class_id, json.dumps(asdict(plan)), seed, total, units)
        return self._add("assignments (class, plan, seed, total, units)", *values)

    def close_assignment(self, id: int) -> None:
        self._rows("UPDATE assignments SET closed = 1 WHERE id = ?", id)

    def attempts(self, assignment_id: int) -> list[Attempt]:
        rows = self._rows("SELECT * FROM attempts WHERE assignment = ? ORDER BY id", assignment_id)
        return [Attempt(*row) for row in rows]

    def attempt_with(self, token: str) -> Attempt | None:
        rows = self._rows("SELECT * FROM attempts WHERE token = ?", token)
        return Attempt(*rows[0]) if rows else None

    def add_attempt(self, attempt: Attempt) -> None:
        columns = "assignment, member, token, seed, lang, started, total, replaced"
        self._add(f"attempts ({columns})", *attempt[1:])

    def replace_attempts(self, assignment_id: int, member_id: int) -> None:
        query = "UPDATE attempts SET replaced = 1 WHERE assignment = ? AND member = ?"
        self._rows(query, assignment_id, member_id)

    def is_stopped(self, attempt_id: int) -> bool:
        """Whether the instructor has closed, replaced or deleted it."""
        query = (
            "SELECT 1 FROM attempts JOIN assignments a ON a.id = assignment "
            "WHERE attempts.id = ? AND NOT replaced AND NOT a.closed"
        )
        return not self._rows(query, attempt_id)

    def answers(self, attempt_id: int) -> list[Given]:
        rows = self._rows("SELECT * FROM answers WHERE attempt = ? ORDER BY number", attempt_id)
        return [Given(*row)._replace(grade=_grade(row[-1])) for row in rows]

    def add_answer(self, given: Given) -> None:
        self._add("answers", *given[:-1], json.dumps(asdict(given.grade) | {"marks": ()}))

    def _add(self, table: str, *values: object) -> int:
        with self._lock, self._translating_errors():
            query = f"INSERT INTO {table} VALUES ({', '.join('?' * len(values))})"
            return self._db.execute(query, values).lastrowid or 0

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock, self._translating_errors():
            return self._db.execute(query, values).fetchall()

    @contextlib.contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, OverflowError) as error:
            raise StorageError(
                msg(
                    "Cannot use the class file {path}: {cause}.",
                    path=self._path,
                    cause=cause_of(error),
                )
            ) from error


def _hashed(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def _grade(stored: str) -> Grade:
    fields = {k: tuple(v) if isinstance(v, list) else v for k, v in json.loads(stored).items()}
    fields["parts"] = tuple(PartGrade(**part) for part in fields["parts"])
    return Grade(**fields)  # type: ignore[arg-type]
