"""Getting the default voice for `serve` and `model`. Neither fails for the want of it."""

import time
from pathlib import Path

from phraseology.cli import options
from phraseology.errors import VoiceError
from phraseology.messages import cause_of, msg
from phraseology.voice import piper_store, users_piper_voices
from phraseology.voice.piper import PiperVoice

_RETRY_SECONDS = 24 * 3600


def fetch_if_missing(lang: str) -> None:
    """For a thread beside the server. A machine with no network is troubled once a day at most."""
    name = piper_store.wanted(lang)
    if not name or piper_store.find(name):
        return
    failure = piper_store.last_failure()
    if failure and 0 <= time.time() - failure.at < _RETRY_SECONDS:
        return
    try:
        has_own = bool(users_piper_voices(lang))
    except VoiceError:
        return  # Speaking reports the broken file.
    if not has_own and _fetched(name):
        options.warn(msg("The voice {name} is now in use.", name=name))


def install(source: str | None, export: str | None) -> dict[str, str]:
    """Do for the voice what `phraseology model` was asked to. Gives its name and its folder."""
    name = piper_store.wanted()
    if not name:
        return {}
    voice: PiperVoice | None
    if source:
        voice = _imported(name, Path(source))
    else:
        voice = piper_store.working(name) or _fetched(name)
    if voice and export:
        voice = _copied(name, voice.path.parent, Path(export, piper_store.FOLDER))
    return {name: str(voice.path.parent)} if voice else {}


def _imported(name: str, source: Path) -> PiperVoice | None:
    # The user may have named the speech model's own folder inside the exported one.
    for folder in (source / piper_store.FOLDER, source.parent / piper_store.FOLDER):
        if (folder / f"{name}.onnx").exists():
            return _copied(name, folder, piper_store.stored_folder())
    options.warn(msg("{folder} does not hold the voice {name}.", folder=source, name=name))
    return None


def _copied(name: str, source: Path, target: Path) -> PiperVoice:
    try:
        return piper_store.copy(name, source, target)
    except OSError as error:
        raise VoiceError(
            msg("Cannot store the voice {name}: {cause}.", name=name, cause=cause_of(error))
        ) from error


def _fetched(name: str) -> PiperVoice | None:
    options.warn(msg("Fetching the voice {name}. This is done only once.", name=name))
    try:
        return piper_store.fetch(name)
    except VoiceError as error:
        options.warn(
            msg("{error} Another voice speaks. `phraseology model` tries again.", error=error)
        )
        return None
