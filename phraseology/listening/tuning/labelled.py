"""A folder of labelled recordings: audio files, and a manifest.csv of what is said in them.

    # phraseology labels 1
    file,start,end,units,text
    call.wav,,,RPI P31; RPI101,"pelastus pirkanmaa pee kolme yksi, pelastus pirkanmaa yksi ..."
    shift.mp3,61.2,63.0,,

A row without times covers its whole file. Empty `units` means that no call sign is said. `text`,
the words as spoken, may be left out. With no manifest, Audacity's label files serve.
"""

import csv
import hashlib
import re
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.audio.sources import list_folder
from phraseology.errors import StorageError
from phraseology.files import StrPath, replacing, spreadsheet_text
from phraseology.listening.tuning import audacity
from phraseology.listening.tuning.manifest import VERSION, ManifestRow, read_manifest
from phraseology.messages import cause_of, msg
from phraseology.tables.table import clean

MANIFEST = "manifest.csv"

_COLUMNS = ("file", "start", "end", "units", "text")
_MANIFESTS = (MANIFEST, "manifest.tsv", "manifest.xlsx", "manifest.xls", "manifest.ods")
# People round the end of the last label upwards.
_SECONDS_OVER = 2.0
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
    """The labels of the folder's recordings. A faulty row is an error that names its line."""
    labels: dict[tuple[Path, float | None, float | None], Label] = {}
    for source, rows in _sources(Path(folder)):
        lengths: dict[Path, float] = {}
        for row in rows:
            try:
                label = _label(row, Path(folder))
                _refuse_past_the_end(label, lengths)
            except ValueError as error:
                raise StorageError(
                    msg("{path}, line {line}: {error}.", path=source, line=row.line, error=error)
                ) from error
            # A row for each unit tells the same as one row that lists them all.
            stretch = label.file, label.start, label.end
            labels[stretch] = _joined(labels[stretch], label) if stretch in labels else label
    return list(labels.values())


def clips(labels: Iterable[Label]) -> Iterator[tuple[Label, Samples]]:
    """Each label with its audio. Rows of one file that follow each other decode it only once."""
    file, samples = None, audio.silence(0)
    for label in labels:
        if label.file != file:
            file, samples = label.file, audio.read(label.file, max_seconds=2 * 3600)
        end = None if label.end is None else round(label.end * RATE)
        clip = samples[round((label.start or 0) * RATE) : end]
        if not len(clip):
            raise StorageError(
                msg(
                    "A label starts at {start} s, after the end of {file}.",
                    start=label.start,
                    file=label.file,
                )
            )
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
            raise StorageError(
                msg(
                    "Cannot make the folder {folder}: {cause}.",
                    folder=folder,
                    cause=cause_of(error),
                )
            ) from error
        earlier = read_labels(folder) if (Path(folder) / MANIFEST).exists() else []
        audio.write(label.file, samples)
        write_labels(folder, [*(old for old in earlier if old.file != label.file), label])
    return label


def _sources(folder: Path) -> list[tuple[Path, Iterable[ManifestRow]]]:
    """The manifest, or else each label file, with its rows."""
    for name in _MANIFESTS:
        if _is_file(folder / name):
            return [(folder / name, read_manifest(folder / name))]
    sources: list[tuple[Path, Iterable[ManifestRow]]] = []
    for recording in list_folder(folder).recordings:
        if path := audacity.label_file_of(recording):
            name = recording.relative_to(folder).as_posix()
            sources.append((path, audacity.read_label_file(path, name)))
    if not sources:
        raise StorageError(
            msg(
                "{folder} has no {manifest}. It lists the recordings, in columns named file "
                "and units. Audacity's label files will do too: call.txt beside call.wav.",
                folder=folder,
                manifest=MANIFEST,
            )
        )
    return sources


def _label(row: ManifestRow, folder: Path) -> Label:
    name = row.file.replace("\\", "/")
    # macOS stores ä in file names as two characters.
    spellings = (folder / unicodedata.normalize(form, name) for form in ("NFC", "NFD"))
    file = next((path for path in spellings if _is_file(path)), None)
    if file is None:
        raise ValueError(msg("there is no recording named '{name}'", name=name))
    listed = re.split("[;,/\n]", clean(row.units))
    units = tuple(unit.strip() for unit in listed if unit.strip(" -–"))
    return Label(file, units, " ".join(clean(row.text).split()), row.start, row.end)


def _joined(first: Label, second: Label) -> Label:
    texts = dict.fromkeys(filter(None, (first.text, second.text)))
    units = tuple(dict.fromkeys((*first.units, *second.units)))
    return replace(first, units=units, text=", ".join(texts))


def _refuse_past_the_end(label: Label, lengths: dict[Path, float]) -> None:
    """Such a label would count as missed, though the fault is not the recogniser's."""
    needed = max(label.start or 0, (label.end or 0) - _SECONDS_OVER)
    if not needed or needed < lengths.get(label.file, 0):
        return
    with audio.Recording(label.file) as recording:
        length = recording.duration or 0
        if length <= needed:  # a header may understate it
            length = sum(block.shape[1] for block in recording.blocks()) / RATE
    if length <= needed:
        raise ValueError(
            msg(
                "the label reaches to {end:g} s, past the end of {name}, "
                "which is {length:.1f} s long",
                end=label.end or needed,
                name=label.file.name,
                length=length,
            )
        )
    lengths[label.file] = length


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
