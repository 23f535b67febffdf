"""phraseology transcribe"""

import argparse
import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from phraseology import __version__
from phraseology.cli import hearing, many
from phraseology.errors import PhraseologyError, StorageError
from phraseology.files import stamp
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import FORMATS, render
from phraseology.listening.batch.incident import Incident
from phraseology.listening.batch.jobs import Job, find_recordings, run_jobs
from phraseology.listening.batch.results import ResultFolder, write_text, write_when_whole
from phraseology.listening.batch.resuming import heard_before
from phraseology.listening.pipeline import Listener
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.listening.settings import Settings
from phraseology.messages import cause_of, msg
from phraseology.signs.grammar import LEXICON_VARIABLE

# Options that do not change what a result says.
_NEUTRAL = {"audio", "output", "output_dir", "jobs", "redo", "incident", "one_talk_group"}

_Result = tuple[Job, Iterator[str]]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "audio", nargs="+", metavar="AUDIO", help=msg("recordings, folders of them, or - for stdin")
    )
    parser.add_argument("--format", choices=FORMATS, help=msg("default: text, or as -o is named"))
    where = parser.add_mutually_exclusive_group()
    where.add_argument("-o", "--output", metavar="FILE", help=msg("write the rows to one file"))
    where.add_argument(
        "--output-dir",
        metavar="DIR",
        help=msg("write a file for each recording; a second run resumes"),
    )
    parser.add_argument("--redo", action="store_true", help=msg("start afresh, and do not resume"))
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help=msg("recordings at once; 0 for every core")
    )
    many.add_incident(parser)
    hearing.add_hearing(parser)


def run(args: argparse.Namespace) -> int:
    settings = hearing.settings_from(args)
    recordings = find_recordings(args.audio, hearing.warn)
    format_name = _format_name(args, len(recordings))
    faults = many.Faults(go_on=recordings != args.audio[:1])
    if args.incident:
        _as_one_incident(args, settings, recordings, format_name, faults)
    else:
        _each_by_itself(args, settings, recordings, format_name, faults)
    if faults.count:
        hearing.warn(
            msg(
                "{count} of {total} recordings could not be read in full.",
                count=faults.count,
                total=len(recordings),
            )
        )
    return 1 if faults.count else 0


def _each_by_itself(
    args: argparse.Namespace,
    settings: Settings,
    recordings: list[str],
    format_name: str,
    faults: many.Faults,
) -> None:
    header = FORMATS[format_name].header
    jobs = [_job(args, path, format_name, len(recordings)) for path in recordings]
    inputs = [*recordings, *_other_inputs(args)]
    many.hint_at_incident(recordings)

    folder = None
    if args.output_dir:
        options = _fingerprint(args)
        folder = ResultFolder(args.output_dir, recordings, FORMATS[format_name].extension, options)
        jobs = [job for job in jobs if args.redo or job.path == "-" or not folder.is_done(job.path)]
        if done := len(recordings) - len(jobs):
            hearing.warn(
                msg(
                    "{done} of {total} recordings were already done.",
                    done=done,
                    total=len(recordings),
                )
            )

    with (
        contextlib.closing(many.ProgressBar(len(jobs))) as bar,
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


def _as_one_incident(
    args: argparse.Namespace,
    settings: Settings,
    recordings: list[str],
    format_name: str,
    faults: many.Faults,
) -> None:
    if _workers(args.jobs) > 1:
        hearing.warn(msg("An incident is heard in order of time, so --jobs has no effect."))
    timeline = many.timeline_from(args, recordings, args.audio)
    target = _incident_file(args, format_name)
    inputs = [*recordings, *_other_inputs(args)]
    arguments = settings.load(hearing.warn)
    with contextlib.ExitStack() as stack:
        if target:
            # A folder of results is one to come back to, when the logger has added to its own.
            journal = heard_before(
                target, _fingerprint(args), hearing.warn, redo=args.redo, keep=bool(args.output_dir)
            )
            arguments = stack.enter_context(journal).around(arguments)
        bar = stack.enter_context(contextlib.closing(many.ProgressBar(len(recordings))))
        incident = Incident(timeline, Listener(**arguments), hearing.warn, faults.note, bar.overall)
        # A time with a date comes with each transmission.
        clock = timeline.clock if timeline.clock and not timeline.clock.has_date else None
        rows = render(format_name, incident.transmissions(), clock=clock, header=False)
        pieces = _under_header(FORMATS[format_name].header, rows)
        if target:
            write_when_whole(target, pieces, inputs)
        else:
            hearing.print_rows(pieces)


def _incident_file(args: argparse.Namespace, format_name: str) -> Path | None:
    if not args.output_dir:
        return Path(args.output) if args.output else None
    try:
        Path(args.output_dir).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(
            msg(
                "Cannot use the folder {folder}: {cause}.",
                folder=args.output_dir,
                cause=cause_of(error),
            )
        ) from error
    return Path(args.output_dir, "incident" + FORMATS[format_name].extension)


def _under_header(header: str, rows: Iterator[str]) -> Iterator[str]:
    first = next(rows, "")
    if not first:
        hearing.warn(msg("No speech was found in the recordings."))
    yield header + first
    yield from rows


def _format_name(args: argparse.Namespace, recordings: int) -> str:
    if args.json and args.format not in (None, "json"):
        raise PhraseologyError(
            msg("Choose either --json or --format {format}.", format=args.format)
        )
    name = (args.output or "").lower()
    by_name = [key for key, kind in FORMATS.items() if name.endswith((kind.extension, f".{key}"))]
    chosen: str = "json" if args.json else args.format or (by_name or ["text"])[-1]
    holds_many = args.incident or args.output_dir or FORMATS[chosen].names_its_file
    if recordings > 1 and not holds_many:
        raise PhraseologyError(
            msg(
                "The format {chosen} holds one recording. Add --output-dir DIR, or --incident.",
                chosen=chosen,
            )
        )
    return chosen


def _job(args: argparse.Namespace, path: str, format_name: str, recordings: int) -> Job:
    if recordings > 1 and args.start_time and "%" not in args.start_time:
        raise PhraseologyError(
            msg(
                "One start time cannot serve several recordings. Give the pattern of the "
                "time in their names instead, such as --start-time %Y%m%d_%H%M%S."
            )
        )
    clock = Clock.parse(args.start_time, Path(path).name) if args.start_time else None
    is_obvious = format_name == "text" and (recordings == 1 or args.output_dir)
    return Job(path, format_name, "" if is_obvious else path, clock)


def _workers(asked: int) -> int:
    if asked < 0:
        raise PhraseologyError(msg("--jobs takes a number from 0 up."))
    cores = min(os.cpu_count() or 1, 60)  # Windows cannot wait for more processes.
    return min(asked or cores, cores)


def _other_inputs(args: argparse.Namespace) -> list[str]:
    head = args.head or str(adapted_path())
    return list(filter(None, (args.units, head, os.environ.get(LEXICON_VARIABLE))))


def _fingerprint(args: argparse.Namespace) -> str:
    options = {k: v for k, v in vars(args).items() if k not in _NEUTRAL and not callable(v)}
    return ascii([__version__, sorted(options.items()), *map(stamp, _other_inputs(args))])


def _all_rows(header: str, results: Iterable[_Result], faults: many.Faults) -> Iterator[str]:
    for job, rows in results:
        with faults.noted():
            row = None
            for row in rows:
                # The header waits for the first row, so that a refused recording prints nothing.
                yield header + row
                header = ""
            if row is None:
                hearing.warn(msg("No speech was found in {path}.", path=job.path))
    yield header
