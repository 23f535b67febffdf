"""The desk's tables, and the way to them from version 1, which had recordings and no incidents."""

import sqlite3
from collections import defaultdict

from phraseology.web.desk.records import TO_REVIEW, Answer, Edit, Row
from phraseology.web.desk.stored_json import dump_edit, dump_review, load_heard

VERSION = 2

_TABLES = """
CREATE TABLE IF NOT EXISTS registers (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, content BLOB NOT NULL
);
CREATE TABLE incidents (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, added REAL NOT NULL,
    register TEXT REFERENCES registers, edition INTEGER NOT NULL, clock TEXT NOT NULL,
    one_talk_group INTEGER NOT NULL DEFAULT 0, synthetic INTEGER NOT NULL DEFAULT 0,
    starts TEXT NOT NULL DEFAULT '', notes TEXT NOT NULL DEFAULT '', since REAL, until REAL
);
CREATE TABLE recordings (
    id TEXT PRIMARY KEY, incident TEXT NOT NULL REFERENCES incidents ON DELETE CASCADE,
    name TEXT NOT NULL, path TEXT NOT NULL, added REAL NOT NULL, state TEXT NOT NULL,
    seconds REAL NOT NULL, channels INTEGER NOT NULL, problem TEXT NOT NULL,
    is_log INTEGER NOT NULL DEFAULT 0, digest TEXT NOT NULL DEFAULT '',
    recorded_at TEXT NOT NULL DEFAULT '', start REAL NOT NULL DEFAULT 0,
    timed INTEGER NOT NULL DEFAULT 0, talk_group TEXT
);
CREATE INDEX recordings_by_incident ON recordings (incident);
CREATE TABLE transmissions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    recording TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
    heard TEXT NOT NULL, review TEXT NOT NULL, edit TEXT NOT NULL,
    version INTEGER NOT NULL DEFAULT 0, pending INTEGER NOT NULL,
    has_sound INTEGER NOT NULL DEFAULT 0, line INTEGER,
    place TEXT, UNIQUE (recording, place)
);
CREATE TABLE sounds (
    transmission INTEGER PRIMARY KEY REFERENCES transmissions ON DELETE CASCADE, sound BLOB NOT NULL
);
CREATE TABLE clips (
    transmission INTEGER PRIMARY KEY REFERENCES transmissions ON DELETE CASCADE,
    file TEXT NOT NULL, units TEXT NOT NULL
);
CREATE TABLE history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    incident TEXT NOT NULL REFERENCES incidents ON DELETE CASCADE, steps TEXT NOT NULL
)
"""
_TABLES_OF_VERSION_1 = ("clips", "corrections", "transmissions", "recordings")


def bring_up_to_date(db: sqlite3.Connection) -> None:
    """In one transaction, so that a kill leaves the older version whole."""
    db.execute("BEGIN IMMEDIATE")
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if version == 0:
        _create(db)
    elif version == 1:
        _from_version_1(db)


def _create(db: sqlite3.Connection) -> None:
    for statement in _TABLES.split(";"):
        db.execute(statement)
    db.execute(f"PRAGMA user_version = {VERSION}")


def _from_version_1(db: sqlite3.Connection) -> None:
    """Each recording becomes an incident of one, with the same ID."""
    old = {}
    for table in _TABLES_OF_VERSION_1:
        old[table] = db.execute(f"SELECT * FROM {table} ORDER BY 1, 2, 3").fetchall()
        db.execute(f"DROP TABLE {table}")
    _create(db)

    for id, name, added, register, edition, clock, *progress in old["recordings"]:
        db.execute(
            "INSERT INTO incidents (id, name, added, register, edition, clock) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            (id, name, added, register, edition, clock),
        )
        db.execute(
            "INSERT INTO recordings (id, incident, name, path, added, state, seconds, channels, "
            "problem) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (id, id, name, name, added, *progress),
        )

    corrections = defaultdict(list)
    for recording, number, place, call_sign, _ in old["corrections"]:
        corrections[recording, number].append((place, call_sign))
    new_ids = {}
    for recording, number, stored in old["transmissions"]:
        row = Row.of(recording, load_heard(stored))
        said = {one.place: one.said for one in row.review.settled}
        answers = (Answer(at, said.get(at, ""), id) for at, id in corrections[recording, number])
        edit = dump_edit(Edit(answers=tuple(answers)))
        new_ids[recording, number] = db.execute(
            "INSERT INTO transmissions (recording, heard, review, edit, pending) "
            "VALUES (?, ?, ?, ?, ?)",
            (recording, stored, dump_review(row.review), edit, TO_REVIEW),
        ).lastrowid
    for recording, number, file, units in old["clips"]:
        db.execute("INSERT INTO clips VALUES (?, ?, ?)", (new_ids[recording, number], file, units))
