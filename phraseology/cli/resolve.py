"""phraseology resolve"""

import argparse
import re

from phraseology import files
from phraseology.cli import options
from phraseology.errors import PhraseologyError
from phraseology.messages import msg, tr
from phraseology.traffic import Fact, Mention, Message, Register
from phraseology.traffic.log import Line, on_one_clock, read_log
from phraseology.traffic.resolving import follow_lines

_FILE_ENDING = re.compile(
    r"[\w*)]\.(?:txt|log|csv|tsv|md|srt|vtt|jsonl?|xlsx?|ods|html?|docx?|pdf)$", re.I
)
_PATH = re.compile(r"(?:\.{1,2}|~|[A-Za-z]:)?[/\\][\w.]\S*$")
# "loki 1.3.2026.txt" is a name, but "RPI101, katso ohje.txt" is talk.
_MOST_WORDS_IN_A_NAME = 5
# A mention's status is left as it is, since scripts look for it.
_LABELS: dict[str | None, str] = {
    label: label
    for label in (
        msg("callee"),
        msg("caller"),
        msg("task"),
        msg("status"),
        msg("strength"),
        msg("outcome"),
    )
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text",
        nargs="+",
        metavar="TEXT",
        help=msg("the text, or logs: text files, workbooks, subtitles or transcripts"),
    )
    parser.add_argument(
        "--incident", action="store_true", help=msg("follow several logs as one, in time order")
    )
    options.add_units(parser)
    options.add_edition(parser)
    options.add_lang(parser)
    options.add_forget_after(parser)
    options.add_context(parser)
    parser.epilog = msg("Every edition and language is always understood.")


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    context = options.context_from(args, register)
    followed: list[tuple[Line, Message]] = []
    for lines in _conversations(args, register):
        messages = follow_lines(lines, register, context, forget_after=args.forget_after)
        followed += zip(lines, messages, strict=True)
    has_several_logs = len({line.source for line, _ in followed}) > 1
    if args.json:
        options.print_json(_to_json(followed, has_several_logs))
        return 0
    rows = [
        [line.source if has_several_logs else "", *row]
        for line, message in followed
        for row in _rows(message)
    ]
    options.print_table(rows)
    if not any(message.mentions for _, message in followed):
        options.warn(msg("No call sign found."))
    return 0


def _conversations(args: argparse.Namespace, register: Register | None) -> list[list[Line]]:
    text = " ".join(args.text)
    if options.names_file(text):
        paths = [text]
    elif _are_files(args.text):
        paths = files.expand_patterns(args.text)
    else:
        return [list(read_log(text, register))]
    for path in paths:
        if options.names_file(path) and options.is_recording(path):
            raise PhraseologyError(
                msg("{path} is not text. For a recording, use `transcribe`.", path=path)
            )
    logs = [options.read_log_file(path, register) for path in paths]
    return [on_one_clock(logs)] if args.incident else [log.lines for log in logs]


def _are_files(arguments: list[str]) -> bool:
    """A word of unquoted talk may be a dash, or happen to be the name of a file here."""
    return any(map(_looks_like_file, arguments)) or all(map(options.names_file, arguments))


def _looks_like_file(argument: str) -> bool:
    if "," in argument or "\n" in argument or len(argument.split()) > _MOST_WORDS_IN_A_NAME:
        return options.names_file(argument)
    has_ending = _FILE_ENDING.search(argument) or files.has_audio_ending(argument)
    return bool(has_ending or _PATH.match(argument))


def _to_json(followed: list[tuple[Line, Message]], name_files: bool) -> dict[str, list[object]]:
    result: dict[str, list[object]] = {"mentions": [], "facts": [], "transmissions": []}
    for line, message in followed:
        file = {"file": line.source} if name_files else {}
        group = {"talk_group": line.group} if line.group else {}
        result["mentions"] += (mention.to_json() | file for mention in message.mentions)
        result["facts"] += (fact.to_json() | file for fact in message.facts)
        result["transmissions"].append(message.to_json() | file | group)
    return result


def _rows(message: Message) -> list[list[str]]:
    """The call signs and facts, in the order in which they were said."""
    placed = [(mention.start, _mention_row(mention)) for mention in message.mentions]
    placed += [(fact.start, _fact_row(fact)) for fact in message.facts]
    return [row for _, row in sorted(placed)]


def _fact_row(fact: Fact) -> list[str]:
    return [fact.value, _LABELS.get(fact.kind, fact.kind), "", f'"{fact.text}"', ""]


def _mention_row(mention: Mention) -> list[str]:
    label = tr("near") if mention.status == "unregistered" else tr("could be")
    candidates = f"{label}: {', '.join(mention.candidates)}" if mention.candidates else ""
    party = _LABELS.get(mention.party, "")
    return [mention.id or "?", mention.status, party, f'"{mention.text}"', candidates]
