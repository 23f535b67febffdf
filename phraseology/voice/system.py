"""The operating system's own voice, through pyttsx3."""

import contextlib
import functools
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from phraseology.audio import Samples, read
from phraseology.errors import AudioError, VoiceError
from phraseology.messages import msg
from phraseology.voice.pronunciation import respell

_WORDS_PER_MINUTE = 150
_TIMEOUT_SECONDS = 30
_WORKER = Path(__file__).with_name("system_worker.py")


@dataclass(frozen=True)
class SystemVoice:
    lang: str
    identifier: str
    name: str = "system"

    def synthesise(self, text: str, speed: float) -> Samples:
        request = {
            "voice": self.identifier,
            "text": respell(text, self.lang),
            "rate": round(_WORDS_PER_MINUTE * speed),
        }
        try:
            return _speak(json.dumps(request))
        except (OSError, subprocess.SubprocessError, AudioError) as error:
            raise VoiceError(
                msg(
                    "The system's voice {identifier} failed. Choose the voice espeak instead.",
                    identifier=self.identifier,
                )
            ) from error


@functools.cache
def system_voice(lang: str) -> SystemVoice | None:
    """The system's voice for the language, if it has one that works."""
    for identifier, tags in _installed():
        languages = [re.split("[-_]", tag.lower())[0] for tag in tags]
        if lang not in languages:
            continue
        voice = SystemVoice(lang, identifier)
        with contextlib.suppress(VoiceError):
            if voice.synthesise("radio", 1).any():
                return voice
        return None  # The rest would most likely fail too, and each after a long wait.
    return None


@functools.cache
def _installed() -> Any:
    try:
        with tempfile.TemporaryDirectory() as folder:
            return json.loads(_run_worker("{}", Path(folder) / "voices.json").read_bytes())
    except (OSError, subprocess.SubprocessError, ValueError):
        return []


@functools.lru_cache(maxsize=64)
def _speak(request: str) -> Samples:
    with tempfile.TemporaryDirectory() as folder:
        # macOS writes AIFF whatever the name says; the reader goes by the content.
        return read(_run_worker(request, Path(folder) / "speech.wav"))


def _run_worker(request: str, result: Path) -> Path:
    subprocess.run(
        [sys.executable, "-P", _WORKER, result],
        input=request.encode(),
        capture_output=True,
        timeout=_TIMEOUT_SECONDS,
        check=True,
    )
    return result
