"""The recordings of an incident in order of time, each with its start and its talk group."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import PurePath

from phraseology.listening.batch.clock import YEARS, Clock
from phraseology.listening.batch.name_times import clocks_from_names, stem, time_in
from phraseology.listening.batch.talk_groups import talk_groups
from phraseology.messages import msg

TimeTag = Callable[[str], datetime | None]

_GROUPS_SHOWN = 10
_FEWEST_CALLS, _FEWEST_NUMBERED_CALLS = 3, 10
_USUAL_GAP_SECONDS = 300  # A logger that starts a file each hour writes no file for each call.


@dataclass(frozen=True, slots=True)
class Entry:
    """A recording that starts `start` seconds after the first. With None, it follows the last."""

    path: str
    start: float | None
    talk_group: str | None = None


@dataclass(frozen=True)
class Timeline:
    """`clock` is the start of the first recording. `notes` tell the user how all was decided."""

    entries: list[Entry]
    clock: Clock | None
    notes: list[str]


def arrange(
    paths: Sequence[str],
    time_tag: TimeTag = lambda _: None,
    *,
    start_time: str | None = None,
    named_folders: Iterable[str] = (),
    one_talk_group: bool = False,
) -> Timeline:
    """Order recordings by the times in their names, else by `time_tag`, else by name.

    `start_time` is a pattern of the names, such as %Y%m%d_%H%M%S, or when the first one starts.

    >>> [(e.path, e.start) for e in arrange(["b_20260301_0805.wav", "b_20260301_0804.wav"]).entries]
    [('b_20260301_0804.wav', 0.0), ('b_20260301_0805.wav', 60.0)]
    """
    paths = sorted(paths, key=natural_order)
    notes: list[str] = []
    stated = None
    if start_time and "%" in start_time:
        clocks: list[Clock | None] = [Clock.parse(start_time, PurePath(p).name) for p in paths]
    else:
        stated = Clock.parse(start_time) if start_time else None
        clocks = _found_clocks(paths, time_tag, notes)

    groups = [None] * len(paths) if one_talk_group else talk_groups(paths, named_folders)
    if names := sorted({group or "-" for group in groups if any(groups)}, key=natural_order):
        shown = ", ".join(names[:_GROUPS_SHOWN])
        if len(names) > _GROUPS_SHOWN:
            shown += ", …"
        notes.append(
            msg(
                "The names show {count} talk groups, and each is followed by itself: "
                "{shown}. If they are one, add --one-talk-group.",
                count=len(names),
                shown=shown,
            )
        )

    first = min(filter(None, clocks), key=_seconds, default=None)
    entries = [
        Entry(path, _seconds(clock) - _seconds(first) if clock and first else None, group)
        for path, clock, group in zip(paths, clocks, groups, strict=True)
    ]
    entries.sort(key=lambda entry: (entry.start is None, entry.start or 0))
    return Timeline(entries, stated or _in_local_time(first), notes)


def natural_order(path: str) -> list[list[str | int]]:
    """A sorting key that puts call2 before call10, and a copy right after its original."""
    key: list[list[str | int]] = []
    for part in (*PurePath(path).parent.parts, stem(path), PurePath(path).suffix):
        pieces = re.split(r"([0-9]{1,30})", part.casefold())
        key.append([int(piece) if at % 2 else piece for at, piece in enumerate(pieces)])
    return key


def looks_like_a_logger(paths: Sequence[str]) -> bool:
    """Whether the names are those of one file for each call: timed closely, or numbered."""
    if len(paths) < _FEWEST_CALLS:
        return False
    times = sorted(_seconds(clock) for clock in clocks_from_names(paths, lambda _: None) if clock)
    if len(times) > len(paths) / 2:
        gaps = sorted(later - earlier for earlier, later in pairwise(times))
        return gaps[len(gaps) // 2] < _USUAL_GAP_SECONDS
    shapes = {re.sub(r"\d+", "0", stem(path)) for path in paths if not time_in(path)}
    return len(paths) >= _FEWEST_NUMBERED_CALLS and len(shapes) == 1


def _found_clocks(paths: Sequence[str], time_tag: TimeTag, notes: list[str]) -> list[Clock | None]:
    clocks = clocks_from_names(paths, notes.append)
    named = sum(clock is not None for clock in clocks)
    tags = {at: time_tag(paths[at]) for at, clock in enumerate(clocks) if clock is None}
    tagged = {at: tag for at, tag in tags.items() if tag and tag.year in YEARS}
    if len(tagged) > 1 and len(set(tagged.values())) == 1:
        tagged = {}  # It tells when they were all exported.
    for at, tag in tagged.items():
        clocks[at] = Clock(tag)

    total, untimed = len(paths), len(paths) - named - len(tagged)
    if named:
        notes.append(
            msg(
                "Times were read from the file names of {named} of {total} recordings.",
                named=named,
                total=total,
            )
        )
    if tagged:
        notes.append(
            msg(
                "Times were read from the time tags of {count} of {total} recordings.",
                count=len(tagged),
                total=total,
            )
        )
    if untimed == total:
        notes.append(
            msg("No times were found, so the recordings follow one another in name order.")
        )
    elif untimed:
        notes.append(
            msg(
                "No time was found for {untimed} of {total} recordings, such as {example}. "
                "They come last, in name order.",
                untimed=untimed,
                total=total,
                example=paths[clocks.index(None)],
            )
        )
    return clocks


def _seconds(clock: Clock) -> float:
    return clock.start.timestamp()


def _in_local_time(clock: Clock | None) -> Clock | None:
    """Machines write UTC, but people read their own clock."""
    if clock and clock.start.utcoffset() == timedelta():
        return Clock(clock.start.astimezone().replace(tzinfo=None), clock.has_date)
    return clock
