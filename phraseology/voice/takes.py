"""Keep an instructor's recording of one word or phrase, cut to the speech in it."""

from pathlib import Path

import numpy as np

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.audio.activity import FRAME, SpeechDetector
from phraseology.audio.sources import recordings_in
from phraseology.errors import AudioError, StorageError
from phraseology.files import data_folder
from phraseology.messages import cause_of, msg
from phraseology.voice.recorded import key_of

_LONGEST_SECONDS = 5
_LEAST_PROBABILITY = 0.5
# The detector is late for a soft start, and early for a last syllable that fades.
_DETECTOR_MARGIN = RATE // 4
_STEP = RATE // 100
_MARGIN_STEPS = 3
_OVER_NOISE = 2.5
_UNDER_PEAK = 60


def own_folder(lang: str) -> Path:
    return data_folder() / "recordings" / lang


def keep(folder: Path, text: str, samples: Samples) -> None:
    """Store the take as the recording of `text`, in place of any earlier one."""
    speech = audio.normalise(speech_in(samples))
    target = folder / f"{key_of(text)}.wav"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _cannot_change(folder, error) from error
    audio.write(target, speech)
    discard(folder, text, sparing=target)


def discard(folder: Path, text: str, sparing: Path | None = None) -> None:
    try:
        for file in recordings_in(folder):
            is_spared = sparing is not None and file.samefile(sparing)
            if key_of(file.stem) == key_of(text) and not is_spared:
                file.unlink()
    except OSError as error:
        raise _cannot_change(folder, error) from error


def speech_in(samples: Samples) -> Samples:
    """The take without the room's noise and the button's click on either side."""
    padded = np.concatenate([samples, audio.silence(0.5)])
    frames = np.flatnonzero(SpeechDetector().push(padded) > _LEAST_PROBABILITY)
    if not len(frames):
        raise AudioError(msg("No speech was heard. Come closer to the microphone and try again."))
    start = max(frames[0] * FRAME - _DETECTOR_MARGIN, 0)
    near = padded[start : (frames[-1] + 1) * FRAME + _DETECTOR_MARGIN]
    levels = _levels(near)
    noise = np.quantile(_levels(samples), 0.25)
    # A take that was cut tight has no quiet part to measure the noise by.
    threshold = np.clip(noise * _OVER_NOISE, levels.max() / _UNDER_PEAK, levels.max() / 6)
    loud = np.flatnonzero(levels >= threshold)
    speech = near[max(loud[0] - _MARGIN_STEPS, 0) * _STEP : (loud[-1] + _MARGIN_STEPS) * _STEP]
    if len(speech) > _LONGEST_SECONDS * RATE:
        raise AudioError(msg("That was too long. Say only the words shown, in a quiet room."))
    return speech


def _levels(samples: Samples) -> Samples:
    steps = np.pad(samples, (0, -len(samples) % _STEP)).reshape(-1, _STEP)
    levels: Samples = np.sqrt(np.mean(steps**2, axis=1))
    return levels


def _cannot_change(folder: Path, error: OSError) -> StorageError:
    return StorageError(
        msg(
            "Cannot change the recordings in {folder}: {cause}.",
            folder=folder,
            cause=cause_of(error),
        )
    )
