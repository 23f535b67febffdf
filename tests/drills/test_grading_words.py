import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from phraseology import CallSign, Context, forms, parse, say
from phraseology.drills.grading_words import WordsKey
from phraseology.signs import default_grammar

RESCUE = Context(["RPI P31", "RPI103"], established=True)
WITH_AMBULANCE = Context(["RPI P31", "EPI121"], established=True)
TWO_REGIONS = Context(["RPI P31", "RSA103"], established=True)
DISPATCH = Context(["RPI P31"], established=True, to_dispatch=True)


def grade(ids, text, context=None, lang="en"):
    return WordsKey(tuple(map(parse, ids.split(", "))), context or Context()).grade(text, lang)


def values(vocabulary):
    if vocabulary.digits:
        return st.from_regex(vocabulary.digits, fullmatch=True)
    return st.sampled_from(sorted(vocabulary.entries))


@st.composite
def signs(draw):
    shapes = [
        s for s in default_grammar().shapes() if all(v.digits or v.entries for v in s.vocabularies)
    ]
    family = draw(st.sampled_from(sorted({shape.family.name for shape in shapes})))
    shape = draw(st.sampled_from([shape for shape in shapes if shape.family.name == family]))
    return CallSign(shape, tuple(draw(values(vocabulary)) for vocabulary in shape.vocabularies))


@st.composite
def contexts(draw, sign):
    others = draw(st.lists(st.sampled_from([sign, sign, "RPI101", "EPI121"]) | signs(), max_size=3))
    return Context(
        others, *draw(st.sampled_from([(0, 0, 0), (1, 0, 0), (1, 0, 0), (1, 1, 0), (1, 0, 1)]))
    )


@settings(max_examples=500)
@given(st.data(), signs(), st.sampled_from(["fi", "fi", "sv", "en"]), st.booleans())
def test_every_permitted_form_is_right_and_every_other_is_wrong(data, sign, spoken, letters):
    context = data.draw(contexts(sign))
    key = WordsKey((sign,), context, spoken)
    for form in forms(sign, context, lang=spoken, letters=letters):
        for text in (form.text, ", ".join(form.parts).lower()):
            graded = key.grade(text, "en")
            if form.allowed:
                assert graded.verdict == "right", (text, graded.feedback)
            elif form.reason.key == "first-contact" and sign.sector == "R":
                assert graded.verdict == "wrong" or "recommended" in graded.feedback[-1], text
            elif form.reason.key != "would-mislead":
                assert graded.verdict == "wrong", text


@settings(max_examples=200)
@given(st.data(), st.sampled_from(["RPI101", "RPI P31", "RPI1015", "EPI121", "RSA451 pari 1"]))
def test_every_permitted_call_is_right_even_with_no_pause_in_it(data, callee):
    caller = data.draw(st.sampled_from(["RPI103", "RPI P101", "EPI122", "RPI32", "EPI121 L5"]))
    context = Context([callee, caller], established=data.draw(st.booleans()))
    said = [
        data.draw(st.sampled_from([form.text for form in forms(id, context) if form.allowed]))
        for id in (callee, caller)
    ]
    assert grade(f"{callee}, {caller}", " ".join(said), context).verdict == "right"


@settings(max_examples=300)
@given(st.data(), signs())
def test_one_changed_part_is_never_right(data, sign):
    at = data.draw(st.integers(0, len(sign.values) - 1))
    changed = (
        *sign.values[:at],
        data.draw(values(sign.shape.vocabularies[at])),
        *sign.values[at + 1 :],
    )
    other = say(CallSign(sign.shape, changed))
    assume(other.lower() != say(sign).lower() and sign.family != "partner-unit")
    assert WordsKey((sign,), Context()).grade(other, "fi").verdict == "wrong"


@given(st.text(max_size=60), st.sampled_from(["RPI101", "RPI P31, RPI101"]))
def test_junk_is_graded_without_a_crash(text, ids):
    assert grade(ids, text).verdict in ("wrong", "again")


@pytest.mark.parametrize(
    ("ids", "text", "context"),
    [
        ("RPI107", "Pelastus pirkanmaa yks nolla seiska", None),
        ("RPI101", "pelastus Pirkanmaa 101.", None),
        ("RPI101", "pelastus pirkanmaa 1 0 1", None),
        ("RPI101", "pelastus pirkanmaaa yksi, nolla, yksi", None),
        ("RPI P31", "pelastus Pirkanmaa P31", None),
        ("RPI101", "peeii yksi nolla yksi", TWO_REGIONS),
        ("EPI121", "Eemeli Pirkanmaa yksi kaksi yksi", None),
        ("EKP L4", "ensihoito Keski-Pohjanmaa lauri neljä", None),
        ("RPI101", "hätäkeskus, pelastus Pirkanmaa yksi nolla yksi matkalla", DISPATCH),
        ("RPI101", "yksi nolla yksi kohteessa, kaksi potilasta", RESCUE),
        ("RPI101", "yksi nolla yksi, aloitamme tiedustelun", RESCUE),
        ("RPI P31, RPI101", "pee kolme yksi - yksi nolla yksi", RESCUE),
        ("RPI P31, RPI101", "kuuleeko pee kolme yksi, tässä 101", RESCUE),
        ("RPI P31, RPI101", "101 kutsuu pee kolme yksi", RESCUE),
    ],
)
def test_what_people_really_say_is_right(ids, text, context):
    assert grade(ids, text, context).verdict == "right"


@pytest.mark.parametrize(
    ("ids", "text", "context", "feedback"),
    [
        (
            "RPI101",
            "yksi nolla yksi",
            WITH_AMBULANCE,
            "You dropped the sector, but EPI121 (advanced-level ambulance) is on",
        ),
        ("RPI101", "101", TWO_REGIONS, "You dropped the region, but RSA103 (Satakunta) is on"),
        ("RPI101", "101", None, "You dropped the sector and the region. First contact"),
        ("RPI101", "pelastus 101", DISPATCH, "You dropped the region. The dispatch centre"),
        (
            "EPI121",
            "Pirkanmaa 121",
            Context(["EPI122"], True),
            "You dropped the sector. Only rescue",
        ),
        ("RPI101", "pelastus Satakunta 101", None, "The region is Pirkanmaa, not Satakunta."),
        ("REP101", "pelastus Pohjanmaa 101", None, "The region is Etelä-Pohjanmaa, not Pohjanmaa."),
        ("RPI101", "ensihoito Pirkanmaa 101", None, "The sector is pelastus, not ensihoito."),
        ("RPI101", "palokunta Pirkanmaa 101", None, "The sector is pelastus, not palokunta."),
        ("RPI101", "yksi nolla yksi viisi", RESCUE, "The number is 101, not 1015."),
        ("RPI101", "satayksi", RESCUE, "The number was not said digit by digit."),
        ("RPI101", "pelastus peeii 101", None, "The region may be said as letters only after"),
        ("EPI121", "ensihoito peeii 121", WITH_AMBULANCE, "Health and social units never"),
        ("RPI101", "Risto Pirkanmaa 101", None, "The wording of the 2011 guide."),
        ("RPI P31", "kolme yksi", RESCUE, "This part is missing: pee."),
        ("RPI101", "pee yksi nolla yksi", RESCUE, "This does not belong there: pee."),
        ("RPI101", "yksi nolla yksi konemies", RESCUE, "This does not belong there: konemies."),
        ("RPI P31, RPI101", "101, pee kolme yksi", RESCUE, "Name the one you call first"),
        ("RPI P31, RPI101", "pee kolme yksi", RESCUE, "You did not name RPI101."),
    ],
)
def test_feedback_names_the_one_fault(ids, text, context, feedback):
    graded = grade(ids, text, context)
    assert graded.verdict == "wrong"
    assert len(graded.feedback) == 1
    assert graded.feedback[0].startswith(feedback)


def test_parts_show_what_was_dropped_missing_and_wrong():
    parts = grade("RPI P31", "pee yksi kolme", WITH_AMBULANCE).parts
    assert [part.state for part in parts] == ["missing", "dropped", "right", "wrong"]


def test_a_longer_form_is_right_and_the_shorter_is_offered():
    graded = grade("RPI101", "pelastus Pirkanmaa 101", RESCUE, "fi")
    assert graded.feedback == ("Oikein.", "Myös lyhyempi muoto kelpaa: yksi nolla yksi.")


@pytest.mark.parametrize("text", ["RPI101", "rpi 101", "PI101", "qwerty", "kuulee", "..."])
def test_a_copied_id_or_no_call_sign_is_asked_again_and_gives_nothing_away(text):
    graded = grade("RPI101", text)
    assert (graded.verdict, graded.expected, graded.spoken) == ("again", "", ())
