"""phraseology check"""

import argparse
import io
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from phraseology import files
from phraseology.cli import hearing, options
from phraseology.errors import StorageError
from phraseology.traffic import Checker, Context, Finding, Register, check

_SNIFFED_BYTES = 4096


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="LOG_OR_AUDIO",
        help="a log with a transmission on each line, or a recording",
    )
    hearing.add_recogniser(parser)
    options.add_units(parser)
    options.add_edition(parser)
    options.add_forget_after(parser)
    options.add_context(parser)


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    context = options.context_from(args, register)
    if _is_audio(args.file):
        findings = list(_check_recording(args, register, context))
    else:
        log = options.read_text(args.file)
        findings = check(
            log, register, context, edition=args.edition, forget_after=args.forget_after
        )
    if args.json:
        options.print_json({"findings": [finding.to_json() for finding in findings]})
    else:
        print(*map(_describe, findings), f"Findings: {len(findings)}", sep="\n")
    return 1 if any(finding.level == "breach" for finding in findings) else 0


def _is_audio(path: str) -> bool:
    """By content, since logs and recordings both get odd endings."""
    if files.has_audio_ending(path):
        return True
    try:
        if path == "-":
            stdin = sys.stdin.buffer
            head = stdin.peek(_SNIFFED_BYTES) if isinstance(stdin, io.BufferedReader) else b""
        else:
            with Path(path).open("rb") as file:
                head = file.read(_SNIFFED_BYTES)
    except OSError:
        return False
    try:
        text = files.decode(head[: len(head) // 4 * 4], path)
    except StorageError:
        return True
    controls = sum(c < " " and c not in "\t\r\n\f" for c in text)
    return controls > len(text) / 50 or head.startswith(
        (b"RIFF", b"OggS", b"fLaC", b"ID3", b"#!AMR")
    )


def _check_recording(
    args: argparse.Namespace, register: Register | None, context: Context
) -> Iterator[Finding]:
    from phraseology.listening import transcribe
    from phraseology.listening.settings import Settings

    checkers: dict[int | None, Checker] = defaultdict(
        lambda: Checker(register, context, edition=args.edition, forget_after=args.forget_after)
    )
    settings = Settings(
        register, context, args.recogniser, args.model, args.head, args.lang,
        forget_after=args.forget_after,
    )  # fmt: skip
    for heard in transcribe(args.file, **settings.load(hearing.warn), warn=hearing.warn):
        yield from checkers[heard.channel].review(heard.text, heard.mentions, heard.start)


def _describe(finding: Finding) -> str:
    minutes, seconds = divmod(round(finding.mention.start, 1), 60)
    place = f"line {finding.line}" if finding.line else f"{minutes:.0f}:{seconds:04.1f}"
    said = options.printable(finding.mention.text)
    advice = "Advice: " if finding.level == "advice" else ""
    told = f'{place}: "{said}": {advice}{finding.reason} ({finding.reason.source})'
    return f"{told}\n    Say: {finding.right_form}" if finding.right_form else told
