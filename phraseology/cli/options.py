"""Options and output that several commands share."""

import argparse
import io
import json
import sys
from pathlib import Path

from phraseology import files
from phraseology.errors import LimitError, StorageError
from phraseology.messages import joined, local, msg, tr
from phraseology.signs import CallSign, Reason, default_grammar, parse
from phraseology.signs.lexicon import EDITIONS, LANGUAGES
from phraseology.traffic import Context, Register
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.log import MAX_LOG_BYTES, Log, refuse_too_long
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES, RegisterFile

_FAULTS_SHOWN = 20
_SNIFFED_BYTES = 4096
_AUDIO_OPENINGS = (b"RIFF", b"OggS", b"fLaC", b"ID3", b"#!AMR")


def add_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--units", metavar="FILE", help=msg("your units: a workbook, CSV or a list")
    )
    add_register_choices(parser)


def add_register_choices(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sector",
        default="",
        metavar="LETTER",
        help=msg("the sector of markings such as PI741 in your units, if the file does not tell"),
    )
    parser.add_argument(
        "--column", default="", help=msg("the column of IDs in your units: a letter, or its header")
    )


def register_file(path: str, args: argparse.Namespace) -> tuple[RegisterFile, str]:
    """The file as read with the user's choices, and its name for messages."""
    from phraseology.traffic.register.reading import read_file

    content, name = read_input(path, MAX_REGISTER_BYTES)
    return read_file(content, name, default_grammar(), args.sector, args.column), name


def register_from(args: argparse.Namespace) -> Register | None:
    if args.units is None:
        return None
    faults: list[str] = []
    content, name = read_input(args.units, MAX_REGISTER_BYTES)
    register = Register.from_bytes(
        content, name, warn=faults.append, sector=args.sector, column=args.column
    )
    for fault in faults[:_FAULTS_SHOWN]:
        warn(fault)
    if len(faults) > _FAULTS_SHOWN:
        warn(
            msg(
                "{count} more faulty rows: `phraseology units` lists them all.",
                count=len(faults) - _FAULTS_SHOWN,
            )
        )
    return register


def sign_from(text: str, register: Register | None) -> CallSign:
    return register.parse(text) if register else parse(text)


def add_context(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(msg("the situation (none of these means first contact)"))
    group.add_argument(
        "--with",
        dest="others",
        metavar="ID,ID",
        action="append",
        default=[],
        help=msg("who else is on the talk group"),
    )
    group.add_argument("--established", action="store_true", help=msg("first contact is done"))
    group.add_argument(
        "--to-dispatch", action="store_true", help=msg("speaking to the dispatch centre")
    )
    group.add_argument("--inside-unit", action="store_true", help=msg("speaking within one unit"))
    group.add_argument("--speaker", metavar="ID", help=msg("who is speaking"))


def context_from(args: argparse.Namespace, register: Register | None = None) -> Context:
    others = [sign_from(id, register) for ids in args.others for id in ids.split(",") if id.strip()]
    speaker = sign_from(args.speaker, register) if args.speaker else None
    return Context(others, args.established, args.to_dispatch, args.inside_unit, speaker)


def add_forget_after(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--forget-after",
        type=float,
        default=FORGET_AFTER,
        metavar="SECONDS",
        help=msg("forget who is on the talk group after this much silence (default %(default).0f)"),
    )


def add_edition(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--edition",
        type=int,
        choices=EDITIONS,
        default=2021,
        help=msg("edition of the rescue guide"),
    )


def add_lang(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lang", choices=LANGUAGES, default="fi", help=msg("language (default fi)")
    )


def read_input(path: str, limit: int) -> tuple[bytes, str]:
    """The content of a file, or of standard input for "-", and its name for messages."""
    if path != "-":
        return files.read_bytes(path, limit), path
    content = sys.stdin.buffer.read(limit + 1)
    if len(content) > limit:
        raise LimitError(
            msg("Standard input is larger than the limit of {limit} MB.", limit=limit // 10**6)
        )
    return content, msg("standard input")


def read_text(path: str) -> str:
    content, name = read_input(path, MAX_LOG_BYTES)
    text = files.decode(content, name)
    refuse_too_long(text, name)
    return text


def read_log_file(path: str, register: Register | None) -> Log:
    """A log of any format. What was passed over in it is told at once."""
    from phraseology.traffic.log import load_log

    log = load_log(*read_input(path, MAX_LOG_BYTES), register)
    for note in log.notes:
        warn(joined(": ", [log.name, note]))
    return log


def is_recording(path: str) -> bool:
    """As against a log. By content, since both get odd endings."""
    from phraseology.tables import workbook

    if files.has_audio_ending(path):
        return True
    head = _opening_bytes(path)
    if workbook.is_workbook(head) or head.startswith(b"%PDF-"):
        return False
    try:
        text = files.decode(head[: len(head) // 4 * 4], path)
    except StorageError:
        return True
    controls = sum(c < " " and c not in "\t\r\n\f\x1b" for c in text)
    return controls > len(text) / 50 or head.startswith(_AUDIO_OPENINGS)


def _opening_bytes(path: str) -> bytes:
    try:
        if path != "-":
            with Path(path).open("rb") as file:
                return file.read(_SNIFFED_BYTES)
        if isinstance(sys.stdin.buffer, io.BufferedReader):
            return sys.stdin.buffer.peek(_SNIFFED_BYTES)
    except OSError:
        pass  # reading it as a log gives the error
    return b""


def names_file(argument: str) -> bool:
    try:
        return argument == "-" or Path(argument).is_file()
    except (OSError, ValueError):
        return False


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False), flush=True)


def print_table(rows: list[list[str]], indent: str = "") -> None:
    rows = [[local(cell) for cell in row] for row in rows]
    columns = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in columns]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
        print(indent + printable("  ".join(cells)).rstrip())


def with_source(reason: Reason) -> str:
    return tr("{text} ({source})", text=reason, source=reason.source)


def printable(text: str) -> str:
    """Users' text with nothing left in it that a terminal would act on."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def warn(text: object) -> None:
    print(f"phraseology: {printable(local(text))}", file=sys.stderr)
