"""A recording decoded to disk, so that any moment of it can be drawn or played at once."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.audio.samples import to_mono
from phraseology.errors import AudioError, LimitError, StorageError
from phraseology.files import read_bytes
from phraseology.messages import cause_of, msg

MAX_HOURS = 48  # of all channels together; an hour takes 115 MB
PEAKS_A_SECOND = 25

_SAMPLE = np.dtype("<i2")
_FULL_SCALE = 32767
_STEP = RATE // PEAKS_A_SECOND


class Tape:
    """The files of one recording: the upload, its 16-bit samples, and a byte for each peak."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.upload = folder / "upload"
        self._peaks = folder / "peaks"
        self._samples = folder / "samples"

    def decode(self, recording: audio.Recording) -> Iterator[float]:
        """Write the samples and peaks, yielding the seconds done."""
        count, left_over = 0, audio.silence(0)
        with self._samples.open("wb") as samples, self._peaks.open("wb") as peaks:
            for block in _readable(recording):
                count += block.shape[1]
                if max(count / RATE, recording.duration or 0) * len(block) > MAX_HOURS * 3600:
                    raise LimitError(
                        msg(
                            "{name} holds over {limit} hours, all channels together.",
                            name=recording.name,
                            limit=MAX_HOURS,
                        )
                    )
                clipped = block.clip(-1, 1)
                samples.write((clipped.T * _FULL_SCALE).astype(_SAMPLE).tobytes())
                levels = np.concatenate((left_over, np.abs(clipped).max(axis=0)))
                whole, left_over = np.split(levels, [len(levels) // _STEP * _STEP])
                # The square root keeps a quiet recording from being drawn as a flat line.
                heights = np.sqrt(whole.reshape(-1, _STEP).max(axis=1)) * 255
                peaks.write(heights.astype(np.uint8).tobytes())
                yield count / RATE

    def copy_to(self, folder: Path) -> None:
        """The samples never change, so a link will do where the disk has links."""
        make_folder(folder)
        for file in (self._samples, self._peaks):
            try:
                os.link(file, folder / file.name)
            except OSError:
                shutil.copyfile(file, folder / file.name)

    def heights(self) -> bytes:
        return read_bytes(self._peaks, MAX_HOURS * 3600 * PEAKS_A_SECOND)

    def excerpt(self, channels: int, start: float, end: float, channel: int | None) -> Samples:
        """One channel, counted from 1, or a mix of all, at a steady level."""
        first, count = round(start * RATE), max(round((end - start) * RATE), 0)
        offset = first * channels * _SAMPLE.itemsize
        if not (channels and count and offset < self._samples.stat().st_size):
            raise AudioError(msg("The recording has no sound at that time."))
        stored = np.fromfile(self._samples, _SAMPLE, count * channels, offset=offset)
        block = stored.reshape(-1, channels).T.astype(np.float32) / np.float32(_FULL_SCALE)
        return audio.normalise(to_mono(block[channel - 1 : channel] if channel else block))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(
            msg("Cannot make the folder {folder}: {cause}.", folder=folder, cause=cause_of(error))
        ) from error


def _readable(recording: audio.Recording) -> Iterator[Samples]:
    """All that can be read. Transcribing reports the damage, after the rows that precede it."""
    read_any = False
    try:
        for block in recording.blocks():
            read_any = True
            yield block
    except AudioError:
        if not read_any:
            raise
