"""Improve the head from a department's own labelled recordings."""

import copy
import itertools
import re
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phraseology.audio import RATE, radio
from phraseology.errors import LimitError, StorageError
from phraseology.listening.decoding.deciding import decide
from phraseology.listening.recognisers.base import OTHER_SPEECH
from phraseology.listening.recognisers.builtin.head import Head
from phraseology.listening.recognisers.builtin.recogniser import (
    LetterRecogniser,
    letters_from,
)
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.builtin.symbols import spell
from phraseology.listening.recognisers.letters import MAX_SECONDS
from phraseology.listening.recognisers.search.wordings import wordings
from phraseology.listening.tuning.evaluate import Result, expected_ids
from phraseology.listening.tuning.labelled import Label, clips
from phraseology.listening.tuning.learning import ANY_SPEECH, Example, align, train
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Conversation, Register, forms

MIN_LABELS, MAX_LABELS, MAX_HOURS = 20, 5000, 2

_HELD_OUT_ONE_IN = 4
_EPOCHS, _RATE = 8, 5e-4
_MOST_WORDINGS = 64
# The new head stops short of where training took it, so that it forgets less of other voices.
_STEP = 0.7


@dataclass(frozen=True)
class Adaptation:
    """The new head, and the outcomes on the held-out clips with the old and the new one."""

    head: Head
    trained_on: int
    held_out: int
    before: Counter[str]
    after: Counter[str]

    @property
    def is_better(self) -> bool:
        gains = (
            self.after["right"] - self.before["right"],
            self.before["wrong"] - self.after["wrong"],
        )
        return min(gains) >= 0 and max(gains) > 0


class _Check(NamedTuple):
    label: Label
    expected: tuple[str, ...]
    features: NDArray[np.float16]


def adapt(
    labels: Sequence[Label],
    recogniser: LetterRecogniser,
    register: Register | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Adaptation:
    """Train a copy of the recogniser's head on about three clips in four, and test on the rest."""
    if len(labels) > MAX_LABELS:
        raise LimitError(f"There are {len(labels)} labels, and the limit is {MAX_LABELS}.")
    if len(labels) < MIN_LABELS:
        raise StorageError(f"Adapting needs {MIN_LABELS} labelled clips, and found {len(labels)}.")
    expected = [expected_ids(label, register) for label in labels]
    if register is None and any(expected):
        register = Register(dict.fromkeys(itertools.chain(*expected)))
    checks, examples, trained_on, seconds = [], [], 0, 0.0
    for index, (label, samples) in enumerate(clips(labels)):
        progress(index / len(labels) / 2)
        seconds += len(samples) / RATE
        if len(samples) > MAX_SECONDS * RATE:
            raise LimitError(
                f"A label of {label.file} covers over {MAX_SECONDS} s. "
                "Give each transmission a row of its own, with a start and an end."
            )
        if seconds > MAX_HOURS * 3600:
            raise LimitError(f"The labels cover more than the limit of {MAX_HOURS} hours.")
        features = recogniser.features(samples)
        # By its sound, so that a clip which is held out once is held out every time.
        if zlib.crc32(samples.tobytes()) % _HELD_OUT_ONE_IN == 0:
            checks.append(_Check(label, expected[index], features.astype(np.float16)))
        elif symbols := _symbols(label, expected[index], register, recogniser.head(features)):
            trained_on += 1
            for version in (features, recogniser.features(radio(samples, 15, index))):
                heard = recogniser.head(version)
                examples.append(Example(version.astype(np.float16), symbols, heard))
    if not examples or not any(check.expected for check in checks):
        raise StorageError("Too few of the clips name a unit to train on some and test on others.")

    old = recogniser.head
    new = copy.deepcopy(old)
    for epoch, _ in enumerate(train(new, examples, _EPOCHS, _RATE, np.random.default_rng(0)), 1):
        progress(0.5 + epoch / _EPOCHS / 2)
    for name, weight in old.weights.items():
        new.weights[name] = weight + _STEP * (new.weights[name] - weight)
    before, after = (_outcomes(head, checks, register) for head in (old, new))
    return Adaptation(new, trained_on, len(checks), before, after)


def _symbols(
    label: Label, ids: Sequence[str], register: Register | None, heard: Matrix
) -> list[int]:
    """What to teach: the label's words, or else the forms of its units that best fit the sound."""
    if label.text:
        text = re.sub("[0-9]+", lambda number: f" {say_digits(number[0], 'fi')} ", label.text)
        first, *rest = map(spell, re.split(rf"{OTHER_SPEECH}|\.\.\.", text))
        return first + [symbol for part in rest for symbol in (ANY_SPEECH, *part)]
    if not ids or register is None:
        return []
    ways = ([spell(form.text) for form in forms(register.parse(sign))] for sign in ids)
    candidates = [
        [ANY_SPEECH, *(symbol for part in wording for symbol in (*part, ANY_SPEECH))]
        for wording in itertools.islice(itertools.product(*ways), _MOST_WORDINGS)
    ]
    losses, _ = align([heard] * len(candidates), candidates)
    return candidates[int(np.argmin(losses))]


def _outcomes(head: Head, checks: Sequence[_Check], register: Register | None) -> Counter[str]:
    total: Counter[str] = Counter()
    for label, expected, features in checks:
        conversation = Conversation(register)
        hypotheses = wordings(letters_from(head(features.astype(np.float32))), conversation.grammar)
        total.update(
            Result(label, expected, tuple(decide(hypotheses, conversation).mentions)).counts
        )
    return total
