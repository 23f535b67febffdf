"""Where audio comes from: files, folders and pipes. Python opens them, never FFmpeg."""

import contextlib
import io
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from phraseology.errors import AudioError, LimitError
from phraseology.files import StrPath, has_audio_ending, is_pattern
from phraseology.messages import msg

Source = StrPath | BinaryIO

MAX_PIPED_BYTES = 8_000_000_000
_KINDS_SHOWN = 5
# Windows makes these by itself, and hides them without a dot.
_SYSTEM_FILES = {"thumbs.db", "desktop.ini"}


class Folder(NamedTuple):
    """The files in a folder and those below it, by name. Hidden files are in neither list."""

    recordings: list[Path]
    skipped: list[Path]


def name_of(source: Source) -> str:
    """What messages call the source."""
    if source == "-":
        return msg("Standard input")
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    return msg("The recording")


@contextlib.contextmanager
def opened(source: Source, name: str, live: bool) -> Iterator[BinaryIO]:
    """The source as a file that can seek or, if `live`, as one that gives data as it arrives."""
    with contextlib.ExitStack() as stack:
        if source == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise AudioError(msg("No audio is piped to standard input."))
            file = sys.stdin.buffer
        elif not isinstance(source, str | os.PathLike):
            file = source
        elif is_pattern(source):
            raise AudioError(msg("No file matches {name}.", name=name))
        elif Path(source).is_dir():
            raise AudioError(msg("{name} is a folder, not a recording.", name=name))
        else:
            file = stack.enter_context(Path(source).open("rb"))
        if live:
            yield cast(BinaryIO, _Pipe(file))
        elif file.seekable():
            yield file
        else:
            # An mp4 may keep its index at the end, and damage shows only in the whole file.
            copy = stack.enter_context(tempfile.TemporaryFile())
            while chunk := file.read(1 << 20):
                copy.write(chunk)
                if copy.tell() > MAX_PIPED_BYTES:
                    raise LimitError(
                        msg(
                            "{name} is over {limit} GB. Name a file.",
                            name=name,
                            limit=MAX_PIPED_BYTES // 10**9,
                        )
                    )
            yield copy


def list_folder(folder: Path) -> Folder:
    """The folder's sound and video files, and the rest. What is not a folder has none."""
    found = Folder([], [])
    if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises if the name is too long)
        return found

    def note_unreadable(error: OSError) -> None:
        found.skipped.append(Path(error.filename))

    for parent, subfolders, names in os.walk(folder, onerror=note_unreadable):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for name in names:
            if name.startswith(".") or name.lower() in _SYSTEM_FILES:
                continue
            if has_audio_ending(name):
                found.recordings.append(Path(parent, name))
            else:
                found.skipped.append(Path(parent, name))
    return Folder(sorted(found.recordings), sorted(found.skipped))


def recordings_in(folder: Path) -> list[Path]:
    """The recordings in a folder and those below it, by name. Hidden files are left out."""
    return list_folder(folder).recordings


def skipped_note(folder: StrPath, skipped: Sequence[Path]) -> str:
    """Tells the user what was passed over, in case there is sound in it.

    >>> print(skipped_note("night", [Path("a.TXT"), Path("b.txt"), Path("c.dat")]))
    Files in night skipped as not recordings: 3 (2 .txt, 1 .dat). To try one, give its name.
    """
    kinds = Counter(path.suffix.lower() or path.name for path in skipped)
    counts = [f"{count} {kind}" for kind, count in kinds.most_common(_KINDS_SHOWN)]
    if len(kinds) > _KINDS_SHOWN:
        counts.append("...")
    return msg(
        "Files in {folder} skipped as not recordings: {count} ({counts}). To try "
        "one, give its name.",
        folder=folder,
        count=len(skipped),
        counts=", ".join(counts),
    )


class Nameless:
    """A file without its name, so that FFmpeg goes by the content and never by the extension."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.read, self.seekable, self.tell = file.read, file.seekable, file.tell

    def seek(self, offset: int, whence: int = 0) -> int:
        try:
            return self._file.seek(offset, whence)
        except (OSError, ValueError, OverflowError):
            return -1  # A damaged header points anywhere. FFmpeg copes with a refusal.


class _Pipe(io.RawIOBase):
    """Hands over whatever has arrived, where a buffered read would wait for a full buffer."""

    def __init__(self, file: BinaryIO) -> None:
        self._read = getattr(file, "raw", file).read

    def read(self, size: int = -1) -> bytes:
        return bytes(self._read(size))
