"""Every learner's answers and schedule, in one SQLite file."""

import contextlib
import sqlite3
import threading
import time
import unicodedata
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path

from fsrs import Card

from phraseology.drills import database, schedule
from phraseology.drills.grade import Mark
from phraseology.drills.levels import climb, level_at
from phraseology.drills.statistics import Answer, Statistics, summarise, to_csv
from phraseology.errors import LimitError, PhraseologyError, StorageError
from phraseology.files import StrPath, data_folder
from phraseology.messages import msg

SCHEMA_VERSION = 1
MAX_NAME_LENGTH = 80
IN_MEMORY = ":memory:"

_SCHEMA = """
CREATE TABLE learners (
    id INTEGER PRIMARY KEY, folded TEXT NOT NULL UNIQUE, name TEXT NOT NULL,
    rung INTEGER NOT NULL DEFAULT 0);
CREATE TABLE cards (
    learner INTEGER NOT NULL REFERENCES learners ON DELETE CASCADE,
    drill TEXT NOT NULL, unit TEXT NOT NULL, due REAL NOT NULL, card TEXT NOT NULL,
    PRIMARY KEY (learner, drill, unit));
CREATE TABLE answers (
    id INTEGER PRIMARY KEY, learner INTEGER NOT NULL REFERENCES learners ON DELETE CASCADE,
    at REAL NOT NULL, drill TEXT NOT NULL, sign TEXT NOT NULL, expected TEXT NOT NULL,
    said TEXT NOT NULL, is_right INTEGER NOT NULL, seconds REAL NOT NULL, replays INTEGER NOT NULL,
    aloud INTEGER NOT NULL, level INTEGER NOT NULL, seed TEXT, round TEXT NOT NULL);
CREATE INDEX answers_by_learner ON answers (learner, at);
CREATE TABLE marks (
    learner INTEGER NOT NULL REFERENCES learners ON DELETE CASCADE,
    at REAL NOT NULL, kind TEXT NOT NULL, key TEXT NOT NULL, is_right INTEGER NOT NULL);
CREATE INDEX marks_by_learner ON marks (learner, at)
"""
_ANSWER_COLUMNS = ", ".join(Answer._fields[1:])
_THE_LEARNER = "(SELECT id FROM learners WHERE folded = ?)"
_MARKS_THAT_COUNT = 2000  # the latest, so that a weakness that is overcome fades


def learner_name(name: str) -> str:
    """
    >>> learner_name("  Kurssi 3 /  oppija 7 ")
    'Kurssi 3 / oppija 7'
    """
    if len(name) > MAX_NAME_LENGTH:
        raise LimitError(
            msg("A learner's name has at most {limit} characters.", limit=MAX_NAME_LENGTH)
        )
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not name.isprintable():
        raise PhraseologyError(msg("A learner's name may hold only characters that can be shown."))
    return name


def _folded(name: str) -> str:
    return learner_name(name).casefold()


class Progress:
    """The store. Threads may share one, and several programs may open the same file.

    Names that differ only in case or spacing are one learner.
    """

    def __init__(self, path: StrPath | None = None) -> None:
        self.path = Path(path or data_folder() / "progress.sqlite")
        self._lock = threading.Lock()
        with self._translating_errors():
            self._db = database.connect(self.path)
            self.close = weakref.finalize(self, self._db.close)
            layout = database.Layout(b"PHRp", SCHEMA_VERSION, _SCHEMA)
            not_ours = msg("{path} is not a progress file of phraseology.", path=self.path)
            database.prepare(self._db, self.path, layout, not_ours)

    def record(
        self, answer: Answer, marks: Iterable[Mark], unit: str | None, rivals: Iterable[str] = ()
    ) -> None:
        """Keep an answer, reschedule its `unit` and bring the `rivals` forward: all or nothing."""
        name, folded = learner_name(answer.learner), _folded(answer.learner)
        with self._transaction("IMMEDIATE") as db:
            db.execute(
                "INSERT OR IGNORE INTO learners (folded, name) VALUES (?, ?)", (folded, name)
            )
            query = "SELECT id, rung FROM learners WHERE folded = ?"
            learner, rung = db.execute(query, (folded,)).fetchone()
            db.execute(
                f"INSERT INTO answers (learner, {_ANSWER_COLUMNS}) "
                f"VALUES ({', '.join('?' * len(answer))})",
                (learner, *answer[1:]),
            )
            rows = [(learner, answer.at, *mark) for mark in marks]
            db.executemany("INSERT INTO marks VALUES (?, ?, ?, ?, ?)", rows)
            if answer.drill == "hear" and answer.seed is None:
                rung = climb(rung, answer.is_right, answer.replays)
                db.execute("UPDATE learners SET rung = ? WHERE id = ?", (rung, learner))
            if unit:
                result = (answer.is_right, answer.seconds, answer.replays, answer.at)
                place = (learner, answer.drill, unit)
                self._keep_card(place, schedule.reviewed(self._card(place), *result))
            for rival in rivals:
                place = (learner, answer.drill, rival)
                self._keep_card(place, schedule.brought_forward(self._card(place), answer.at))

    def due(self, learner: str, drill: str) -> dict[str, float]:
        """When each unit that the learner has met in a drill should be asked again."""
        query = f"SELECT unit, due FROM cards WHERE learner = {_THE_LEARNER} AND drill = ?"
        with self._transaction() as db:
            return dict(db.execute(query, (_folded(learner), drill)))

    def level(self, learner: str) -> int:
        with self._transaction() as db:
            row = db.execute("SELECT rung FROM learners WHERE folded = ?", (_folded(learner),))
            return level_at((row.fetchone() or [0])[0]).number

    def learners(self) -> list[str]:
        with self._transaction() as db:
            return [name for (name,) in db.execute("SELECT name FROM learners ORDER BY folded")]

    def answers(self, learner: str | None = None) -> list[Answer]:
        """One learner's answers or everyone's, oldest first."""
        query = f"SELECT name, {_ANSWER_COLUMNS} FROM answers JOIN learners l ON l.id = learner"
        whose = () if learner is None else (_folded(learner),)
        with self._transaction() as db:
            query += f"{' WHERE folded = ?' if whose else ''} ORDER BY at, answers.id"
            return [Answer(*row) for row in db.execute(query, whose)]

    def statistics(self, learner: str, lang: str = "fi", at: float | None = None) -> Statistics:
        folded, now = _folded(learner), time.time() if at is None else at
        with self._transaction() as db:
            query = f"SELECT kind, key, is_right FROM marks WHERE learner = {_THE_LEARNER}"
            rows = db.execute(f"{query} ORDER BY at DESC LIMIT {_MARKS_THAT_COUNT}", (folded,))
            marks = [Mark(*row) for row in rows]
            query = f"SELECT count(*) FROM cards WHERE learner = {_THE_LEARNER} AND due <= ?"
            (due,) = db.execute(query, (folded, now)).fetchone()
        standing = (learner_name(learner), self.level(learner), due)
        return summarise(*standing, self.answers(learner), marks, lang)

    def export_csv(self, learner: str | None = None, lang: str = "fi") -> bytes:
        """Every answer as a row, in the form that Finnish Excel opens as it is."""
        return to_csv(self.answers(learner), lang)

    def forget(self, learner: str) -> bool:
        """Erase a learner and all their answers. False if there was none."""
        with self._transaction("IMMEDIATE") as db:
            query = "DELETE FROM learners WHERE folded = ?"
            return db.execute(query, (_folded(learner),)).rowcount > 0

    def _card(self, place: tuple[int, str, str]) -> Card | None:
        query = "SELECT card FROM cards WHERE learner = ? AND drill = ? AND unit = ?"
        row = self._db.execute(query, place).fetchone()
        return Card.from_json(row[0]) if row else None

    def _keep_card(self, place: tuple[int, str, str], card: Card) -> None:
        row = (*place, card.due.timestamp(), card.to_json())
        self._db.execute("INSERT OR REPLACE INTO cards VALUES (?, ?, ?, ?, ?)", row)

    @contextlib.contextmanager
    def _transaction(self, kind: str = "DEFERRED") -> Iterator[sqlite3.Connection]:
        with self._lock, self._translating_errors():
            self._db.execute(f"BEGIN {kind}")
            with self._db:
                yield self._db

    @contextlib.contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            cause = getattr(error, "strerror", None) or error
            raise StorageError(
                msg("Cannot use the progress file {path}: {cause}.", path=self.path, cause=cause)
            ) from error
