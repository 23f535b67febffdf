"""The stored rows. A person's edit never overwrites what the recogniser heard."""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from phraseology.listening import Sound
from phraseology.web.desk.database import ConflictError, Database, NotFoundError
from phraseology.web.desk.records import Edit, Row
from phraseology.web.desk.stored_json import (
    dump_edit,
    dump_heard,
    dump_review,
    load_edit,
    load_heard,
    load_review,
)

_UNDO_DEPTH = 1000
_OF_INCIDENT = "recording IN (SELECT id FROM recordings WHERE incident = ?)"


class Step(NamedTuple):
    """What one action did to one row."""

    row: int
    before: Edit
    after: Edit


class Clip(NamedTuple):
    """A transmission that was handed to `adapt`."""

    file: str
    units: list[str]


class RowStore:
    def __init__(self, db: Database) -> None:
        self._db = db

    def of_incident(self, incident: str) -> list[Row]:
        found = self._db.run(
            "SELECT id, recording, heard, review, edit, version, pending, has_sound, line "
            f"FROM transmissions WHERE {_OF_INCIDENT}",
            (incident,),
        )
        return [
            Row(id, recording, load_heard(heard), load_review(review), load_edit(edit), *rest)
            for id, recording, heard, review, edit, *rest in found
        ]

    def add_heard(self, row: Row) -> Row | None:
        """None if a second server on the same data folder has found it already."""
        with self._db.transaction() as db:
            return insert_row(db, row, place=f"{row.heard.channel} {row.heard.start:.2f}")

    def sound(self, row: int) -> Sound:
        (stored,) = self._db.one("SELECT sound FROM sounds WHERE transmission = ?", row)
        return Sound.from_bytes(stored)

    def save_readings(self, rows: Iterable[Row]) -> None:
        """The machine's part of rows that no person has changed meanwhile."""
        values = [
            (dump_heard(row.heard), dump_review(row.review), row.pending, row.id, row.version)
            for row in rows
        ]
        with self._db.transaction() as db:
            db.executemany(
                "UPDATE transmissions SET heard = ?, review = ?, pending = ? "
                "WHERE id = ? AND version = ?",
                values,
            )

    def save_edits(
        self, incident: str, changes: Sequence[tuple[Row, Edit]]
    ) -> tuple[list[Row], int]:
        """Store rows, each with the edit that it had before, all or none. A new one has the ID 0.

        Gives them as they now are, and the number by which to undo it.
        """
        saved, steps = [], []
        with self._db.transaction() as db:
            for row, before in changes:
                saved.append(_update(db, row) if row.id else insert_row(db, row) or row)
                steps.append((saved[-1].id, dump_edit(before), dump_edit(row.edit)))
            query = "INSERT INTO history (incident, steps) VALUES (?, ?)"
            number = db.execute(query, (incident, json.dumps(steps))).lastrowid or 0
            db.execute("DELETE FROM history WHERE id <= ?", (number - _UNDO_DEPTH,))
        return saved, number

    def steps(self, incident: str, number: int) -> list[Step]:
        owner, steps = self._db.one("SELECT incident, steps FROM history WHERE id = ?", number)
        if owner != incident:
            raise NotFoundError
        return [Step(row, load_edit(old), load_edit(new)) for row, old, new in json.loads(steps)]

    def clips(self, incident: str) -> dict[int, Clip]:
        found = self._db.run(
            "SELECT id, file, units FROM clips JOIN transmissions ON id = transmission "
            f"WHERE {_OF_INCIDENT}",
            (incident,),
        )
        return {row: Clip(file, json.loads(units)) for row, file, units in found}

    def set_clip(self, row: int, clip: Clip) -> None:
        query = "INSERT OR REPLACE INTO clips VALUES (?, ?, ?)"
        self._db.run(query, (row, clip.file, json.dumps(clip.units)))

    def drop_clip(self, row: int) -> None:
        self._db.run("DELETE FROM clips WHERE transmission = ?", (row,))

    def uses_clip(self, file: str) -> bool:
        return bool(self._db.run("SELECT 1 FROM clips WHERE file = ?", (file,)))


def insert_row(db: sqlite3.Connection, row: Row, place: str | None = None) -> Row | None:
    parts = dump_heard(row.heard), dump_review(row.review), dump_edit(row.edit)
    added = db.execute(
        "INSERT OR IGNORE INTO transmissions (recording, heard, review, edit, pending, has_sound, "
        "line, place) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (row.recording, *parts, row.pending, row.has_sound, row.line, place),
    )
    if not (added.rowcount and added.lastrowid):
        return None
    if row.heard.sound:
        db.execute(
            "INSERT INTO sounds VALUES (?, ?)", (added.lastrowid, row.heard.sound.to_bytes())
        )
    return replace(row, id=added.lastrowid, heard=replace(row.heard, sound=None))


def _update(db: sqlite3.Connection, row: Row) -> Row:
    changed = db.execute(
        "UPDATE transmissions SET edit = ?, review = ?, pending = ?, version = version + 1 "
        "WHERE id = ? AND version = ?",
        (dump_edit(row.edit), dump_review(row.review), row.pending, row.id, row.version),
    )
    if not changed.rowcount:
        raise ConflictError
    return replace(row, version=row.version + 1)
