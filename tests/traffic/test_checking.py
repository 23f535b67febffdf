import pytest
from hypothesis import given
from hypothesis import strategies as st

import phraseology as ph

UNITS = ["RPI101", "RPI103", "RPI31", "RSA101", "EPI121", "EPI131", "SPI131", "EFH30"]
LONG = "pelastus Pirkanmaa yksi nolla yksi"
RESCUE = f"{LONG}, pelastus Pirkanmaa pee kolme yksi\n{LONG} kuulee\n"
AMBULANCE = (
    "pelastus Pirkanmaa pee kolme yksi, ensihoito Pirkanmaa yksi kaksi yksi\n"
    "pelastus Pirkanmaa pee kolme yksi\n"
)
NEIGHBOUR = "pelastus Pirkanmaa pee kolme yksi, pelastus Satakunta yksi nolla yksi\n"


def findings(log, units=UNITS, **options):
    return [(f.line, f.reason.key, f.right_form) for f in ph.check(log, units, **options)]


@pytest.mark.parametrize(
    "log",
    [
        RESCUE + "yksi nolla yksi, pee kolme yksi, kaksi potilasta\nyks nolla yks kuittaa",
        RESCUE + "peeii yksi nolla yksi\n" + LONG + "\nkonemies, pari yksi",
        RESCUE + AMBULANCE + "ensihoito yksi kaksi yksi, pelastus pee kolme yksi",
        RESCUE + NEIGHBOUR + "Satakunta 101, Pirkanmaa 101",
        f"hätäkeskus, {LONG}\nhätäkeskus kuulee\n{LONG} kohteessa",
        "Pelastusjohto Kurikka - Ensihoito Etelä-Pohjanmaa L4\nPelastus Etelä-Pohjanmaa P31.",
        "Pirkanmaa lauri neljä, ensihoito Pirkanmaa 121\nPirkanmaa lauri neljä\nlauri neljä, 121",
        "finnhems kolme nolla, Matti Risto yksi nolla yksi\nRPI101, RPI31",
        "… yksi nolla kolme kohteessa",
        f"{LONG}, korjaan\nyksi nolla yksi",
        "",
    ],
)
def test_correct_traffic_gives_no_findings(log):
    assert findings(log) == []
    assert findings(log, None) == []


@pytest.mark.parametrize(
    ("log", "expected"),
    [
        ("yksi nolla kolme", (1, "short-at-first-contact", "pelastus Pirkanmaa yksi nolla kolme")),
        ("yksi nolla yksi", (1, "short-at-first-contact", None)),
        ("lauri neljä, ensihoito Pirkanmaa 121", (1, "short-at-first-contact", None)),
        (
            RESCUE + "yksi nolla yksi, pelastus Satakunta 201",
            (3, "short-at-first-contact", LONG),
        ),
        (
            "ensihoito Pirkanmaa 121, ensihoito Pirkanmaa 131\nyksi kaksi yksi",
            (2, "short-at-first-contact", "ensihoito Pirkanmaa yksi kaksi yksi"),
        ),
        (RESCUE + "hätäkeskus, yksi nolla yksi", (3, "short-to-dispatch", LONG)),
        (RESCUE + f"{LONG}, hätäkeskus\nyksi nolla yksi", (4, "short-to-dispatch", LONG)),
        (RESCUE + AMBULANCE + "yksi nolla yksi", (5, "other-sector", "pelastus yksi nolla yksi")),
        (RESCUE + NEIGHBOUR + "pee kolme yksi", (4, "other-area", "Pirkanmaa pee kolme yksi")),
        (RESCUE + NEIGHBOUR + "yksi nolla yksi", (4, "fits-several", None)),
        ("pelastus Pirkanmaa satayksi", (1, "whole-number", LONG)),
        ("pelastus peeii yksi nolla yksi", (1, "letters-too-early", LONG)),
        ("ensihoito peeii 121", (1, "letters-forbidden", "ensihoito Pirkanmaa yksi kaksi yksi")),
        ("Risto Pirkanmaa yksi nolla yksi", (1, "old-wording", LONG)),
        ("RLU Res1 kohteessa", (1, "reserve-marking", None)),
    ],
)
def test_a_breach_is_reported_with_the_right_form(log, expected):
    assert findings(log) == [expected]
    assert "§" in ph.check(log, UNITS)[0].reason.source


def test_the_2011_edition_has_its_own_wording():
    assert findings("Risto Pirkanmaa 101, Pirkanmaa pee 31", edition=2011) == []


def test_first_contact_is_due_again_after_a_silence():
    log = f"10:00 {LONG}, pelastus Pirkanmaa 103\n12:00 yksi nolla kolme"
    assert [key for _, key, _ in findings(log)] == ["short-at-first-contact"]


@given(st.lists(st.permutations([*UNITS, "RPI P31", "EPI L4"]), min_size=1, max_size=12))
def test_traffic_worded_by_say_is_always_correct(turns):
    present, lines = [], []
    for callee, caller, *_ in turns:
        known = callee in present and caller in present
        present += [callee, caller]
        context = ph.Context(present, established=known)
        lines += [f"{ph.say(callee, context)}, {ph.say(caller, context)}", ph.say(callee, context)]
    assert findings("\n".join(lines)) == []


def levels(log):
    return [(f.line, f.reason.key, f.level) for f in ph.check(log, UNITS)]


@pytest.mark.parametrize(
    ("log", "expected"),
    [
        (RESCUE + "hätäkeskus Pori, yksi nolla yksi", [(3, "short-to-dispatch", "breach")]),
        (RESCUE + "yksi nolla yksi kutsuu hätäkeskusta", [(3, "short-to-dispatch", "breach")]),
        (
            RESCUE + AMBULANCE + "pelastus peeii yksi nolla yksi, ensihoito yksi kaksi yksi",
            [(5, "letters-forbidden", "breach")],
        ),
        (RESCUE + "pee kolme yksi, yksi nolla kolme", [(3, "short-at-first-contact", "advice")]),
        (
            RESCUE + "ensihoito Pirkanmaa 121, pelastus yksi nolla yksi",
            [(3, "short-at-first-contact", "advice")],
        ),
        (
            RESCUE + "pelastus yksi nolla yksi, ensihoito Pirkanmaa 121",
            [(3, "short-at-first-contact", "breach")],
        ),
        (RESCUE + "ensihoito Pirkanmaa 121 on tulossa toista kautta\n101, pee kolme yksi", []),
        ("hätäkeskus, Risto Paavo Iivari yksi nolla yksi", []),
    ],
)
def test_what_a_guide_requires_is_a_breach_and_what_it_recommends_is_advice(log, expected):
    assert levels(log) == expected
