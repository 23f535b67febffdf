"""phraseology adapt"""

import argparse
from pathlib import Path

from tqdm import tqdm

from phraseology.cli import options
from phraseology.errors import StorageError
from phraseology.files import data_folder
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.tuning.adapt import Adaptation, adapt
from phraseology.listening.tuning.evaluate import OUTCOMES
from phraseology.listening.tuning.labelled import MANIFEST, read_labels


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        help=f"recordings with a {MANIFEST} (default: the corrections made in the app)",
    )
    options.add_units(parser)
    parser.add_argument("--model", metavar="DIR", help="a folder that holds whisper-base")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="store the head here, and do not take it into use"
    )
    parser.add_argument("--reset", action="store_true", help="return to the shipped head")


def run(args: argparse.Namespace) -> int:
    if args.reset:
        return _reset(args)
    folder = Path(args.folder or data_folder() / "corrections")
    if not args.folder and not folder.is_dir():
        raise StorageError("No corrections have been made in the app. Name a folder of recordings.")
    labels, register = read_labels(folder), options.register_from(args)
    target = Path(args.output or adapted_path())
    if args.output and not target.parent.is_dir():
        raise StorageError(f"Cannot write {target}: there is no folder {target.parent}.")
    recogniser = LetterRecogniser(args.model)
    with tqdm(total=1.0, bar_format="{l_bar}{bar}| {remaining}", disable=None, leave=False) as bar:
        result = adapt(labels, recogniser, register, lambda share: bar.update(share - bar.n))
    if result.is_better:
        inputs = [folder / MANIFEST, *(label.file for label in labels), *filter(None, [args.units])]
        result.head.save(target, inputs)
    _report(result, target, args)
    return 0


def _report(result: Adaptation, target: Path, args: argparse.Namespace) -> None:
    scores = {"before": result.before, "after": result.after}
    if args.json:
        options.print_json(
            {"trained_on": result.trained_on, "held_out": result.held_out}
            | {when: {o: counts[o] for o in OUTCOMES} for when, counts in scores.items()}
            | {"head": str(target) if result.is_better else None}
        )
        return
    print(f"Trained on {result.trained_on} clips, and tested on {result.held_out} others.")
    rows = [[when, *(str(counts[o]) for o in OUTCOMES)] for when, counts in scores.items()]
    options.print_table([["", *(outcome.replace("_", " ") for outcome in OUTCOMES)], *rows])
    if not result.is_better:
        print("The new head is no better, so the old one stays.")
    elif args.output:
        print(options.printable(f"The new head is better. To use it, give --head {target}"))
    else:
        print("The new head is better, and now in use. `phraseology adapt --reset` undoes this.")


def _reset(args: argparse.Namespace) -> int:
    kept = adapted_path().with_stem("head-before-reset") if adapted_path().exists() else None
    try:
        if kept:
            adapted_path().replace(kept)
    except OSError as error:
        raise StorageError(f"Cannot move {adapted_path()}: {error.strerror}.") from error
    if args.json:
        options.print_json({"head": None, "kept": kept and str(kept)})
    else:
        print("The shipped head is in use." + (f" Yours is kept as {kept}." if kept else ""))
    return 0
