"""phraseology adapt"""

import argparse
from collections import Counter
from pathlib import Path

from tqdm import tqdm

from phraseology.cli import hearing, options
from phraseology.errors import PhraseologyError, StorageError
from phraseology.files import data_folder
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.tuning.adapt import Adaptation, adapt
from phraseology.listening.tuning.evaluate import OUTCOMES
from phraseology.listening.tuning.labelled import MANIFEST, Label, read_labels
from phraseology.listening.tuning.unlabelled import adapt_unlabelled
from phraseology.messages import cause_of, msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        help=msg(
            "recordings with a {manifest} (default: the corrections made in the app)",
            manifest=MANIFEST,
        ),
    )
    parser.add_argument(
        "--unlabelled",
        metavar="DIR",
        help=msg("learn from these raw recordings instead, and use the labelled ones only to test"),
    )
    parser.add_argument(
        "--use-untested",
        action="store_true",
        help=msg(
            "with --unlabelled and no labelled recordings, take the new head into use all the same"
        ),
    )
    options.add_units(parser)
    parser.add_argument("--model", metavar="DIR", help=msg("a folder that holds the speech model"))
    hearing.add_fast(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=msg("store the head here, and do not take it into use"),
    )
    parser.add_argument("--reset", action="store_true", help=msg("return to the shipped head"))


def run(args: argparse.Namespace) -> int:
    if args.reset:
        return _reset(args)
    register = options.register_from(args)
    if args.unlabelled and register is None:
        raise PhraseologyError(
            msg("Learning from raw recordings needs your register. Add --units FILE.")
        )
    if args.use_untested and (args.folder or args.output or not args.unlabelled):
        raise PhraseologyError(
            msg("--use-untested goes with --unlabelled, and without DIR or --output.")
        )
    folder = Path(args.folder or data_folder() / "corrections")
    labels = _labels(folder, args)
    target = _target(args, is_tested=bool(labels))
    recogniser = LetterRecogniser(args.model, fast=args.fast)
    with tqdm(total=1.0, bar_format="{l_bar}{bar}| {remaining}", disable=None, leave=False) as bar:

        def progress(share: float) -> None:
            bar.update(share - bar.n)

        if args.unlabelled and register:
            result = adapt_unlabelled(
                args.unlabelled, recogniser, register, labels, progress, hearing.warn
            )
        else:
            result = adapt(labels, recogniser, register, progress)
    is_stored = result.is_better or not labels
    if is_stored:
        inputs = [folder / MANIFEST, *(label.file for label in labels), *filter(None, [args.units])]
        result.head.save(target, inputs)
    if args.json:
        _print_json(result, target if is_stored else None)
    elif labels:
        _report_tested(result, target, args)
    else:
        _report_untested(result, target, args)
    return 0


def _labels(folder: Path, args: argparse.Namespace) -> list[Label]:
    if args.folder:
        return read_labels(folder)
    # The corrections are of the very recordings that are learnt from, and would be no fair test.
    if args.unlabelled:
        return []
    if not folder.is_dir():
        raise StorageError(
            msg("No corrections have been made in the app. Name a folder of recordings.")
        )
    return read_labels(folder)


def _target(args: argparse.Namespace, is_tested: bool) -> Path:
    if not args.output:
        is_for_use = is_tested or args.use_untested or not args.unlabelled
        return adapted_path() if is_for_use else adapted_path().with_stem("head-untested")
    target = Path(args.output)
    if not target.parent.is_dir():
        raise StorageError(
            msg(
                "Cannot write {target}: there is no folder {parent}.",
                target=target,
                parent=target.parent,
            )
        )
    return target


def _print_json(result: Adaptation, stored: Path | None) -> None:
    def counts(outcomes: Counter[str]) -> dict[str, int] | None:
        return {outcome: outcomes[outcome] for outcome in OUTCOMES} if result.held_out else None

    options.print_json(
        {
            "trained_on": result.trained_on,
            "held_out": result.held_out,
            "before": counts(result.before),
            "after": counts(result.after),
            "head": str(stored) if stored else None,
            "in_use": stored == adapted_path(),
        }
    )


def _report_tested(result: Adaptation, target: Path, args: argparse.Namespace) -> None:
    print(
        tr(
            "Trained on {trained_on} clips, and tested on {held_out} others.",
            trained_on=result.trained_on,
            held_out=result.held_out,
        )
    )
    scores = {"before": result.before, "after": result.after}
    rows = [[when, *(str(counts[o]) for o in OUTCOMES)] for when, counts in scores.items()]
    options.print_table([["", *(outcome.replace("_", " ") for outcome in OUTCOMES)], *rows])
    if not result.is_better:
        print(tr("The new head is no better, so the old one stays."))
    elif args.output:
        print(
            options.printable(
                tr("The new head is better. To use it, give --head {target}", target=target)
            )
        )
    else:
        print(
            tr("The new head is better, and now in use. `phraseology adapt --reset` undoes this.")
        )


def _report_untested(result: Adaptation, target: Path, args: argparse.Namespace) -> None:
    print(
        tr(
            "Trained on {trained_on} clips. With no labelled recordings, nothing was tested.",
            trained_on=result.trained_on,
        )
    )
    if args.use_untested:
        print(tr("The new head is now in use. `phraseology adapt --reset` undoes this."))
    else:
        print(
            options.printable(
                tr("The old head stays. To try the new one, give --head {target}", target=target)
            )
        )


def _reset(args: argparse.Namespace) -> int:
    kept = adapted_path().with_stem("head-before-reset") if adapted_path().exists() else None
    try:
        if kept:
            adapted_path().replace(kept)
    except OSError as error:
        raise StorageError(
            msg(
                "Cannot move {path}: {cause}.",
                path=adapted_path(),
                cause=cause_of(error),
            )
        ) from error
    if args.json:
        options.print_json({"head": None, "kept": kept and str(kept)})
    elif kept:
        print(tr("The shipped head is in use. Yours is kept as {kept}.", kept=kept))
    else:
        print(tr("The shipped head is in use."))
    return 0
