"""eSpeak NG, from the library that espeakng-loader carries. It needs nothing from the system."""

import ctypes
import functools
import itertools
import os
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import espeakng_loader

from phraseology import native
from phraseology.audio import Samples, join, resample, trim
from phraseology.audio.samples import from_pcm16
from phraseology.errors import VoiceError
from phraseology.messages import msg
from phraseology.voice.base import PAUSE_SECONDS
from phraseology.voice.pronunciation import language_of, respell

# Clear speakers who are easy to tell apart, low and high in turn. The first is eSpeak's own.
VARIANTS = ("", "f3", "m3", "f2", "m7", "f4", "m1", "f5")

_WORDS_PER_MINUTE = 150
_SLOWEST_WORDS_PER_MINUTE = 80
# From speak_lib.h.
_SYNCHRONOUS, _DO_NOT_EXIT, _UTF8, _RATE_PARAMETER, _IPA = 2, 0x8000, 1, 1, 2
# The library builds file names in buffers of a fixed size.
_LONGEST_DATA_PATH = 130

_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
_lock = threading.Lock()  # The library has one state for the whole process.


@dataclass(frozen=True)
class EspeakVoice:
    lang: str
    variant: str = ""

    @property
    def name(self) -> str:
        return f"espeak-{self.variant}" if self.variant else "espeak"

    def synthesise(self, text: str, speed: float) -> Samples:
        pace = max(round(_WORDS_PER_MINUTE * speed), _SLOWEST_WORDS_PER_MINUTE)
        pieces = []
        for lang, parts in itertools.groupby(text.split(", "), lambda p: language_of(p, self.lang)):
            voice = f"{lang}+{self.variant}" if self.variant else lang
            words = respell(", ".join(parts), lang)
            with _lock:
                pieces.append(trim(_engine().speak(words, voice, pace)))
        return join(pieces, PAUSE_SECONDS / speed)


def phonemes(text: str, voice: str) -> str:
    """One clause in the phonetic alphabet, as the eSpeak voice of that name would say it.

    >>> phonemes("kaksi", "fi")
    'kˈaksɪ'
    """
    with _lock:
        return _engine().phonemes(text, voice)


class _Engine:
    def __init__(self) -> None:
        try:
            self._library = library = ctypes.CDLL(espeakng_loader.get_library_path())
            data = Path(espeakng_loader.get_data_path())
        except OSError as error:
            raise VoiceError(native.load_failure(error)) from error
        except RuntimeError as error:
            raise VoiceError(
                msg("eSpeak NG's data is missing. Reinstall espeakng-loader.")
            ) from error
        folder = os.fsencode(native.plain_path(data, _LONGEST_DATA_PATH))
        self._rate: int = library.espeak_Initialize(_SYNCHRONOUS, 0, folder, _DO_NOT_EXIT)
        if self._rate <= 0:
            raise VoiceError(msg("eSpeak NG cannot read its data. Reinstall espeakng-loader."))
        self._chunks: list[bytes] = []
        self._callback = _Callback(self._collect)  # Kept, or C would call freed memory.
        library.espeak_SetSynthCallback(self._callback)
        library.espeak_TextToPhonemes.restype = ctypes.c_char_p

    def speak(self, text: str, voice: str, words_per_minute: int) -> Samples:
        self._choose(voice)
        self._library.espeak_SetParameter(_RATE_PARAMETER, words_per_minute, 0)
        self._chunks.clear()
        data = text.encode()
        size = ctypes.c_size_t(len(data) + 1)
        if self._library.espeak_Synth(data, size, 0, 1, 0, _UTF8, None, None):
            raise VoiceError(msg("eSpeak NG could not say '{text}'.", text=text))
        return resample(from_pcm16(b"".join(self._chunks)), self._rate)

    def phonemes(self, text: str, voice: str) -> str:
        self._choose(voice)
        data = text.encode()
        rest = ctypes.c_char_p(data)
        clauses = []
        while rest.value:
            clauses.append(self._library.espeak_TextToPhonemes(ctypes.byref(rest), _UTF8, _IPA))
        return b" ".join(clauses).decode().strip()

    def _choose(self, voice: str) -> None:
        # After a failure the library goes on in the language it had before.
        if self._library.espeak_SetVoiceByName(voice.encode()):
            raise VoiceError(msg("eSpeak NG has no voice '{voice}'.", voice=voice))

    def _collect(self, samples: int | None, count: int, _events: Any) -> int:
        if samples and count > 0:
            self._chunks.append(ctypes.string_at(samples, 2 * count))
        return 0


@functools.cache
def _engine() -> _Engine:
    return _Engine()
