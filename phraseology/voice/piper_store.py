"""The default Piper voice: where it is kept, and how it gets there. Only `fetch` uses a network."""

import contextlib
import hashlib
import json
import logging
import os
import re
import shutil
import time
from pathlib import Path
from typing import NamedTuple

from phraseology.errors import PhraseologyError, VoiceError
from phraseology.files import data_folder, replacing
from phraseology.messages import cause_of, in_languages, msg, translations
from phraseology.voice.piper import PiperVoice

REPOSITORY = "rhasspy/piper-voices"
DEFAULT_VOICE = "fi_FI-harri-medium"
VOICE_VARIABLE = "PHRASEOLOGY_PIPER"
FOLDER = "piper"

_NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(\w+)")
_SHA_256 = re.compile(r"[0-9a-f]{64}")
_FAILURE_FILE, _FAILURE_VERSION = "failed-fetch.json", 1
_PATIENCE_SECONDS = 5


class Failure(NamedTuple):
    """Why the voice could not be had when it was last tried, and when that was."""

    at: float
    why: str


def wanted(lang: str | None = None) -> str | None:
    """The default voice's name, unless it is switched off or speaks another language."""
    name = os.environ.get(VOICE_VARIABLE) or DEFAULT_VOICE
    parts = _NAME.fullmatch(name)
    return name if parts and lang in (None, parts[2]) else None


def stored_folder() -> Path:
    return data_folder() / "models" / FOLDER


def find(name: str) -> PiperVoice | None:
    """The voice, if it is here or in the exported folder that PHRASEOLOGY_MODEL names."""
    folders = [stored_folder()]
    if shared := os.environ.get("PHRASEOLOGY_MODEL"):
        folders.append(Path(shared, FOLDER))
    for folder in folders:
        with contextlib.suppress(VoiceError):
            return PiperVoice(folder / f"{name}.onnx")
    return None


def working(name: str) -> PiperVoice | None:
    """Like `find`, but the voice must speak, which takes a second or more."""
    with contextlib.suppress(VoiceError):
        if voice := find(name):
            return _tried(voice.path)
    return None


def copy(name: str, source: Path, target: Path) -> PiperVoice:
    """Copy a voice that speaks. The model goes last, since it makes the voice count as there."""
    _tried(source / f"{name}.onnx")
    target.mkdir(parents=True, exist_ok=True)
    for file in (f"{name}.MODEL_CARD", f"{name}.onnx.json", f"{name}.onnx"):
        if (source / file).exists():
            with replacing(target / file, keep_if_locked=False) as scratch:
                shutil.copyfile(source / file, scratch)
    return PiperVoice(target / f"{name}.onnx")


def fetch(name: str) -> PiperVoice:
    """Download the voice. A failure is remembered, for `last_failure` to tell."""
    scratch = stored_folder() / f".fetching-{name}"
    try:
        _download(name, scratch)
        voice = copy(name, scratch, stored_folder())
    except Exception as error:  # The hub client's errors share no base class.
        why = _why(name, error)
        with contextlib.suppress(OSError, PhraseologyError):
            _remember(Failure(time.time(), why))
        raise VoiceError(why) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    (stored_folder() / _FAILURE_FILE).unlink(missing_ok=True)
    return voice


def last_failure() -> Failure | None:
    try:
        stored = json.loads((stored_folder() / _FAILURE_FILE).read_bytes())
        if stored["version"] != _FAILURE_VERSION:
            return None
        return Failure(float(stored["at"]), in_languages(**stored["why"]))
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _remember(failure: Failure) -> None:
    stored_folder().mkdir(parents=True, exist_ok=True)
    content = {"version": _FAILURE_VERSION, "at": failure.at, "why": translations(failure.why)}
    with replacing(stored_folder() / _FAILURE_FILE, keep_if_locked=False) as scratch:
        scratch.write_text(json.dumps(content), "utf-8")


def hub_folder(name: str) -> str:
    """
    >>> hub_folder(DEFAULT_VOICE)
    'fi/fi_FI/harri/medium'
    """
    return _NAME.sub(r"\2/\1/\3/\4", name)


def _download(name: str, scratch: Path) -> None:
    from huggingface_hub import get_hf_file_metadata, hf_hub_download, hf_hub_url

    def get(file: str, stored_as: str) -> Path:
        remote = f"{hub_folder(name)}/{file}"
        fetched = hf_hub_download(REPOSITORY, remote, local_dir=scratch, token=False)
        return Path(fetched).replace(scratch / stored_as)

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    # With no network this fails at once, where a download would retry for half a minute.
    url = hf_hub_url(REPOSITORY, f"{hub_folder(name)}/{name}.onnx")
    published = get_hf_file_metadata(url, token=False, timeout=_PATIENCE_SECONDS).etag or ""
    get(f"{name}.onnx.json", f"{name}.onnx.json")
    with get(f"{name}.onnx", f"{name}.onnx").open("rb") as model:
        digest = hashlib.file_digest(model, "sha256").hexdigest()
    if _SHA_256.fullmatch(published) and digest != published:
        raise VoiceError(msg("The download of the voice {name} is damaged.", name=name))
    # The card states the licence. A mirror may not keep it.
    with contextlib.suppress(Exception):
        get("MODEL_CARD", f"{name}.MODEL_CARD")


def _tried(path: Path) -> PiperVoice:
    voice = PiperVoice(path)
    voice.synthesise("radio", 1.0)
    return voice


def _why(name: str, error: Exception) -> str:
    if isinstance(error, PhraseologyError):
        return msg("The voice {name} could not be installed. {error}", name=name, error=error)
    if status := getattr(getattr(error, "response", None), "status_code", None):
        return msg(
            "huggingface.co did not give the voice {name} (HTTP {status}).",
            name=name,
            status=status,
        )
    if isinstance(error, OSError) and error.errno and not isinstance(error, ConnectionError):
        return msg("Cannot store the voice {name}: {cause}.", name=name, cause=cause_of(error))
    return msg("huggingface.co could not be reached to fetch the voice {name}.", name=name)
