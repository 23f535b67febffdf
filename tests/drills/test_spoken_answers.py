"""Answers in real synthetic speech, through the real recogniser."""

import numpy as np
import pytest

from phraseology import PhraseologyError, Register, audio
from phraseology.drills import Session
from phraseology.voice import speak


@pytest.fixture
def session(progress):
    """Its first question is RPI103 at first contact."""
    sessions = (
        Session("say", Register(["RPI103"]), learner="a", progress=progress, seed=seed, lang="en")
        for seed in range(100)
    )
    return next(s for s in sessions if not s.question.key.context.established)


def said(text, voice="espeak"):
    return speak(text.split(", "), voice=voice)


@pytest.mark.parametrize("voice", ["espeak", "espeak-f3"])
def test_a_right_answer_is_right(session, transcriber, progress, voice):
    grade = session.answer_aloud(said("pelastus, Pirkanmaa, yksi nolla kolme", voice), transcriber)
    assert grade.verdict == "right"
    assert [(answer.is_right, answer.aloud) for answer in progress.answers()] == [(1, 1)]


@pytest.mark.parametrize(
    ("text", "feedback"),
    [
        ("pelastus, Pirkanmaa, yksi nolla kaksi", "The number is 103, not 102."),
        ("pelastus, Pirkanmaa, yksi kolme nolla", "The number is 103, not 130."),
        ("pelastus, Pohjanmaa, yksi nolla kolme", "The region is Pirkanmaa, not pohjanmaa."),
        ("ensihoito, Pirkanmaa, yksi nolla kolme", "The sector is pelastus, not ensihoito."),
        ("Pirkanmaa, yksi nolla kolme", "You dropped the sector."),
        ("pelastus, Pirkanmaa, satakolme", "The number was not said digit by digit."),
    ],
)
def test_a_wrong_answer_is_heard_as_it_was_said(session, transcriber, text, feedback):
    grade = session.answer_aloud(said(text), transcriber)
    assert grade.verdict == "wrong"
    assert grade.feedback[0].startswith(feedback)


def test_a_call_of_two_call_signs_is_graded_aloud(transcriber, right_answer):
    session = Session("incident", Register(["RPI31", "RPI101", "RPI103"]), seed=1)
    session.answer("")
    session.answer("")
    assert right_answer(session).count("pelastus Pirkanmaa") == 2
    assert session.answer_aloud(said(right_answer(session)), transcriber).verdict == "right"


def test_doubt_asks_again_and_records_nothing(session, transcriber, progress):
    question, noise = session.question, np.random.default_rng(0).normal(0, 0.1, 32000)
    drowned = audio.radio(said("pelastus, Pirkanmaa, yksi nolla kolme"), snr_db=-20)
    other_talk = said("odota hetki, minun täytyy vielä miettiä")
    for samples in (audio.silence(0), audio.silence(2), noise.astype("f4"), drowned, other_talk):
        assert session.answer_aloud(samples, transcriber).verdict == "again"
    assert session.question is question
    assert progress.answers() == []


def test_an_overlong_answer_is_refused(session, transcriber):
    with pytest.raises(PhraseologyError, match="at most 30 seconds"):
        session.answer_aloud(audio.silence(31), transcriber)
