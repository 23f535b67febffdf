"""The gain from `adapt` on a channel that the shipped head finds hard."""

import random
import tempfile
import time

from scipy.signal import butter, lfilter

from phraseology import audio
from phraseology.audio import RATE
from phraseology.listening import LetterRecogniser
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.listening.tuning.adapt import adapt
from phraseology.listening.tuning.evaluate import OUTCOMES
from phraseology.listening.tuning.labelled import add_clip
from training import trials

_CLIPS = 200


def report(seed: int) -> None:
    measure(trials.bare_number, 0, seed)
    measure(trials.in_talk, 10, seed)


def measure(write: trials.Writer, snr: int, seed: int) -> None:
    """A muffled voice over the radio, labelled with units alone as the app labels it."""
    rng, fleet = random.Random(seed), trials.fleet(300, seed)
    scripts = [write(fleet, rng) for _ in range(_CLIPS)]
    with tempfile.TemporaryDirectory() as folder:
        labels = []
        for index, trial in enumerate(trials.synthetic("mv", scripts, rng)):
            muffled = lfilter(*butter(2, 700, fs=RATE), trial.samples).astype("float32")
            labels.append(add_clip(folder, audio.radio(muffled, snr, index), trial.script.said))
        start = time.process_time()
        result = adapt(labels, LetterRecogniser(head=SHIPPED, threads=1), fleet)
    print(f"\n{write.__name__}, {snr} dB")
    print(f"Trained on {result.trained_on} clips in {time.process_time() - start:.0f} CPU s.\n")
    print("| Head | Right | Wrong | Not sure | Missed |\n|---|--:|--:|--:|--:|")
    for name, counts in (("shipped", result.before), ("adapted", result.after)):
        print(f"| {name} | {' | '.join(str(counts[outcome]) for outcome in OUTCOMES)} |")
