"""The deck and the site take minutes to speak, so they are made in the background and kept."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from phraseology import files, voice
from phraseology.errors import StorageError
from phraseology.messages import cause_of, msg
from phraseology.reference import Reference
from phraseology.voice.recorded import recorded_files
from phraseology.voice.takes import own_folder

Kind = Literal["deck", "site"]
NAMES: dict[Kind, str] = {"deck": "call-signs.apkg", "site": "call-signs.zip"}


class _ClosedError(Exception):
    """The app is stopping."""


@dataclass
class Job:
    """`basis` is all that the file depends on. `share` is how much of it has been spoken."""

    basis: tuple[object, ...]
    path: Path
    share: float = 0.0
    made: Future[None] = field(default_factory=Future)

    @property
    def is_ready(self) -> bool:
        return self.made.done() and not self.made.exception()


class Downloads:
    """One file is made at a time, and once, however many in a class ask for it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._jobs: dict[tuple[Kind, str], Job] = {}
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._worker = ThreadPoolExecutor(1)

    def prepare(self, kind: Kind, reference: Reference, lang: str) -> Job:
        """The job for this file, begun if need be. A failure is raised once, and then forgotten."""
        basis = _basis(reference)
        with self._lock:
            job = self._jobs.get((kind, lang))
            if job and job.made.done():
                if error := job.made.exception():
                    del self._jobs[kind, lang]
                    raise error
                if job.basis != basis or not job.path.exists():
                    job = None
            if job is None:
                job = self._jobs[kind, lang] = Job(basis, self._folder / f"{lang}-{NAMES[kind]}")
                job.made = self._worker.submit(self._make, kind, reference, lang, job)
            return job

    def close(self) -> None:
        self._closed.set()
        self._worker.shutdown(cancel_futures=True)

    def _make(self, kind: Kind, reference: Reference, lang: str, job: Job) -> None:
        from phraseology.reference import packing

        def progress(done: int, total: int) -> None:
            if self._closed.is_set():
                raise _ClosedError
            job.share = done / total

        writers: dict[Kind, Callable[..., None]] = {
            "deck": packing.write_deck_alone,
            "site": packing.write_zipped_site,
        }
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with files.replacing(job.path, keep_if_locked=False) as scratch:
                writers[kind](reference, scratch, lang, progress)
        except OSError as error:
            raise StorageError(
                msg("Cannot make the download: {cause}.", cause=cause_of(error))
            ) from error


def _basis(reference: Reference) -> tuple[object, ...]:
    recordings = recorded_files(own_folder(reference.spoken)).values()
    speakers = (speaker.name for speaker in voice.voices(reference.spoken))
    return reference, *speakers, *recordings, *map(files.stamp, recordings)
