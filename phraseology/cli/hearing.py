"""The options and output that the commands which listen have in common."""

import argparse
import math
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from tqdm import tqdm

from phraseology.cli import options
from phraseology.messages import msg

if TYPE_CHECKING:
    from phraseology.listening.settings import Settings

FULL_TEXT_MODELS = ("whisper-tiny", "whisper-base", "whisper-small")


def add_recogniser(parser: argparse.ArgumentParser, language_flag: str = "--lang") -> None:
    group = parser.add_argument_group(msg("recogniser"))
    group.add_argument("--recogniser", choices=("built-in", "ctc", "vosk"), default="built-in")
    group.add_argument(
        "--model",
        metavar="DIR",
        help=msg("a folder that holds the speech model, or for ctc its name on huggingface.co"),
    )
    group.add_argument("--head", metavar="FILE", help=msg("weights made by `phraseology adapt`"))
    add_fast(group)
    group.add_argument(
        language_flag,
        choices=("fi", "sv", "en"),
        default="fi",
        help=msg("sv and en need a CTC or Vosk model"),
    )


def add_fast(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--fast",
        action="store_true",
        help=msg("use the smaller speech model, which is quicker but sure of fewer call signs"),
    )


def add_hearing(parser: argparse.ArgumentParser) -> None:
    options.add_units(parser)
    options.add_context(parser)
    add_recogniser(parser)
    parser.add_argument(
        "--full-text", action="store_true", help=msg("add the rest of each message (much slower)")
    )
    parser.add_argument(
        "--full-text-model",
        choices=FULL_TEXT_MODELS,
        help=msg("the model for the full text (default whisper-small)"),
    )
    parser.add_argument(
        "--pause",
        type=_seconds,
        metavar="SECONDS",
        help=msg(
            "the silence that ends a transmission (default 0.65, longer between dictated digits)"
        ),
    )
    options.add_forget_after(parser)


def settings_from(args: argparse.Namespace) -> "Settings":
    # Imported late, so that `doctor` still runs when an audio library is broken.
    from phraseology.listening.recognisers.full_text import DEFAULT_MODEL
    from phraseology.listening.settings import Settings

    register = options.register_from(args)
    return Settings(
        units=register,
        context=options.context_from(args, register),
        recogniser=args.recogniser,
        model=args.model,
        head=args.head,
        lang=args.lang,
        full_text_model=args.full_text_model or (DEFAULT_MODEL if args.full_text else None),
        pause=args.pause,
        forget_after=args.forget_after,
        fast=args.fast,
    )


def print_rows(rows: Iterable[str]) -> None:
    """Print each row at once, above any progress bar, in UTF-8 with its newlines as they are."""
    for row in rows:
        with tqdm.external_write_mode():
            sys.stdout.buffer.write(row.encode())
            sys.stdout.flush()


def warn(text: str) -> None:
    with tqdm.external_write_mode(sys.stderr):
        options.warn(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(
            msg("'{text}' is not a number of seconds above zero", text=text)
        )
    return seconds
