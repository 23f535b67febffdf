"""The training clips: speech of every source, put through bad conditions, and kept as spectra.

A step's number is the seed of its clips, so every run meets the same ones, and makes them once.
"""

import math
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from phraseology.audio import RATE, Samples
from phraseology.listening.recognisers.builtin.spectrum import BANDS, Matrix, log_mel
from phraseology.listening.recognisers.builtin.symbols import spell
from training import common_voice, conditions, takes
from training.common_voice import Sentence
from training.takes import Utterance


class Voice(NamedTuple):
    share: float  # of the clips, beside the other sources
    takes: int


VOICES = {
    "kokoro": Voice(28, 130),
    "kokoro-digits": Voice(4, 16),
    "lj": Voice(8, 12),
    "lj-timed": Voice(9, 16),
    "espeak": Voice(8, 80),
    "john": Voice(4, 14),
    "ljspeech": Voice(3, 12),
    "machac": Voice(3, 5),
    "ph": Voice(2, 4),
    "dita": Voice(2, 4),
    "krb": Voice(1, 2),
    "lp": Voice(1, 2),
    "pc": Voice(2, 4),
    "kal": Voice(1, 2),
    "ked": Voice(1, 2),
}
# For the last steps of a new head. In a whole run it meets too few of "f" to hear "finnhems".
RARE_SOUNDS = {
    "espeak": Voice(14, 40),
    "lj": Voice(10, 4),
    "john": Voice(4, 4),
    "ljspeech": Voice(3, 3),
    "machac": Voice(3, 1),
    "dita": Voice(3, 1),
}
_FINNISH, _FOREIGN, _NOISE = "Finnish people", "other people", "noise"
_FOREIGN_SHARE, _NOISE_SHARE = 15, 2
# More Finnish sentences earn a larger share, up to about half of the clips.
_FINNISH_SHARE_FOR_A_SENTENCE, _LARGEST_FINNISH_SHARE = 0.12, 90
# Takes come into use by degrees, so that training need not wait for the slow synthesisers.
_FIRST_TAKES_SHARE, _STEPS_TO_ALL_TAKES = 0.25, 500
_SECONDS_IN_STEP = 18


class Clip(NamedTuple):
    mel: NDArray[np.float16]
    symbols: list[int]


class Corpus:
    """`scale` multiplies the amount of synthetic speech. `name` tells corpora apart.

    It goes on from another corpus that was used for `steps_before`.
    """

    def __init__(
        self,
        folder: Path,
        sentences: Sequence[Sentence],
        noises: Sequence[Samples],
        scale: float = 1.0,
        voices: dict[str, Voice] = VOICES,
        steps_before: int = 0,
    ) -> None:
        self._steps_before = steps_before
        self._folder, self._noises, self._scale, self._voices = folder, noises, scale, voices
        finnish = [sentence for sentence in sentences if sentence.language == "fi"]
        foreign = [sentence for sentence in sentences if sentence.language != "fi"]
        self._people = {_FINNISH: finnish, _FOREIGN: foreign}
        self._shares = {name: voice.share for name, voice in voices.items()} | {
            _FINNISH: min(len(finnish) * _FINNISH_SHARE_FOR_A_SENTENCE, _LARGEST_FINNISH_SHARE),
            _FOREIGN: _FOREIGN_SHARE if foreign else 0,
            _NOISE: _NOISE_SHARE,
        }
        contents = ([sentence.path.name for sentence in sentences], len(noises), scale, voices)
        self.name = f"{zlib.crc32(repr(contents).encode()):08x}"

    def clips(self, step: int) -> list[Clip]:
        step += self._steps_before
        return takes.kept(self._folder / self.name / f"{step}.clips", lambda: self._make(step))

    def _make(self, step: int) -> list[Clip]:
        rng = np.random.default_rng(step)
        shares = np.array(list(self._shares.values()))
        clips: list[Clip] = []
        while sum(len(clip.mel) for clip in clips) < _SECONDS_IN_STEP * 100:
            source = str(rng.choice(list(self._shares), p=shares / shares.sum()))
            said = self._utterances(source, step, rng)
            if said:
                wave = conditions.transmission([part.samples for part in said], rng, self._noises)
            else:
                noise = conditions.any_noise(int(rng.uniform(0.5, 3) * RATE), rng, self._noises)
                wave = conditions.channel(noise, rng)
            mel = log_mel(wave, stretch=round(rng.uniform(0.92, 1.08), 2))
            clips.append(Clip(mel.astype(np.float16), spell(" ".join(part.text for part in said))))
        return clips

    def _utterances(self, source: str, step: int, rng: Generator) -> list[Utterance]:
        if source == _NOISE:
            return []
        if sentences := self._people.get(source):
            return [common_voice.utterance(sentences[rng.integers(len(sentences))])]
        share_in_use = np.interp(step, [0, _STEPS_TO_ALL_TAKES], [_FIRST_TAKES_SHARE, 1])
        in_use = math.ceil(self._voices[source].takes * self._scale * share_in_use)
        take = takes.take(source, int(rng.integers(in_use)), self._folder / "speech")
        wanted = rng.uniform(0.2, 2.2) * RATE
        chosen: list[Utterance] = []
        for index in rng.permutation(len(take)):
            if sum(len(part.samples) for part in chosen) < wanted:
                chosen.append(take[index])
        return chosen


def varied(mel: NDArray[np.float16], rng: Generator) -> Matrix:
    """The spectrum as from another vocal tract, at an uneven pace, with bits of it hidden."""
    result = _strayed(_unevenly_paced(mel.astype(np.float32), rng), rng)
    usual = np.median(result, axis=0)
    for start in rng.integers(len(result), size=rng.poisson(len(result) / 200)):
        result[start : start + rng.integers(2, 8)] = usual
    if rng.random() < 0.3:
        lowest = rng.integers(60)
        hidden = slice(lowest, lowest + rng.integers(2, 9))
        result[:, hidden] = usual[hidden]
    return np.ascontiguousarray(result)


def _unevenly_paced(mel: Matrix, rng: Generator) -> Matrix:
    """The pace changes about four times a second."""
    log_paces = rng.normal(rng.uniform(-0.18, 0.18), 0.2, len(mel) // 12 + 2)
    times = np.arange(2 * len(mel)) / 24
    paces = np.exp(np.interp(times, range(len(log_paces)), log_paces))
    places = np.cumsum(paces)
    return _sampled(mel, places[places < len(mel) - 1])


def _strayed(mel: Matrix, rng: Generator) -> Matrix:
    """Formants stray from a synthesiser's targets."""
    bands = np.arange(BANDS)
    shifts = rng.normal(0, rng.uniform(0, 1.3), 9)
    strays = np.interp(bands, np.linspace(0, BANDS - 1, len(shifts)), shifts)
    return _sampled(mel.T, np.clip(bands + strays, 0, BANDS - 1.001)).T


def _sampled(rows: Matrix, places: NDArray[np.float64]) -> Matrix:
    """The rows at fractional `places`."""
    before = places.astype(int)
    share = (places % 1).astype(np.float32)[:, None]
    return np.asarray(rows[before] * (1 - share) + rows[before + 1] * share, np.float32)
