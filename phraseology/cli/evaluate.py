"""phraseology evaluate"""

import argparse
from collections import Counter
from typing import Any

from tqdm import tqdm

from phraseology.cli import hearing, options
from phraseology.errors import StorageError
from phraseology.listening.batch.formats import describe
from phraseology.listening.pipeline import transcribe
from phraseology.listening.tuning.evaluate import OUTCOMES, Result, evaluate
from phraseology.listening.tuning.labelled import MANIFEST, read_labels
from phraseology.messages import msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        help=msg("recordings, with a {manifest} or Audacity's label files", manifest=MANIFEST),
    )
    hearing.add_hearing(parser)


def run(args: argparse.Namespace) -> int:
    labels = read_labels(args.folder)
    if not labels:
        raise StorageError(
            msg(
                "The {manifest} in {folder} lists no recordings.",
                manifest=MANIFEST,
                folder=args.folder,
            )
        )
    settings = hearing.settings_from(args)
    arguments = settings.load(hearing.warn)
    scored = evaluate(
        labels, settings.units, lambda file: transcribe(file, **arguments, warn=hearing.warn)
    )
    results = list(tqdm(scored, total=len(labels), unit=tr(" labels"), disable=None, leave=False))
    total: Counter[str] = Counter()
    for result in results:
        total.update(result.counts)
    said = sum(len(result.expected) for result in results)
    misses = [result for result in results if not result.is_right]
    if args.json:
        counts = {outcome: total[outcome] for outcome in OUTCOMES}
        summary = {"labels": len(labels), "call_signs": said, **counts}
        options.print_json(summary | {"misses": [_to_json(miss) for miss in misses]})
        return 0
    for miss in misses:
        place = str(miss.label.file)
        if miss.label.start is not None:
            place = tr("{file} at {start:.1f} s", file=place, start=miss.label.start)
        expected = ", ".join(miss.expected) or tr("nothing")
        heard = ", ".join(map(describe, miss.mentions)) or tr("nothing")
        told = tr("{place}: said {said}; heard {heard}", place=place, said=expected, heard=heard)
        print(options.printable(told))
    print(tr("{said} call signs in {count} labels", said=said, count=len(labels)))
    names = (tr("right"), tr("wrong"), tr("not sure"), tr("missed"))
    for outcome, name in zip(OUTCOMES, names, strict=True):
        share = f"{total[outcome] / said:7.1%}" if said else ""
        print(f"{name:8} {total[outcome]:5} {share}")
    return 0


def _to_json(result: Result) -> dict[str, Any]:
    return {
        "file": str(result.label.file),
        "start": result.label.start,
        "expected": list(result.expected),
        "mentions": [mention.to_json() for mention in result.mentions],
    }
