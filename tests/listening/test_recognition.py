"""Quick cases with the real encoder and the shipped head, which guard accuracy."""

import random

import numpy as np
import pytest

from phraseology import audio
from phraseology.errors import AudioError, LimitError
from phraseology.listening import LetterRecogniser, Transcriber
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.traffic import Conversation, Register
from phraseology.voice import speak

FLEET = Register(f"RPI{number}" for number in random.Random(0).sample(range(100, 1000), 300))


@pytest.fixture(scope="module")
def transcriber():
    return Transcriber(LetterRecogniser(head=SHIPPED))


def matches(transcriber, samples, register=FLEET):
    mentions = transcriber.transcribe(samples, Conversation(register)).mentions
    return [mention.id for mention in mentions if mention.status == "match"]


def joined(folder, number):
    words = (audio.read(next(folder.glob(f"{digit}.*"))) for digit in number)
    return audio.join((audio.normalise(audio.trim(word)) for word in words), 0.15)


@pytest.mark.parametrize("snr", [None, 10])
def test_a_human_voice_among_300_units(transcriber, shared, snr):
    units, right = list(FLEET)[:10], 0
    for seed, unit in enumerate(units):
        samples = joined(shared / "speech" / "speaker-a", unit.sign.number)
        found = matches(transcriber, audio.radio(samples, snr, seed) if snr else samples)
        assert found in ([], [unit.id])
        right += len(found)
    assert right >= 9


def test_a_hard_voice_on_a_bad_channel_gives_no_wrong_unit(transcriber, shared):
    for seed, unit in enumerate([unit for unit in FLEET if "0" not in unit.id][:8]):
        samples = audio.radio(joined(shared / "speech" / "speaker-b", unit.sign.number), 5, seed)
        assert matches(transcriber, samples) in ([], [unit.id])


def test_ordinary_human_talk_gives_no_unit(transcriber, shared):
    for path in sorted((shared / "speech" / "other-talk").glob("*.mp3"))[:6]:
        assert matches(transcriber, audio.radio(audio.read(path), 10)) == []


def test_silence_noise_and_tones_give_no_mention(transcriber):
    hiss = np.random.default_rng(0).normal(0, 0.1, 48_000).astype(np.float32)
    tone = np.sin(np.arange(32_000, dtype=np.float32) * 0.4)
    for samples in (audio.silence(0), audio.silence(2), hiss[:10], hiss, tone, audio.radio(tone)):
        assert transcriber.transcribe(samples, Conversation(FLEET)).mentions == ()
        assert not transcriber.hear(samples).sure


def test_the_level_of_a_recording_makes_no_difference(transcriber):
    samples = speak(["pelastus pirkanmaa", "pee", "kolme yksi"])
    for gain in (1, 0.003):
        assert matches(transcriber, samples * gain, Register(["RPI31"])) == ["RPI P31"]


def test_a_short_form_is_completed_from_an_earlier_transmission(transcriber):
    conversation = Conversation(["RPI101", "RSA101"])
    transcriber.transcribe(speak(["pelastus satakunta", "yksi nolla yksi"]), conversation)
    later = transcriber.transcribe(speak(["yksi nolla yksi", "kuulee"]), conversation, at=20)
    assert [(mention.id, mention.start // 1) for mention in later.mentions] == [("RSA101", 20)]


@pytest.mark.parametrize(
    "text", ["pirkanmaa yksi nolla viisi", "ensihoito kainuu kaksi kolme yksi"]
)
def test_hear_gives_the_words_as_said(transcriber, text):
    heard = transcriber.hear(speak([text]))
    assert (heard.text, heard.sure) == (text, True)


@pytest.mark.parametrize("number", ["satayksi", "kolmekymmentäyksi", "neljäsataaviisikymmentäyksi"])
def test_the_spaces_in_a_whole_number_are_no_cause_for_doubt(transcriber, number):
    heard = transcriber.hear(speak(["pelastus", "pirkanmaa", number]))
    assert (heard.text.replace(" ", ""), heard.sure) == (f"pelastuspirkanmaa{number}", True)


def test_unusable_clips_are_refused(transcriber):
    with pytest.raises(LimitError, match="30 s"):
        transcriber.hear(np.ones(31 * audio.RATE, np.float32))
    with pytest.raises(AudioError, match="damaged"):
        transcriber.hear(np.full(audio.RATE, np.nan, np.float32))
