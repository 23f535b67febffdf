"""Options and output that several commands share."""

import argparse
import json
import sys
from pathlib import Path

from phraseology import files
from phraseology.errors import LimitError
from phraseology.signs import CallSign, parse
from phraseology.signs.lexicon import EDITIONS, LANGUAGES
from phraseology.traffic import Context, Register
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.log import MAX_TEXT_LENGTH
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES

_FAULTS_SHOWN = 20


def add_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--units", metavar="FILE", help="your units: CSV, TSV, XLSX or a plain list"
    )


def register_from(args: argparse.Namespace) -> Register | None:
    if args.units is None:
        return None
    faults: list[str] = []
    register = Register.from_bytes(*read_input(args.units, MAX_REGISTER_BYTES), warn=faults.append)
    for fault in faults[:_FAULTS_SHOWN]:
        warn(fault)
    if len(faults) > _FAULTS_SHOWN:
        warn(f"{len(faults) - _FAULTS_SHOWN} more faulty rows: `phraseology units` lists them all.")
    return register


def sign_from(text: str, register: Register | None) -> CallSign:
    return register.parse(text) if register else parse(text)


def add_context(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the situation (none of these means first contact)")
    group.add_argument(
        "--with",
        dest="others",
        metavar="ID,ID",
        action="append",
        default=[],
        help="who else is on the talk group",
    )
    group.add_argument("--established", action="store_true", help="first contact is done")
    group.add_argument("--to-dispatch", action="store_true", help="speaking to the dispatch centre")
    group.add_argument("--inside-unit", action="store_true", help="speaking within one unit")
    group.add_argument("--speaker", metavar="ID", help="who is speaking")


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
        help="forget who is on the talk group after this much silence (default %(default).0f)",
    )


def add_edition(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--edition", type=int, choices=EDITIONS, default=2021, help="edition of the rescue guide"
    )


def add_lang(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default="fi", help="language (default fi)")


def read_input(path: str, limit: int) -> tuple[bytes, str]:
    """The content of a file, or of standard input for "-", and its name for messages."""
    if path != "-":
        return files.read_bytes(path, limit), path
    content = sys.stdin.buffer.read(limit + 1)
    if len(content) > limit:
        raise LimitError(f"Standard input is larger than the limit of {limit // 10**6} MB.")
    return content, "standard input"


def read_text(path: str) -> str:
    return files.decode(*read_input(path, MAX_TEXT_LENGTH))


def names_file(argument: str) -> bool:
    try:
        return argument == "-" or Path(argument).is_file()
    except (OSError, ValueError):
        return False


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False), flush=True)


def print_table(rows: list[list[str]], indent: str = "") -> None:
    columns = list(zip(*rows, strict=True))
    widths = [max(map(len, column)) for column in columns]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
        print(indent + printable("  ".join(cells)).rstrip())


def printable(text: str) -> str:
    """Users' text with nothing left in it that a terminal would act on."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def warn(text: str) -> None:
    print(f"phraseology: {printable(text)}", file=sys.stderr)
