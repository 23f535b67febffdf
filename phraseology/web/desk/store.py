"""The stored registers, incidents and files."""

import hashlib
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from pathlib import Path

from phraseology.web.desk.database import Database, NotFoundError
from phraseology.web.desk.records import TO_REVIEW, Entry, IncidentEntry, Row, State
from phraseology.web.desk.row_store import RowStore, insert_row
from phraseology.web.desk.schema import VERSION
from phraseology.web.desk.stored_json import dump_message

__all__ = ["VERSION", "NotFoundError", "Store"]


class Store:
    def __init__(self, path: Path) -> None:
        self._db = Database(path)
        self.rows = RowStore(self._db)

    def add_register(self, name: str, content: bytes) -> str:
        id = hashlib.sha256(content).hexdigest()[:16]
        self._db.run(
            "INSERT INTO registers VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET name = excluded.name",
            (id, name, content),
        )
        return id

    def register(self, id: str) -> tuple[bytes, str]:
        content, name = self._db.one("SELECT content, name FROM registers WHERE id = ?", id)
        return content, name

    def registers(self) -> dict[str, str]:
        return dict(self._db.run("SELECT id, name FROM registers ORDER BY name"))

    def drop_unused_registers(self) -> None:
        used = "SELECT register FROM incidents WHERE register IS NOT NULL"
        self._db.run(f"DELETE FROM registers WHERE id NOT IN ({used})")

    def add_incident(self, incident: IncidentEntry) -> None:
        with self._db.transaction() as db:
            _insert(db, "incidents", incident)

    def incident(self, id: str) -> IncidentEntry:
        return IncidentEntry(*self._db.one("SELECT * FROM incidents WHERE id = ?", id))

    def incidents(self) -> list[IncidentEntry]:
        found = self._db.run("SELECT * FROM incidents ORDER BY added DESC")
        return [IncidentEntry(*row) for row in found]

    def change_incident(self, id: str, **fields: object) -> None:
        with self._db.transaction() as db:
            _update(db, "incidents", id, fields)

    def place(self, id: str, fields: Mapping[str, object], moved: Sequence[Entry]) -> None:
        """Store an incident's clock, with the files whose place on it has changed."""
        with self._db.transaction() as db:
            _update(db, "incidents", id, fields)
            for entry in moved:
                place = {"start": entry.start, "timed": entry.timed, "talk_group": entry.talk_group}
                _update(db, "recordings", entry.id, place)
                _to_review(db, entry.id)

    def split(
        self,
        old: str,
        new: IncidentEntry,
        whole: Iterable[Entry],
        shared: Iterable[tuple[Entry, list[int]]],
    ) -> None:
        """Move `whole` files to a new incident, and rows of `shared` ones to their copies in it."""
        with self._db.transaction() as db:
            _insert(db, "incidents", new)
            for entry in whole:
                _update(db, "recordings", entry.id, {"incident": new.id})
                _to_review(db, entry.id)
            for copy, row_ids in shared:
                _insert(db, "recordings", copy)
                for row_id in row_ids:
                    _update(db, "transmissions", row_id, {"recording": copy.id})
                _to_review(db, copy.id)
            db.execute("DELETE FROM history WHERE incident = ?", (old,))

    def remove_incident(self, id: str) -> None:
        self._db.run("DELETE FROM incidents WHERE id = ?", (id,))

    def add(self, entry: Entry, rows: Iterable[Row] = ()) -> None:
        with self._db.transaction() as db:
            _insert(db, "recordings", entry)
            for row in rows:
                insert_row(db, row)

    def entry(self, id: str) -> Entry:
        return Entry(*self._db.one("SELECT * FROM recordings WHERE id = ?", id))

    def entries(self, incident: str | None = None) -> list[Entry]:
        """The files of one incident or of all, the latest first."""
        chosen, values = ("WHERE incident = ?", [incident]) if incident else ("", [])
        found = self._db.run(f"SELECT * FROM recordings {chosen} ORDER BY added DESC", values)
        return [Entry(*row) for row in found]

    def set_state(self, entries: Iterable[Entry], state: State, problem: str = "") -> None:
        fields = {"state": state, "problem": dump_message(problem)}
        with self._db.transaction() as db:
            for entry in entries:
                _update(db, "recordings", entry.id, fields)

    def set_length(self, id: str, seconds: float, channels: int) -> None:
        with self._db.transaction() as db:
            _update(db, "recordings", id, {"seconds": seconds, "channels": channels})

    def remove(self, entry: Entry) -> None:
        with self._db.transaction() as db:
            db.execute("DELETE FROM recordings WHERE id = ?", (entry.id,))
            db.execute("DELETE FROM history WHERE incident = ?", (entry.incident,))
            others = db.execute("SELECT id FROM recordings WHERE incident = ?", (entry.incident,))
            for (other,) in others.fetchall():
                _to_review(db, other)


def _insert(db: sqlite3.Connection, table: str, record: Entry | IncidentEntry) -> None:
    values = astuple(record)
    db.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(values))})", values)


def _update(db: sqlite3.Connection, table: str, id: str | int, to: Mapping[str, object]) -> None:
    columns = ", ".join(f"{column} = ?" for column in to)
    db.execute(f"UPDATE {table} SET {columns} WHERE id = ?", (*to.values(), id))


def _to_review(db: sqlite3.Connection, recording: str) -> None:
    query = "UPDATE transmissions SET pending = max(pending, ?) WHERE recording = ?"
    db.execute(query, (TO_REVIEW, recording))
