"""What a guide only recommends is never marked wrong."""

import pytest

import phraseology as ph
from phraseology.drills.grading_words import WordsKey


def grade(id, said, context):
    return WordsKey((ph.parse(id),), context).grade(said, "en")


def test_a_short_first_contact_among_rescue_units_gets_advice():
    context = ph.Context(["RPI103"])
    short = grade("RPI101", "yksi nolla yksi", context)
    assert short.verdict == "right"
    assert "recommended: pelastus Pirkanmaa yksi nolla yksi" in short.feedback[1]
    assert grade("RPI101", "pelastus Pirkanmaa yksi nolla yksi", context).feedback == ("Right.",)


@pytest.mark.parametrize(
    ("id", "said", "context"),
    [
        ("RPI101", "yksi nolla yksi", ph.Context(["EPI121"])),
        ("RPI101", "yksi nolla yksi", ph.Context(["RPI103"], to_dispatch=True)),
        ("RPI101", "pelastus yksi nolla yksi", ph.Context(["RPI103"], speaker="EPI121")),
        ("EPI121", "yksi kaksi yksi", ph.Context(["EPI131"])),
    ],
)
def test_what_a_guide_requires_is_still_wrong(id, said, context):
    assert grade(id, said, context).verdict == "wrong"
