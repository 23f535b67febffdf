"""Words to audio."""

from collections.abc import Sequence
from pathlib import Path

from phraseology.audio import Samples, join, normalise, silence, trim
from phraseology.audio.sources import recordings_in
from phraseology.errors import LimitError, VoiceError
from phraseology.files import data_folder
from phraseology.messages import msg
from phraseology.voice import piper_store
from phraseology.voice.base import LANGUAGES, Voice
from phraseology.voice.espeak import VARIANTS, EspeakVoice
from phraseology.voice.piper import PiperVoice
from phraseology.voice.pronunciation import plain
from phraseology.voice.recorded import RecordedVoice
from phraseology.voice.system import system_voice
from phraseology.voice.takes import own_folder

__all__ = ["Voice", "find_voice", "speak", "voices"]

SPEEDS = (0.5, 2.0)
MAX_CHARACTERS = 2000
_MARGIN_SECONDS = 0.15  # Loudspeakers and headsets swallow the first moment of a sound.


def voices(lang: str = "fi") -> list[Voice]:
    """Every voice of the language, best first. There are always several."""
    built_in = _built_in(lang)
    found = users_piper_voices(lang)
    name = piper_store.wanted(lang)
    is_among_own = any(voice.name == name for voice in found)
    if name and not is_among_own and (default := piper_store.find(name)):
        found.append(default)
    if system := system_voice(lang):
        found.append(system)
    found += built_in
    own = own_folder(lang)
    if recordings_in(own):
        found.insert(0, RecordedVoice(own, fallback=found[0]))
    return found


def users_piper_voices(lang: str) -> list[Voice]:
    files = sorted((data_folder() / "voices").glob("[!.]*.onnx"))
    return [voice for voice in map(PiperVoice, files) if voice.lang == lang]


def find_voice(choice: str, lang: str = "fi") -> Voice:
    """The voice with this name, or in this Piper file or folder of recordings.

    It may open any path, so a server should pick from `voices` instead.
    """
    if choice.lower().endswith(".onnx"):
        return PiperVoice(Path(choice))
    if choice and recordings_in(Path(choice)):
        return RecordedVoice(Path(choice), voices(lang)[0])
    return _named(choice, lang)


def speak(
    parts: Sequence[str] | str,
    *,
    lang: str = "fi",
    speed: float = 1.0,
    voice: Voice | str | None = None,
) -> Samples:
    """The parts of a call sign or message as speech, with a short pause between them.

    `voice` is a Voice or the name of one in `voices(lang)`; the default is the best there is.
    """
    if isinstance(parts, str):
        parts = [parts]
    if sum(map(len, parts)) > MAX_CHARACTERS:
        raise LimitError(
            msg("The text to speak is over the limit of {limit} characters.", limit=MAX_CHARACTERS)
        )
    if not SPEEDS[0] <= speed <= SPEEDS[1]:
        raise VoiceError(
            msg(
                "The speed must be from {low} to {high}, not {speed}.",
                low=SPEEDS[0],
                high=SPEEDS[1],
                speed=speed,
            )
        )
    plain_parts = [plain(part).strip(", ") for part in parts]
    text = ", ".join(part for part in plain_parts if part)
    if not any(map(str.isalnum, text)):
        raise VoiceError(msg("There are no words to speak."))
    if isinstance(voice, str):
        speaker = _named(voice, lang)
    else:
        speaker = voice or voices(lang)[0]
    if speaker.lang != lang:
        raise VoiceError(
            msg(
                "The voice {name} does not speak {lang}.",
                name=speaker.name,
                lang=LANGUAGES.get(lang, lang),
            )
        )
    sound = trim(speaker.synthesise(text, speed))
    if not len(sound):
        raise VoiceError(
            msg("The voice {name} made no sound for '{text}'.", name=speaker.name, text=text)
        )
    return join([silence(_MARGIN_SECONDS), normalise(sound), silence(_MARGIN_SECONDS)])


def _built_in(lang: str) -> list[Voice]:
    if lang not in LANGUAGES:
        raise VoiceError(
            msg(
                "There is no voice for '{lang}'. Choose one of {languages}.",
                lang=lang,
                languages=", ".join(LANGUAGES),
            )
        )
    return [EspeakVoice(lang, variant) for variant in VARIANTS]


def _named(name: str, lang: str) -> Voice:
    # The built-in voices come first, because listing the system's takes a moment.
    for listing in (_built_in, voices):
        for voice in listing(lang):
            if voice.name == name:
                return voice
    names = ", ".join(voice.name for voice in voices(lang))
    raise VoiceError(
        msg(
            "There is no {language} voice '{name}'. Choose one of {names}, a Piper file "
            "(.onnx) or a folder of recordings.",
            language=LANGUAGES[lang],
            name=name,
            names=names,
        )
    )
