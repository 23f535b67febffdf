import json

import pytest

from phraseology import cli
from phraseology.reference import Reference
from phraseology.signs.task_parsing import parse_code
from phraseology.signs.tasks import notes_on, outcome_codes, task_codes


@pytest.mark.parametrize(
    ("text", "code", "urgency"),
    [
        ("704B", "704", "B"),
        ("b704", "704", "B"),
        ("402 A", "402", "A"),
        ("103 Bertta", "103", "B"),
        ("seiska nolla neljä bee", "704", "B"),
        ("031 Celsius", "031", "C"),
        ("H351", "H351", ""),
        ("h 352 D", "H352", "D"),
        ("X-5", "X-5", ""),
        ("x01", "X-01", ""),
        ("äksä viis yks", "X-51", ""),
    ],
)
def test_a_code_is_read_as_people_give_it(text, code, urgency):
    given = parse_code(text)
    assert (given.task.code, given.urgency) == (code, urgency)


@pytest.mark.parametrize(
    "text", ["", "704E", "A704B", "999", "X-99", "X5B", "P31", "RPI704", "70/4"]
)
def test_nothing_else_is_a_code(text):
    assert parse_code(text) is None


def test_a_changed_code_keeps_its_old_meaning_in_the_old_edition():
    new, old = task_codes()["755"], task_codes(2011)["755"]
    assert (new.title, new.year) == ("ylilämpöisyys", 2024)
    assert (old.title, old.year) == ("palovamma, lämpöhalvaus", 2008)
    assert old.title in str(notes_on(new)[1])
    assert new.title in str(notes_on(old)[1])
    assert task_codes().keys() == task_codes(2011).keys() >= {"H351", "420", "707", "792", "01"}


def test_every_sub_code_has_its_group():
    assert {code[:3] for code in outcome_codes()} == {f"X-{digit}" for digit in range(10)}
    assert all(code[:3] in outcome_codes() for code in outcome_codes())


def explained(capsys, *arguments):
    assert cli.main(["explain", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_explain_gives_a_patients_state_only_for_an_ambulance_task(capsys):
    chest_pain, fire = explained(capsys, "704B"), explained(capsys, "402", "B")
    assert (chest_pain["id"], chest_pain["source"]) == ("704", "EH-Info 2024")
    assert "high risk" in chest_pain["urgency"]["meaning"]["en"]
    assert fire["urgency"]["meaning"]["en"] == "second most urgent"
    assert "decree" in chest_pain["urgency"]["source"]
    assert "decree" not in fire["urgency"]["source"]
    assert explained(capsys, "705", "--edition", "2011")["source"] == "Alarm guide 2008"
    assert explained(capsys, "X-5")["family"] == "outcome-code"


def test_the_reference_finds_codes():
    reference = Reference()
    for query, code in [("704B", "704"), ("103 Bertta", "103"), ("H351", "H351"), ("X-5", "X-5")]:
        first = reference.search(query, "en")[0]
        assert (first.kind, first.id) == ("task", code)
    assert reference.search("704B", "en")[0].detail.startswith("B: second most urgent")
    assert {"X-8", "X-82"} <= {hit.id for hit in reference.search("potilas hoidettu kohteessa")}
