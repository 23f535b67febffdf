"""What `transcribe` and `check` share when they are given many recordings."""

import argparse
import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from tqdm import tqdm

from phraseology.cli import hearing
from phraseology.errors import AudioError, LimitError, PhraseologyError
from phraseology.messages import msg, tr

if TYPE_CHECKING:
    from phraseology.listening.batch.timeline import Timeline

_Item = TypeVar("_Item")


def add_incident(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--incident",
        action="store_true",
        help=msg(
            "follow all the inputs as one incident, in order of time, as for a logger's folder"
        ),
    )
    parser.add_argument(
        "--one-talk-group",
        action="store_true",
        help=msg(
            "with --incident, do not tell talk groups apart by the names of files and folders"
        ),
    )
    parser.add_argument(
        "--start-time",
        metavar="TIME",
        help=msg(
            "when the (first) recording starts, as '1.3.2026 8:05', or where the files' "
            "names say so, as %%Y%%m%%d_%%H%%M%%S"
        ),
    )


def timeline_from(
    args: argparse.Namespace, recordings: Sequence[str], named: Iterable[str]
) -> "Timeline":
    # Imported late, so that checking a log loads no audio library.
    from phraseology.listening.batch.incident import timeline_of

    timeline = timeline_of(recordings, named, args.start_time, args.one_talk_group)
    for note in timeline.notes:
        hearing.warn(note)
    return timeline


def hint_at_incident(recordings: Sequence[str]) -> None:
    from phraseology.listening.batch.timeline import looks_like_a_logger

    if looks_like_a_logger(recordings):
        hearing.warn(
            msg(
                "These look like a logger's files, one for each call. Each is now heard by "
                "itself: add --incident to follow them as one conversation."
            )
        )


@dataclass
class Faults:
    """In a batch a bad file is named and the work goes on. Alone, it is bad input."""

    go_on: bool
    count: int = 0

    def note(self, fault: PhraseologyError) -> None:
        if not self.go_on:
            raise fault
        self.count += 1
        hearing.warn(str(fault))

    @contextlib.contextmanager
    def noted(self) -> Iterator[None]:
        try:
            yield
        except (AudioError, LimitError) as fault:
            self.note(fault)


class ProgressBar:
    """Shown on a terminal only, and only once the work has taken a moment."""

    def __init__(self, recordings: int) -> None:
        self._finished = 0
        self._bar = tqdm(
            total=recordings,
            bar_format="{percentage:3.0f}% |{bar}| {elapsed}, "
            + tr("{time} left", time="{remaining}"),
            disable=None,
            leave=False,
            delay=1,
        )

    def close(self) -> None:
        self._bar.close()

    def overall(self, recordings_done: float, _total: float | None = None) -> None:
        self._bar.update(recordings_done - self._bar.n)

    def within_recording(self, done: float, total: float | None) -> None:
        share = min(done / total, 1) if total else 0
        self.overall(self._finished + share)

    def counting(self, results: Iterable[_Item]) -> Iterator[_Item]:
        for result in results:
            yield result
            self._finished += 1
            self.overall(self._finished)
