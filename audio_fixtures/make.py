"""Remake the synthetic recordings in this folder and their manifest: python audio_fixtures/make.py

The call signs are worded by the product itself, so they follow the guides.
"""

import sys
from pathlib import Path

from phraseology import Context, audio, forms, voice
from phraseology.listening.tuning.labelled import Label, write_labels

SNR_DB = 15
FIRST_CONTACT = Context()
RESCUE_ONLY = Context(["RPI P31", "RPI101", "RPI103"], established=True)
WITH_AMBULANCE = Context(["RPI P31", "RPI101", "RPI103", "EPI121"], established=True)

VOICES = {"RPI P31": "espeak-m3", "RPI101": "espeak", "RPI103": "espeak-m7", "EPI121": "espeak-f3"}

# The situation, the callee if one is named, the speaker, and the message.
EXCHANGE = (
    (FIRST_CONTACT, "RPI P31", "RPI101", ""),
    (FIRST_CONTACT, None, "RPI P31", "kuulee"),
    (FIRST_CONTACT, "RPI P31", "RPI103", "matkalla"),
    (RESCUE_ONLY, "RPI103", "RPI P31", "ajakaa talon taakse"),
    (RESCUE_ONLY, None, "RPI103", "kuittaa"),
    (FIRST_CONTACT, "RPI P31", "EPI121", "kohteessa"),
    (WITH_AMBULANCE, "EPI121", "RPI P31", "potilas on pihalla"),
)

# File name: the call sign, the voice, and whether it goes over the radio.
CLIPS = {
    "rescue.flac": ("REP101", "espeak", False),
    "ambulance.mp3": ("EPI122", "espeak-f2", False),
    "helicopter.m4a": ("EFH30", "espeak-m1", True),
    "crew.opus": ("RPI741 pari 1", "espeak-f4", True),
}
OTHER_TALK = "tie on liukas ja näkyvyys on huono"


def shortest(call_sign: str, context: Context) -> tuple[str, ...]:
    return [form.parts for form in forms(call_sign, context) if form.allowed][-1]


def make_exchange(path: Path) -> list[Label]:
    pieces, labels = [audio.silence(0.5)], []
    for seed, (context, callee, speaker, message) in enumerate(EXCHANGE):
        units = (callee, speaker) if callee else (speaker,)
        phrases = [shortest(unit, context) for unit in units] + [(message,)] * bool(message)
        spoken = [voice.speak(parts, voice=VOICES[speaker], speed=1.15) for parts in phrases]
        sound = audio.radio(audio.join(spoken, 0.1), SNR_DB, seed)
        start = sum(map(len, pieces)) / audio.RATE
        end = start + len(sound) / audio.RATE
        text = ", ".join(" ".join(parts) for parts in phrases).lower()
        labels.append(Label(path, units, text, round(start, 2), round(end, 2)))
        pieces += [sound, audio.silence(1.2)]
    audio.write(path, audio.join(pieces))
    return labels


def make(folder: Path) -> None:
    labels = make_exchange(folder / "exchange.ogg")
    for name, (call_sign, speaker, over_radio) in CLIPS.items():
        parts = shortest(call_sign, FIRST_CONTACT)
        sound = voice.speak(parts, voice=speaker)
        audio.write(folder / name, audio.radio(sound, SNR_DB) if over_radio else sound)
        labels.append(Label(folder / name, (call_sign,), " ".join(parts).lower()))
    audio.write(folder / "other-talk.ogg", voice.speak(OTHER_TALK, voice="espeak"))
    write_labels(folder, [*labels, Label(folder / "other-talk.ogg", (), OTHER_TALK)])


if __name__ == "__main__":
    make(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
