"""Users' files: where they live, how their text is decoded, and how results are written safely."""

import codecs
import contextlib
import glob
import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from phraseology.errors import LimitError, StorageError
from phraseology.messages import cause_of, msg

StrPath = str | os.PathLike[str]

_AS_WINDOWS = "phraseology-windows"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_AUDIO_ENDINGS = {
    *("wav", "w64", "aif", "aiff", "au", "caf", "mp3", "aac", "m4a", "mp4", "3gp", "ogg", "oga"),
    *("opus", "spx", "flac", "amr", "awb", "gsm", "webm", "mka", "wma", "wv"),
    *("wave", "bwf", "rf64", "aifc", "mp2", "mpga", "adts", "ac3", "m4b", "3ga", "weba"),
    # Videos
    *("mov", "m4v", "3g2", "mkv", "avi", "wmv", "asf", "flv", "ogv"),
    *("mpg", "mpeg", "vob", "ts", "mts", "m2ts"),
}


def has_audio_ending(path: StrPath) -> bool:
    return Path(path).suffix.lower().removeprefix(".") in _AUDIO_ENDINGS


def is_pattern(path: StrPath) -> bool:
    """Whether the path has a wildcard, and is not simply a file with an odd name."""
    has_wildcard = "*" in os.fspath(path) or "?" in os.fspath(path)
    return has_wildcard and not os.path.lexists(path)


def expand_patterns(names: Iterable[str]) -> list[str]:
    """The names with `*.wav` and the like spelt out, which Windows leaves to each program.

    A pattern that matches nothing stays, to be reported like any file that is missing.
    """
    expanded = []
    for name in names:
        matches = []
        if is_pattern(name):
            # On Windows a bracket is an ordinary part of a name.
            pattern = os.path.expanduser(name).replace("[", "[[]")  # noqa: PTH111
            matches = sorted(glob.glob(pattern))  # noqa: PTH207 (Path.glob takes no drive)
        expanded += matches or [name]
    return expanded


def data_folder() -> Path:
    """The folder for what a user stores: PHRASEOLOGY_HOME, or the system's usual place."""
    if chosen := os.environ.get("PHRASEOLOGY_HOME"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_data_path("phraseology", appauthor=False)


def stamp(path: StrPath) -> str:
    """Something that changes when the file does."""
    with contextlib.suppress(OSError):
        status = Path(path).stat()
        return f"{status.st_size} {status.st_mtime_ns}"
    return "missing"


def read_bytes(path: StrPath, limit: int) -> bytes:
    """The file's content, refused when it is over `limit` bytes."""
    if is_pattern(path):
        raise StorageError(msg("No file is named {path}.", path=path))
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise StorageError(
            msg("Cannot read {name}: {cause}.", name=path, cause=cause_of(error))
        ) from error
    if len(content) > limit:
        raise LimitError(
            msg("{name} is larger than the limit of {limit} MB.", name=path, limit=limit // 10**6)
        )
    return content


def decode(content: bytes, name: StrPath) -> str:
    """Text as editors and spreadsheets save it: UTF-8, UTF-16, Windows-1252, DOS or old Mac."""
    try:
        encoding = _encoding(content)
        if encoding == "utf-8":
            text = content.decode(encoding, _AS_WINDOWS)
        else:
            text = content.decode(encoding)
    except UnicodeError as error:
        raise StorageError(
            msg("{name} is not readable text. Save it as UTF-8.", name=name)
        ) from error
    if "\0" in text:
        raise StorageError(msg("{name} is not a text file.", name=name))
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Rows pasted from an older file leave Windows-1252 bytes in UTF-8 text."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(_AS_WINDOWS, _as_windows)


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    if head.count(0) > len(head) / 3:
        # In UTF-16 a Latin letter has a zero byte, and its place tells the order.
        if head[1::2].count(0) > head[::2].count(0):
            return "utf-16-le"
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeError:
        if any(letter.encode() in content for letter in "åäöÅÄÖ"):
            return "utf-8"
        # The legacy code pages keep å, ä and ö at different bytes, which tells them apart.
        return max(
            ("cp1252", "mac_roman", "cp850"),
            key=lambda page: sum(content.count(letter) for letter in "åäöÅÄÖ".encode(page)),
        )
    return "utf-8"


@contextlib.contextmanager
def replacing(
    path: StrPath, inputs: Iterable[StrPath] = (), *, keep_if_locked: bool = True
) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` on success, so output is whole or absent.

    Refuses to replace any of `inputs`. Windows cannot replace a file that is open in Excel or a
    player: the finished output is then kept under another name, which the error gives.
    """
    target = Path(path)
    scratch = target.parent / f".{os.urandom(6).hex()}.part{target.suffix}"
    try:
        if target.exists() and any(Path(i).exists() and target.samefile(i) for i in inputs):
            raise StorageError(
                msg("{path} is one of the inputs. Choose another name for the output.", path=path)
            )
        if target.exists() and not target.is_file():
            raise StorageError(
                msg("{path} is not an ordinary file. Choose another name.", path=path)
            )
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        try:
            scratch.replace(target)
        except PermissionError as error:
            if not (keep_if_locked and target.exists()):
                raise
            kept = scratch.rename(_free_name(target))
            raise StorageError(
                msg(
                    "Cannot replace {path}: it is open in another program, or is read-only. The "
                    "result was saved as {kept} instead.",
                    path=path,
                    kept=kept,
                )
            ) from error
    except OSError as error:
        raise StorageError(
            msg("Cannot write {path}: {cause}.", path=path, cause=cause_of(error))
        ) from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _free_name(taken: Path) -> Path:
    names = (taken.with_stem(f"{taken.stem} ({number})") for number in itertools.count(2))
    return next(name for name in names if not os.path.lexists(name))


def spreadsheet_text(cell: str) -> str:
    """The cell in a form that a spreadsheet shows as text and never runs as a formula.

    >>> spreadsheet_text("=1+1"), spreadsheet_text("RPI101")
    ("'=1+1", 'RPI101')
    """
    runs = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if runs else cell
