"""Clean synthetic speech, kept in a folder so that nothing is synthesised twice.

A take is one speaker's phrases. Its voice and number are its seed.
"""

import pickle
import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from phraseology.audio import Samples
from phraseology.files import replacing
from training import phrases, radio_talk, voices

T = TypeVar("T")
RARE = "-rare"
"""After the name of a voice, this makes it say words with rare sounds."""


class Utterance(NamedTuple):
    text: str
    samples: Samples


# Kokoro is slow, so each speaker says little. Festival is slow to start, so each says much.
_PHRASES_IN_TAKE = {"kokoro": 2, "kokoro-digits": 5, "espeak": 12, "john": 12, "ljspeech": 12}
_PHRASES_IN_FESTIVAL_TAKE = 60
_KINDS = {
    radio_talk.transmission: 0.3,
    radio_talk.sign: 0.15,
    phrases.chat: 0.12,
    phrases.call: 0.08,
    phrases.rare_call: 0.1,
    phrases.digit: 0.25,
}


def take(voice: str, number: int, folder: Path) -> list[Utterance]:
    stored = kept(folder / f"{voice}-{number}.take", lambda: _spoken(voice, number))
    return [Utterance(text, (pcm / 32768).astype(np.float32)) for text, pcm in stored]


def kept(path: Path, make: Callable[[], T]) -> T:
    """What `path` holds. If there is no such file, it is made first."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_bytes(pickle.dumps(make()))
    result: T = pickle.loads(path.read_bytes())
    return result


def _spoken(voice: str, number: int) -> list[tuple[str, np.typing.NDArray[np.int16]]]:
    rng = random.Random(f"{voice} {number}")
    engine = voice.removesuffix(RARE)
    count = _PHRASES_IN_TAKE.get(engine, _PHRASES_IN_FESTIVAL_TAKE)
    if voice.endswith(RARE):
        texts = [phrases.rare_sounds(rng) for _ in range(count)]
    elif voice == "kokoro":
        texts = [radio_talk.transmission(rng) for _ in range(count)]
    elif voice == "kokoro-digits":
        texts = [phrases.digit(rng) for _ in range(count)]
    else:
        writers = rng.choices(list(_KINDS), list(_KINDS.values()), k=count)
        texts = [write(rng) for write in writers]
    waves = voices.ENGINES[engine](texts, rng)
    return [
        (text, (wave * 32000).astype(np.int16)) for text, wave in zip(texts, waves, strict=True)
    ]
