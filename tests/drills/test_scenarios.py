import json
import random
import re
import unicodedata
from pathlib import Path

import pytest

from phraseology import PhraseologyError, Register, check, say
from phraseology.drills import Session
from phraseology.drills.scenarios.casting import cast_for
from phraseology.drills.scenarios.library import Library, shipped, to_bytes
from phraseology.drills.scenarios.reading import read_scenario, scenario_from_bytes
from phraseology.drills.scenarios.script import write_script
from phraseology.drills.situations import roster_of
from phraseology.reference import example_fleet

FLEET = Register(["RPI101", "RPI103", "RPI31", "EPI121"])


def questions(scenario, register=FLEET, **options):
    session = Session(
        "incident", register, scenario=scenario, **{"seed": 1, "lang": "en"} | options
    )
    while question := session.question:
        yield question
        session.answer("")


def first(scenario, words, **options):
    return next(q for q in questions(scenario, **options) if words in q.prompt)


@pytest.mark.parametrize("name", shipped())
def test_every_part_can_be_played_in_finnish_and_another_language(name):
    for seed, role in enumerate(shipped()[name].playable):
        for spoken in ("fi", ("sv", "en")[seed % 2]):
            asked = list(questions(name, None, role=role.key, spoken=spoken, seed=seed))
            assert asked
            for question in asked:
                model = question.key.grade("", "en").expected
                grade = question.key.grade(model, "en")
                assert grade.verdict == "right", (role.key, model, grade.feedback)


@pytest.mark.parametrize("name", shipped())
def test_a_script_passes_the_checker_and_varies_with_the_seed(name):
    logs = set()
    for seed in range(4):
        cast = cast_for(shipped()[name], roster_of(example_fleet()), random.Random(seed), None)
        log = [line.text for line in write_script(shipped()[name], cast, "fi")]
        assert [(f.reason.key, log[f.line - 1]) for f in check("\n".join(log))] == []
        assert str(cast.address) in log[0]
        logs.add(tuple(log))
    assert len(logs) == 4


@pytest.mark.parametrize(
    ("said", "verdict", "rules"),
    [
        ("hätäkeskus, pelastus Pirkanmaa 101, matkalla", "right", ()),
        (
            "Huomenta häke, täällä pelastus pirkanmaa yks nolla yks, ollaan matkalla, kiitos",
            "right",
            (),
        ),
        (
            "hätäkeskus pelastus pirkanmaa 101 matkalla, kohteessa viiden minuutin päästä",
            "right",
            (),
        ),
        ("pelastus Pirkanmaa 101 hätäkeskukselle, lähdössä", "right", ()),
        ("hätäkeskus, pelastus Pirkanmaa 103 korjaan 101, matkalla", "right", ()),
        ("hätäkeskus, pelastus Pirkanmaa 101, kohteessa", "wrong", ("status",)),
        ("hätäkeskus, pelastus Pirkanmaa 101, matkalla, kohteessa", "wrong", ("status",)),
        ("hätäkeskus, pelastus Pirkanmaa 101, ei olla matkalla", "wrong", ("status",)),
        ("hätäkeskus, pelastus Pirkanmaa 101", "wrong", ("status",)),
        ("hätäkeskus, 101, matkalla", "wrong", ("too-short",)),
        ("hätäkeskus, pelastus Pirkanmaa 103, matkalla", "wrong", ("wrong-number",)),
        ("hätäkeskus, pelastus Pirkanmaa 101 korjaan 103, matkalla", "wrong", None),
        ("pelastus Pirkanmaa 101, hätäkeskus, matkalla", "wrong", ("callee-first",)),
        (
            "pelastus Pirkanmaa pee 31, pelastus Pirkanmaa 101, matkalla",
            "wrong",
            ("called-another",),
        ),
        ("hätäkeskus, matkalla", "wrong", ("left-out",)),
        ("hätäkeskus, RPI101, matkalla", "again", ()),
    ],
)
def test_the_whole_transmission_is_graded(said, verdict, rules):
    grade = next(questions("automatic-alarm")).key.grade(said, "en")
    assert grade.verdict == verdict, grade.feedback
    assert rules is None or grade.rules == rules


def test_order_strength_and_key_words():
    report = first("building-fire", "strength").key
    strength = dict(report.report.facts)["strength"]
    officer, engine = say("RPI P31"), say("RPI101")
    assert report.grade(f"{officer} {engine} matkalla 0+{strength}", "en").verdict == "right"
    assert report.grade(f"{officer}, {engine}, matkalla 1+1", "en").rules == ("strength",)
    for heard, state in (("yksi kuus viisi", "ungraded"), ("yksi plus yksi", "wrong")):
        spoken = report.grade(f"{officer}, {engine} matkalla vahvuus {heard}", "en", aloud=True)
        assert spoken.parts[-1].state == state
    turned = report.grade(f"{engine}, {officer}, matkalla {strength}", "en")
    assert turned.rules == ("callee-first",)
    order = first("automatic-alarm", "read the message back")
    assert "keittiö" not in order.prompt
    for said in ("101, selvä, käydään keittiössä", "pee 31, 101, keittiön tarkistus, kiitos"):
        assert order.key.grade(said, "en").verdict == "right"
    assert order.key.grade("101, selvä, tarkistetaan kellari", "en").rules == ("words",)


def test_an_address_is_graded_when_typed_and_left_ungraded_when_not_heard():
    key = first("ambulance-task", "read the message back").key
    own, (street, number) = say("EPI121"), key.report.address
    assert key.grade(f"{own}, {street.lower()} {number}", "en").verdict == "right"
    assert key.grade(f"{own}, {street} {number + 1}", "en").rules == ("address",)
    spoken = key.grade(f"{own} …", "en", aloud=True)
    assert (spoken.verdict, spoken.parts[-1].state) == ("right", "ungraded")


def test_a_garbled_call_and_another_s_call_look_like_any_other():
    asked = [question for question in questions("building-fire") if question.may_be_silent]
    assert len({(question.prompt, question.shown) for question in asked}) == 1
    other, garbled = asked[0], next(q for q in asked if "…" in q.cues[-1].text)
    assert [other.key.grade(said, "en").verdict for said in ("", "-", "101 kuulee")] == [
        *("right", "right", "wrong")
    ]
    for said in ("101, toistatko", "toista", "101, en saanut selvää"):
        assert garbled.key.grade(said, "en").verdict == "right"
    assert garbled.key.grade("101, selvä", "en").rules == ("repeat",)
    assert garbled.key.grade("", "en").verdict == "wrong"


def test_a_short_form_stops_being_right_when_another_agency_joins():
    fleet = Register(["RPI101", "RPI103", "RPI31"])
    key = first("rescue-task", "on scene", register=fleet).key
    grade = key.grade(f"{key.signs[0].number}, {key.signs[1].number}, kohteessa", "en")
    assert re.search(r"dropped the sector, but EPI\d+", grade.feedback[0])


@pytest.mark.parametrize(
    ("task", "sector"), [("704", "E"), ("741b", "E"), ("402", "R"), ("813", "S")]
)
def test_a_task_code_chooses_the_service(task, sector):
    question = Session("incident", task=task, lang="en").question
    assert question.shown[0] == sector
    assert task[:3] in question.situation[0]
    assert question.prompt == "Tell the dispatch centre that you are on the way."


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"speaker": "nobody"}, "Turn 4: The speaker"),
        ({"to": "engine"}, "Turn 4: A unit cannot call itself"),
        ({"status": "kahvilla"}, "Turn 4: There is no status"),
        ({"say": "savua", "keywords": "liekki"}, "Turn 4: The key word 'liekki'"),
        ({"task": "yes"}, "Turn 4: The field 'task'"),
        ({"colour": 1}, "Turn 4: The field 'colour'"),
        ({"say": "a" * 301}, "Turn 4: A text has at most"),
    ],
)
def test_a_fault_is_named_by_its_turn(change, fault):
    data = shipped()["automatic-alarm"].to_json()
    data["turns"][3].update(change)
    with pytest.raises(PhraseologyError, match=fault):
        read_scenario(data, "x")


def test_a_file_is_versioned_and_a_damaged_one_hides_no_other(home):
    scenario, library = shipped()["helicopter"], Library()
    for encoding in ("utf-8-sig", "utf-16"):
        assert scenario_from_bytes(to_bytes(scenario).decode().encode(encoding), "a") == scenario
    as_on_a_mac = unicodedata.normalize("NFD", to_bytes(scenario).decode())
    assert scenario_from_bytes(as_on_a_mac.encode(), "a") == scenario
    with pytest.raises(PhraseologyError, match="later version"):
        scenario_from_bytes(json.dumps(scenario.to_json() | {"version": 2}).encode(), "a")
    name, faults = library.save(scenario), []
    (home / "scenarios" / "own-00000000.json").write_text("[")
    assert library.scenarios(None, faults.append)[name] == scenario
    assert "not a scenario file" in str(*faults)


def test_the_first_format_opens():
    path = Path(__file__).parents[1] / "formats" / "scenario-1.json"
    assert len(list(questions(scenario_from_bytes(path.read_bytes(), path.name)))) > 5
