"""The options of a command that can speak. Audio libraries load only when sound is asked for."""

import argparse
from collections.abc import Sequence

from phraseology.messages import msg


def add_speech(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(msg("speech"))
    group.add_argument("--play", action="store_true", help=msg("say it aloud"))
    group.add_argument(
        "-o",
        "--output",
        metavar="FILE.wav",
        help=msg("save the speech as wav, mp3, ogg, flac or m4a"),
    )
    group.add_argument(
        "--radio", action="store_true", help=msg("make it sound as it does over a radio")
    )
    group.add_argument(
        "--voice",
        help=msg("a name that `phraseology doctor` lists, a Piper file or a folder of recordings"),
    )
    group.add_argument(
        "--speed", type=float, default=1.0, metavar="X", help=msg("from 0.5 to 2 (default 1)")
    )


def perform(parts: Sequence[str], args: argparse.Namespace) -> None:
    """Play or save the parts as the options ask. Options for the sound alone imply --play."""
    shapes_the_sound = args.radio or args.voice or args.speed != 1
    if not (args.play or args.output or shapes_the_sound):
        return
    from phraseology import audio, voice

    lang = getattr(args, "lang", "fi")
    speaker = voice.find_voice(args.voice, lang) if args.voice else None
    samples = voice.speak(parts, lang=lang, speed=args.speed, voice=speaker)
    if args.radio:
        samples = audio.radio(samples)
    if args.output:
        audio.write(args.output, samples)
    if args.play or not args.output:
        audio.play(samples)
