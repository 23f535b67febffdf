"""Fit the weights in listening/confidence.py, on voices that the head was not trained on.

    python -m training.calibrate [--head FILE ...]

Which call signs count as present depends on the weights, so they are fitted in rounds. Both
shipped heads share the weights. What a head hears is kept for the next run.
"""

import argparse
import functools
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from benchmarks.incidents import Found, label_of, tally
from phraseology.listening import LetterRecogniser, Transmission, confidence
from phraseology.listening.confidence import Evidence
from phraseology.listening.decoding.deciding import Decision
from phraseology.listening.decoding.incident import Undecided, decode
from phraseology.listening.recognisers.builtin.head import SHIPPED, SHIPPED_FAST
from phraseology.traffic import Conversation, Register
from training import calibration_set
from training.calibration_set import Said, Scene

_BANDS = (0, 0.3, 0.5, 0.7, 0.9, 0.97, 1)
_SHRINKAGE = 0.5
# The search was tuned on these voices too, so others will be misheard a little more often.
_WEIGHT_OF_MISTAKE = 1.2
# Whatever these few voices suggest, a worse fit or a stranger must never raise the confidence.
_RAISES = {"odds", "length"}


class Observation(NamedTuple):
    """A mention's evidence, and whether its call sign was said."""

    evidence: Evidence
    is_right: bool


class Decoded(NamedTuple):
    scene: Scene
    rows: list[Transmission]
    observations: list[Observation]


def decoded(scene: Scene, rows: list[Transmission]) -> Decoded:
    """The scene through both passes. The first stands for a clip that is heard alone."""
    observations: dict[tuple[float, Evidence], Observation] = {}

    def observe(row: Transmission, decision: Decision) -> None:
        for weighed in decision.weighing.mentions if decision.weighing else ():
            if weighed.mention.id:
                said = _said_at(scene, row.start + weighed.words[0].start)
                is_right = label_of(weighed.mention.id, said.expected) is not None
                observations[row.start, weighed.evidence] = Observation(weighed.evidence, is_right)

    converse = functools.partial(Conversation, _register(tuple(scene.units or ())), scene.context)
    clips = (Undecided(row, row.sound) for row in rows if row.sound)
    settled = list(decode(clips, converse, observe=observe))
    return Decoded(scene, settled, list(observations.values()))


def fit(observed: Sequence[Observation]) -> tuple[Evidence, float]:
    """Logistic regression, held a little towards zero, and capped as `confidence` is."""
    inputs = np.array([(*one.evidence, 1.0) for one in observed])
    signs = np.array([1.0 if one.is_right else -1.0 for one in observed])
    bounds: list[tuple[float | None, float | None]] = [
        (0, None) if name in _RAISES else (None, 0) for name in Evidence._fields
    ]
    # The odds already count presence, and may count it too much.
    bounds[Evidence._fields.index("present")] = (None, None)
    # The set holds few addresses and readings, and real traffic many.
    bounds[Evidence._fields.index("mere_number")] = (None, -1)
    # The set holds few units of two digits, and real traffic many.
    bounds[Evidence._fields.index("short_number")] = (-1.5, 0)

    def loss(weights: np.ndarray) -> float:
        odds = np.minimum(inputs @ weights, inputs[:, Evidence._fields.index("odds")])
        losses = np.logaddexp(0, -signs * odds) * np.where(signs < 0, _WEIGHT_OF_MISTAKE, 1)
        return losses.sum() + _SHRINKAGE * weights[:-1] @ weights[:-1]

    best = minimize(loss, [*confidence.WEIGHTS, confidence.BIAS], bounds=[*bounds, (None, None)])
    *weights, bias = (round(float(weight), 2) for weight in best.x)
    return Evidence(*weights), bias


def outcome_rows(results: Sequence[Decoded]) -> Iterator[str]:
    totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for scene, rows, _ in results:
        found: defaultdict[float, list[Found]] = defaultdict(list)
        for mention in (mention for row in rows for mention in row.mentions):
            said = _said_at(scene, mention.start)
            found[said.start].append(Found(mention.start, mention.id, mention.status, None, None))
        for said in scene.said:
            for name in filter(None, (scene.kind, said.group)):
                totals[name].update(tally(said.expected, found[said.start]))
    for name, total in sorted(totals.items()):
        yield f"{name}: {total['right']} right and {total['wrong']} wrong of {total['said']}"


def band_rows(observed: Sequence[Observation]) -> Iterator[str]:
    judged = [(confidence.confidence(one.evidence), one.is_right) for one in observed]
    for low, high in pairwise(_BANDS):
        if band := [pair for pair in judged if low < pair[0] <= high]:
            mean, right = np.mean(band, axis=0)
            yield f"{low:.2f}-{high:.2f}: {len(band)} mentions, mean {mean:.1%}, right {right:.1%}"


@functools.cache
def _register(units: tuple[str, ...]) -> Register | None:
    return Register(units) if units else None


def _said_at(scene: Scene, moment: float) -> Said:
    return min(scene.said, key=lambda said: max(said.start - moment, moment - said.end, 0))


def _scenes_of(head: Path, shared: Path) -> Iterator[Scene]:
    recogniser = LetterRecogniser(head=head, threads=1)
    for scene in calibration_set.scenes(recogniser, f"{zlib.crc32(head.read_bytes()):08x}", shared):
        yield scene._replace(kind=f"{head.stem}: {scene.kind}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--head", type=Path, nargs="+", default=[SHIPPED, SHIPPED_FAST])
    parser.add_argument("--shared", type=Path, default=Path("../shared"))
    parser.add_argument("--rounds", type=int, default=2)
    args = parser.parse_args()
    scenes = [(s, s.rows()) for head in args.head for s in _scenes_of(head, args.shared)]
    for _ in range(args.rounds):
        results = [decoded(scene, rows) for scene, rows in scenes]
        observed = [one for result in results for one in result.observations]
        print("With the weights so far:", *outcome_rows(results), *band_rows(observed), sep="\n  ")
        confidence.WEIGHTS, confidence.BIAS = fit(observed)
        print(f"WEIGHTS = {confidence.WEIGHTS}\nBIAS = {confidence.BIAS}\n", flush=True)


if __name__ == "__main__":
    main()
