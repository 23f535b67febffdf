"""Which of the files and folders given to `check` are logs, and which are recordings."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from phraseology.cli import hearing, options
from phraseology.errors import StorageError
from phraseology.messages import msg

_LOG_ENDINGS = {".txt", ".log", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".srt", ".vtt", ".jsonl"}
_LABELS = "manifest.csv"


class Inputs(NamedTuple):
    logs: list[str]
    recordings: list[str]


def find_inputs(names: Iterable[str], register_file: str | None) -> Inputs:
    """The named files, and those in and below the named folders, each once."""
    logs: dict[str, str] = {}
    recordings: dict[str, str] = {}
    for name in names:
        if name != "-" and os.path.isdir(name):  # noqa: PTH112 (never raises, unlike Path.is_dir)
            found = _in_folder(name, register_file)
        elif options.is_recording(name):
            found = Inputs([], [name])
        else:
            found = Inputs([name], [])
        for kept, paths in ((logs, found.logs), (recordings, found.recordings)):
            for path in paths:
                kept.setdefault(os.path.realpath(path), path)
    return Inputs(list(logs.values()), list(recordings.values()))


def _in_folder(name: str, register_file: str | None) -> Inputs:
    # Imported late, so that checking one log loads no audio library.
    from phraseology.audio.sources import list_folder, skipped_note

    recordings, others = list_folder(Path(name))
    # "call.txt" and "call.wav.srt" tell of call.wav, which is checked itself.
    described = {*recordings, *(path.with_suffix("") for path in recordings)}
    register = os.path.realpath(register_file) if register_file else None
    logs, skipped = [], []
    for path in others:
        is_sidecar = path.with_suffix("") in described or path.name == _LABELS
        if path.suffix.lower() not in _LOG_ENDINGS or is_sidecar:
            skipped.append(path)
        elif os.path.realpath(path) != register:
            logs.append(path)
    if skipped:
        hearing.warn(skipped_note(name, skipped))
    if not logs and not recordings:
        raise StorageError(msg("There are no logs or recordings in the folder {name}.", name=name))
    return Inputs(list(map(str, logs)), list(map(str, recordings)))
