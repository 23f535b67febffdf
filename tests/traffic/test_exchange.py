import pytest

import phraseology as ph

UNITS = ph.Register("RLA201,RLA203,RLA31,ELA221")
CALL = "RLA201, RLA P31"


def speakers(*lines):
    messages = ph.read_messages("\n".join(lines), UNITS)
    return [(message.speaker, message.speaker_basis) for message in messages]


def test_a_call_runs_callee_caller_answer_message_acknowledgement():
    assert speakers(CALL, "201 kuulee", "tuokaa tikkaat", "selvä", "savua on paljon") == [
        ("RLA P31", "named"),
        ("RLA201", "named"),
        ("RLA P31", "turn"),
        ("RLA201", "turn"),
        (None, None),
    ]


def test_a_question_keeps_the_exchange_open():
    found = speakers(CALL + ", mikä tilanne", "palaa vielä, saadaanko vettä", "tulee kohta")
    assert [who for who, _ in found] == ["RLA P31", "RLA201", "RLA P31"]


@pytest.mark.parametrize(
    ("line", "speaker"),
    [
        ("tikkaat takapihalle, tehdään", "RLA201"),
        ("joo, viedään ne heti", "RLA201"),
        ("savua on todella paljon", None),
    ],
)
def test_only_a_read_back_or_a_reply_takes_the_turn_after_an_order(line, speaker):
    assert speakers(CALL + ", tuokaa tikkaat", line)[1][0] == speaker


def test_nobody_is_taken_to_reply_after_a_silence():
    assert speakers("10:00:00 " + CALL, "10:05:00 savua on paljon")[1] == (None, None)


@pytest.mark.parametrize(
    ("line", "speaker"),
    [
        ("selvä, pee kolme yksi", "RLA P31"),
        ("pelastus Lappi 203 matkalla", "RLA203"),
        ("pelastus Lappi 203, hätäkeskus", "hätäkeskus"),
        ("hätäkeskukselle pelastus Lappi 203", "RLA203"),
        ("pelastus Lappi kaks nolla kolmoselta tiedoksi", "RLA203"),
        ("pelastus Lappi 203, tulkaa tänne", None),
        ("ensihoito Lappi 221 on tulossa toista kautta", None),
        ("pyydä paikalle ensihoito Lappi 221", None),
    ],
)
def test_who_speaks_a_line_with_one_call_sign(line, speaker):
    assert speakers(CALL + ", odota", "odotetaan, 201", line)[-1][0] == speaker


def test_a_label_is_the_speaker_and_tells_whose_a_lone_call_sign_is():
    talk = ph.Conversation(UNITS)
    message = talk.follow("RLA201", speaker="RLA201")
    assert (message.speaker, message.speaker_basis) == ("RLA201", "label")
    assert message.mentions[0].party == "caller"
    assert talk.follow("RLA201", speaker="RLA P31").mentions[0].party == "callee"


def test_a_caller_in_doubt_gives_no_speaker():
    assert speakers(CALL, "RLA P31, pelastus Lappi kaks nolla yks kaks sisällä")[1] == (None, None)
