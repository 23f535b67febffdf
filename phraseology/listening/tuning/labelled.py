"""A folder of labelled recordings: audio files, and a manifest.csv of what is said in them.

    # phraseology labels 1
    file,start,end,units,text
    call.wav,,,RPI P31; RPI101,"pelastus pirkanmaa pee kolme yksi, pelastus pirkanmaa yksi ..."
    shift.mp3,61.2,63.0,,

A row without times covers its whole file. Empty `units` means that no call sign is said. `text`,
the words as spoken, may be left out.
"""

import csv
import hashlib
import io
import math
import re
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.errors import StorageError
from phraseology.files import StrPath, decode, read_bytes, replacing, spreadsheet_text

MANIFEST = "manifest.csv"
VERSION = 1
MAX_MANIFEST_BYTES = 50_000_000

_COLUMNS = ("file", "start", "end", "units", "text")
_VERSION_LINE = re.compile(r"#\s*phraseology labels (\d{1,9})")
_writing = threading.Lock()


@dataclass(frozen=True)
class Label:
    """What one recording, or the stretch of it from `start` to `end` seconds, says."""

    file: Path
    units: tuple[str, ...]
    text: str = ""
    start: float | None = None
    end: float | None = None


def read_labels(folder: StrPath) -> list[Label]:
    """The rows of the folder's manifest. A faulty row is an error that names its line."""
    manifest = Path(folder) / MANIFEST
    if not manifest.is_file():
        raise StorageError(
            f"{folder} has no {MANIFEST}. It lists the recordings, in columns named file and units."
        )
    text = unicodedata.normalize("NFC", decode(read_bytes(manifest, MAX_MANIFEST_BYTES), manifest))
    if (version := _VERSION_LINE.search(text[:200])) and int(version[1]) > VERSION:
        raise StorageError(f"{manifest} was stored by a later version. Update phraseology.")
    labels = []
    try:
        for line, row in _rows(text):
            try:
                labels.append(_label(row, Path(folder)))
            except ValueError as error:
                raise ValueError(f"line {line}: {error}") from error
    except (ValueError, csv.Error) as error:
        raise StorageError(f"{manifest}, {error}.") from error
    return labels


def clips(labels: Iterable[Label]) -> Iterator[tuple[Label, Samples]]:
    """Each label with its audio. Rows of one file that follow each other decode it only once."""
    file, samples = None, audio.silence(0)
    for label in labels:
        if label.file != file:
            file, samples = label.file, audio.read(label.file, max_seconds=2 * 3600)
        end = None if label.end is None else round(label.end * RATE)
        clip = samples[round((label.start or 0) * RATE) : end]
        if not len(clip):
            raise StorageError(f"A label starts at {label.start} s, after the end of {label.file}.")
        yield label, clip.copy()


def write_labels(folder: StrPath, labels: Iterable[Label]) -> None:
    """Replace the folder's manifest."""
    with (
        replacing(Path(folder) / MANIFEST) as scratch,
        scratch.open("w", encoding="utf-8-sig", newline="") as file,
    ):
        file.write(f"# phraseology labels {VERSION}\n")
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_COLUMNS)
        for label in labels:
            name = label.file.relative_to(folder).as_posix()
            cells = (name, label.start, label.end, "; ".join(label.units), label.text)
            writer.writerow(spreadsheet_text(c) if isinstance(c, str) else c for c in cells)


def add_clip(folder: StrPath, samples: Samples, units: Sequence[str], text: str = "") -> Label:
    """Store one transmission with its label. Storing the same audio again replaces the label."""
    name = f"{hashlib.sha256(samples.tobytes()).hexdigest()[:16]}.flac"
    label = Label(Path(folder) / name, tuple(units), text)
    with _writing:
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StorageError(f"Cannot make the folder {folder}: {error.strerror}.") from error
        earlier = read_labels(folder) if (Path(folder) / MANIFEST).exists() else []
        audio.write(label.file, samples)
        write_labels(folder, [*(old for old in earlier if old.file != label.file), label])
    return label


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Line numbers and cells, from below the first line that names the columns."""
    for delimiter in ",;\t|":
        reader = csv.reader(
            io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True
        )
        for cells in reader:
            names = [cell.strip().lower() for cell in cells]
            if {"file", "units"} <= set(names):
                for row in reader:
                    if "".join(row[len(names) :]).strip():
                        raise ValueError(
                            f"line {reader.line_num}: more cells than columns. "
                            f"Put quotation marks round a cell that holds '{delimiter}'"
                        )
                    if "".join(row).strip():
                        values = (cell.strip().removeprefix("'") for cell in row)
                        yield reader.line_num, dict(zip(names, values, strict=False))
                return
            if reader.line_num > 20:
                break
    raise ValueError("no header row names the columns file and units")


def _label(row: dict[str, str], folder: Path) -> Label:
    name = row.get("file", "").replace("\\", "/")
    # macOS stores ä in file names as two characters.
    spellings = (folder / unicodedata.normalize(form, name) for form in ("NFC", "NFD"))
    file = next((path for path in spellings if _is_file(path)), None)
    if file is None:
        raise ValueError(f"there is no recording named '{name}'")
    start, end = _seconds(row.get("start", "")), _seconds(row.get("end", ""))
    if end is not None and end <= (start or 0):
        raise ValueError("the end is not after the start")
    units = (" ".join(unit.split()) for unit in re.split("[;,]", row.get("units", "")))
    return Label(
        file, tuple(filter(None, units)), " ".join(row.get("text", "").split()), start, end
    )


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _seconds(cell: str) -> float | None:
    if not cell:
        return None
    try:
        seconds = float(cell.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < 1e7:
        raise ValueError(f"'{cell}' is not a number of seconds")
    return seconds
