"""Many recordings: one after another, or on several cores. A bad one does not stop the rest."""

import dataclasses
import functools
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from phraseology import audio
from phraseology.audio.sources import list_folder, skipped_note
from phraseology.errors import AudioError, LimitError, PhraseologyError
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import render
from phraseology.listening.pipeline import Progress, transcribe
from phraseology.listening.settings import Arguments, Settings
from phraseology.messages import msg

RECORDING_FAULTS = (AudioError, LimitError)
"""What one recording can raise. Any other error would stop the next one too."""


@dataclass(frozen=True)
class Job:
    """One recording, and how its rows are written."""

    path: str
    format_name: str
    label: str
    clock: Clock | None = None


def find_recordings(
    names: Iterable[str], warn: Callable[[str], None] = lambda _: None
) -> list[str]:
    """The named files, and the recordings in and below the named folders, each once."""
    found: dict[str, str] = {}
    for name in names:
        paths = [name]
        if name != "-" and os.path.isdir(name):  # noqa: PTH112 (never raises, unlike Path.is_dir)
            recordings, skipped = list_folder(Path(name))
            if skipped:
                warn(skipped_note(name, skipped))
            if not recordings:
                raise AudioError(msg("There are no recordings in the folder {name}.", name=name))
            paths = [str(path) for path in recordings]
        for path in paths:
            found.setdefault(os.path.realpath(path), path)
    return list(found.values())


def run_jobs(
    jobs: Sequence[Job],
    settings: Settings,
    workers: int,
    warn: Callable[[str], None],
    progress: Progress,
) -> Generator[tuple[Job, Iterator[str]], None, None]:
    """Each job in order with its rows, which end in one of RECORDING_FAULTS if it is bad."""
    if len(jobs) == 1 and os.path.isfile(jobs[0].path):  # noqa: PTH113 (a pipe opens only once)
        # A wrong file should be refused before a model is fetched for it.
        with audio.Recording(jobs[0].path):
            pass
    workers = min(workers, len(jobs))
    if workers > 1 and all(job.path != "-" for job in jobs):
        settings.load(lambda _: None)  # So that a model is fetched once, and not by every worker.
        yield from _in_parallel(jobs, settings, workers, warn)
        return
    load = functools.cache(lambda: settings.load(warn))
    for job in jobs:
        yield job, _rows(job, load, warn, progress)


def _rows(
    job: Job, load: Callable[[], Arguments], warn: Callable[[str], None], progress: Progress | None
) -> Iterator[str]:
    transmissions = transcribe(job.path, **load(), warn=warn, progress=progress)
    yield from render(job.format_name, transmissions, file=job.label, clock=job.clock, header=False)


@dataclass
class _Outcome:
    rows: list[str] = dataclasses.field(default_factory=list)
    warnings: list[str] = dataclasses.field(default_factory=list)
    fault: PhraseologyError | None = None

    def replay(self, warn: Callable[[str], None]) -> Iterator[str]:
        for warning in self.warnings:
            warn(warning)
        yield from self.rows
        if self.fault:
            raise self.fault


def _in_parallel(
    jobs: Sequence[Job], settings: Settings, workers: int, warn: Callable[[str], None]
) -> Iterator[tuple[Job, Iterator[str]]]:
    shared = dataclasses.replace(settings, threads=max((os.cpu_count() or 1) // workers, 1))
    # A forked process would inherit the model runtime's threads in an unusable state.
    context = multiprocessing.get_context("spawn")
    watched, lifeline = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, _Worker.start, (shared, watched))
    try:
        for job, outcome in zip(jobs, pool.map(_Worker.work, jobs), strict=True):
            yield job, outcome.replay(warn)
    except BrokenExecutor as error:
        raise PhraseologyError(
            msg("A worker process was stopped, perhaps for lack of memory. Try fewer --jobs.")
        ) from error
    finally:
        lifeline.close()
        pool.shutdown(cancel_futures=True)


class _Worker:
    """The state of one worker process."""

    settings: Settings
    outcome: _Outcome

    @classmethod
    def start(cls, settings: Settings, lifeline: Any) -> None:
        def end_with_the_batch() -> None:
            """However the main process ends, even by a kill, its end of the pipe closes."""
            try:
                lifeline.poll(None)
            finally:
                os._exit(0)

        cls.settings = settings
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=end_with_the_batch, daemon=True).start()

    @classmethod
    def work(cls, job: Job) -> _Outcome:
        cls.outcome = _Outcome()
        try:
            for row in _rows(job, cls.load, cls.warn, None):
                cls.outcome.rows.append(row)
        except RECORDING_FAULTS as fault:
            cls.outcome.fault = fault
        return cls.outcome

    @classmethod
    @functools.cache
    def load(cls) -> Arguments:
        return cls.settings.load(cls.warn)

    @classmethod
    def warn(cls, text: str) -> None:
        cls.outcome.warnings.append(text)
