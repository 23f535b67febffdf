"""Fit the weights in listening/confidence.py, on voices that the head was not trained on.

python -m training.calibrate
"""

import argparse
import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from phraseology import audio
from phraseology.listening import Hypothesis, LetterRecogniser
from phraseology.listening.confidence import Evidence
from phraseology.listening.decoding.weighing import weigh
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.signs.number_words import digit_names
from phraseology.traffic import Conversation, Register
from training import conditions, trials, voices
from training.trials import Script, Trial

SEED = 1  # The benchmark has another.


def tuning_trials(register: Register, speech: Path) -> Iterator[Trial]:
    rng, generator = random.Random(SEED), np.random.default_rng(SEED)
    writers = [trials.among_words] * 4 + [trials.any_family] * 2
    writers += [trials.two_signs, trials.short_form, trials.near_miss, trials.no_sign]
    scripts = [write(register, rng) for _ in range(100) for write in writers]
    for index, trial in enumerate(trials.synthetic("mv", scripts, rng)):
        if index % 2:
            yield replace(trial, samples=conditions.transmission([trial.samples], generator))
        else:
            yield _over_radio(trial, rng)
    for engine in ["cori", "mv"] * 5:
        names = digit_names("fi")
        words = dict(zip(names, voices.ENGINES[engine](names, rng), strict=True))
        for write in [trials.bare_number, trials.bare_number, trials.bare_near_miss] * 10:
            trial = trials.joined(words, write(register, rng), rng)
            yield replace(trial, samples=conditions.transmission([trial.samples], generator))
    # The benchmark reports on the other half of these sentences.
    for trial in trials.recorded_talk(speech / "other-talk")[::2]:
        yield from (trial, *(_over_radio(trial, rng) for _ in range(4)))


def observations(
    heard: Iterable[tuple[Script, list[Hypothesis]]], register: Register
) -> Iterator[tuple[Evidence, bool]]:
    """For each mention that names a call sign: its evidence, and whether that one was said."""
    for script, hypotheses in heard:
        units = register if script.with_register else None
        weighed = weigh(hypotheses, Conversation(units, script.context)).mentions
        yield from ((w.evidence, w.mention.id in script.said) for w in weighed if w.mention.id)


def fit(observed: list[tuple[Evidence, bool]]) -> tuple[Evidence, float]:
    """Logistic regression, held a little towards zero."""
    inputs = np.array([(*found, 1.0) for found, _ in observed])
    signs = np.array([1.0 if right else -1.0 for _, right in observed])
    best = minimize(
        lambda w: np.logaddexp(0, -signs * (inputs @ w)).sum() + 0.1 * w[:-1] @ w[:-1],
        np.zeros(inputs.shape[1]),
        # Whatever these few voices suggest, a worse fit must never raise the confidence.
        bounds=[(0, None), (None, 0), (None, 0), (0, None), (None, 0), (None, 0), (None, None)],
    )
    *weights, bias = (round(float(weight), 2) for weight in best.x)
    return Evidence(*weights), bias


def _over_radio(trial: Trial, rng: random.Random) -> Trial:
    return replace(
        trial, samples=audio.radio(trial.samples, rng.uniform(2, 18), rng.randrange(2**31))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--speech", type=Path, default=Path("../shared/speech"))
    register, recogniser = trials.fleet(300, SEED), LetterRecogniser(head=SHIPPED)
    heard = (
        (trial.script, recogniser.recognise(trial.samples, register.grammar))
        for trial in tuning_trials(register, parser.parse_args().speech)
    )
    weights, bias = fit(list(observations(heard, register)))
    print(f"_WEIGHTS = {weights}\n_BIAS = {bias}")


if __name__ == "__main__":
    main()
