"""The desk as the routes see it."""

import contextlib
import functools
import hashlib
import secrets
import shutil
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from phraseology import audio
from phraseology.audio import Samples
from phraseology.errors import AudioError
from phraseology.files import read_bytes
from phraseology.listening import Recogniser, Transmission
from phraseology.messages import joined, msg
from phraseology.traffic import Register
from phraseology.traffic.log import MAX_LOG_BYTES
from phraseology.web.desk import logs, placing, splitting
from phraseology.web.desk.clips import Clips
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import UNFINISHED, Entry, IncidentEntry, Row
from phraseology.web.desk.settler import Settler
from phraseology.web.desk.store import Store
from phraseology.web.desk.stored_json import dump_message
from phraseology.web.desk.tape import Tape, make_folder
from phraseology.web.desk.worker import Worker

_KEPT_OPEN = 3  # incidents


class Desk:
    """Keeps its files in `home`/desk, and corrected clips for `adapt` in `home`/corrections."""

    def __init__(self, home: Path, recogniser: Recogniser) -> None:
        self._folder, self.labelled_folder = home / "desk", home / "corrections"
        make_folder(self._folder)
        self.store = Store(self._folder / "desk.sqlite")
        self._clips = Clips(self.store.rows, self.labelled_folder)
        self.worker = Worker(self.store, recogniser, self.tape)
        self.settler = Settler(self.settle)
        self._changing, self._opening = threading.RLock(), threading.Lock()
        self._register = functools.lru_cache(maxsize=4)(self._load_register)
        # There is never more than one of each in memory, whoever still holds it.
        self._open: weakref.WeakValueDictionary[str, Incident] = weakref.WeakValueDictionary()
        self._recent: deque[Incident] = deque(maxlen=_KEPT_OPEN)

    def open(self) -> None:
        """Clear away uploads that were cut off, and go on with the work that was left."""
        self.store.drop_unused_registers()
        files = {file.id: file for file in reversed(self.store.entries())}
        for upload in self._folder.glob("*/upload"):
            if upload.parent.name not in files:
                shutil.rmtree(upload.parent, ignore_errors=True)
        for id in dict.fromkeys(f.incident for f in files.values() if f.state in UNFINISHED):
            self.worker.start(self.incident(id))

    def close(self) -> None:
        self.worker.close()
        self.settler.close()

    def incident(self, id: str) -> Incident:
        with self._opening:
            if (incident := self._open.get(id)) is None:
                entry = self.store.incident(id)
                if not entry.starts:  # One from version 1 has not been given its clock.
                    placing.place(self.store, id)
                incident = self._open[id] = Incident(self.store, id, self.register_of(entry))
            if incident not in self._recent:
                self._recent.append(incident)
            return incident

    def settled(self, id: str) -> Incident:
        """The incident with every edit followed through, however long that takes."""
        incident = self.incident(id)
        self.settle(incident)
        return incident

    def transmissions(self, id: str) -> list[Transmission]:
        """An incident's rows in order of time, with all that a person has done to them."""
        incident = self.settled(id)
        return [incident.transmission(row) for row in incident.shown()]

    def settle(self, incident: Incident, gives_way: Callable[[], bool] = lambda: False) -> None:
        incident.settle(gives_way)
        with self._changing:
            if not gives_way() and self._open.get(incident.id) is incident:
                samples_of = functools.partial(self.samples, incident)
                self._clips.keep_only(incident.id, incident.all_rows(), samples_of)

    def new_incident(self, entry: IncidentEntry) -> str:
        entry = replace(entry, id=entry.id or secrets.token_hex(8), added=time.time())
        self.store.add_incident(entry)
        return entry.id

    @contextlib.contextmanager
    def new_tape(self) -> Iterator[Tape]:
        """A place for an upload, which is removed again if anything goes wrong with it."""
        tape = Tape(self._folder / secrets.token_hex(8))
        make_folder(tape.folder)
        try:
            yield tape
        except BaseException:
            shutil.rmtree(tape.folder, ignore_errors=True)
            raise

    def add(self, tape: Tape, incident: str, path: str, *, is_log: bool = False) -> str:
        """Take an upload into an incident, where it waits for `resume`. Gives the file's ID."""
        with tape.upload.open("rb") as upload:
            digest = hashlib.file_digest(upload, "sha256").hexdigest()
        name = PurePosixPath(path).name
        entry = Entry(tape.folder.name, incident, name, path, time.time(), "cancelled")
        rows: list[Row] = []
        if is_log:
            register = self.register_of(self.store.incident(incident))
            content = read_bytes(tape.upload, MAX_LOG_BYTES)
            rows, starts, notes = logs.read_rows(entry.id, content, name, register)
            entry = replace(entry, is_log=True, state="done", recorded_at=starts)
            problem = dump_message(joined(" ", notes))
            entry = replace(entry, seconds=max(row.heard.end for row in rows), problem=problem)
        else:
            with audio.Recording(tape.upload, name=name) as recording:
                if tag := recording.recorded_at:
                    entry = replace(entry, recorded_at=tag.isoformat())
        with self._changing:
            others = self.store.entries(incident)
            same = next((f for f in others if (f.name, f.digest) == (name, digest)), None)
            if not same:
                self.store.add(replace(entry, digest=digest, path=_free(path, others)), rows)
        if same or is_log:
            shutil.rmtree(tape.folder, ignore_errors=True)
        return (same or entry).id

    def resume(self, id: str) -> None:
        """Put the incident's files on its clock, and transcribe those that are not done."""
        with self._rearranging(id) as incident:
            unfinished = [file for file in self.store.entries(id) if file.state != "done"]
            self.store.set_state(unfinished, "waiting")
        self.settler.ask(incident)

    def cancel(self, id: str) -> None:
        with self._changing:
            self.worker.stop(id)
            unfinished = [file for file in self.store.entries(id) if file.state in UNFINISHED]
            self.store.set_state(unfinished, "cancelled")

    def change(self, id: str, **fields: object) -> None:
        if fields.keys() & {"clock", "one_talk_group"}:
            with self._rearranging(id):
                self.store.change_incident(id, **fields)
        elif fields:
            self.store.change_incident(id, **fields)
            self.incident(id).reload()

    def split(self, id: str, at: float, name: str) -> str:
        """Move all that comes after `at` seconds to a new incident, and give that one's ID."""
        with self._rearranging(id) as incident, incident.lock:
            incident.reload()
            new = splitting.split(self.store, incident, at, name, self._folder)
            placing.place(self.store, new)
        self.resume(new)
        return new

    def delete(self, id: str) -> None:
        with self._changing:
            self.worker.stop(id)
            files = self.store.entries(self.store.incident(id).id)
            self._clips.keep_only(id, [], lambda _: audio.silence(0))
            self.store.remove_incident(id)
            with self._opening:
                if (incident := self._open.pop(id, None)) and incident in self._recent:
                    self._recent.remove(incident)
            for file in files:
                shutil.rmtree(self.tape(file).folder, ignore_errors=True)

    def delete_file(self, file: Entry) -> None:
        if len(self.store.entries(file.incident)) == 1:
            return self.delete(file.incident)
        with self._rearranging(file.incident) as incident:
            others = [row for row in incident.all_rows() if row.recording != file.id]
            self._clips.keep_only(incident.id, others, functools.partial(self.samples, incident))
            self.store.remove(file)
            shutil.rmtree(self.tape(file).folder, ignore_errors=True)
        return None

    def tape(self, file: Entry) -> Tape:
        return Tape(self._folder / file.id)

    def samples(self, incident: Incident, row: Row) -> Samples:
        file, heard = incident.files[row.recording], row.heard
        if file.is_log:
            raise AudioError(msg("A line of a log has no sound."))
        return self.tape(file).excerpt(file.channels, heard.start, heard.end, heard.channel)

    def register_of(self, entry: IncidentEntry) -> Register | None:
        return self._register(entry.register) if entry.register else None

    @contextlib.contextmanager
    def _rearranging(self, id: str) -> Iterator[Incident]:
        """Hold the work on an incident while its files change, and then go on with it."""
        with self._changing:
            incident = self.incident(id)
            self.worker.stop(id)
            try:
                yield incident
                placing.place(self.store, id)
            finally:
                incident.reload()
                if any(file.state in UNFINISHED for file in incident.files.values()):
                    self.worker.start(incident)

    def _load_register(self, id: str) -> Register:
        return Register.from_bytes(*self.store.register(id), warn=lambda _: None)


def _free(path: str, others: list[Entry]) -> str:
    taken, wanted = {file.path for file in others}, PurePosixPath(path)
    number = 1
    while path in taken:
        number += 1
        path = str(wanted.with_name(f"{wanted.stem} ({number}){wanted.suffix}"))
    return path
