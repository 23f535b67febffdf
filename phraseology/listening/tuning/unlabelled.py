"""Improve the head from raw recordings, by the call signs that their incidents leave no doubt of.

The head's own guesses cannot show whether it has improved. Only labelled clips can.
"""

import warnings
import weakref
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from phraseology.audio import RATE, Samples
from phraseology.errors import StorageError
from phraseology.files import StrPath
from phraseology.listening.batch.incident import Incident, timeline_of
from phraseology.listening.batch.jobs import find_recordings
from phraseology.listening.pipeline import Listener
from phraseology.listening.recognisers.base import Hypothesis
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.recognisers.builtin.symbols import spell
from phraseology.listening.recognisers.letters import Letters
from phraseology.listening.transmission import Transmission
from phraseology.listening.tuning import adapt
from phraseology.listening.tuning.adapt import MAX_HOURS, MAX_LABELS, MIN_LABELS, Adaptation, Check
from phraseology.listening.tuning.labelled import Label
from phraseology.listening.tuning.learning import ANY_SPEECH, Example
from phraseology.messages import msg
from phraseology.signs import Grammar
from phraseology.traffic import Register


def adapt_unlabelled(
    folder: StrPath,
    recogniser: LetterRecogniser,
    register: Register,
    labels: Sequence[Label] = (),
    progress: adapt.Progress = lambda share: None,
    warn: Callable[[str], None] = warnings.warn,
) -> Adaptation:
    """Train a copy of the recogniser's head on the recordings, and test it on any `labels`.

    A recording that has a label is not learnt from.
    """
    checks = _checks(labels, recogniser, register) if labels else []
    labelled = {label.file.resolve() for label in labels}
    paths = [p for p in find_recordings([str(folder)], warn) if Path(p).resolve() not in labelled]
    if not paths:
        raise StorageError(
            msg(
                "Every recording in {folder} has a label, so none is left to learn from.",
                folder=folder,
            )
        )

    examples: list[Example] = []
    trained_on, seconds = 0, 0.0
    for row, samples in _heard(paths, str(folder), recogniser, register, progress, warn):
        if not (symbols := _sure_symbols(row)):
            continue
        features = recogniser.features(samples)
        examples += adapt.examples_of(samples, features, symbols, recogniser, trained_on)
        trained_on += 1
        seconds += len(samples) / RATE
        if trained_on >= MAX_LABELS or seconds >= MAX_HOURS * 3600:
            warn(
                msg(
                    "The first {trained_on} sure transmissions are enough. The rest are not used.",
                    trained_on=trained_on,
                )
            )
            break
    if trained_on < MIN_LABELS:
        raise StorageError(
            msg(
                "Adapting needs {min_labels} transmissions with a call sign that is sure, "
                "and found {trained_on}. Add recordings, or label some.",
                min_labels=MIN_LABELS,
                trained_on=trained_on,
            )
        )
    new = adapt.retrained(recogniser.head, examples, progress)
    if not checks:
        return Adaptation(new, trained_on, 0, Counter(), Counter())
    before, after = (adapt.outcomes(head, checks, register) for head in (recogniser.head, new))
    return Adaptation(new, trained_on, len(checks), before, after)


def _checks(
    labels: Sequence[Label], recogniser: LetterRecogniser, register: Register
) -> list[Check]:
    expected, _ = adapt.expectations(labels, register)
    if not any(expected):
        raise StorageError(
            msg("None of the labelled clips names a unit, so they can test nothing.")
        )
    return [
        Check(label, ids, recogniser.features(samples).astype(np.float16))
        for (label, samples), ids in zip(adapt.limited_clips(labels), expected, strict=True)
    ]


def _heard(
    paths: list[str],
    folder: str,
    recogniser: LetterRecogniser,
    register: Register,
    progress: adapt.Progress,
    warn: Callable[[str], None],
) -> Iterator[tuple[Transmission, Samples]]:
    """The transmissions as `transcribe --incident` gives them, each with its audio."""

    def on_progress(recordings_done: float, _: float | None) -> None:
        progress(recordings_done / len(paths) / 2)

    keeping = _KeepingSamples(recogniser)
    incident = Incident(
        timeline_of(paths, [folder]),
        Listener(register, recogniser=keeping, keep_sound=True),
        warn,
        lambda fault: warn(str(fault)),
        on_progress,
    )
    for row in incident.transmissions():
        assert row.sound and isinstance(row.sound.heard, Letters)
        yield row, keeping.samples[row.sound.heard]


class _KeepingSamples:
    """A recogniser that remembers each clip's audio for as long as its letters are in use."""

    def __init__(self, recogniser: LetterRecogniser) -> None:
        self._recogniser = recogniser
        self.samples: weakref.WeakKeyDictionary[Letters, Samples] = weakref.WeakKeyDictionary()

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        return self._recogniser.recognise(samples, grammar)

    def letters(self, samples: Samples) -> Letters:
        letters = self._recogniser.letters(samples)
        self.samples[letters] = samples
        return letters


def _sure_symbols(row: Transmission) -> list[int]:
    """The words of each match, between speech whose words are not known."""
    matches = [spell(mention.text) for mention in row.mentions if mention.status == "match"]
    if not matches:
        return []
    return [ANY_SPEECH, *(symbol for match in matches for symbol in (*match, ANY_SPEECH))]
