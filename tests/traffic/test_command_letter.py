"""SM 2021:35 §3: the letter of RPI P31B is said only when it is needed."""

import pytest

import phraseology as ph
from phraseology.drills.grading_words import WordsKey

OPENING = "pelastus Pirkanmaa yksi nolla yksi, pelastus Pirkanmaa pee kolme yksi Bertta\n"


def among(*others, **facts):
    return ph.Context(others, established=True, **facts)


@pytest.mark.parametrize(
    ("id", "context", "said"),
    [
        ("RPI P31B", among("RPI101"), "pee kolme yksi"),
        ("RPI P31B", among("RPI101", "RPI31B"), "pee kolme yksi"),
        ("RPI P31B", among("EPI121"), "pelastus pee kolme yksi"),
        ("RPI P31B", among("RSA P31"), "Pirkanmaa pee kolme yksi"),
        ("RPI P31B", among("RPI P31"), "pee kolme yksi Bertta"),
        ("RPI P31B", among("RPI31C"), "pee kolme yksi Bertta"),
        ("RPI P1041B", among("RPI101"), "pee yksi nolla neljä yksi Bertta"),
        ("RPI P31B", among("ESA121"), "pelastus Pirkanmaa pee kolme yksi Bertta"),
        ("RPI P31B", among("RPI101", to_dispatch=True), "pelastus Pirkanmaa pee kolme yksi Bertta"),
        ("RPI P31B", None, "pelastus Pirkanmaa pee kolme yksi Bertta"),
    ],
)
def test_the_letter_is_said_where_it_tells_who_is_meant(id, context, said):
    assert ph.say(id, context) == said


@pytest.mark.parametrize("said", ["pee kolme yksi", "pee kolme yksi Bertta"])
def test_it_is_right_both_ways(said):
    context = among("RPI101", "RPI P31B")
    assert [(m.id, m.status) for m in ph.resolve(said, context=context)] == [("RPI P31B", "match")]
    assert ph.check(f"{OPENING}{said}, yksi nolla yksi") == []
    assert WordsKey((ph.parse("RPI P31B"),), context).grade(said, "en").verdict == "right"


def test_without_the_letter_two_officers_cannot_be_told_apart():
    context = among("RPI P31B", "RPI P31C")
    (mention,) = ph.resolve("pee kolme yksi", context=context)
    assert (mention.status, set(mention.candidates)) == ("ambiguous", {"RPI P31B", "RPI P31C"})
    key = WordsKey((ph.parse("RPI P31B"),), context)
    assert key.grade("pee kolme yksi", "en").verdict == "wrong"


@pytest.mark.parametrize("speaker", ["EPI121", "SPI131"])
def test_a_health_or_social_speaker_spells_no_region(speaker):
    context = among("RPI31", speaker=speaker)
    assert ph.say("REP101", context, letters=True) == "pelastus Etelä-Pohjanmaa yksi nolla yksi"
    key = WordsKey((ph.parse("REP101"),), context)
    assert key.grade("pelastus eepee yksi nolla yksi", "en").verdict == "wrong"
