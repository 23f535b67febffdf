"""A machine's draft of a whole message, where the full-text extra is installed."""

import functools
import importlib.util
import threading

from phraseology.audio import Samples
from phraseology.listening.recognisers.full_text import FullText

_one_at_a_time = threading.Lock()


def is_offered() -> bool:
    return importlib.util.find_spec("faster_whisper") is not None


def draft_of(samples: Samples) -> str:
    with _one_at_a_time:
        return _model()(samples)


@functools.cache
def _model() -> FullText:
    return FullText()
