"""The default recogniser: Whisper's encoder, a head that emits letters, and a grammar search."""

from phraseology.audio import Samples
from phraseology.files import StrPath
from phraseology.listening.recognisers.base import Hypothesis
from phraseology.listening.recognisers.builtin.choosing import head_file
from phraseology.listening.recognisers.builtin.encoder import Encoder
from phraseology.listening.recognisers.builtin.head import FRAME_SECONDS, Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix, log_mel
from phraseology.listening.recognisers.letters import (
    FINNISH,
    MAX_SECONDS,
    Letters,
    may_hold_speech,
    refuse_unusable,
)
from phraseology.listening.recognisers.model_store import model_folder
from phraseology.listening.recognisers.search.wordings import wordings
from phraseology.signs import Grammar


class LetterRecogniser:
    """Recognises Finnish. One instance may serve many threads.

    `model` is a folder that holds Whisper, which is otherwise fetched once. `head` is a file made
    by `phraseology adapt`. With `threads` at 0, the encoder uses every core. With `fast`, it is
    that of whisper-base in place of whisper-small.
    """

    def __init__(
        self,
        model: StrPath | None = None,
        *,
        head: StrPath | None = None,
        threads: int = 0,
        fast: bool = False,
    ) -> None:
        self.head = Head.load(head or head_file(model, fast=fast))
        folder = model_folder(self.head.layout.model, model)
        self._encoder = Encoder(folder, self.head.layout, self.head.corrections, threads)

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        return wordings(self.letters(samples), grammar)

    def letters(self, samples: Samples) -> Letters:
        if not may_hold_speech(samples):
            return Letters.none(FINNISH)
        return letters_from(self.head(self.features(samples)))

    def features(self, samples: Samples) -> Matrix:
        refuse_unusable(samples)
        return self._encoder(log_mel(samples)[: MAX_SECONDS * 100])


def letters_from(heard: Matrix) -> Letters:
    """A head's output, as the search takes it."""
    return Letters.of(heard, FINNISH, FRAME_SECONDS)
