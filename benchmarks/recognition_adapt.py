"""The gain from `adapt` on a channel that the shipped head finds hard, with labels and without."""

import random
import tempfile
import time
from pathlib import Path

from scipy.signal import butter, lfilter

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.listening import LetterRecogniser
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.listening.tuning.adapt import Adaptation, adapt
from phraseology.listening.tuning.evaluate import OUTCOMES
from phraseology.listening.tuning.labelled import add_clip
from phraseology.listening.tuning.unlabelled import adapt_unlabelled
from training import trials

_INCIDENTS, _UNITS_IN_INCIDENT, _CALLS_IN_INCIDENT = 5, 8, 32
_CHECKS = 60
# At 0 dB, too few of the calls are sure to learn from without labels.
_SNR, _MUFFLED_ABOVE_HZ = 5, 600


def report(seed: int) -> None:
    """Bare numbers in a muffled voice. The clips that test are of other units, each heard alone."""
    rng, fleet = random.Random(seed), trials.fleet(300, seed)
    recogniser = LetterRecogniser(head=SHIPPED, threads=1)
    print("\n| Head | Trained on | CPU seconds | Tested on | Right | Wrong | Not sure | Missed |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "raw").mkdir()
        labels = []
        for number in range(_INCIDENTS):
            present = [trials.bare_number(fleet, rng) for _ in range(_UNITS_IN_INCIDENT)]
            scripts = rng.choices(present, k=_CALLS_IN_INCIDENT)
            clips = _over_hard_channel(scripts, rng)
            audio.write(folder / "raw" / f"2026-01-0{number + 1}_120000.wav", audio.join(clips, 3))
            labels += [
                add_clip(folder / "labelled", clip, script.said)
                for clip, script in zip(clips, scripts, strict=True)
            ]
        learnt = {unit for label in labels for unit in label.units}
        scripts = [trials.bare_number(fleet, rng) for _ in range(3 * _CHECKS)]
        scripts = [script for script in scripts if script.said[0] not in learnt][:_CHECKS]
        checks = [
            add_clip(folder / "checks", clip, script.said)
            for clip, script in zip(_over_hard_channel(scripts, rng), scripts, strict=True)
        ]

        start = time.process_time()
        result = adapt_unlabelled(folder / "raw", recogniser, fleet, checks)
        _print_rows("adapted with no labels", result, time.process_time() - start)
        start = time.process_time()
        result = adapt(labels, recogniser, fleet)
        _print_rows("adapted with labels", result, time.process_time() - start)


def _over_hard_channel(scripts: list[trials.Script], rng: random.Random) -> list[Samples]:
    filter_ = butter(2, _MUFFLED_ABOVE_HZ, fs=RATE)
    return [
        audio.radio(lfilter(*filter_, trial.samples).astype("float32"), _SNR, rng.randrange(2**31))
        for trial in trials.synthetic("mv", scripts, rng)
    ]


def _print_rows(name: str, result: Adaptation, seconds: float) -> None:
    for cells, counts in (
        (["shipped", "", ""], result.before),
        ([name, result.trained_on, round(seconds)], result.after),
    ):
        row = [*cells, result.held_out, *(counts[outcome] for outcome in OUTCOMES)]
        print(f"| {' | '.join(map(str, row))} |", flush=True)
