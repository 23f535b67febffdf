"""Cuts in mid-talk: where to make one that parts no call sign, and how to notice one."""

from collections.abc import Sequence

import numpy as np

from phraseology.audio.samples import RATE, Samples

Span = tuple[float, float]
"""A start and an end, in seconds."""

# The first words of a call sign are not known for one until its number is heard.
_UNDECIDED_SECONDS = 4.0
_SHORTEST_PIECE_SECONDS = 1.0
_SLACK_SECONDS = 0.15  # in the times of words
_STEP = RATE // 50
_STEPS_COMPARED = 7  # longer than the silence inside a word
_QUIETEST_SOUND = 0.05  # of the loudest moment; the v of "viisi" is little more
_OVER_BACKGROUND = 2.0


def best_cut(samples: Samples, gaps: Sequence[Span], unbroken: Sequence[Span]) -> float:
    """The moment to cut: outside `unbroken`, in the longest of `gaps` or else where it is quiet."""
    levels = _levels(samples)
    count = len(levels)
    loudness = np.convolve(levels, np.hanning(_STEPS_COMPARED + 2), "same")
    times = (np.arange(count) + 0.5) * _STEP / RATE

    depth_in_words = np.zeros(count)
    for start, end in unbroken:
        depth = np.minimum(times - start, end - times) + _SLACK_SECONDS
        depth_in_words = np.maximum(depth_in_words, depth)

    # The middle of the longest gap is the furthest from speech.
    depth_in_gap = np.zeros(count)
    for start, end in gaps:
        depth_in_gap = np.maximum(depth_in_gap, np.minimum(times - start, end - times))

    allowed = (times >= _SHORTEST_PIECE_SECONDS) & (times <= times[-1] - _UNDECIDED_SECONDS)
    # The last key decides first.
    ranked = np.lexsort((-times, loudness, -depth_in_gap, depth_in_words, ~allowed))
    return float(times[ranked[0]])


def stops_in_mid_sound(samples: Samples) -> bool:
    """Whether the last moments stand out from the background. A codec may fade the very last."""
    levels = _levels(samples[len(samples) % _STEP :])
    if not len(levels):
        return False
    background = np.percentile(levels, 2)  # Fluent talk leaves little of it to be heard.
    threshold = max(_QUIETEST_SOUND * levels.max(), _OVER_BACKGROUND * background)
    return bool(levels[-2:].max() > threshold)


def _levels(samples: Samples) -> Samples:
    count = len(samples) // _STEP
    return np.asarray(samples[: count * _STEP].reshape(count, _STEP).std(axis=1))
