"""Improve the head from a department's own labelled recordings."""

import copy
import itertools
import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phraseology.audio import RATE, Samples, radio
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
from phraseology.messages import msg
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Conversation, Register, forms

MIN_LABELS, MAX_LABELS, MAX_HOURS = 20, 5000, 2

_HELD_OUT_ONE_IN = 4
_EPOCHS, _RATE = 8, 5e-4
_EXTRA_RADIO_DECIBELS = 15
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


class Check(NamedTuple):
    """A labelled clip that is not trained on."""

    label: Label
    expected: tuple[str, ...]
    features: NDArray[np.float16]


Progress = Callable[[float], object]
"""It is told the share of the work that is done."""


def adapt(
    labels: Sequence[Label],
    recogniser: LetterRecogniser,
    register: Register | None = None,
    progress: Progress = lambda share: None,
) -> Adaptation:
    """Train a copy of the recogniser's head on about three clips in four, and test on the rest."""
    expected, register = expectations(labels, register)
    checks, examples, trained_on = [], [], 0
    for index, (label, samples) in enumerate(limited_clips(labels)):
        progress(index / len(labels) / 2)
        features = recogniser.features(samples)
        # By its sound, so that a clip which is held out once is held out every time.
        if zlib.crc32(samples.tobytes()) % _HELD_OUT_ONE_IN == 0:
            checks.append(Check(label, expected[index], features.astype(np.float16)))
        elif symbols := _symbols(label, expected[index], register, recogniser.head(features)):
            trained_on += 1
            examples += examples_of(samples, features, symbols, recogniser, index)
    if not examples or not any(check.expected for check in checks):
        raise StorageError(
            msg("Too few of the clips name a unit to train on some and test on others.")
        )
    new = retrained(recogniser.head, examples, progress)
    before, after = (outcomes(head, checks, register) for head in (recogniser.head, new))
    return Adaptation(new, trained_on, len(checks), before, after)


def expectations(
    labels: Sequence[Label], register: Register | None
) -> tuple[list[tuple[str, ...]], Register | None]:
    """The call signs of each label, and the register: by default, the units of the labels."""
    if len(labels) > MAX_LABELS:
        raise LimitError(
            msg(
                "There are {count} labels, and the limit is {limit}.",
                count=len(labels),
                limit=MAX_LABELS,
            )
        )
    if len(labels) < MIN_LABELS:
        raise StorageError(
            msg(
                "Adapting needs {min_labels} labelled clips, and found {count}.",
                min_labels=MIN_LABELS,
                count=len(labels),
            )
        )
    expected = [expected_ids(label, register) for label in labels]
    if register is None and any(expected):
        register = Register(dict.fromkeys(itertools.chain(*expected)))
    return expected, register


def limited_clips(labels: Sequence[Label]) -> Iterator[tuple[Label, Samples]]:
    seconds = 0.0
    for label, samples in clips(labels):
        seconds += len(samples) / RATE
        if len(samples) > MAX_SECONDS * RATE:
            raise LimitError(
                msg(
                    "A label of {file} covers over {limit} s. Give each transmission a row of "
                    "its own, with a start and an end.",
                    file=label.file,
                    limit=MAX_SECONDS,
                )
            )
        if seconds > MAX_HOURS * 3600:
            raise LimitError(
                msg("The labels cover more than the limit of {limit} hours.", limit=MAX_HOURS)
            )
        yield label, samples


def examples_of(
    samples: Samples, features: Matrix, symbols: list[int], recogniser: LetterRecogniser, seed: int
) -> list[Example]:
    """The clip as it is, and over one more radio."""
    versions = (features, recogniser.features(radio(samples, _EXTRA_RADIO_DECIBELS, seed)))
    return [Example(one.astype(np.float16), symbols, recogniser.head(one)) for one in versions]


def retrained(old: Head, examples: Sequence[Example], progress: Progress) -> Head:
    """A trained copy. This is the second half of the work, as `progress` is told."""
    new = copy.deepcopy(old)
    for epoch, _ in enumerate(train(new, examples, _EPOCHS, _RATE, np.random.default_rng(0)), 1):
        progress(0.5 + epoch / _EPOCHS / 2)
    for name, weight in old.weights.items():
        new.weights[name] = weight + _STEP * (new.weights[name] - weight)
    return new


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


def outcomes(head: Head, checks: Sequence[Check], register: Register | None) -> Counter[str]:
    total: Counter[str] = Counter()
    for label, expected, features in checks:
        conversation = Conversation(register)
        hypotheses = wordings(letters_from(head(features.astype(np.float32))), conversation.grammar)
        total.update(
            Result(label, expected, tuple(decide(hypotheses, conversation).mentions)).counts
        )
    return total
