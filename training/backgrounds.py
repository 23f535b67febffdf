"""Recorded noise, in three parts that are kept apart: for training, tuning and reporting."""

import functools
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator

from phraseology import audio
from phraseology.audio import Samples

# ESC-10 names a clip by its fold, as in Rain_5-181766-A.ogg. No source recording is in two folds.
_FOLDS = {"training": "123", "tuning": "4", "report": "5"}


@functools.cache
def recordings(folder: Path, part: str) -> list[Samples]:
    return [audio.read(path) for path in sorted(folder.glob(f"*_[{_FOLDS[part]}]-*"))]


def excerpt(noises: Sequence[Samples], length: int, rng: Generator) -> Samples:
    """From any place in any of the noises, at unit power."""
    noise = noises[rng.integers(len(noises))]
    piece = np.resize(np.roll(noise, rng.integers(len(noise))), length)
    return np.asarray(piece / (piece.std() + 1e-6), np.float32)


def behind(speech: Samples, noise: Samples, decibels_under: float) -> Samples:
    return np.asarray(speech + noise * speech.std() * 10 ** (-decibels_under / 20), np.float32)
