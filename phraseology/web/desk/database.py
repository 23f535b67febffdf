"""The desk's SQLite file. It is safe to use from any thread, and a change is on disk at once."""

import contextlib
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from phraseology.errors import PhraseologyError, StorageError
from phraseology.messages import msg
from phraseology.web.desk import schema


class NotFoundError(PhraseologyError):
    """Something that is not on the desk, or no longer is."""

    def __init__(self, message: str = "") -> None:
        super().__init__(message or msg("That is not on the desk. It may have been deleted."))


class ConflictError(PhraseologyError):
    """An edit that was made on an older state of its row."""

    def __init__(self) -> None:
        super().__init__(msg("The transmission has been changed elsewhere, so this was not saved."))


class Database:
    def __init__(self, path: Path) -> None:
        self._path = path
        with self.transaction() as db:
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version > schema.VERSION:
                raise StorageError(
                    msg("{path} was stored by a later version. Update phraseology.", path=path)
                )
            if version < schema.VERSION:
                schema.bring_up_to_date(db)

    def one(self, query: str, id: str | int) -> Any:
        for row in self.run(query, (id,)):
            return row
        raise NotFoundError

    def run(self, query: str, values: Sequence[object] = ()) -> list[Any]:
        with self.transaction() as db:
            return db.execute(query, values).fetchall()

    @contextlib.contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with contextlib.closing(sqlite3.connect(self._path, timeout=30)) as db, db:
                db.execute("PRAGMA foreign_keys = ON")
                db.execute("PRAGMA secure_delete = ON")
                yield db
        except sqlite3.Error as error:
            raise StorageError(
                msg("Cannot use {path}: {error}.", path=self._path, error=error)
            ) from error
