"""phraseology check"""

import argparse
import contextlib
import functools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from phraseology.cli import hearing, many, options
from phraseology.cli.check_inputs import find_inputs
from phraseology.errors import LimitError, PhraseologyError, StorageError
from phraseology.files import expand_patterns
from phraseology.messages import msg, tr
from phraseology.traffic import Checker, Context, Finding, Register
from phraseology.traffic.log import on_one_clock
from phraseology.traffic.resolving import check_lines

if TYPE_CHECKING:
    from phraseology.listening import Transmission


class _Found(NamedTuple):
    """A finding, and where it is: on a line of `file`, or `offset` seconds into it."""

    finding: Finding
    file: str
    offset: float | None = None
    talk_group: str | None = None
    time: str | None = None

    def to_json(self) -> dict[str, Any]:
        where = {"offset": self.offset, "talk_group": self.talk_group, "time": self.time}
        known = {name: value for name, value in where.items() if value is not None}
        return (
            self.finding.to_json() | {"file": self.file.encode(errors="replace").decode()} | known
        )


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="+",
        metavar="LOG_OR_AUDIO",
        help=msg("logs with a transmission on each line, recordings, or folders of them"),
    )
    many.add_incident(parser)
    hearing.add_recogniser(parser)
    options.add_units(parser)
    options.add_edition(parser)
    options.add_forget_after(parser)
    options.add_context(parser)


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    context = options.context_from(args, register)
    names = expand_patterns(args.file)
    logs, recordings = find_inputs(names, args.units)
    if args.start_time and not args.incident:
        raise PhraseologyError(
            msg("--start-time puts recordings in order, so it needs --incident.")
        )
    is_batch = [*logs, *recordings] != names[:1]
    faults = many.Faults(go_on=is_batch)
    if args.incident and logs and recordings:
        hearing.warn(msg("The logs are checked as one incident, and the recordings as another."))

    found = list(_check_logs(args, logs, register, context, faults))
    if recordings:
        found += _check_recordings(args, recordings, names, register, context, faults)

    if args.json:
        options.print_json({"findings": [one.to_json() for one in found]})
    else:
        lines = (_describe(one, with_file=is_batch) for one in found)
        print(*lines, tr("Findings: {count}", count=len(found)), sep="\n")
    if faults.count:
        total = len(logs) + len(recordings)
        hearing.warn(
            msg(
                "{count} of {total} files could not be read in full.",
                count=faults.count,
                total=total,
            )
        )
    has_breach = any(one.finding.level == "breach" for one in found)
    return 1 if has_breach or faults.count else 0


def _check_logs(
    args: argparse.Namespace,
    paths: list[str],
    register: Register | None,
    context: Context,
    faults: many.Faults,
) -> Iterator[_Found]:
    logs = []
    for path in paths:
        try:
            logs.append(options.read_log_file(path, register))
        except (StorageError, LimitError) as fault:
            faults.note(fault)
    for lines in [on_one_clock(logs)] if args.incident else [log.lines for log in logs]:
        for line, finding in check_lines(
            lines, register, context, edition=args.edition, forget_after=args.forget_after
        ):
            yield _Found(finding, line.source, talk_group=line.group or None)


def _check_recordings(
    args: argparse.Namespace,
    paths: list[str],
    named: list[str],
    register: Register | None,
    context: Context,
    faults: many.Faults,
) -> Iterator[_Found]:
    # Imported late, so that checking a log loads no audio library.
    from phraseology.listening import transcribe
    from phraseology.listening.batch.incident import Incident
    from phraseology.listening.pipeline import Listener
    from phraseology.listening.settings import Settings

    settings = Settings(
        register, context, args.recogniser, args.model, args.head, args.lang,
        forget_after=args.forget_after, fast=args.fast,
    )  # fmt: skip
    review = functools.partial(_review, args, register, context)
    with contextlib.closing(many.ProgressBar(len(paths))) as bar:
        if args.incident:
            timeline = many.timeline_from(args, paths, named)
            listener = Listener(**settings.load(hearing.warn))
            incident = Incident(timeline, listener, hearing.warn, faults.note, bar.overall)
            yield from review(incident.transmissions(), "")
            return
        many.hint_at_incident(paths)
        arguments = settings.load(hearing.warn)
        for path in bar.counting(paths):
            heard = transcribe(path, **arguments, warn=hearing.warn, progress=bar.within_recording)
            with faults.noted():
                yield from review(heard, path)


def _review(
    args: argparse.Namespace,
    register: Register | None,
    context: Context,
    transmissions: Iterable["Transmission"],
    file: str,
) -> Iterator[_Found]:
    checkers: dict[Hashable, Checker] = defaultdict(
        lambda: Checker(register, context, edition=args.edition, forget_after=args.forget_after)
    )
    for heard in transmissions:
        checker = checkers[heard.talk_group, heard.channel or 1]
        # The checker takes a speaker that it is given as certain. A named or inferred one it
        # works out for itself, from the same mentions.
        speaker = heard.speaker if heard.speaker_basis in ("label", "corrected") else None
        time = f"{heard.time:%Y-%m-%d %H:%M:%S}" if heard.time else None
        file_starts = 0 if heard.offset is None else heard.start - heard.offset
        for finding in checker.review(heard.text, heard.mentions, heard.start, speaker=speaker):
            offset = round(finding.mention.start - file_starts, 2)
            yield _Found(finding, heard.file or file, offset, heard.talk_group, time)


def _describe(found: _Found, with_file: bool) -> str:
    finding = found.finding
    if found.offset is None:
        place = tr("line {line}", line=finding.line)
    else:
        minutes, seconds = divmod(round(found.offset, 1), 60)
        place = f"{minutes:.0f}:{seconds:04.1f}"
    if with_file:
        place = f"{options.printable(found.file)}, {place}"
    said = options.printable(finding.mention.text)
    problem = options.with_source(finding.reason)
    if finding.level == "advice":
        problem = tr("Advice: {advice}", advice=problem)
    told = f'{place}: "{said}": {problem}'
    if finding.right_form:
        told += "\n    " + tr("Say: {right_form}", right_form=finding.right_form)
    return told
