"""Put an incident's recordings and logs on one clock."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import PurePosixPath

from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.timeline import Timeline, arrange
from phraseology.messages import joined
from phraseology.web.desk.records import Entry, IncidentEntry
from phraseology.web.desk.store import Store
from phraseology.web.desk.stored_json import dump_message

_GAP_SECONDS = 1.0  # between files that have no time
_LONGEST_CALL_SECONDS = 60.0


def timeline_of(incident: IncidentEntry, files: Sequence[Entry]) -> Timeline:
    """The recordings as `transcribe --incident` would order them."""
    tags = {file.path: file.recorded_at for file in files if not file.is_log}
    folders = {PurePosixPath(path).parts[0] for path in tags if "/" in path}
    if not tags:
        return Timeline([], None, [])
    return arrange(
        list(tags),
        lambda path: datetime.fromisoformat(tags[path]) if tags[path] else None,
        start_time=incident.clock.strip() or None,
        named_folders=folders,
        one_talk_group=incident.one_talk_group,
    )


def clock_text(clock: Clock) -> str:
    """As `Clock.parse` reads it."""
    return clock.start.isoformat() if clock.has_date else f"{clock.start:%H:%M:%S}"


def place(store: Store, id: str) -> None:
    incident, files = store.incident(id), store.entries(id)
    timeline = timeline_of(incident, files)
    recordings = _recordings_in_order(timeline, files)
    logs = [file for file in reversed(files) if file.is_log]

    # Each of these has a clock of its own: all the recordings together, and every log with times.
    clocks = {log.id: Clock.parse(log.recorded_at) for log in logs if log.recorded_at}
    if timeline.clock:
        clocks[""] = timeline.clock
    clock, starts = _on_one_clock(clocks)
    if not recordings and incident.clock.strip() and "%" not in incident.clock:
        clock = Clock.parse(incident.clock)

    placed = [replace(file, start=file.start + starts.get("", 0)) for file in recordings]
    placed += [replace(log, start=starts[log.id], timed=True) for log in logs if log.id in starts]
    for log in [log for log in logs if log.id not in starts]:
        end = max((file.start + file.seconds + _GAP_SECONDS for file in placed), default=0)
        placed.append(replace(log, start=end, timed=False))

    before = {file.id: file for file in files}
    fields: dict[str, object] = {
        "starts": clock_text(clock) if clock else "",
        "notes": dump_message(joined(" ", timeline.notes)) if len(recordings) > 1 else "",
    }
    # An earlier file moves the clock's zero, and a trim stays with the talk that it was set on.
    if placed:
        oldest = min(placed, key=lambda file: file.added)
        moved_by = oldest.start - before[oldest.id].start
        for edge, seconds in (("since", incident.since), ("until", incident.until)):
            fields[edge] = seconds and max(seconds + moved_by, 0)
    store.place(id, fields, [file for file in placed if file != before[file.id]])


def _recordings_in_order(timeline: Timeline, files: Sequence[Entry]) -> list[Entry]:
    by_path = {file.path: file for file in files}
    has_times = any(entry.start is not None for entry in timeline.entries)
    placed: list[Entry] = []
    end = -_GAP_SECONDS
    call_ends: dict[tuple[float | None, str | None], float] = {}
    for entry in timeline.entries:
        file = by_path[entry.path]
        start = end + _GAP_SECONDS if entry.start is None else entry.start
        if entry.start is not None and file.seconds <= _LONGEST_CALL_SECONDS:
            # Names round their times, so calls with the same time follow one another.
            start = call_ends.get((entry.start, entry.talk_group), start)
            call_ends[entry.start, entry.talk_group] = start + file.seconds
        timed = timeline.clock is not None and (entry.start is not None or not has_times)
        placed.append(replace(file, start=start, timed=timed, talk_group=entry.talk_group))
        end = max(end, start + file.seconds)
    return placed


def _on_one_clock(clocks: dict[str, Clock]) -> tuple[Clock | None, dict[str, float]]:
    """The earliest clock, and how much later each starts. One with no date gets the others'."""
    if not clocks:
        return None, {}
    if dates := [clock.start.date() for clock in clocks.values() if clock.has_date]:
        for key, clock in clocks.items():
            if not clock.has_date:
                clocks[key] = Clock(datetime.combine(min(dates), clock.start.time()))
    first = min(clocks.values(), key=lambda clock: clock.start.timestamp())
    zero = first.start.timestamp()
    return first, {key: clock.start.timestamp() - zero for key, clock in clocks.items()}
