"""phraseology model"""

import argparse
from pathlib import Path

from phraseology.cli import hearing, options
from phraseology.listening.recognisers import full_text, model_store
from phraseology.messages import msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = msg(
        "For a machine with no network: run `phraseology model --export DIR` on one "
        "that has, carry the folder over, and run `phraseology model --import DIR` "
        "there."
    )
    direction = parser.add_mutually_exclusive_group()
    direction.add_argument(
        "--export", metavar="DIR", help=msg("copy the model and the voice into this folder")
    )
    direction.add_argument(
        "--import",
        dest="source",
        metavar="DIR",
        help=msg("take the model and the voice from an exported folder"),
    )
    parser.add_argument(
        "--fast", action="store_true", help=msg("only the smaller speech model, for --fast")
    )
    parser.add_argument(
        "--full-text",
        nargs="?",
        const=full_text.DEFAULT_MODEL,
        choices=hearing.FULL_TEXT_MODELS,
        help=msg("also the model for `transcribe --full-text` (default whisper-small)"),
    )


def run(args: argparse.Namespace) -> int:
    from phraseology.cli import default_voice

    names = model_store.held_by_named_folder(args.source) or model_store.BUILT_IN_MODELS
    if args.fast:
        names = [model_store.FAST_MODEL]
    wanted: dict[str, tuple[str, ...]] = dict.fromkeys(names, model_store.FILES)
    if args.full_text:
        wanted[args.full_text] = full_text.FILES
    places = {}
    for name, files in wanted.items():
        place = model_store.verified_folder(name, args.source, files)
        if args.source or args.export:
            if args.export:
                target = Path(args.export) / name
            else:
                target = model_store.stored_folder(name)
            model_store.copy_model(place, target, files)
            place = target
        places[name] = str(place)
    voices = default_voice.install(args.source, args.export)
    if args.json:
        options.print_json({"models": places, "voices": voices})
    else:
        for name, folder in (places | voices).items():
            print(tr("{name} is in {folder}", name=name, folder=folder))
    return 0
