"""phraseology report"""

import argparse
import contextlib
import os
import shutil
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from phraseology import files
from phraseology.cli import hearing, many, options
from phraseology.cli.check_inputs import Inputs, find_inputs
from phraseology.errors import AudioError, LimitError, PhraseologyError, StorageError
from phraseology.messages import cause_of, msg, tr
from phraseology.signs.lexicon import LANGUAGES

if TYPE_CHECKING:
    from phraseology.report import Report
    from phraseology.web.desk import Desk

_FORMATS = {".html": "html", ".htm": "html", ".docx": "docx", ".xlsx": "xlsx"}
_POLL_SECONDS = 0.1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="+", metavar="INPUT", help=msg("recordings, logs, or folders of them")
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        required=True,
        help=msg("the report, whose name ends in .html, .docx or .xlsx"),
    )
    parser.add_argument("--title", help=msg("the title (default: the first input's name)"))
    parser.add_argument(
        "--lang", choices=LANGUAGES, default="fi", help=msg("the report's language (default fi)")
    )
    parser.add_argument("--sound", action="store_true", help=msg("put the sound in an HTML report"))
    parser.add_argument(
        "--start-time", metavar="TIME", help=msg("when the first recording starts, as 8:05")
    )
    parser.add_argument(
        "--one-talk-group", action="store_true", help=msg("follow all the inputs as one talk group")
    )
    options.add_units(parser)
    options.add_edition(parser)
    hearing.add_recogniser(parser, language_flag="--spoken")


def run(args: argparse.Namespace) -> int:
    from phraseology import report
    from phraseology.listening.settings import Settings
    from phraseology.web.desk import Desk
    from phraseology.web.shared_recogniser import SharedRecogniser

    format = _FORMATS.get(Path(args.output).suffix.lower())
    if format is None:
        raise PhraseologyError(msg("End the report's name in .html, .docx or .xlsx."))
    if args.sound and format != "html":
        raise PhraseologyError(msg("Only an HTML report can hold sound."))
    inputs = find_inputs(args.inputs, args.units)
    # A folder may hold the report of an earlier run, and that is no log.
    output = os.path.realpath(args.output)
    logs = [log for log in inputs.logs if log in args.inputs or os.path.realpath(log) != output]
    inputs = inputs._replace(logs=logs)
    faults = many.Faults(go_on=len(logs) + len(inputs.recordings) > 1)
    settings = Settings(
        None, None, args.recogniser, args.model, args.head, args.spoken, fast=args.fast
    )
    recogniser = SharedRecogniser(lambda: settings.load_recogniser(hearing.warn))

    # A desk of its own does the work, so that the report is the same as the app's.
    with (
        files.replacing(args.output, [*logs, *inputs.recordings, args.units or ""]) as scratch,
        tempfile.TemporaryDirectory() as home,
        contextlib.closing(Desk(Path(home), recogniser)) as desk,
    ):
        scratch.touch()  # A place that cannot be written is told before the long work.
        whole = _transcribed(desk, args, inputs, faults)
        scratch.write_bytes(report.render(whole, format, args.lang, with_sound=args.sound))
    if args.json:
        counts = {"transmissions": len(whole.lines), "unfinished": list(whole.unfinished)}
        options.print_json({"file": args.output} | counts)
    else:
        print(tr("Wrote the report {path}.", path=args.output))
    return 1 if whole.unfinished else 0


def _transcribed(
    desk: "Desk", args: argparse.Namespace, inputs: Inputs, faults: many.Faults
) -> "Report":
    from phraseology.web.desk import views
    from phraseology.web.desk.records import IncidentEntry
    from phraseology.web.desk.reporting import report_of
    from phraseology.web.desk.stored_json import load_message

    register = None
    if options.register_from(args):
        read, name = options.register_file(args.units, args)
        register = desk.store.add_register(_as_text(name), read.as_csv())
    title = _as_text(args.title or Path(args.inputs[0]).resolve().stem)
    clock = args.start_time or ""
    id = desk.new_incident(
        IncidentEntry("", title, 0, register, args.edition, clock, args.one_talk_group)
    )
    refused = []
    for path, name in _names([*inputs.logs, *inputs.recordings], args.inputs).items():
        try:
            with desk.new_tape() as tape:
                _copy(path, tape.upload)
                desk.add(tape, id, name, is_log=path in inputs.logs)
        except (AudioError, LimitError, StorageError) as fault:
            faults.note(fault)
            refused.append(name)
    desk.resume(id)

    entry = desk.store.incident(id)
    with contextlib.closing(many.ProgressBar(1)) as bar:
        while (state := views.summary(desk, entry, desk.store.entries(id)))["busy"]:
            bar.overall(state["progress"] if state["state"] == "listening" else 0, 1)
            time.sleep(_POLL_SECONDS)
    if notes := load_message(entry.notes):
        hearing.warn(notes)
    whole = report_of(desk, id)
    # A missing model fails every recording in the same way.
    for problem in dict.fromkeys(problem for _, problem in whole.problems):
        hearing.warn(problem)
    if not whole.lines and (refused or whole.unfinished):
        raise PhraseologyError(msg("Nothing could be read, so no report was written."))
    return replace(whole, unfinished=[*refused, *whole.unfinished])


def _names(paths: list[str], named: list[str]) -> dict[str, str]:
    """Each file's name with the folders that it would have if it were dropped on the desk."""
    places = {path: Path(os.path.abspath(path)) for path in paths}  # noqa: PTH100 (keeps links)
    folders = [Path(os.path.abspath(name)) for name in named if name not in places]  # noqa: PTH100
    parents = {places[path].parent for path in named if path in places}
    if len(parents) > 1:
        with contextlib.suppress(ValueError):  # They are on different drives.
            folders.append(Path(os.path.commonpath(parents)))
    names = {}
    for path, place in places.items():
        folder = next((folder for folder in folders if folder in place.parents), None)
        name = Path(folder.name, place.relative_to(folder)).as_posix() if folder else place.name
        names[path] = _as_text(name)
    return names


def _copy(path: str, target: Path) -> None:
    try:
        with target.open("wb") as copy:
            if path == "-":
                shutil.copyfileobj(sys.stdin.buffer, copy)
                return
            with Path(path).open("rb") as source:
                shutil.copyfileobj(source, copy)
    except OSError as error:
        raise StorageError(
            msg("Cannot read {name}: {cause}.", name=path, cause=cause_of(error))
        ) from error


def _as_text(name: str) -> str:
    return name.encode(errors="replace").decode()
