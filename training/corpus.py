"""The training speech: synthesised, put through bad conditions, and kept in a folder as spectra.

Each shard has a seed of its own, so an interrupted run goes on where it stopped.
"""

import pickle
import random
import zlib
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from phraseology.audio import RATE, Samples
from phraseology.files import replacing
from phraseology.listening.recognisers.builtin.spectrum import Matrix, log_mel
from phraseology.listening.recognisers.builtin.symbols import spell
from training import conditions, phrases, voices

T = TypeVar("T")
Speaker = list[tuple[str, NDArray[np.int16]]]

# For each voice: the minutes to synthesise, and the minutes of clips to make of them.
VOICES = {
    "lj": (70, 150),
    "lj-timed": (110, 240),
    "espeak": (130, 170),
    "john": (42, 150),
    "ljspeech": (35, 130),
    "machac": (35, 75),
    "ph": (30, 60),
    "dita": (35, 75),
    "krb": (25, 50),
    "lp": (25, 50),
    "pc": (25, 50),
    "kal": (20, 40),
    "ked": (20, 40),
}
# The share of the time that goes to each kind of phrase.
KINDS = {
    phrases.chat: 0.27,
    phrases.traffic: 0.35,
    phrases.call: 0.13,
    phrases.rare_call: 0.1,
    phrases.digit: 0.15,
}
_PHRASES_FOR_A_SPEAKER = {"espeak": 12, "john": 12, "ljspeech": 12, "lj": 30}
_PHRASES_FOR_OTHERS = 80  # Festival is slow to start, and these draw a manner for each phrase.
_NOISE_SHARE = 0.015


class Clip(NamedTuple):
    mel: NDArray[np.float16]
    symbols: list[int]


def clips(folder: Path, scale: float = 1.0) -> list[Clip]:
    with ProcessPoolExecutor() as pool:
        shards = pool.map(_shard, VOICES, repeat(folder), repeat(scale))
        return [clip for shard in shards for clip in shard]


def varied(mel: NDArray[np.float16], rng: Generator) -> Matrix:
    """The spectrum as from another vocal tract, at an uneven pace, with bits of it hidden."""
    knots = rng.normal(rng.uniform(-0.15, 0.25), 0.2, len(mel) // 12 + 2)
    places = np.cumsum(np.exp(np.interp(np.arange(2 * len(mel)) / 24, range(len(knots)), knots)))
    result = _sampled(mel.astype(np.float32), places[places < len(mel) - 1])
    bands = np.arange(mel.shape[1])
    # Formants stray from a synthesiser's targets.
    strays = np.interp(bands, np.linspace(0, 79, 9), rng.normal(0, rng.uniform(0, 1.3), 9))
    result = _sampled(result.T, np.clip(bands + strays, 0, 78.999)).T
    usual = np.median(result, axis=0)
    for start in rng.integers(len(result), size=rng.poisson(len(result) / 200)):
        result[start : start + rng.integers(2, 8)] = usual
    if rng.random() < 0.3:
        hidden = slice(start := rng.integers(60), start + rng.integers(2, 9))
        result[:, hidden] = usual[hidden]
    return np.ascontiguousarray(result)


def _sampled(rows: Matrix, places: NDArray[np.float64]) -> Matrix:
    before, share = places.astype(int), (places % 1).astype(np.float32)[:, None]
    return np.asarray(rows[before] * (1 - share) + rows[before + 1] * share, np.float32)


def _shard(voice: str, folder: Path, scale: float) -> list[Clip]:
    spoken, wanted = (minutes * 60 * scale for minutes in VOICES[voice])

    def make() -> list[Clip]:
        speech = _kept(folder / f"{voice}-{scale}.speech", lambda: _speech(voice, spoken))
        rng = np.random.default_rng(zlib.crc32(voice.encode()))
        made = []
        for speakers, share in zip(speech, KINDS.values(), strict=True):
            left = wanted * share
            while left > 0:
                made.append(_clip(speakers[rng.integers(len(speakers))], rng))
                left -= len(made[-1].mel) / 100
        return made

    return _kept(folder / f"{voice}-{scale}.clips", make)


def _speech(voice: str, seconds: float) -> list[list[Speaker]]:
    """For each kind of phrase, its speakers."""
    rng = random.Random(voice)
    kinds = []
    for write, share in KINDS.items():
        speakers, left = [], seconds * share
        while left > 0:
            count = _PHRASES_FOR_A_SPEAKER.get(voice, _PHRASES_FOR_OTHERS)
            texts = [write(rng) for _ in range(count)]
            waves = [(wave * 32000).astype(np.int16) for wave in voices.ENGINES[voice](texts, rng)]
            speakers.append(list(zip(texts, waves, strict=True)))
            left -= sum(map(len, waves)) / RATE
        kinds.append(speakers)
    return kinds


def _clip(speaker: Speaker, rng: Generator) -> Clip:
    if rng.random() < _NOISE_SHARE:
        noise = conditions.noise(int(rng.uniform(0.5, 3) * RATE), rng)
        return Clip(_spectrum(conditions.channel(noise, rng), rng), [])
    seconds = rng.uniform(0.2, 2.4) if rng.random() < 0.88 else rng.uniform(3, 6)
    order = rng.permutation(len(speaker))
    ends = np.cumsum([len(speaker[index][1]) for index in order])
    chosen = [speaker[index] for index in order[: np.searchsorted(ends, seconds * RATE) + 1]]
    wave = conditions.transmission([(w / 32768).astype(np.float32) for _, w in chosen], rng)
    return Clip(_spectrum(wave, rng), spell(" ".join(text for text, _ in chosen)))


def _spectrum(wave: Samples, rng: Generator) -> NDArray[np.float16]:
    return log_mel(wave, round(rng.uniform(0.92, 1.08), 2)).astype(np.float16)


def _kept(path: Path, make: Callable[[], T]) -> T:
    if not path.exists():
        with replacing(path) as scratch:
            scratch.write_bytes(pickle.dumps(make()))
    result: T = pickle.loads(path.read_bytes())
    return result
