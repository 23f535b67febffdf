"""Runs pyttsx3 for one request, in a process of its own: JSON on stdin, the result in a file.

pyttsx3 is bound to one thread, prints to stdout, loses queued saves and can hang. A process for
each request contains all of that. pyttsx3 cannot see the OneCore voices that Windows installs with
a language, Finnish among them, so those are asked of Windows's own speech API, SAPI.
"""

import contextlib
import json
import locale
import math
import sys
import threading
from pathlib import Path
from typing import Any

_ONECORE_VOICES = r"HKEY_LOCAL_MACHINE\SOFTWARE\Microsoft\Speech_OneCore\Voices"
_CREATE_FOR_WRITE, _NOT_XML = 3, 16  # From SAPI's SpeechStreamFileMode and SpeechVoiceSpeakFlags.
# SAPI's rate runs from -10 to 10. These are what pyttsx3 takes it to mean.
_WORDS_PER_MINUTE_AT_ZERO, _RATE_STEP = 157, 1.11

ListedVoice = tuple[str, list[str]]  # its identifier and its language tags


def list_voices() -> list[ListedVoice]:
    listed = []
    # Either list may fail, with any error, and the other is still of use.
    with contextlib.suppress(Exception):
        listed += _pyttsx3_voices()
    if sys.platform == "win32":
        with contextlib.suppress(Exception):
            listed += onecore_voices()
    return listed


def _pyttsx3_voices() -> list[ListedVoice]:
    engine = _engine()
    chosen_by_user = engine.getProperty("voice")
    voices = sorted(engine.getProperty("voices"), key=lambda voice: voice.id != chosen_by_user)
    return [(str(voice.id), [str(tag) for tag in voice.languages or ()]) for voice in voices]


def onecore_voices() -> list[ListedVoice]:
    listed = []
    for token in _onecore_tokens():
        codes = token.GetAttribute("Language").split(";")  # hexadecimal: "40B" is fi_FI
        listed.append((token.Id, [locale.windows_locale.get(int(code, 16), "") for code in codes]))
    return listed


def speak_onecore(request: dict[str, Any], result: Path) -> None:
    voice, stream = _sapi("SpVoice"), _sapi("SpFileStream")
    voice.Voice = next(token for token in _onecore_tokens() if token.Id == request["voice"])
    voice.Rate = round(math.log(request["rate"] / _WORDS_PER_MINUTE_AT_ZERO, _RATE_STEP))
    stream.Open(str(result), _CREATE_FOR_WRITE)
    voice.AudioOutputStream = stream
    voice.Speak(request["text"], _NOT_XML)
    stream.Close()


def _onecore_tokens() -> list[Any]:
    category = _sapi("SpObjectTokenCategory")
    category.SetId(_ONECORE_VOICES, False)
    return list(category.EnumerateTokens())


def _sapi(name: str) -> Any:
    import comtypes.client  # pyttsx3 brings it in on Windows.

    return comtypes.client.CreateObject(f"SAPI.{name}")


def _engine() -> Any:
    import pyttsx3

    return pyttsx3.init()


def speak(engine: Any, request: dict[str, Any], result: Path) -> None:
    finished = threading.Event()
    errors = []
    engine.connect("finished-utterance", lambda **_: finished.set())
    # pyttsx3 swallows a failure to set the voice, and would go on in English.
    engine.connect("error", lambda **details: errors.append(details))
    engine.setProperty("voice", request["voice"])
    engine.setProperty("rate", request["rate"])
    engine.save_to_file(request["text"], str(result))
    engine.runAndWait()
    if errors or engine.getProperty("voice") != request["voice"]:
        sys.exit(f"The voice was not taken into use: {errors}")  # not a message
    # Windows saves at once and sends no event. eSpeak returns before it has saved.
    if sys.platform != "win32":
        finished.wait()


def main() -> None:
    request, result = json.load(sys.stdin), Path(sys.argv[1])
    if not request:
        result.write_text(json.dumps(list_voices()), "utf-8")
    elif request["voice"].lower().startswith(_ONECORE_VOICES.lower()):
        speak_onecore(request, result)
    else:
        speak(_engine(), request, result)


if __name__ == "__main__":
    main()
