"""A folder with one result file for each recording, and a journal that lets a batch resume."""

import contextlib
import hashlib
import itertools
import json
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from phraseology.errors import StorageError
from phraseology.files import StrPath, replacing, stamp
from phraseology.messages import cause_of, msg

JOURNAL = ".phraseology-journal.jsonl"
VERSION = 1


def write_text(path: StrPath, pieces: Iterable[str], inputs: Iterable[StrPath]) -> None:
    """Write the pieces as they are, whole or not at all, and never over one of `inputs`."""
    with (
        replacing(path, inputs) as scratch,
        scratch.open("w", encoding="utf-8", newline="") as file,
    ):
        file.writelines(pieces)


def write_when_whole(path: StrPath, pieces: Iterable[str], inputs: Iterable[StrPath]) -> None:
    """As `write_text`, for pieces that take hours to come. A kill leaves no scratch file behind."""
    with (
        replacing(path, inputs) as scratch,
        tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as spool,
    ):
        spool.writelines(pieces)
        spool.seek(0)
        with scratch.open("w", encoding="utf-8", newline="") as file:
            file.writelines(spool)


class ResultFolder:
    """A result is done if it was made from the recording as it is now, with the same `options`."""

    def __init__(
        self, folder: StrPath, recordings: Sequence[str], extension: str, options: str
    ) -> None:
        self._folder = Path(folder)
        self._names = {r: name + extension for r, name in _distinct_names(recordings).items()}
        # Taken before the work, since a logger may still be adding to a recording.
        self._digests = {
            r: hashlib.sha256(f"{stamp(r)} {options}".encode()).hexdigest() for r in recordings
        }
        self._done: dict[str, str] = {}
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(FileNotFoundError):
                self._read_journal()
        except OSError as error:
            raise StorageError(
                msg(
                    "Cannot use the folder {folder}: {cause}.", folder=folder, cause=cause_of(error)
                )
            ) from error

    def is_done(self, recording: str) -> bool:
        name = self._names[recording]
        return self._done.get(name) == self._digests[recording] and (self._folder / name).is_file()

    def save(self, recording: str, pieces: Iterable[str], inputs: Iterable[StrPath]) -> None:
        name = self._names[recording]
        entry = {"version": VERSION, "result": name, "made_from": self._digests[recording]}
        pieces = list(pieces)  # First, so that a kill during the work leaves no scratch file.
        try:
            (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_text(self._folder / name, pieces, inputs)
            with (self._folder / JOURNAL).open("a", encoding="ascii") as journal:
                # The newline comes first, to end a line that a kill left half written.
                journal.write("\n" + json.dumps(entry))
        except OSError as error:
            raise StorageError(
                msg(
                    "Cannot write in {folder}: {cause}.", folder=self._folder, cause=cause_of(error)
                )
            ) from error

    def _read_journal(self) -> None:
        for line in (self._folder / JOURNAL).read_bytes().splitlines():
            # The worst that a broken line can do is to have one recording done again.
            with contextlib.suppress(ValueError, LookupError, TypeError):
                entry = json.loads(line)
                if entry["version"] > VERSION:
                    raise StorageError(
                        msg(
                            "{path} was written by a later version. Update phraseology.",
                            path=self._folder,
                        )
                    )
                self._done[entry["result"]] = entry["made_from"]


def _distinct_names(recordings: Sequence[str]) -> dict[str, str]:
    """Each recording's path from the folder that they all share."""
    paths = [Path(os.path.abspath(r)) for r in recordings]  # noqa: PTH100 (links keep their names)
    parts = [(path.drive.strip("\\:"), *path.parts[1:]) for path in paths]
    levels = zip(*(own[:-1] for own in parts), strict=False)
    shared = len(list(itertools.takewhile(lambda names: len(set(names)) == 1, levels)))
    return {r: "/".join(own[shared:]) for r, own in zip(recordings, parts, strict=True)}
