"""Whole recordings, as loggers save them, through the real recogniser."""

import io
import struct
import threading
import wave

import numpy as np
import pytest

import phraseology as ph
from phraseology import audio, voice
from phraseology.audio import RATE
from phraseology.errors import AudioError
from phraseology.listening.recognisers.full_text import FullText

UNITS = ["RPI101", "RPI103", "REP101", "EPI121"]


def speech(*texts, gap=1.5):
    return audio.join([voice.speak(text, voice="espeak") for text in texts], gap)


@pytest.fixture(scope="module")
def calls():
    return speech("pelastus Pirkanmaa yksi nolla kolme", "ensihoito Pirkanmaa yksi kaksi yksi")


def wav(channels, rate=RATE, width=2):
    channels = np.stack([audio.resample(one, RATE, rate) for one in np.atleast_2d(channels)])
    words = (np.clip(channels.T, -1, 0.999) * 2**31).astype("<i4", order="C")
    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setparams((len(channels), width, rate, 0, "NONE", ""))
        file.writeframes(words.view(np.uint8).reshape(-1, 4)[:, 4 - width :].tobytes())
    return content.getvalue()


def with_length(content, length):
    return content[:40] + struct.pack("<I", length) + content[44:]


def heard(content, **options):
    return list(ph.transcribe(io.BytesIO(content), UNITS, **options))


def ids(transmissions):
    return [[mention.id for mention in one.mentions] for one in transmissions]


LOGGERS = {
    "clean": wav,
    "8 kHz": lambda x: wav(x, rate=8000),
    "24-bit at 48 kHz": lambda x: wav(x, rate=48000, width=3),
    "clipped": lambda x: wav(x * 8),
    "very quiet": lambda x: wav(x / 300),
    "the same on both channels": lambda x: wav([x, x]),
    "a silent channel": lambda x: wav([x * 0, x]),
    "an inverted channel": lambda x: wav([x, -x]),
    "no length in the header": lambda x: with_length(wav(x), 0),
    "too short a length": lambda x: with_length(wav(x), 30_000),
}


@pytest.mark.parametrize("logger", LOGGERS)
def test_every_logger_gives_the_same_units(logger, calls):
    assert ids(heard(LOGGERS[logger](calls))) == [["RPI103"], ["EPI121"]]


def test_each_channel_has_a_conversation_of_its_own():
    left = speech("pelastus Pirkanmaa yksi nolla yksi", "yksi nolla yksi kuittaa")
    right = speech("pelastus Etelä-Pohjanmaa yksi nolla yksi", "yksi nolla yksi kuulee")
    stereo = np.zeros((2, len(right) + RATE), np.float32)
    stereo[0, : len(left)], stereo[1, RATE:] = left, right
    found = heard(wav(stereo))
    assert [one.channel for one in found] == [1, 2, 1, 2]
    assert ids(found) == [["RPI101"], ["REP101"], ["RPI101"], ["REP101"]]


def test_digits_dictated_far_apart_are_one_number():
    assert ids(heard(wav(speech("yksi", "nolla", "kolme", gap=0.8)))) == [["RPI103"]]


@pytest.mark.parametrize(
    "pieces",
    [
        ("pelastus Etelä-Pohjanmaa", "yksi nolla yksi"),
        ("pelastus Etelä-Pohjanmaa yksi nolla", "yksi"),
    ],
)
def test_a_hesitation_does_not_cut_a_call_sign(pieces):
    assert ids(heard(wav(speech(*pieces, gap=0.8)))) == [["REP101"]]


def test_an_answer_is_not_joined_to_the_call_before_it():
    samples = speech("pelastus Pirkanmaa yksi nolla kolme kuulee", "kuittaan", gap=0.8)
    assert ids(heard(wav(samples))) == [["RPI103"], []]


def test_short_forms_as_far_apart_are_two_transmissions():
    samples = speech("yksi nolla kolme", "yksi kaksi yksi", gap=0.8)
    assert ids(heard(wav(samples))) == [["RPI103"], ["EPI121"]]


def test_rows_come_before_the_recording_is_read_and_the_work_can_be_cancelled(calls):
    seen, cancel = [], threading.Event()
    long = io.BytesIO(wav(audio.join([calls] * 10, 1)))
    rows = ph.transcribe(long, UNITS, progress=lambda *both: seen.append(both), cancel=cancel)
    next(rows)
    cancel.set()
    assert list(rows) == []
    done, total = seen[-1]
    assert total == pytest.approx(10 * len(calls) / RATE + 9, abs=0.1)
    assert done < total / 5


def test_a_cut_file_gives_what_is_whole_and_then_an_error(calls):
    content = audio.encode(calls, "flac")
    rows = ph.transcribe(io.BytesIO(content[: len(content) * 9 // 10]), UNITS, name="shift.flac")
    assert ids([next(rows)]) == [["RPI103"]]
    with pytest.raises(AudioError, match=r"shift\.flac is damaged"):
        next(rows)


def test_a_cut_wav_is_warned_of_and_never_passes_as_silence(calls):
    content, told = wav(audio.join([audio.silence(2), calls])), []
    assert ids(heard(content[: 2 * 6 * RATE - 8000], warn=told.append)) == [["RPI103"]]
    assert "its end may be missing" in told[0]
    with pytest.raises(AudioError, match="may be damaged"):
        heard(content[: 2 * RATE], warn=told.append)


def test_a_wav_cut_inside_a_number_names_no_shorter_unit():
    whole = speech("pelastus Pirkanmaa yksi nolla yksi viisi")
    kept = len(speech("pelastus Pirkanmaa yksi nolla yksi"))
    rows = ph.transcribe(io.BytesIO(wav(whole)[: 44 + 2 * kept]), UNITS, warn=len)
    with pytest.raises(AudioError, match="breaks off"):
        next(rows)


def test_silence_gives_nothing():
    assert heard(wav(audio.silence(3))) == []


def test_the_full_text_is_added_and_decides_nothing(calls):
    found = heard(wav(calls), full_text=lambda _: "pelastus Etelä-Pohjanmaa yksi nolla yksi")
    assert ids(found) == [["RPI103"], ["EPI121"]]
    assert found[0].to_json()["full_text"].startswith("pelastus Etelä")


def test_faster_whisper_runs_on_the_converted_model(shared):
    pytest.importorskip("faster_whisper")
    samples = audio.read(shared / "speech/other-talk/common_voice_fi_22986635.mp3")
    assert "tulitte ja opetitte meille" in FullText("whisper-base")(samples)
