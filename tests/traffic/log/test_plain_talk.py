"""Talk is full of commas and call signs. It must not be cut into columns, nor a line of it lost."""

import pytest

import phraseology as ph
from phraseology.traffic.log import load_log, read_log

CALLS = [
    ["RPI101", "RPI31", "siirry taakse"],
    ["RPI31", "RPI101", "selvä"],
    ["RPI103", "RPI31", "kohteessa"],
]
EXCHANGES = [
    CALLS,
    [["RPI101", "RPI31", "siirry taakse"], ["RPI31", "RPI101 kuulee"], ["RPI103", "RPI31"]],
    [["hätäkeskus", "RPI101 kohteessa"], ["RPI101", "hätäkeskus kuulee"], ["RPI103", "odota"]],
    [["yksi nolla yksi", "viesti"], ["kolme yksi", "yksi nolla yksi", "kuulee"]],
    [["kuka", "toista"], ["RPI101", "RPI31"], ["RPI31", "kuulee"]],
    [["Selvä", "siirryn taakse"], ["Kiitos", "odota siellä"]],
    [["101", "31", "siirry taakse"], ["31", "101", "selvä"], ["103", "31", "odota"]],
    [["yksikkö", "kohde", "aika"], ["RPI101", "Koivutie 1", "10:05"]],
]
STAMPS = [
    "",
    "10:0{} ",
    "10:0{}, ",
    "10:0{},",
    "[10:0{}], ",
    "[1.3.2026, 10.0{}.00] ",
    "klo 10.0{}, ",
]


def assert_read_whole(stamp, talk):
    text = "\n".join(stamp.format(minute) + line for minute, line in enumerate(talk))
    for lines in (read_log(text), load_log(text.encode(), "log").lines):
        assert [(line.text.split(), line.speaker, line.group) for line in lines] == [
            (line.split(), None, "") for line in talk
        ]


@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize("pause", [", ", ",", " - ", "  "])
def test_the_pauses_of_talk_are_no_columns(stamp, pause):
    for exchange in EXCHANGES:
        assert_read_whole(stamp, [pause.join(parts) for parts in exchange])


@pytest.mark.parametrize("stamp", ["", "10:0{};"])
def test_two_call_signs_before_the_talk_are_a_call(stamp):
    assert_read_whole(stamp, [";".join(parts) for parts in CALLS])


@pytest.mark.parametrize(
    "talk",
    [
        ["RPI101, RPI31, 10:05", "RPI103, RPI31, 10:06"],
        ["RPI101 10:05", "RPI103 10:06", "RPI106 10:07"],
        ["1011 kuulee", "1012 kuulee", "1013 kuulee"],
    ],
)
def test_numbers_in_talk_are_not_its_times(talk):
    assert_read_whole("", talk)


def test_call_signs_after_a_time_are_not_the_units_of_a_transcript():
    assert_read_whole("10:0{}:00  ", ["RPI101, RPI31", "RPI103, RPI31"])


@pytest.mark.parametrize("first", ["RPI103, RPI31", "yksi nolla kolme kohteessa", "# RPI103"])
@pytest.mark.parametrize(("header", "gap"), [("", " "), ("Aika;Viesti\n", ";")])
def test_a_line_with_a_call_sign_is_no_title(first, header, gap):
    timed = "\n".join(f"10:0{minute}{gap}RPI101" for minute in range(3))
    text = f"Harjoituksen loki\n{first}\n{header}{timed}"
    messages = ph.read_messages(text, ["RPI101", "RPI103", "RPI31"])
    assert [message.mentions[0].id for message in messages] == ["RPI103"] + ["RPI101"] * 3
    mention = messages[0].mentions[0]
    assert text[mention.start : mention.end] == mention.text
