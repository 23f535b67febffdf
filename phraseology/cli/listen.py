"""phraseology listen"""

import argparse
import contextlib
import sys
from datetime import datetime

from phraseology import audio, voice
from phraseology.audio.devices import has_device
from phraseology.audio.live import piped
from phraseology.audio.reading import RATES
from phraseology.cli import hearing
from phraseology.errors import AudioError, PhraseologyError
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import FORMATS, render
from phraseology.listening.pipeline import follow
from phraseology.listening.transcriber import Transcriber
from phraseology.messages import msg, tr
from phraseology.traffic import Conversation


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="?",
        metavar="PIPE",
        help=msg("- for stdin, or a named pipe; without it, the microphone"),
    )
    parser.add_argument(
        "--raw",
        type=int,
        metavar="RATE",
        help=msg("the pipe has no header: it is 16-bit little-endian mono at this rate"),
    )
    parser.add_argument("--format", choices=FORMATS, default="text")
    hearing.add_hearing(parser)


def run(args: argparse.Namespace) -> int:
    if args.raw is not None and not (args.source and args.raw in RATES):
        raise PhraseologyError(msg("--raw needs a pipe and its sample rate, as in: - --raw 8000"))
    if not args.source and not has_device("microphone"):
        raise AudioError(msg("No microphone was found. To listen to a pipe, give - as the source."))
    settings = hearing.settings_from(args)
    arguments = settings.load(hearing.warn)
    # The first recognition is slow. Get it over with before anyone waits for a row.
    Transcriber(arguments["recogniser"]).transcribe(
        voice.speak("1 0 1", lang=args.lang, voice="espeak"), Conversation(settings.units)
    )
    print(tr("Listening. Stop with Ctrl+C."), file=sys.stderr, flush=True)
    blocks = piped(args.source, args.raw) if args.source else audio.microphone()
    format_name = "json" if args.json else args.format
    with contextlib.suppress(KeyboardInterrupt), contextlib.closing(blocks):
        clock = None if args.source else Clock(datetime.now())
        file = "" if format_name == "text" else args.source or "microphone"
        hearing.print_rows(
            render(format_name, follow(blocks, **arguments, live=True), file=file, clock=clock)
        )
    return 0
