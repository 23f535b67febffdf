"""Many recordings as one incident: one clock, and one conversation for each talk group."""

import contextlib
import os
import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from phraseology import audio
from phraseology.audio import RATE, Clip, Samples
from phraseology.errors import AudioError, PhraseologyError
from phraseology.files import StrPath
from phraseology.listening.batch.jobs import RECORDING_FAULTS, find_recordings
from phraseology.listening.batch.merging import Placed, in_time_order, without_copies
from phraseology.listening.batch.timeline import Entry, Timeline, arrange
from phraseology.listening.pipeline import Arrival, Listener, Progress
from phraseology.listening.recognisers.base import Recogniser
from phraseology.listening.transmission import Transmission
from phraseology.messages import msg
from phraseology.traffic import Context
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.register import Units

Opener = Callable[[str], contextlib.AbstractContextManager[audio.Recording]]


def transcribe_incident(
    paths: StrPath | Iterable[StrPath],
    units: Units | None = None,
    context: Context | None = None,
    *,
    start_time: str | None = None,
    one_talk_group: bool = False,
    recogniser: Recogniser | None = None,
    full_text: Callable[[Samples], str] | None = None,
    pause: float | None = None,
    forget_after: float = FORGET_AFTER,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> Generator[Transmission, None, None]:
    """The transmissions of recordings, and of folders of them, in order of time on one clock.

    `warn` is told how the times were found, and of each damaged recording; the rest go on.
    `start_time` is when the first one starts, or the pattern of the times in the names.
    `progress` gets the recordings done and their number. The rest is as for `transcribe`.
    """
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    names = [os.fspath(path) for path in given]
    timeline = timeline_of(find_recordings(names, warn), names, start_time, one_talk_group)
    for note in timeline.notes:
        warn(note)
    listener = Listener(
        units,
        context,
        recogniser=recogniser,
        full_text=full_text,
        pause=pause,
        forget_after=forget_after,
    )
    incident = Incident(timeline, listener, warn, lambda fault: warn(str(fault)), progress, cancel)
    yield from incident.transmissions()


def timeline_of(
    recordings: Sequence[str],
    named: Iterable[str],
    start_time: str | None = None,
    one_talk_group: bool = False,
) -> Timeline:
    """The timeline of recordings on disk, which were found by the `named` files and folders."""
    return arrange(
        recordings,
        _time_tag,
        start_time=start_time,
        named_folders=filter(os.path.isdir, named),
        one_talk_group=one_talk_group,
    )


def _time_tag(path: str) -> datetime | None:
    # A pipe opens only once, and damage is reported when the recording is heard.
    if os.path.isfile(path):  # noqa: PTH113 (never raises, unlike Path.is_file)
        with contextlib.suppress(*RECORDING_FAULTS), audio.Recording(path) as recording:
            return recording.recorded_at
    return None


class Incident:
    """One run through a timeline. `on_fault` gets the error of each recording that is bad."""

    def __init__(
        self,
        timeline: Timeline,
        listener: Listener,
        warn: Callable[[str], None],
        on_fault: Callable[[PhraseologyError], None],
        progress: Progress | None = None,
        cancel: threading.Event | None = None,
        open_recording: Opener = audio.Recording,
    ) -> None:
        self._timeline, self._listener = timeline, listener
        self._warn, self._on_fault, self._progress = warn, on_fault, progress
        self._cancel = cancel or threading.Event()
        self._open_recording = open_recording
        self._recordings_done = 0.0
        self._copies = 0
        self._first_copy = ""

    def transmissions(self) -> Generator[Transmission, None, None]:
        # The listener may hold clips back, so what is known of each waits here without its audio.
        origins: deque[tuple[float, Entry, float]] = deque()

        def arrivals(clips: Iterable[Placed]) -> Iterator[Arrival]:
            for placed in clips:
                clip, entry = placed.clip, placed.entry
                origins.append((clip.start, entry, placed.offset))
                # A mono file goes with a stereo one that has the same sound on both channels.
                yield Arrival(clip, (entry.talk_group, clip.channel or 1), entry.path)

        entries = (entry for entry in self._timeline.entries if not self._cancel.is_set())
        clips = without_copies(in_time_order(entries, self._clips), self._count_copy)
        for transmission in self._listener.transmissions(arrivals(clips)):
            if self._cancel.is_set():
                return
            start, entry, offset = origins.popleft()
            while (start, entry.path) != (transmission.start, transmission.file):
                start, entry, offset = origins.popleft()
            yield self._located(transmission, entry, offset)
        if self._copies:
            self._warn(
                msg(
                    "Calls that were saved twice are reported once. Copies left out: {copies}, "
                    "the first in {first_copy}.",
                    copies=self._copies,
                    first_copy=self._first_copy,
                )
            )

    def _located(self, transmission: Transmission, entry: Entry, offset: float) -> Transmission:
        clock = self._timeline.clock
        # With no times at all, a stated start still holds: the recordings follow one another.
        is_timed = entry.start is not None or self._timeline.entries[0].start is None
        time = clock.moment(transmission.start) if clock and clock.has_date and is_timed else None
        return replace(
            transmission, talk_group=entry.talk_group, offset=round(offset, 2), time=time
        )

    def _count_copy(self, entry: Entry) -> None:
        self._copies += 1
        self._first_copy = self._first_copy or entry.path

    def _clips(self, entry: Entry) -> Iterator[Clip]:
        share_done = 0.0

        def advance_to(share: float) -> None:
            nonlocal share_done
            self._recordings_done += share - share_done
            share_done = share
            if self._progress:
                self._progress(round(self._recordings_done, 6), len(self._timeline.entries))

        def blocks(recording: audio.Recording) -> Iterator[Samples]:
            seconds = 0.0
            for block in recording.blocks():
                yield block
                seconds += block.shape[1] / RATE
                if recording.duration:
                    advance_to(min(seconds / recording.duration, 1))
                if self._cancel.is_set():
                    return

        try:
            with self._open_recording(entry.path) as recording:
                for doubt in recording.doubts:
                    self._warn(msg("{name}: {doubt}.", name=recording.name, doubt=doubt))
                heard_any = False
                ends_early = recording.ends_early
                for clip in self._listener.clips(blocks(recording), ends_early=ends_early):
                    heard_any = True
                    yield clip
                if recording.doubts and not heard_any and not self._cancel.is_set():
                    raise AudioError(
                        msg(
                            "{name} may be damaged, and no speech was found in it.",
                            name=recording.name,
                        )
                    )
        except RECORDING_FAULTS as fault:
            self._on_fault(fault)
        advance_to(1)
