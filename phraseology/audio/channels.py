"""Audio of any number of channels to clips in order of time, each transmission only once."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from phraseology.audio.samples import RATE, Samples
from phraseology.audio.splitting import PAUSE_SECONDS, Clip, SpanFinder, Splitter, WordTest
from phraseology.errors import AudioError

_SAME_SOUND = 0.5  # correlation; two different utterances stay far below it
_LONGEST_DELAY = RATE // 50
_MUCH_LOUDER = 2.0
_MOSTLY = 0.8


def split(
    blocks: Iterable[Samples],
    pause: float = PAUSE_SECONDS,
    is_one_word: WordTest | None = None,
    unbroken_spans: SpanFinder | None = None,
    *,
    ends_early: bool = False,
    prepare: Callable[[Clip], object] | None = None,
) -> Iterator[Clip]:
    """Clips from blocks of mono samples, or of channels by samples, in flat memory.

    Each channel may carry a talk group of its own. What is also on another channel (the same
    signal twice, an inverted copy, crosstalk) is kept only on the loudest, or else the first.
    With `ends_early`, the file shows that its end is missing. `prepare` is shown each likely next
    clip while its pause is still waited for.
    """
    splitters: list[Splitter] = []
    waiting: list[Clip] = []
    recent: list[Clip] = []

    def release(until: float) -> Iterator[Clip]:
        waiting.sort(key=lambda clip: (clip.start, clip.channel))
        # A clip waits until every clip that overlaps it is known.
        while waiting and (len(splitters) == 1 or waiting[0].end <= until):
            clip = waiting.pop(0)
            recent[:] = [earlier for earlier in recent if earlier.end > clip.start]
            if not any(_is_copy(clip, other) for other in recent + waiting):
                recent.append(clip)
                yield clip

    damage = None
    try:
        for block in blocks:
            channels = np.atleast_2d(block)
            if not splitters:
                numbers = range(1, len(channels) + 1) if len(channels) > 1 else [None]
                splitters += [Splitter(pause, is_one_word, n, unbroken_spans) for n in numbers]
            for splitter, samples in zip(splitters, channels, strict=True):
                waiting += splitter.push(samples)
            yield from release(min(splitter.settled_until for splitter in splitters))
            if prepare:
                for clip in filter(None, (splitter.likely_next() for splitter in splitters)):
                    prepare(clip)
    except AudioError as error:
        damage = error
    for splitter in splitters:
        # A transmission that damage broke off may have lost its last digit.
        waiting += splitter.finish(broken_off=damage is not None, ends_early=ends_early)
    yield from release(math.inf)
    if damage:
        raise damage


def _is_copy(clip: Clip, other: Clip) -> bool:
    """Whether `other` holds the same sound as `clip`, and has the better claim to it."""
    start, end = max(clip.start, other.start), min(clip.end, other.end)
    if clip.channel == other.channel or end - start < _MOSTLY * (clip.end - clip.start):
        return False
    comes_first = (other.channel or 0) < (clip.channel or 0)
    # The first channel keeps a sound unless a later one has it much louder.
    loud_enough = clip.peak / _MUCH_LOUDER if comes_first else clip.peak * _MUCH_LOUDER
    if other.peak < loud_enough:
        return False
    count = int((end - start) * RATE)
    ours, theirs = (c.samples[round((start - c.start) * RATE) :][:count] for c in (clip, other))
    size = 1 << (count + _LONGEST_DELAY).bit_length()
    by_delay = np.fft.irfft(np.fft.rfft(ours, size) * np.fft.rfft(theirs, size).conj())
    best = np.abs(np.roll(by_delay, _LONGEST_DELAY)[: 2 * _LONGEST_DELAY]).max()
    return bool(best > _SAME_SOUND * np.linalg.norm(ours) * np.linalg.norm(theirs))
