"""The default recogniser: Whisper's encoder, a head that emits letters, and a grammar search."""

import numpy as np

from phraseology.audio import RATE, Samples
from phraseology.errors import AudioError, LimitError
from phraseology.files import StrPath
from phraseology.listening.pauses import punctuate
from phraseology.listening.recognisers.base import Hypothesis
from phraseology.listening.recognisers.builtin.encoder import Encoder
from phraseology.listening.recognisers.builtin.head import Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix, log_mel
from phraseology.listening.recognisers.model_store import model_folder
from phraseology.listening.recognisers.search.beam_search import search
from phraseology.listening.recognisers.search.word_graph import word_graph
from phraseology.signs import Grammar

MAX_SECONDS = 30
_SHORTEST = RATE // 10


class LetterRecogniser:
    """Recognises Finnish. One instance may serve many threads.

    `model` is a folder that holds whisper-base, which is otherwise fetched once. `head` is a file
    made by `phraseology adapt`. With `threads` at 0, the encoder uses every core.
    """

    def __init__(
        self, model: StrPath | None = None, *, head: StrPath | None = None, threads: int = 0
    ) -> None:
        self.head = Head.load(head)
        folder = model_folder(self.head.layout.model, model)
        self._encoder = Encoder(folder, self.head.layout, self.head.corrections, threads)

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        if len(samples) < _SHORTEST or not samples.any():
            return []
        return wordings(self.head(self.features(samples)), grammar)

    def features(self, samples: Samples) -> Matrix:
        if len(samples) > MAX_SECONDS * RATE:
            raise LimitError(
                f"One transmission may last {MAX_SECONDS} s, and this one lasts "
                f"{len(samples) / RATE:.0f} s. Cut it at its pauses."
            )
        if not np.isfinite(samples).all():
            raise AudioError("The audio is damaged: some of its samples are not numbers.")
        return self._encoder(log_mel(samples)[: MAX_SECONDS * 100])


def wordings(heard: Matrix, grammar: Grammar) -> list[Hypothesis]:
    """The likeliest wordings of the head's output, best first."""
    words = word_graph(grammar)
    found = (way for path in search(heard, words) for way in punctuate(path, words.numbers))
    return sorted(found, key=lambda hypothesis: -hypothesis.score)
