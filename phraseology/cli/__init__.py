"""The command line. Each command is a module with `configure` and `run`, loaded only when used."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from phraseology import __version__, native
from phraseology.cli import usage
from phraseology.errors import PhraseologyError
from phraseology.files import expand_patterns
from phraseology.messages import cause_of, local, msg, terminal
from phraseology.messages.choosing import process_language
from phraseology.signs.grammar import LEXICON_VARIABLE

COMMANDS = {
    "say": msg("say a call sign, in the shortest form that the situation allows"),
    "explain": msg("explain each part of a call sign, or a task code"),
    "resolve": msg("find the call signs in a text"),
    "transcribe": msg("find the call signs in recordings"),
    "listen": msg("find call signs live, from a microphone or a pipe"),
    "check": msg("find where a log or a recording breaks the guides"),
    "report": msg("write the report of an incident, as HTML, Word or Excel"),
    "units": msg("show a register as it was read, its faults, and units that are easily confused"),
    "drill": msg("practise in the terminal"),
    "serve": msg("open the trainer, the reference and the transcript desk in a browser"),
    "reference": msg("write the reference as a static site, with a pocket card and an Anki deck"),
    "evaluate": msg("score recognition on your own labelled recordings"),
    "adapt": msg("improve recognition with your own labelled recordings"),
    "model": msg("fetch the speech model, or carry it to a machine with no network"),
    "doctor": msg("check the set-up, and say how to get what is missing"),
}
# The arguments that take several files, in any command.
_FILE_LISTS = ("audio", "inputs", "files", "logs", "paths")
_INTERRUPTED = 130
_BAD_INPUT = 2


def build_parser(commands: Sequence[str]) -> argparse.ArgumentParser:
    """A parser that lists every command, and knows the options of the given ones."""
    parser = argparse.ArgumentParser(
        prog="phraseology",
        description=msg("Radio call signs of Finland's rescue, ambulance and social services."),
        epilog=msg("Try: phraseology say EPI121"),
    )
    parser.add_argument("--version", action="version", version=f"phraseology {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        if name not in commands:
            subparsers.add_parser(name, help=summary, add_help=False)
            continue
        command = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module = importlib.import_module(f"{__name__}.{name}")
        module.configure(command)
        command.add_argument("--json", action="store_true", help=msg("print JSON"))
        command.add_argument("--lexicon", metavar="FILE", help=msg("your own hospitals and places"))
        command.set_defaults(run=module.run)
    return parser


def _expand_file_lists(args: argparse.Namespace) -> None:
    for name in _FILE_LISTS:
        given = getattr(args, name, None)
        if isinstance(given, list):
            setattr(args, name, expand_patterns(given))


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected Windows console would otherwise write its legacy code page.
            stream.reconfigure(encoding="utf-8", errors="replace")
    setting = os.environ.get(terminal.VARIABLE, "").strip()
    with process_language(terminal.terminal_language()):
        if setting and not terminal.named_language(setting):
            _complain(
                msg(
                    "{variable} is {setting!r}. Use fi, sv or en.",
                    variable=terminal.VARIABLE,
                    setting=setting,
                )
            )
        return _run(arguments)


def _complain(problem: object) -> None:
    print(f"phraseology: {local(problem)}", file=sys.stderr)


def _run(arguments: list[str]) -> int:
    try:
        args = usage.parse(build_parser(arguments[:1]), arguments or ["--help"])
        _expand_file_lists(args)
        if args.lexicon:
            # Through the environment, so that worker processes get the same grammar.
            os.environ[LEXICON_VARIABLE] = args.lexicon
        status = int(args.run(args))
        sys.stdout.flush()
    except PhraseologyError as error:
        _complain(error)
        return _BAD_INPUT
    except ImportError as error:
        _complain(native.load_failure(error))
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _complain(f"{place}{local(cause_of(error))}.")
        return _BAD_INPUT
    return status
