"""The desk as the routes see it."""

import contextlib
import functools
import secrets
import shutil
import threading
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from phraseology import audio
from phraseology.errors import StorageError
from phraseology.listening import Recogniser
from phraseology.listening.tuning import labelled
from phraseology.signs import parse
from phraseology.traffic import Register
from phraseology.web.desk.review import Row, review
from phraseology.web.desk.store import Entry, NotFoundError, Store
from phraseology.web.desk.tape import Tape
from phraseology.web.desk.worker import Worker

_UNFINISHED = ("waiting", "reading", "listening")


class Desk:
    """Keeps its files in `home`/desk, and corrected clips for `adapt` in `home`/corrections."""

    def __init__(self, home: Path, recogniser: Recogniser) -> None:
        self._folder, self.labelled_folder = home / "desk", home / "corrections"
        _make(self._folder)
        self.store = Store(self._folder / "desk.sqlite")
        self._worker = Worker(self.store, recogniser, self.register_of)
        self._changing, self._reviewing = threading.Lock(), threading.Lock()
        self._reviewed: tuple[object, list[Row]] = (None, [])
        self._register = functools.lru_cache(maxsize=4)(self._load_register)

    def open(self) -> None:
        """Clear away uploads that were cut off, and go on with the work that was left."""
        self.store.drop_unused_registers()
        entries = {entry.id: entry for entry in reversed(self.store.entries())}
        for upload in self._folder.glob("*/upload"):
            if upload.parent.name not in entries:
                shutil.rmtree(upload.parent, ignore_errors=True)
        for entry in entries.values():
            if entry.state in _UNFINISHED:
                self.resume(entry.id)

    def close(self) -> None:
        self._worker.close()

    @contextlib.contextmanager
    def new_tape(self) -> Iterator[Tape]:
        """A place for an upload, which is removed again if anything goes wrong with it."""
        tape = Tape(self._folder / secrets.token_hex(8))
        _make(tape.folder)
        try:
            yield tape
        except BaseException:
            shutil.rmtree(tape.folder, ignore_errors=True)
            raise

    def add(self, tape: Tape, name: str, register: str | None, edition: int, clock: str) -> str:
        with audio.Recording(tape.upload, name=name):
            self.store.add(tape.folder.name, name, register, edition, clock)
        self.resume(tape.folder.name)
        return tape.folder.name

    def resume(self, id: str) -> None:
        with self._changing:
            if (entry := self.store.entry(id)).state != "done":
                self._worker.start(id, self.tape(entry))

    def cancel(self, id: str) -> None:
        with self._changing:
            self._worker.stop(id)
            if self.store.entry(id).state in _UNFINISHED:
                self.store.set_state(id, "cancelled")

    def delete(self, id: str) -> None:
        with self._changing:
            entry = self.store.entry(id)
            self._worker.stop(id)
            self._hand_over(entry, [])
            self.store.remove(id)
            shutil.rmtree(self.tape(entry).folder, ignore_errors=True)

    def tape(self, entry: Entry) -> Tape:
        return Tape(self._folder / entry.id)

    def register_of(self, entry: Entry) -> Register | None:
        return self._register(entry.register) if entry.register else None

    def describe(self, entry: Entry) -> dict[str, Any]:
        return asdict(entry) | {
            "busy": entry.state in _UNFINISHED,
            "progress": self._worker.share_done(entry.id),
        }

    def rows(self, entry: Entry) -> list[Row]:
        """A long transcript takes seconds to review, so requests that pile up share one review."""
        with self._reviewing:
            corrections = self.store.corrections(entry.id)
            state = (entry.id, self.store.count(entry.id), corrections)
            if state != self._reviewed[0]:
                heard, register = self.store.transmissions(entry.id), self.register_of(entry)
                self._reviewed = state, [*review(heard, corrections, register, entry.edition)]
            return self._reviewed[1]

    def correct(self, entry: Entry, number: int, index: int, call_sign: str | None) -> list[Row]:
        """Settle a mention, or add one before 0 or past the last. None strikes it out."""
        register = self.register_of(entry)
        if call_sign is not None:
            call_sign = (register.parse(call_sign) if register else parse(call_sign)).id
        if not 0 <= number < self.store.count(entry.id):
            raise NotFoundError("The recording has no such transmission.")
        self.store.correct(entry.id, number, index, call_sign)
        with self._changing:
            return self._hand_over(entry, self.rows(entry))

    def uncorrect(self, entry: Entry, number: int, index: int) -> list[Row]:
        self.store.uncorrect(entry.id, number, index)
        with self._changing:
            return self._hand_over(entry, self.rows(entry))

    def _hand_over(self, entry: Entry, rows: list[Row]) -> list[Row]:
        """Keep a labelled clip of each corrected transmission that has no doubt left in it."""
        handed = self.store.clips(entry.id)
        for row in (row for row in rows if row.corrected):
            heard = row.transmission
            units = [mention.id for mention in heard.mentions if mention.id]
            if len(units) == len(heard.mentions) and handed.pop(row.number, ("", None))[1] != units:
                tape = self.tape(entry)
                samples = tape.excerpt(entry.channels, heard.start, heard.end, heard.channel)
                label = labelled.add_clip(self.labelled_folder, samples, units)
                self.store.set_clip(entry.id, row.number, label.file.name, units)
        for number in handed:
            self.store.drop_clip(entry.id, number)
        self._withdraw({file for file, _ in handed.values() if not self.store.uses_clip(file)})
        return rows

    def _withdraw(self, files: set[str]) -> None:
        folder = self.labelled_folder
        if files and (folder / labelled.MANIFEST).exists():
            labels = labelled.read_labels(folder)
            labelled.write_labels(folder, [one for one in labels if one.file.name not in files])
            for file in files:
                (folder / file).unlink(missing_ok=True)

    def _load_register(self, id: str) -> Register:
        return Register.from_bytes(*self.store.register(id), warn=lambda _: None)


def _make(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"Cannot make the folder {folder}: {error.strerror}.") from error
