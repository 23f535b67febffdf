"""Audio that ends early, or is cut by force, names no shorter unit."""

import math

import pytest

from phraseology import Conversation, audio, voice
from phraseology.audio import RATE
from phraseology.audio.splitting import CUT_OFF, MAX_CLIP_SECONDS
from phraseology.listening import Hypothesis, Word
from phraseology.listening.endings import longer_call_signs
from phraseology.listening.pipeline import follow

SAID = "pelastus pirkanmaa seitsemän neljä yksi"
BOTH = ["RPI741", "RPI7415"]


def longer(text, units, silence, gap=0.1):
    words = [Word(w, n * (0.3 + gap), n * (0.3 + gap) + 0.3) for n, w in enumerate(text.split())]
    hypothesis, conversation = Hypothesis(tuple(words)), Conversation(units)
    mention = conversation.read(text)[0]
    own = hypothesis.words_at(int(mention.start), int(mention.end))
    return longer_call_signs(mention, own, hypothesis, words[-1].end + silence, conversation, 0)


@pytest.mark.parametrize(
    ("text", "units", "silence", "expected"),
    [
        (SAID, BOTH, 0.3, ["RPI7415"]),
        (SAID, BOTH, 0.6, []),
        (SAID, BOTH, math.inf, []),
        (f"{SAID} kuulee", BOTH, 0, []),
        (f"{SAID} …", BOTH, 0, ["RPI7415"]),
        ("pelastus pirkanmaa seitsemän neljä", ["RPI74", "RPI7415"], 0, ["RPI7415"]),
        (SAID, ["RPI741", "RPI741B"], 0, ["RPI741B"]),
        (SAID, ["RPI741", "REP7415"], 0, []),
        (SAID, None, 0.25, []),
        (f"{SAID} viisi", None, 0, []),
        ("pelastus pirkanmaa pee kolme yksi", ["RPI31", "RPI311"], 0, ["RPI P311"]),
        ("pelastus pirkanmaa pee kolme yksi", ["RPI31", "RPI311"], 0.25, []),
    ],
)
def test_the_likelier_a_longer_unit_the_more_silence_rules_it_out(text, units, silence, expected):
    assert longer(text, units, silence) == expected


def test_any_digit_may_follow_with_no_register_or_in_a_file_that_is_cut_off():
    every = [f"RPI741{digit}" for digit in range(10)]
    assert longer(SAID, None, 0.05) == longer(SAID, ["RPI741"], CUT_OFF) == every


def test_a_slow_speaker_gets_more_time():
    assert longer(SAID, BOTH, 0.6, gap=0.4) == ["RPI7415"]


@pytest.fixture(scope="module")
def call():
    return audio.trim(voice.speak(f"{SAID} viisi", voice="espeak"))


def matches(samples, units):
    mentions = [mention for row in follow([samples], units) for mention in row.mentions]
    return [mention.id for mention in mentions if mention.status == "match"]


@pytest.mark.parametrize("units", [BOTH, None])
@pytest.mark.parametrize("lost", [0.3, 0.4, 0.5])
def test_audio_that_stops_in_the_last_digit_gives_no_shorter_unit(lost, units, call):
    assert matches(call[: -round(lost * RATE)], units) in ([], ["RPI7415"])


@pytest.mark.parametrize("early", [0.3, 1.0])
def test_a_number_at_the_limit_of_a_clip_is_heard_whole(early, call):
    talk = audio.trim(
        voice.speak("rakennuksen katolta tulee savua ja ovi on lukossa " * 8, voice="espeak")
    )
    before = round((MAX_CLIP_SECONDS - 0.5 + early) * RATE) - len(call)
    samples = audio.join([talk[:before], call, talk[: 2 * RATE], audio.silence(1)], 0.05)
    assert len(talk) > before
    assert matches(samples, BOTH) == ["RPI7415"]
