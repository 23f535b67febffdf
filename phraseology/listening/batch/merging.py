"""The clips of many recordings as one stream in order of time, each call once, in flat memory."""

import heapq
import itertools
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, replace

from phraseology.audio import Clip
from phraseology.listening.batch.duplicates import CLOCKS_DIFFER_SECONDS, holds, may_be_one_call
from phraseology.listening.batch.timeline import Entry

_LONGEST_CALL_SECONDS = 60.0
_UNTIMED_GAP_SECONDS = 1.0
_CLIPS_COMPARED = 32


@dataclass(frozen=True, eq=False)
class Placed:
    """A clip on the incident's clock, which lies `offset` seconds into its recording."""

    clip: Clip
    entry: Entry
    offset: float


def in_time_order(
    entries: Iterable[Entry], clips_of: Callable[[Entry], Iterator[Clip]]
) -> Generator[Placed, None, None]:
    """A recording is opened when its time comes, so only those that overlap are open at once."""
    waiting: list[tuple[float, int, Placed, Iterator[Placed]]] = []
    latest_in_group: dict[str | None, float] = {}
    heard_until = -_UNTIMED_GAP_SECONDS

    def queue_next(number: int, rest: Iterator[Placed]) -> None:
        if placed := next(rest, None):
            heapq.heappush(waiting, (placed.clip.start, number, placed, rest))

    def due(until: float | None) -> Iterator[Placed]:
        nonlocal heard_until
        while waiting and (until is None or waiting[0][0] <= until):
            _, number, placed, rest = heapq.heappop(waiting)
            heard_until = max(heard_until, placed.clip.end)
            yield placed
            queue_next(number, rest)

    for number, entry in enumerate(entries):
        yield from due(entry.start)
        start = heard_until + _UNTIMED_GAP_SECONDS if entry.start is None else entry.start
        not_before = latest_in_group.get(entry.talk_group, 0.0)
        clips = _placed(entry, clips_of(entry), start, not_before)
        opening, is_whole = _opening(clips)
        if opening and is_whole:
            # Names round their times, but one call on a talk group never lies inside another.
            latest_in_group[entry.talk_group] = opening[-1].clip.start
        queue_next(number, itertools.chain(opening, clips))
    yield from due(None)


def _placed(
    entry: Entry, clips: Iterator[Clip], start: float, not_before: float
) -> Iterator[Placed]:
    for clip in clips:
        yield Placed(replace(clip, start=max(start + clip.start, not_before)), entry, clip.start)


def _opening(clips: Iterator[Placed]) -> tuple[list[Placed], bool]:
    """The first clips of a recording, and whether it is a single call that has no more."""
    opening = []
    for placed in clips:
        opening.append(placed)
        if placed.offset > _LONGEST_CALL_SECONDS:
            return opening, False
    return opening, True


def without_copies(
    clips: Iterable[Placed], on_copy: Callable[[Entry], None]
) -> Generator[Placed, None, None]:
    """Each call once. Of two copies the first is kept, unless the second holds more."""
    recent: deque[Placed] = deque(maxlen=_CLIPS_COMPARED)
    held: list[Placed] = []
    for placed in clips:
        while held and held[0].clip.start < placed.clip.start - CLOCKS_DIFFER_SECONDS:
            yield held.pop(0)
        rivals = [earlier for earlier in recent if _may_be_copies(earlier, placed)]
        if any(holds(earlier.clip.samples, placed.clip.samples) for earlier in rivals):
            on_copy(placed.entry)
            continue
        for earlier in rivals:
            if earlier in held and holds(placed.clip.samples, earlier.clip.samples):
                on_copy(earlier.entry)
                held.remove(earlier)
        recent.append(placed)
        held.append(placed)
    yield from held


def _may_be_copies(first: Placed, second: Placed) -> bool:
    return may_be_one_call(first.entry, second.entry, second.offset - first.offset)
