import re

import pytest

from phraseology import Register
from phraseology.course import Course, likely_track, tracks
from phraseology.errors import PhraseologyError
from phraseology.reference import Reference

REGISTERS = {
    "example": None,
    "one engine": ["RLA451"],
    "a region without ambulances": ["RJO101", "RJO31B", "RJO1041B"],
    "a region without rescue": ["EPP011", "EPP421"],
    "social only": ["SKS131"],
    "no everyday unit": ["RPI31", "EFH30", "IR110", "ZEPI131", "REP01", "TYKS"],
}


@pytest.fixture(scope="module", params=REGISTERS)
def reference(request):
    units = REGISTERS[request.param]
    return Reference(units and Register(units))


def assert_can_be_passed(course):
    steps = course.steps()
    assert len({step.lesson for step in steps}) == 7
    for step in steps:
        assert step.material.examples and step.material.questions, step.key
        assert all(example.spoken for example in step.material.examples)
        for question in step.material.questions:
            given_up = question.key.grade("", course.lang)
            assert given_up.verdict == "wrong"
            assert question.key.grade(given_up.expected, course.lang).verdict == "right", question
            if question.answer_with == "choice":
                verdicts = [question.key.grade(c, course.lang).verdict for c in question.choices]
                assert verdicts.count("right") == 1 < len(verdicts), question


@pytest.mark.parametrize("track", tracks())
def test_every_step_shows_plays_and_asks_whatever_the_register(reference, track):
    assert_can_be_passed(Course(reference, track))


@pytest.mark.parametrize("track", tracks())
@pytest.mark.parametrize("lang", ["sv", "en"])
def test_the_course_can_be_passed_in_another_radio_language(track, lang):
    assert_can_be_passed(Course(Reference(spoken=lang), track, lang=lang))


def test_it_is_taught_with_the_chosen_stations_own_units():
    rows = "tunnus;asema\nRLA101;Keskusta\nRLA103;Keskusta\nRLA106;Keskusta\nRLA451;Ivalo\n"
    rows += "RLA458;Ivalo\nRLA32;\n"
    reference = Reference(Register.from_bytes(rows.encode(), "units.csv"))
    assert Course(reference, "rescue", "closed down").station.key == "Keskusta"
    steps = {step.key: step.material for step in Course(reference, "rescue", "Ivalo").steps()}
    assert [example.code for example in steps["hear-station"].examples] == ["RLA451", "RLA458"]
    assert " ".join(steps["call"].examples[0].spoken) == (
        "pelastus Lappi pee kolme kaksi pelastus Lappi neljä viisi yksi"
    )
    assert not Course(reference, "care").to_json()["own_units"]
    assert (likely_track(reference.register), likely_track(Register(["EPI121"]))) == (
        "rescue",
        "care",
    )


@pytest.mark.parametrize(
    ("step", "text", "verdict"),
    [
        ("shorten", "yks nolla kolme", "right"),
        ("shorten", "pelastus Pirkanmaa yksi nolla kolme", "again"),
        ("shorten", "pelastus 103", "again"),
        ("shorten", "yksi nolla neljä", "wrong"),
        ("mixed-group", "pelastus yksi nolla kolme", "right"),
        ("mixed-group", "yksi nolla kolme", "wrong"),
        ("answer", "pelastus Pirkanmaa yksi nolla yksi kuulee", "right"),
        ("task-codes", "b 202", "right"),
    ],
)
def test_answers_as_a_learner_gives_them(step, text, verdict):
    course = Course(Reference(Register(["RPI101", "RPI103"])), "rescue")
    assert course.grade(step, 0, text).verdict == verdict


@pytest.mark.parametrize("track", tracks())
def test_each_step_on_a_rule_cites_its_guide(track):
    cited = {s.key for s in Course(Reference(), track).steps() if re.search(r"§\d", s.source)}
    assert cited >= {"digits", "parts", "number", "call", "shorten", "mixed-group", "never-shorten"}


def test_what_the_course_lacks_is_refused():
    with pytest.raises(PhraseologyError, match="no track 'police'"):
        Course(Reference(), "police")
    with pytest.raises(PhraseologyError, match="no such question"):
        Course(Reference(), "care").grade("crew", 0, "x")
