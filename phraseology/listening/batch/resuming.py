"""What the models made of each clip of an incident, kept on disk so that a stopped run can resume.

A later transmission depends on all the earlier ones. So a resumed run follows the incident from its
start again, and is spared only the models' work. It cannot differ from an unbroken run.
"""

import contextlib
import dataclasses
import hashlib
import json
import sqlite3
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from phraseology.audio import Samples
from phraseology.errors import StorageError
from phraseology.listening.recognisers.base import Hypothesis, Recogniser, Word
from phraseology.listening.recognisers.letters import Letters, letters_of
from phraseology.listening.settings import Arguments
from phraseology.messages import cause_of, msg
from phraseology.signs import Grammar

VERSION = 1


class Journal:
    """Answers by the sound that they are for. `options` is all else that they depend on."""

    def __init__(self, database: sqlite3.Connection, options: str) -> None:
        self._database, self._options = database, options.encode()

    def around(self, arguments: Arguments) -> Arguments:
        """The same arguments, with models that look here first."""
        wrapped = arguments.copy()
        wrapped["recogniser"] = _Journalled(arguments["recogniser"], self)
        if full_text := arguments["full_text"]:

            def remembered(samples: Samples) -> str:
                return self.answer("text", samples, lambda: full_text(samples).encode()).decode()

            wrapped["full_text"] = remembered
        return wrapped

    def answer(self, question: str, samples: Samples, work: Callable[[], bytes]) -> bytes:
        key = hashlib.sha256(self._options + question.encode() + samples.tobytes()).digest()
        kept = self._database.execute("SELECT answer FROM heard WHERE key = ?", [key]).fetchone()
        if kept:
            with contextlib.suppress(zlib.error):  # Its checksum shows damage.
                return zlib.decompress(kept[0])
        answer = work()
        self._database.execute("REPLACE INTO heard VALUES (?, ?)", [key, zlib.compress(answer, 1)])
        return answer


class _Journalled:
    def __init__(self, recogniser: Recogniser, journal: Journal) -> None:
        self._recogniser, self._journal = recogniser, journal

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        def work() -> bytes:
            hypotheses = self._recogniser.recognise(samples, grammar)
            return json.dumps([dataclasses.astuple(one) for one in hypotheses]).encode()

        kept = json.loads(self._journal.answer("wordings", samples, work))
        return [Hypothesis(tuple(Word(*word) for word in words), score) for words, score in kept]

    def letters(self, samples: Samples) -> Letters | None:
        def work() -> bytes:
            letters = letters_of(self._recogniser, samples)
            return letters.to_bytes() if letters else b""

        kept = self._journal.answer("letters", samples, work)
        return Letters.from_bytes(kept) if kept else None


def journal_path(output: Path) -> Path:
    return output.parent / f".{output.name}.resume"


@contextlib.contextmanager
def heard_before(
    output: Path, options: str, warn: Callable[[str], None], *, redo: bool, keep: bool
) -> Iterator[Journal]:
    """The journal beside `output`. It goes when the work is done, unless it is to be kept."""
    path = journal_path(output)
    try:
        if redo:
            path.unlink(missing_ok=True)
        with contextlib.closing(_open_or_replace(path)) as database:
            if _count(database):
                warn(msg("Resuming: what was heard in an earlier run is not heard again."))
            is_needed = True
            try:
                yield Journal(database, options)
                is_needed = keep
            finally:
                if not (is_needed and _count(database)):
                    database.close()
                    path.unlink(missing_ok=True)
    except sqlite3.Error as error:
        raise StorageError(
            msg(
                "Cannot write {output}: {cause}. Check that its folder exists and has room. "
                "If it does, add --redo.",
                output=output,
                cause=cause_of(error),
            )
        ) from error


def _open_or_replace(path: Path) -> sqlite3.Connection:
    try:
        return _open(path)
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError:
        path.unlink()  # A power cut damaged it. It holds nothing that cannot be heard again.
        return _open(path)


def _open(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(path, isolation_level=None)
    try:
        if database.execute("PRAGMA user_version").fetchone()[0] > VERSION:
            raise StorageError(
                msg("{path} was written by a later version. Update phraseology.", path=path)
            )
        # A kill loses nothing even so, and waiting for the disk would take longer than the model.
        database.execute("PRAGMA synchronous = OFF")
        database.execute("CREATE TABLE IF NOT EXISTS heard (key BLOB PRIMARY KEY, answer BLOB)")
        database.execute(f"PRAGMA user_version = {VERSION}")
    except BaseException:
        database.close()
        raise
    return database


def _count(database: sqlite3.Connection) -> int:
    return int(database.execute("SELECT count(*) FROM heard").fetchone()[0])
