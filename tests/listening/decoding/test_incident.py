"""The two passes, on letter probabilities that are written out by hand."""

import itertools
from dataclasses import replace

import pytest

from phraseology.errors import AudioError
from phraseology.listening import Correction, Sound, Transmission, decode_again
from phraseology.listening.decoding.incident import Undecided, decode
from phraseology.listening.recognisers.builtin.recogniser import letters_from
from phraseology.traffic import Context, Conversation, Register
from tests.listening.spelt import either, letters

UNITS = Register(["RPI101", "RPI151", "RPI103", "RPI31", "RPI741", "RSA741"])
UNCLEAR = either("pelastus pirkanmaa yksi nolla yksi", "pelastus pirkanmaa yksi viisi yksi")
CLEAR_101 = letters("pelastus pirkanmaa yksi nolla yksi")
CLEAR_151 = letters("pelastus pirkanmaa yksi viisi yksi")
CLEAR_103 = letters("pelastus pirkanmaa yksi nolla kolme")


def rows(*heard, gap=60):
    return [
        Transmission(at * gap, at * gap + len(one) / 50, "", sound=Sound(letters_from(one)))
        for at, one in enumerate(heard)
    ]


def ids(transmissions):
    return [[mention.id for mention in row.mentions] for row in transmissions]


def streamed(transmissions, **options):
    clips = (Undecided(row, row.sound) for row in transmissions)
    return decode(clips, lambda: Conversation(UNITS), **options)


def test_a_clear_call_settles_an_unclear_one_before_it_and_the_reason_says_so():
    early, late = decode_again(rows(UNCLEAR, CLEAR_151), UNITS)
    assert ids([early, late]) == [["RPI151"], ["RPI151"]]
    assert early.mentions[0].reason.key == "from-incident"
    assert late.mentions[0].reason.key == "in-full"


def test_with_no_look_ahead_only_the_past_counts():
    found = streamed(rows(UNCLEAR, CLEAR_101, UNCLEAR), look_ahead=0)
    assert ids(found) == [[None], ["RPI101"], ["RPI101"]]


def test_a_stated_talk_group_is_evidence():
    assert ids(decode_again(rows(UNCLEAR), UNITS, Context(["RPI151"]))) == [["RPI151"]]


def test_doubt_does_not_grow_into_certainty_by_repetition():
    assert ids(decode_again(rows(*[UNCLEAR] * 4, gap=5), UNITS)) == [[None]] * 4


def test_two_units_that_are_both_present_stay_in_doubt():
    unclear = decode_again(rows(CLEAR_101, UNCLEAR, CLEAR_151), UNITS)[1].mentions[0]
    assert (unclear.id, set(unclear.candidates[:2])) == (None, {"RPI101", "RPI151"})


def test_an_answer_supports_the_call_that_it_answers():
    first, call, answer = rows(CLEAR_101, UNCLEAR, CLEAR_151, gap=300)
    soon = replace(answer, start=call.end + 2, end=call.end + 5)
    apart, answered = (decode_again([first, call, a], UNITS)[1].mentions[0] for a in (answer, soon))
    assert answered.candidates[0] == "RPI151"
    assert answered.confidence > apart.confidence + 0.1


@pytest.mark.parametrize(
    ("digit", "heard"), [("kolme", ("RPI103", "match")), ("kuusi", ("RPI106", "unregistered"))]
)
def test_a_newcomer_one_digit_from_a_unit_present_is_heard_as_itself(digit, heard):
    newcomer = letters(f"pelastus pirkanmaa yksi nolla {digit}")
    (mention,) = decode_again(rows(CLEAR_101, newcomer, CLEAR_101, gap=5), UNITS)[1].mentions
    assert (mention.id, mention.status) == heard


def test_talk_is_not_pulled_to_a_unit_present():
    talk = letters("miksi olla yksin")
    (_, row, _) = decode_again(rows(CLEAR_101, talk, CLEAR_101, gap=5), UNITS)
    assert all(mention.status != "match" for mention in row.mentions)


def test_a_later_long_form_completes_a_short_one_unless_an_earlier_one_has():
    short = letters("seitsemän neljä yksi kuulee")
    near, far = (letters(f"pelastus {a} seitsemän neljä yksi") for a in ("pirkanmaa", "satakunta"))
    assert ids(decode_again(rows(short), UNITS)) == [[None]]
    assert ids(decode_again(rows(short, far), UNITS))[0] == ["RSA741"]
    assert ids(decode_again(rows(near, short, far), UNITS))[1] == ["RPI741"]


def test_evidence_crosses_neither_a_long_silence_nor_talk_groups():
    unclear, clear = rows(UNCLEAR, CLEAR_101)
    assert ids(decode_again([unclear, clear], UNITS, forget_after=30))[0] == [None]
    assert ids(decode_again([unclear, replace(clear, channel=2)], UNITS))[0] == [None]


def test_rows_wait_only_for_their_window():
    taken = []

    def endless():
        for at in itertools.count():
            taken.append(at)
            yield replace(rows(UNCLEAR)[0], start=at * 60, end=at * 60 + 3)

    assert next(streamed(endless(), look_ahead=120)).start == 0
    assert taken == [0, 1, 2]


def test_waiting_rows_come_out_before_an_error():
    def broken():
        yield from rows(UNCLEAR, UNCLEAR)
        raise AudioError("damaged")

    found = streamed(broken())
    assert [next(found).start, next(found).start] == [0, 60]
    with pytest.raises(AudioError):
        next(found)


def test_a_correction_stands_and_settles_other_rows():
    corrections = {0: Correction(["rpi 151"], "RPI151"), 2: Correction([])}
    found = decode_again(rows(CLEAR_103, UNCLEAR, CLEAR_101), UNITS, None, corrections)
    assert ids(found) == [["RPI151"], ["RPI151"], []]
    assert (found[0].mentions[0].reason.key, found[0].mentions[0].unit) == ("corrected", "RPI151")
    assert (found[0].speaker, found[0].speaker_basis) == ("RPI151", "corrected")


def test_a_correction_may_add_a_call_sign_that_was_not_heard():
    (row,) = decode_again(rows(CLEAR_101), UNITS, None, {0: Correction(["RPI101", "RPI999"])})
    assert [(m.id, m.status) for m in row.mentions] == [
        ("RPI101", "match"),
        ("RPI999", "unregistered"),
    ]


def test_a_row_with_no_sound_keeps_its_mentions_and_is_evidence():
    unclear, clear = rows(UNCLEAR, CLEAR_101)
    old = replace(decode_again([clear], UNITS)[0], sound=None)
    assert ids(decode_again([unclear, old], UNITS)) == [["RPI101"], ["RPI101"]]


def test_a_task_code_before_unheard_talk_is_a_unit_only_if_that_unit_is_present():
    code = letters("yksi nolla kolme | mummonmökin luona")
    assert ids(decode_again(rows(code, code), UNITS)) == [[None], [None]]
    assert ids(decode_again(rows(code, CLEAR_103), UNITS))[0] == ["RPI103"]


@pytest.mark.parametrize("whole", ["yksi kolme yksi", "kolme yksi viisi"])
def test_a_number_that_lacks_one_digit_of_a_unit_present_is_in_doubt(whole):
    units = ["RPI31", "RPI131", "RPI315"]
    short, longer = letters("kolme yksi"), letters(f"pelastus pirkanmaa {whole}")
    assert ids(decode_again(rows(short), units)) == [["RPI31"]]
    doubted, present = (row.mentions[0] for row in decode_again(rows(short, longer), units))
    assert (doubted.id, doubted.candidates[:2]) == (None, ("RPI31", present.id))
