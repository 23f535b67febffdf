"""The one recogniser that the drills and the desk share."""

import os
import threading
from collections.abc import Callable

import numpy as np

from phraseology.audio import RATE, Samples
from phraseology.listening import Hypothesis, Recogniser
from phraseology.listening.recognisers.letters import Letters, letters_of
from phraseology.signs import Grammar


class SharedRecogniser:
    """Loads on first use, so that the pages work without a model, and tries again if that fails.

    A class that answers at once queues here, and each answer then gets the processor to itself.
    """

    def __init__(self, load: Callable[[], Recogniser]) -> None:
        self._load = load
        self._loaded: Recogniser | None = None
        self._loading = threading.Lock()
        self._turns = threading.Semaphore(max(2, (os.cpu_count() or 1) // 2))

    def _recogniser(self) -> Recogniser:
        with self._loading:
            self._loaded = self._loaded or self._load()
            return self._loaded

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        recogniser = self._recogniser()
        with self._turns:
            return recogniser.recognise(samples, grammar)

    def letters(self, samples: Samples) -> Letters | None:
        recogniser = self._recogniser()
        with self._turns:
            return letters_of(recogniser, samples)

    def warm_up(self, grammar: Grammar) -> None:
        """Load the model and build the grammar's search network ahead of their first use."""
        self.recognise(np.random.default_rng(0).normal(0, 0.1, RATE).astype(np.float32), grammar)
