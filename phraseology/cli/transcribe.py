"""phraseology transcribe"""

import argparse
import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from phraseology import __version__
from phraseology.cli import hearing
from phraseology.errors import PhraseologyError
from phraseology.files import stamp
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import FORMATS
from phraseology.listening.batch.jobs import RECORDING_FAULTS, Job, find_recordings, run_jobs
from phraseology.listening.batch.results import ResultFolder, write_text
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.signs.grammar import LEXICON_VARIABLE

# Options that do not change what a result says.
_NEUTRAL = {"audio", "output", "output_dir", "jobs", "redo"}

_Result = tuple[Job, Iterator[str]]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "audio", nargs="+", metavar="AUDIO", help="recordings, folders of them, or - for stdin"
    )
    parser.add_argument("--format", choices=FORMATS, help="default: text, or as -o is named")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("-o", "--output", metavar="FILE", help="write the rows to one file")
    where.add_argument(
        "--output-dir", metavar="DIR", help="write a file for each recording; a second run resumes"
    )
    parser.add_argument("--redo", action="store_true", help="with --output-dir, do not resume")
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="recordings at once; 0 for every core"
    )
    parser.add_argument(
        "--start-time",
        metavar="TIME",
        help="when the recording starts, as '1.3.2026 8:05', "
        "or where the files' names say so, as %%Y%%m%%d_%%H%%M%%S",
    )
    hearing.add_hearing(parser)


def run(args: argparse.Namespace) -> int:
    settings = hearing.settings_from(args)
    recordings = find_recordings(args.audio)
    format_name = _format_name(args, len(recordings))
    header = FORMATS[format_name].header
    jobs = [_job(args, path, format_name, len(recordings)) for path in recordings]
    head = args.head or str(adapted_path())
    other_inputs = list(filter(None, (args.units, head, os.environ.get(LEXICON_VARIABLE))))
    inputs = [*recordings, *other_inputs]

    folder = None
    if args.output_dir:
        options = _fingerprint(args, other_inputs)
        folder = ResultFolder(args.output_dir, recordings, FORMATS[format_name].extension, options)
        jobs = [job for job in jobs if args.redo or job.path == "-" or not folder.is_done(job.path)]
        if done := len(recordings) - len(jobs):
            hearing.warn(f"{done} of {len(recordings)} recordings were already done.")

    faults = _Faults(go_on=recordings != args.audio[:1])
    with (
        contextlib.closing(_ProgressBar(len(jobs))) as bar,
        contextlib.closing(
            run_jobs(jobs, settings, _workers(args.jobs), hearing.warn, bar.within_recording)
        ) as results,
    ):
        if folder:
            for job, rows in bar.counting(results):
                with faults.noted():
                    folder.save(job.path, itertools.chain([header], rows), inputs)
        elif args.output:
            write_text(args.output, _all_rows(header, bar.counting(results), faults), inputs)
        else:
            hearing.print_rows(_all_rows(header, bar.counting(results), faults))
    if faults.count:
        hearing.warn(f"{faults.count} of {len(recordings)} recordings could not be read in full.")
    return 1 if faults.count else 0


def _format_name(args: argparse.Namespace, recordings: int) -> str:
    if args.json and args.format not in (None, "json"):
        raise PhraseologyError(f"Choose either --json or --format {args.format}.")
    name = (args.output or "").lower()
    by_name = [key for key, kind in FORMATS.items() if name.endswith((kind.extension, f".{key}"))]
    chosen: str = "json" if args.json else args.format or (by_name or ["text"])[-1]
    if recordings > 1 and not (args.output_dir or FORMATS[chosen].names_its_file):
        raise PhraseologyError(f"The format {chosen} holds one recording. Add --output-dir DIR.")
    return chosen


def _job(args: argparse.Namespace, path: str, format_name: str, recordings: int) -> Job:
    if recordings > 1 and args.start_time and "%" not in args.start_time:
        raise PhraseologyError(
            "One start time cannot serve several recordings. Give the pattern of the time in "
            "their names instead, such as --start-time %Y%m%d_%H%M%S."
        )
    clock = Clock.parse(args.start_time, Path(path).name) if args.start_time else None
    is_obvious = format_name == "text" and (recordings == 1 or args.output_dir)
    return Job(path, format_name, "" if is_obvious else path, clock)


def _workers(asked: int) -> int:
    if asked < 0:
        raise PhraseologyError("--jobs takes a number from 0 up.")
    cores = min(os.cpu_count() or 1, 60)  # Windows cannot wait for more processes.
    return min(asked or cores, cores)


def _fingerprint(args: argparse.Namespace, files: Iterable[str]) -> str:
    options = {k: v for k, v in vars(args).items() if k not in _NEUTRAL and not callable(v)}
    return ascii([__version__, sorted(options.items()), *map(stamp, files)])


@dataclass
class _Faults:
    """In a batch a bad recording is named and the work goes on. Alone, it is bad input."""

    go_on: bool
    count: int = 0

    @contextlib.contextmanager
    def noted(self) -> Iterator[None]:
        try:
            yield
        except RECORDING_FAULTS as fault:
            if not self.go_on:
                raise
            self.count += 1
            hearing.warn(str(fault))


def _all_rows(header: str, results: Iterable[_Result], faults: _Faults) -> Iterator[str]:
    for job, rows in results:
        with faults.noted():
            row = None
            for row in rows:
                # The header waits for the first row, so that a refused recording prints nothing.
                yield header + row
                header = ""
            if row is None:
                hearing.warn(f"No speech was found in {job.path}.")
    yield header


class _ProgressBar:
    """Shown on a terminal only, and only once the work has taken a moment."""

    def __init__(self, recordings: int) -> None:
        self._finished = 0
        self._bar = tqdm(
            total=recordings,
            bar_format="{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left",
            disable=None,
            leave=False,
            delay=1,
        )

    def close(self) -> None:
        self._bar.close()

    def within_recording(self, done: float, total: float | None) -> None:
        self._bar.update(self._finished + (min(done / total, 1) if total else 0) - self._bar.n)

    def counting(self, results: Iterable[_Result]) -> Iterator[_Result]:
        for result in results:
            yield result
            self._finished += 1
            self.within_recording(0, None)
