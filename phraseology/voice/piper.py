"""A Piper voice: NAME.onnx with NAME.onnx.json beside it, run by ONNX Runtime."""

import functools
import json
import re
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np

from phraseology import native
from phraseology.audio import Samples, join, resample, trim
from phraseology.errors import VoiceError
from phraseology.files import stamp
from phraseology.messages import msg
from phraseology.voice.base import PAUSE_SECONDS
from phraseology.voice.espeak import phonemes
from phraseology.voice.pronunciation import respell

_START, _END, _GAP = "^", "$", "_"
_LANGUAGE_SWITCH = re.compile(r"\([a-z-]+\)")


class PiperVoice:
    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.path = path
        settings_path = path.with_name(f"{path.name}.json")
        for needed in (path, settings_path):
            if not needed.is_file():
                raise VoiceError(
                    msg("The Piper voice needs the file {needed}, which is missing.", needed=needed)
                )
        try:
            settings = json.loads(settings_path.read_bytes())
            self._espeak_voice: str = settings["espeak"]["voice"]
            self.lang = self._espeak_voice.split("-")[0]
            self._rate = int(settings["audio"]["sample_rate"])
            self._ids: dict[str, list[int]] = settings["phoneme_id_map"]
            self._start, self._end, self._gap = (self._ids[s] for s in (_START, _END, _GAP))
            # Since Piper 1.5 a voice may have one symbol for a diphthong.
            clusters = ["".join(vowels) for vowels in settings.get("vowel_clusters") or ()]
            longest_first = sorted(clusters, key=len, reverse=True)
            self._symbol = re.compile("|".join([*map(re.escape, longest_first), "."]))
            inference = settings.get("inference", {})
            self._scales = [
                float(inference.get(name, default))
                for name, default in (("noise_scale", 0.667), ("length_scale", 1), ("noise_w", 0.8))
            ]
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise VoiceError(
                msg(
                    "{settings_path} is not the settings of a Piper voice.",
                    settings_path=settings_path,
                )
            ) from error

    def synthesise(self, text: str, speed: float) -> Samples:
        # A Piper voice pauses at a comma only when it feels like it, so each part is said alone.
        clauses = re.findall(r"([^,.?!]+)([,.?!]?)", respell(text, self.lang))
        spoken = (self._clause(words, mark or ".", speed) for words, mark in clauses)
        return join(map(trim, spoken), PAUSE_SECONDS / speed)

    def _phoneme_ids(self, words: str, mark: str) -> list[int]:
        sounds = _LANGUAGE_SWITCH.sub("", phonemes(words, self._espeak_voice)) + mark
        if mark == ",":
            sounds += " "  # as in the text that Piper trains on
        ids = [*self._start, *self._gap]
        for symbol in self._symbol.findall(unicodedata.normalize("NFD", sounds)):
            if symbol in self._ids:
                ids += self._ids[symbol] + self._gap
        return [*ids, *self._end]

    def _clause(self, words: str, mark: str, speed: float) -> Samples:
        ids = self._phoneme_ids(words, mark)
        noise, length, rhythm_noise = self._scales
        scales = (noise, length / speed, rhythm_noise)
        try:
            sound = _sound(self.path, stamp(self.path), tuple(ids), scales)
        except ImportError as error:
            raise VoiceError(native.load_failure(error)) from error
        except Exception as error:  # ONNX Runtime's errors share no other base class.
            raise VoiceError(
                msg("{path} is damaged or is not a Piper voice.", path=self.path)
            ) from error
        return resample(sound, self._rate)


@functools.lru_cache(maxsize=256)
def _sound(path: Path, version: str, ids: tuple[int, ...], scales: tuple[float, ...]) -> Samples:
    """Call signs share most of their parts, so a whole site is spoken from few of them."""
    inputs = {
        "input": np.array([ids], np.int64),
        "input_lengths": np.array([len(ids)], np.int64),
        "scales": np.array(scales, np.float32),
        "sid": np.zeros(1, np.int64),
    }
    session = _session(path, version)
    (sound, *_) = session.run(None, {i.name: inputs[i.name] for i in session.get_inputs()})
    return np.asarray(sound, np.float32).reshape(-1)


@functools.lru_cache(maxsize=4)
def _session(path: Path, _version: str) -> Any:
    """A file that has been replaced is loaded again."""
    import onnxruntime

    return onnxruntime.InferenceSession(path.read_bytes(), providers=["CPUExecutionProvider"])
