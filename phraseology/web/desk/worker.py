"""Transcribes the desk's incidents in the background, one at a time."""

import contextlib
import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from phraseology import audio
from phraseology.errors import PhraseologyError
from phraseology.listening import Recogniser
from phraseology.listening.batch import incident as batch
from phraseology.listening.batch.jobs import RECORDING_FAULTS
from phraseology.listening.pipeline import Listener
from phraseology.messages import cause_of, joined, msg
from phraseology.web.desk import placing
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import UNFINISHED, Entry, shifted
from phraseology.web.desk.store import Store
from phraseology.web.desk.tape import Tape

_SAME_START = 0.05  # seconds

TapeOf = Callable[[Entry], Tape]


class Worker:
    def __init__(self, store: Store, recogniser: Recogniser, tape_of: TapeOf) -> None:
        self._store, self._recogniser, self._tape_of = store, recogniser, tape_of
        self._pool = ThreadPoolExecutor(1, "desk")
        self._jobs: dict[str, tuple[_Job, Future[None]]] = {}

    def start(self, incident: Incident) -> None:
        """Do the incident's files that are waiting."""
        job = _Job(self._store, self._recogniser, self._tape_of, incident.id)
        self._jobs[incident.id] = job, self._pool.submit(job.run, incident)

    def share_done(self, id: str) -> float:
        running = self._jobs.get(id)
        return running[0].share_done if running else 0.0

    def stop(self, id: str) -> None:
        """Returns once nothing more is being written."""
        if running := self._jobs.pop(id, None):
            job, future = running
            job.cancel.set()
            if not future.cancel():
                future.exception()

    def close(self) -> None:
        for id in reversed([*self._jobs]):
            self.stop(id)
        self._pool.shutdown()


class _Job:
    """A job that is cut short keeps its rows, and the next one adds only the rest."""

    def __init__(self, store: Store, recogniser: Recogniser, tape_of: TapeOf, id: str) -> None:
        self._store, self._recogniser, self._tape_of, self._id = store, recogniser, tape_of, id
        self.cancel = threading.Event()
        self.share_done = 0.0
        # The files that have been heard to the end, with any doubt about each.
        self._heard: dict[Entry, str] = {}
        self._damaged: dict[Entry, str] = {}

    def run(self, incident: Incident) -> None:
        try:
            self._read_all()
            if not self.cancel.is_set():
                placing.place(self._store, self._id)
                incident.reload()
                self._listen(incident)
        except PhraseologyError as error:
            self._fail(str(error))
        except OSError as error:
            self._fail(msg("Cannot store the recording: {cause}.", cause=cause_of(error)))
        except Exception:  # A job must never be left looking as if it were still running.
            logging.getLogger(__name__).exception("Transcribing failed")
            self._fail(msg("An unexpected fault. See the server's window."))

    def _unfinished(self) -> list[Entry]:
        return [file for file in self._store.entries(self._id) if file.state in UNFINISHED]

    def _fail(self, problem: str) -> None:
        self._store.set_state(self._unfinished(), "failed", problem)

    def _read_all(self) -> None:
        unread = [file for file in self._unfinished() if not file.seconds]
        self._store.set_state(unread, "reading")
        for number, file in enumerate(unread):
            tape, seconds = self._tape_of(file), 0.0
            try:
                with audio.Recording(tape.upload, name=file.name) as recording:
                    for seconds in tape.decode(recording):
                        share = min(seconds / (recording.duration or float("inf")), 1)
                        self.share_done = (number + share) / len(unread)
                        if self.cancel.is_set():
                            return
                self._store.set_length(file.id, seconds, recording.channels)
            except RECORDING_FAULTS as fault:
                self._store.set_state([file], "failed", str(fault))

    def _listen(self, incident: Incident) -> None:
        files = {file.path: file for file in self._unfinished()}
        if not files:
            return
        self.share_done = 0.0
        self._store.set_state(files.values(), "listening")
        timeline = placing.timeline_of(incident.entry, list(incident.files.values()))
        reached: dict[tuple[str, int | None], float] = {}
        for row in sorted(incident.all_rows(), key=lambda row: row.heard.start):
            reached[row.recording, row.heard.channel] = row.heard.start + _SAME_START

        def progress(done: float, total: float | None) -> None:
            self.share_done = done / (total or 1)

        run = batch.Incident(
            replace(timeline, entries=[one for one in timeline.entries if one.path in files]),
            # Rows show as they are found. What later ones tell of them is added by `settle`.
            Listener(incident.register, recogniser=self._recogniser, look_ahead=0, keep_sound=True),
            warn=lambda _: None,
            on_fault=lambda _: None,
            progress=progress,
            cancel=self.cancel,
            open_recording=lambda path: self._opened(files[path]),
        )
        for heard in run.transmissions():
            file, offset = files[heard.file or ""], heard.offset or 0.0
            if offset > reached.get((file.id, heard.channel), -1):
                own = replace(heard, file=None, offset=None, talk_group=None, time=None)
                incident.add_heard(file.id, shifted(own, offset - heard.start))
            self._finish([one for one in self._heard if one.start + one.seconds < file.start])
        incident.settle(self.cancel.is_set)
        if not self.cancel.is_set():
            self._finish(list(self._heard))
            for file, problem in self._damaged.items():
                self._store.set_state([file], "failed", problem)

    @contextlib.contextmanager
    def _opened(self, file: Entry) -> Iterator[audio.Recording]:
        try:
            with audio.Recording(self._tape_of(file).upload, name=file.name) as recording:
                doubts = [
                    msg("{name}: {doubt}.", name=file.name, doubt=doubt)
                    for doubt in recording.doubts
                ]
                yield recording
        except RECORDING_FAULTS as fault:
            self._damaged[file] = str(fault)
            raise
        if not self.cancel.is_set():
            self._heard[file] = joined(" ", doubts)

    def _finish(self, files: list[Entry]) -> None:
        for file in files:
            self._store.set_state([file], "done", self._heard.pop(file))
            self._tape_of(file).upload.unlink(missing_ok=True)
