import json
import random
import re

import numpy as np
import pytest

from phraseology import Context, PhraseologyError, Register, forms, resolve
from phraseology.drills import DRILLS, Session
from phraseology.reference import Reference
from phraseology.signs import lexicon

DAY = 86_400
FLEET = Register([f"RPI{station}0{kind}" for station in "123457" for kind in (1, 3, 6)])
ODD_REGISTERS = {
    "one unit": "RKU553",
    "ambulances": "EPP121\nEPP131\nEPP011",
    "social": "SPI131",
    "rescue-only area": "RJO101\nROK31",
    "college": "RZR101",
    "no ordinary unit": "EFH30\nTYKS triage\nMRA101\nREP_SUK",
    "local": "tunnus;puhuttu\nVSL178;Salon seutu\nRusko 11;Rusko",
}


@pytest.mark.parametrize("name", ["drills", "reference"])
def test_every_text_has_three_languages_with_the_same_blanks(name):
    for key, versions in lexicon.table(name)["text"].items():
        blanks = {tuple(sorted(re.findall("{.*?}", text))) for text in versions}
        assert (len(versions), len(blanks)) == (3, 1), key


@pytest.mark.parametrize("drill", DRILLS)
@pytest.mark.parametrize("units", [None, *ODD_REGISTERS])
def test_any_register_gives_questions_whose_own_answer_is_right(drill, units, right_answer):
    register = units and Register.from_bytes(ODD_REGISTERS[units].encode(), units)
    for seed, (lang, spoken) in enumerate([("fi", "fi"), ("sv", "sv"), ("en", "en"), ("en", "fi")]):
        session = Session(drill, register, seed=seed, lang=lang, spoken=spoken)
        while question := session.question:
            assert session.answer(right_answer(session)).verdict == "right", question
        assert session.summary().right == session.summary().answers >= 5


def test_every_example_of_the_guides_can_be_drilled(right_answer):
    rows = [row for listing in Reference().listings() for row in listing.rows]
    register = Register(row.example for row in rows if row.example)
    for drill in ("hear", "say", "form"):
        session = Session(drill, register, seed=1, length=len(register))
        while question := session.question:
            assert len(question.choices) != 1
            assert session.answer(right_answer(session)).verdict == "right", question


def test_exactly_one_choice_of_form_is_permitted_and_its_length_is_no_clue():
    session, longest = Session("form", seed=2, length=150), 0
    while question := session.question:
        key = question.key
        permitted = {
            form.text
            for letters in (False, True)
            for form in forms(key.sign, key.context, letters=letters)
            if form.allowed
        }
        (right,) = permitted.intersection(question.choices)
        assert len(set(question.choices)) == 4
        longest += right == max(question.choices, key=len)
        assert session.answer(right).verdict == "right"
    assert longest < 100


def test_a_subtype_is_never_a_wrong_choice_for_its_type():
    session = Session("kind", Register(["RPI1015"]), seed=1, length=40)
    while question := session.question:
        assert "kärkiyksikkö" in question.choices
        assert "sammutusyksikkö" not in question.choices
        session.answer("")


def test_a_short_form_to_hear_can_be_completed_from_what_is_shown():
    session, short = Session("hear", seed=3, length=200, lang="en"), 0
    while question := session.question:
        if question.situation:
            short += 1
            others = re.findall(r"[RES][A-Z]{2}(?: P)?\d+", question.situation[1])
            context = Context(others, established=True)
            assert resolve(question.cues[0].text, None, context)[0].id == question.key.sign.id
        session.answer("")
    assert short > 20


def test_what_is_sent_to_a_page_does_not_hold_the_answer():
    sent = json.dumps(Session("hear", Register(["RLA707"])).question.to_json(), ensure_ascii=False)
    assert not re.search("707|Lappi|seitsemän", sent)


def exam(drill, units, answer, **options):
    session, asked = Session(drill, Register(units), **options), []
    while question := session.question:
        asked.append(question)
        session.answer(answer(session))
    return asked


@pytest.mark.parametrize("drill", DRILLS)
def test_a_seed_gives_everyone_the_same_exam(drill, progress, right_answer):
    units, options = [unit.id for unit in FLEET], {"progress": progress, "learner": "a"}
    first = exam(drill, units, right_answer, seed=7)
    exam(drill, units, right_answer, **options)
    assert exam(drill, units[::-1], lambda session: "", seed=7, **options) == first
    assert exam(drill, units, right_answer, seed=8) != first


def test_speed_noise_and_voices_follow_the_learner(progress, right_answer):
    session, cues = (
        Session("hear", learner="a", progress=progress, length=41, rng=random.Random(1)),
        [],
    )
    for turn in range(41):
        cues.append(session.question.cues[0])
        session.answer(right_answer(session) if turn < 32 else "")
    assert (cues[0].speed, cues[0].snr_db) == (cues[40].speed, cues[40].snr_db) == (0.8, None)
    assert (cues[31].speed, cues[31].snr_db) == (1.5, 5)
    assert len({cue.voice for cue in cues[20:32]}) > 3
    assert len(cues[31].audio()) < len(cues[31].audio(slow=True)) * 0.7


def test_the_level_is_kept_between_rounds_and_exams_leave_it_alone(progress, right_answer):
    options = {"learner": "a", "progress": progress, "length": 6}
    exam("hear", ["RPI101"], right_answer, **options)
    exam("hear", ["RPI101"], lambda session: "", seed=1, **options)
    assert Session("hear", **options).question.level == 3


def test_a_miss_returns_in_the_same_round_and_a_hit_only_after_days(progress, clock, right_answer):
    options = {"learner": "a", "progress": progress, "clock": clock, "rng": random.Random(0)}
    session, asked = Session("kind", FLEET, length=12, **options), []
    while question := session.question:
        clock.now += 8
        asked.append(question.shown)
        session.answer(right_answer(session) if len(asked) > 1 else "")
    assert [id for id in set(asked) if asked.count(id) > 1] == asked[:1]
    waits = {id: due - clock.now for id, due in progress.due("a", "kind").items()}
    assert waits.pop(asked[0]) < 600
    assert min(waits.values()) > 3 * DAY


def test_a_miss_brings_forward_what_it_was_taken_for_and_what_sounds_alike(progress, clock):
    register = Register(["RPI101", "RPI109", "RSA453", "RSA456", "RKU777"])
    session = Session("hear", register, learner="a", progress=progress, clock=clock, seed=0)
    while session.question.key.sign.unit.id != "RPI101":
        session.answer(session.question.key.sign.id)
    session.answer("RKU777")
    due = progress.due("a", "hear")
    assert {id for id in due if due[id] <= clock.now} == {"RPI109", "RKU777"}


def test_an_answer_sent_twice_counts_once(progress, clock):
    session = Session("say", learner="a", progress=progress, clock=clock)
    assert session.question.number == 1
    clock.now += 4
    assert session.answer("", number=1) == session.answer("yksi", number=1)
    assert session.answer("qwerty", number=2).verdict == "again"
    assert [answer.seconds for answer in progress.answers()] == [4]
    with pytest.raises(PhraseologyError, match="not open"):
        session.answer("", number=3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drill": "sing"}, "no drill 'sing'"),
        ({"length": 0}, "from 1 to 1000"),
        ({"level": 9}, "from 1 to 8"),
        ({"lang": "de"}, "Unknown language"),
        ({"learner": "x" * 81}, "at most 80"),
        ({"task": "402"}, "only with"),
        ({"drill": "incident", "task": "01"}, "not a task code of the rescue"),
    ],
)
def test_bad_settings_are_named(options, message):
    with pytest.raises(PhraseologyError, match=message):
        Session(**{"drill": "say"} | options)


def test_each_party_to_an_incident_has_its_own_voice():
    session, voices = Session("incident", seed=1, scenario="rescue-task"), {}
    assert np.abs(session.question.audio()).max() > 0.1
    while question := session.question:
        for cue in question.cues:
            voices.setdefault(cue.voice, set()).add(cue.speaker)
        session.answer("")
    assert [len(speakers) for speakers in voices.values()] == [1] * 5
