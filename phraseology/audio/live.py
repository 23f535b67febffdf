"""Live audio from a pipe, which may send nothing at all while the squelch is closed."""

import queue
import threading
import time
from collections.abc import Generator

import numpy as np

from phraseology.audio.reading import Recording
from phraseology.audio.samples import RATE, Samples
from phraseology.audio.sources import Source

_LATE_SECONDS = 0.5
_STEP_SECONDS = 0.05
_LONGEST_BATCH_SECONDS = 3.0
_QUEUED_BLOCKS = 200


def piped(source: Source, raw_rate: int | None = None) -> Generator[Samples, None, None]:
    """Short blocks as they arrive, and silence for the time in which none do."""
    arrived: queue.Queue[Samples | Exception | None] = queue.Queue(_QUEUED_BLOCKS)

    def decode() -> None:
        try:
            with Recording(source, live=True, raw_rate=raw_rate) as recording:
                for block in recording.blocks():
                    arrived.put(block)
        except Exception as error:
            arrived.put(error)
        arrived.put(None)

    threading.Thread(target=decode, daemon=True).start()
    item = arrived.get()
    covered_until = time.monotonic()
    while item is not None:
        if isinstance(item, Exception):
            raise item
        now = time.monotonic()
        channels = len(item)
        # A source that sends a second at a time is not late until that second has passed.
        covered_until = max(covered_until, now) + item.shape[1] / RATE
        covered_until = min(covered_until, now + _LONGEST_BATCH_SECONDS)
        yield item
        wait = covered_until + _LATE_SECONDS - time.monotonic()
        while True:
            try:
                item = arrived.get(timeout=max(wait, 0))
                break
            except queue.Empty:
                gap = min(time.monotonic() - covered_until, _LONGEST_BATCH_SECONDS)
                covered_until = time.monotonic()
                wait = _STEP_SECONDS
                yield np.zeros((channels, round(gap * RATE)), np.float32)
