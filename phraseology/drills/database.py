"""Opening the SQLite files of progress and of classes."""

import sqlite3
from pathlib import Path
from typing import NamedTuple

from phraseology.errors import StorageError
from phraseology.messages import msg

_PATIENCE_SECONDS = 30


class Layout(NamedTuple):
    """`mark` is the four bytes by which a file is known to be of this kind."""

    mark: bytes
    version: int
    schema: str


def connect(path: Path) -> sqlite3.Connection:
    """Threads may share the connection under a lock. A commit is on the disk when it returns."""
    path.parent.mkdir(parents=True, exist_ok=True)
    return sqlite3.connect(
        path, timeout=_PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
    )


def prepare(db: sqlite3.Connection, path: Path, layout: Layout, not_ours: str) -> None:
    """Lay out a new file. Refuse one of a later version, or of another kind with `not_ours`."""
    # No write-ahead log: it fails on the network drives where offices keep home folders.
    for setting in ("foreign_keys = ON", "synchronous = FULL", "secure_delete = ON"):
        db.execute(f"PRAGMA {setting}")
    application_id = int.from_bytes(layout.mark)
    db.execute("BEGIN IMMEDIATE")
    with db:
        if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            for statement in layout.schema.split(";"):
                db.execute(statement)
            db.execute(f"PRAGMA application_id = {application_id}")
            db.execute(f"PRAGMA user_version = {layout.version}")
    if db.execute("PRAGMA application_id").fetchone()[0] != application_id:
        raise StorageError(not_ours)
    if db.execute("PRAGMA user_version").fetchone()[0] > layout.version:
        raise StorageError(
            msg("{path} was saved by a later version of phraseology. Update to open it.", path=path)
        )
