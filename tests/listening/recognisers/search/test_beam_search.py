"""The search and the decision, on letter probabilities that are written out by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phraseology.listening.decoding.deciding import decide
from phraseology.listening.priors import Presence
from phraseology.listening.recognisers.builtin.recogniser import letters_from
from phraseology.listening.recognisers.builtin.symbols import BLANK, SYMBOLS
from phraseology.listening.recognisers.search import wordings as search
from phraseology.signs import default_grammar
from phraseology.signs.lexicon import Entry
from phraseology.traffic import Context, Conversation, Register, check, say
from tests.listening.spelt import either, letters

UNITS = ["RPI101", "RPI103", "RPI31", "RPI32", "RPI3132", "RPI741", "RPI7415", "RPI151", "EPI121"]


def wordings(probabilities, grammar):
    return search.wordings(letters_from(probabilities), grammar)


def heard(probabilities, units=UNITS, at=0.0):
    conversation = Conversation(units and Register(units))
    return decide(wordings(probabilities, conversation.grammar), conversation, at)


def outcomes(text):
    return [(mention.id, mention.status) for mention in heard(letters(text))[1]]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("pelastus pirkanmaa seitsemän neljä yksi", ["RPI741"]),
        ("pelastus pirkanmaa seitsemän neljä yksi viisi", ["RPI7415"]),
        (
            "pelastus pirkanmaa pee kolme yksi ensihoito pirkanmaa yksi kaksi yksi",
            ["RPI P31", "EPI121"],
        ),
        ("pelastus pirkanmaa yksi nolla yksi ykkönen", ["RPI101 ykkönen"]),
        ("pelastus pirkanmaa yksi nolla yhdelle", ["RPI101"]),
        ("savua näkyy ja pelastus pirkanmaa yksi nolla kolme tarkistaa", ["RPI103"]),
        ("kolme yksi kolme kaksi", ["RPI3132"]),
        ("kolme | yksi | kolme | kaksi", ["RPI3132"]),
        ("kolme | | | yksi | | | kolme | | | kaksi", ["RPI3132"]),
        ("kolme yksi | | | kolme kaksi", ["RPI31", "RPI32"]),
        ("yksi nolla yksi | | kolme yksi", ["RPI101", "RPI31"]),
        ("pelastus pee kolme yksi | | potilas on pihalla", ["RPI P31"]),
        ("kolme | | yksi | | metriä", []),
        ("kohteessa on yksi potilas ja kaksi autoa", []),
        ("matka venyi pitkäksi yksinäiselle", []),
        ("| |", []),
    ],
)
def test_call_signs_are_found_and_nothing_else(text, ids):
    assert outcomes(text) == [(sign, "match") for sign in ids]


@pytest.mark.parametrize(
    "text", ["pelastus pirkanmaa satayksi", "yks nolla kolme kuulee", "peeii yksi nolla yksi"]
)
def test_words_are_kept_as_they_were_said(text):
    assert heard(letters(text))[0] == text


def test_a_whole_number_reaches_the_checker():
    assert check(heard(letters("pelastus pirkanmaa satayksi"))[0], UNITS)


def test_a_clear_neighbour_is_not_pulled_to_a_registered_unit():
    assert outcomes("pelastus pirkanmaa yksi nolla viisi") == [("RPI105", "unregistered")]


def test_a_digit_that_could_be_either_of_two_units_is_ambiguous():
    five, three = (letters(f"pelastus pirkanmaa yksi {d} yksi") for d in ("viisi", "nolla"))
    (mention,) = heard((five + three) / 2)[1]
    assert (mention.id, mention.unit, mention.status) == (None, None, "ambiguous")
    assert set(mention.candidates[:2]) == {"RPI151", "RPI101"}


@pytest.mark.parametrize("text", ["kolme yksi | hm", "ta | kolme yksi", "pirkanmaa kolme yksi ta"])
def test_a_scrap_of_speech_beside_a_number_may_be_a_lost_digit(text):
    assert ("RPI31", "match") not in outcomes(text)


def test_a_faint_pee_is_believed_only_of_a_leader_who_is_on_the_talk_group():
    clear, dropped = letters("pelastus pirkanmaa pee kolme yksi"), letters("pelastus pirkanmaa")
    pee = slice(len(dropped), len(dropped) + 9)
    faint = clear.copy()
    faint[pee] = 0.15 * clear[pee] + 0.85 * np.eye(len(SYMBOLS))[BLANK]

    def ids(probabilities, *others):
        conversation = Conversation(Register(UNITS), Context(others))
        found, presence = (
            wordings(probabilities, conversation.grammar),
            Presence.so_far(conversation, 0),
        )
        return [m.id for m in decide(found, conversation, presence=presence).mentions]

    assert ids(faint) == ids(faint, "RPI P31", "RPI31") == [None]
    assert ids(faint, "RPI P31") == ["RPI P31"]
    assert ids(letters("pelastus pirkanmaa kolme yksi"), "RPI P31") == ["RPI31"]


@pytest.mark.parametrize("word", ["olemme", "kolari", "miksi", "kaikki", "viimeksi", "kuusamo"])
def test_a_word_that_resembles_a_digit_does_not_lengthen_a_number(word):
    (mention,) = heard(letters(f"pelastus pirkanmaa yksi nolla kolme {word} tuolla"))[1]
    assert (mention.id or mention.candidates[0]) == "RPI103"


def test_each_mention_has_its_own_time():
    first, second = heard(letters("pelastus pirkanmaa kolme yksi | | | yksi nolla yksi"), at=60)[1]
    assert (first.start, first.end) == pytest.approx((60.1, 61.75), abs=0.05)
    assert (second.start, second.end) == pytest.approx((62.74, 63.55), abs=0.05)


def test_a_name_added_to_a_lexicon_is_recognised_without_training():
    grammar = default_grammar().extended({"hospital": {"Kuusela": Entry("Kuusela", "Kuusela")}})
    assert wordings(letters("kuusela heliport"), grammar)[0].text == "kuusela heliport"
    assert "kuusela" not in wordings(letters("kuusela heliport"), default_grammar())[0].text


@settings(max_examples=40)
@given(
    st.sampled_from("RES"),
    st.sampled_from(["PI", "EP", "RP", "KP", "HE", "SA", "LU"]),
    st.integers(100, 9999),
)
def test_what_say_gives_is_heard_as_that_call_sign(sector, region, number):
    sign = f"{sector}{region}{number}"
    assert [mention.id for mention in heard(letters(say(sign)), None)[1]] == [sign]


@pytest.mark.parametrize("seed", range(5))
def test_random_letters_give_no_match(seed):
    rng = np.random.default_rng(seed)
    junk = rng.dirichlet(np.full(len(SYMBOLS), 0.05 * 3**seed), 200).astype(np.float32)
    assert all(mention.status != "match" for mention in heard(junk)[1])


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("pelastus pirkanmaa yksi nolla yksi matkalla yks plus kolme", ["matkalla", "1+3"]),
        ("pelastus pirkanmaa yksi nolla yksi | | tehtävä seiska nolla neljä bertta", ["704B"]),
        ("pelastus pirkanmaa yksi nolla yksi äksä viis", ["X-5"]),
        ("öö yks nolla yks tota potilas kohdattu", ["potilas kohdattu"]),
        ("yks nolla ykköselle tiedoksi", []),
        ("sataykköselle tiedoksi", []),
    ],
)
def test_facts_fillers_and_endings_are_no_part_of_a_number(text, facts):
    found = heard(letters(text), at=60)
    assert [(m.id, m.status) for m in found.mentions] == [("RPI101", "match")]
    assert [fact.value for fact in found.facts] == facts
    ends = 60 + len(letters(text)) / 50
    assert all(found.mentions[0].end < fact.start < fact.end <= ends for fact in found.facts)


def test_a_fact_that_the_sound_does_not_decide_is_left_out():
    found = heard(either("vahvuus yks plus viisi", "vahvuus yks plus kuusi"))
    assert found.facts == []
    assert [fact.value for fact in heard(letters("vahvuus yks plus viisi")).facts] == ["1+5"]


def test_a_whole_number_after_speech_that_was_not_made_out_may_be_an_address():
    conversation = Conversation(Register(UNITS), Context(["RPI103"]))
    presence = Presence.so_far(conversation, 0)
    for text, ids in [("satakolme kuulee", ["RPI103"]), ("haapamäen satakolme kuulee", [None])]:
        found = decide(
            wordings(letters(text), conversation.grammar), conversation, presence=presence
        )
        assert [mention.id for mention in found.mentions] == ids
