"""The benchmark of whole incidents counts honestly, and its newcomers are what it says."""

import numpy as np
import pytest

pytest.importorskip("scipy")
pytest.importorskip("wordfreq")

from benchmarks import incidents_scenes
from benchmarks.incidents import Found, tally
from phraseology.signs.number_words import digit_names


def found(sign, status="match"):
    return Found(0, sign, status, 0.9, sign)


@pytest.mark.parametrize(
    ("expected", "mentions", "outcomes"),
    [
        (["RPI P31", "RPI101"], [found("RPI P31")], {"right": 1, "missed": 1}),
        (["RPI101"], [found("RPI1011")], {"wrong": 1}),
        (["RPI101"], [found("RPI101"), found("RPI103")], {"right": 1, "wrong": 1}),
        (["RPI101"], [found("RPI101"), found("RPI101")], {"right": 1}),
        (["RPI101"], [found(None, "ambiguous")], {"not sure": 1}),
        ([], [found("RPI101")], {"wrong": 1}),
    ],
)
def test_each_call_sign_has_one_outcome(expected, mentions, outcomes):
    counts = tally(expected, mentions)
    assert counts.pop("said") == len(expected)
    assert counts.pop("lines") == 1
    assert +counts == outcomes


def test_newcomers_are_one_digit_from_a_unit_that_is_present():
    words = dict.fromkeys(digit_names("fi")[1:], np.ones(100, np.float32))
    scene = incidents_scenes.digit_incident("row", "speaker", words, 0)
    present = {turn.expected[0] for turn in scene.turns if not turn.group}
    newcomers = [turn for turn in scene.turns if turn.group]
    assert (len(present), len(newcomers)) == (12, 8)
    for turn in newcomers:
        (unit,) = turn.expected
        assert min(sum(a != b for a, b in zip(unit, p, strict=True)) for p in present) == 1
        assert (unit in scene.units) == (turn.group == incidents_scenes.REGISTERED)
