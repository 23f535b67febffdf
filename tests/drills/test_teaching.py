"""The rounds that teach shortening, the alphabet and the codes, and what never fails an answer."""

import pytest

from phraseology import Register, parse
from phraseology.drills import Session
from phraseology.drills.codes import Code, LetterKey
from phraseology.drills.grading_ids import IdKey

FLEET = Register(["RPI101", "RPI103", "EPI121"])


def test_the_long_form_fails_only_where_the_shortest_is_asked_for():
    long = "pelastus Pirkanmaa yksi nolla yksi"
    grades = [Session(d, FLEET, lang="en", seed=11).answer(long) for d in ("say", "shortest")]
    assert [grade.verdict for grade in grades] == ["right", "wrong"]
    assert all("pelastus yksi nolla yksi" in grade.feedback[-1] for grade in grades)


@pytest.mark.parametrize(
    "said",
    [
        "hyvää huomenta, pelastus 101",
        "pelastus 101, kaksi potilasta kohteessa",
        "pelastus Pirkanmaa 101 matkalla 1+3, kiitos",
        "pelastus 101, pyydä ensihoito 121 paikalle",
    ],
)
def test_a_message_or_polite_words_do_not_fail_a_call_sign(said):
    assert Session("say", FLEET, seed=11).answer(said).verdict == "right"


def test_words_in_place_of_an_id_are_not_cut_into_letters():
    key = IdKey(parse("RPI101"), (), FLEET)
    assert key.grade("RPI101 kiitos", "en").verdict == "right"
    for said in ("pelastus pirkanmaa", "pelastus pirkanmaa 1", "pelastus pirkanmaa 103 kuulee"):
        grade = key.grade(said, "en")
        assert grade.verdict != "right"
        assert "ELASTUS" not in " ".join(grade.feedback)


def test_a_letter_s_word_is_right_and_its_name_is_not():
    verdicts = [LetterKey(Code("B"), "fi").grade(t, "fi").verdict for t in ("berta", "bee", "")]
    assert verdicts == ["right", "wrong", "wrong"]


def test_the_codes_asked_are_those_of_the_register_s_services():
    session = Session("codes", Register(["SPI131"]), length=8)
    while question := session.question:
        assert question.shown.startswith("8")
        assert len(set(question.choices)) == 4
        session.answer("")
