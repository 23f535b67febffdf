"""A call that was saved twice: in two formats, as a copy, or by two receivers."""

import numpy as np

from phraseology.audio import RATE, Samples
from phraseology.listening.batch.name_times import stem
from phraseology.listening.batch.timeline import Entry

CLOCKS_DIFFER_SECONDS = 2.5
"""By how much two receivers may differ on when a call began."""

_WINDOW = RATE // 5  # shorter than a digit, so that one different digit shows
_SAME_SOUND = 0.5  # correlation
_LOUD_SHARE = 0.3  # of the loudest window; the quieter ones may be only each receiver's own noise


def may_be_one_call(first: Entry, second: Entry, apart: float = 0.0) -> bool:
    """Whether names and times allow it. `apart` is how much further into `second` the call lies.

    Only the sound can confirm it: "Recording (2)" is often a recording of its own.

    >>> may_be_one_call(Entry("call 7.wav", None), Entry("call 7 - Copy.mp3", None))
    True
    >>> may_be_one_call(Entry("call 7.wav", None), Entry("call 71.wav", None))
    False
    """
    if first.path == second.path or first.talk_group != second.talk_group:
        return False
    if first.start is not None and second.start is not None:
        return abs(second.start + apart - first.start) <= CLOCKS_DIFFER_SECONDS
    shorter, longer = sorted((stem(first.path), stem(second.path)), key=len)
    adds_a_mark = longer.startswith(shorter) and not longer[len(shorter) :][:1].isdigit()
    return adds_a_mark and abs(apart) <= CLOCKS_DIFFER_SECONDS


def holds(whole: Samples, part: Samples) -> bool:
    """Whether all that is said in `part` is in `whole` too, as the very same sound."""
    count = len(part) // _WINDOW
    if not count:
        return False
    size = 1 << (len(whole) + len(part)).bit_length()
    by_delay = np.fft.irfft(np.fft.rfft(whole, size) * np.fft.rfft(part, size).conj())
    delay = int(np.abs(by_delay).argmax())
    aligned = np.roll(np.pad(whole, (0, size - len(whole))), -delay)

    padding = -len(part) % _WINDOW
    ours = np.pad(part, (0, padding)).reshape(-1, _WINDOW)
    theirs = np.pad(aligned[: len(part)], (0, padding)).reshape(-1, _WINDOW)
    levels = np.linalg.norm(ours, axis=1)
    alike = np.abs((ours * theirs).sum(axis=1)) > (
        _SAME_SOUND * levels * np.linalg.norm(theirs, axis=1)
    )
    return bool(alike[levels >= _LOUD_SHARE * levels.max()].all())
