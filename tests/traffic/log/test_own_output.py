"""What `transcribe` writes must read back as the words that were said, and nothing else."""

import pytest

from phraseology.listening import Transmission
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import FORMATS, render
from phraseology.traffic import Fact, Mention
from phraseology.traffic.log import load_log

CALLED = Mention("RPI101", "RPI101", "", "match", party="callee")
CALLER = Mention("RPI P31", "RPI31", "", "match", party="caller")
NEW = Mention("RPI109", None, "", "unregistered")
UNSURE = Mention(None, None, "", "ambiguous", ("RPI101", "RPI103"))
HEARD = [
    Transmission(
        0.5, 3, "RPI101, RPI P31", (CALLED, CALLER),
        speaker="RPI P31", speaker_basis="named",
    ),
    Transmission(
        4.5, 5, "kohteessa", (), facts=(Fact("status", "kohteessa", "kohteessa"),),
        speaker="RPI101", speaker_basis="turn",
    ),
    Transmission(70.5, 73, "yksi nolla yksi, RPI109", (UNSURE, NEW)),
    Transmission(80.5, 81, "", ()),
]  # fmt: skip


@pytest.mark.parametrize("clock", [None, Clock.parse("1.3.2026 8:05")])
@pytest.mark.parametrize("format_name", FORMATS)
def test_a_transcript_reads_back(format_name, clock):
    written = "".join(render(format_name, HEARD, file="yö 1.wav", clock=clock))
    lines = load_log(written.encode(), "transcript").lines
    assert [line.text for line in lines] == [heard.text for heard in HEARD[:3]]
    assert [line.at - lines[0].at for line in lines] == [0, 4, 70]
    assert {(line.speaker, line.group) for line in lines} == {(None, "")}


def test_a_speaker_that_the_analyst_corrects_is_a_label():
    written = "".join(render("csv", HEARD)).replace("RPI101;turn", "RPI103;corrected")
    log = load_log(written.encode(), "transcript")
    assert [line.speaker for line in log.lines] == [None, "RPI103", None]
    assert "marked not sure: 4." in log.notes[-1]


@pytest.mark.parametrize("format_name", ["csv", "json", "text"])
@pytest.mark.parametrize(("second", "conversations"), [(HEARD[:2], 2), (HEARD[2:], 1)])
def test_recordings_are_one_conversation_only_on_one_clock(format_name, second, conversations):
    pieces = [*render(format_name, HEARD[:2], file="a.wav")]
    pieces += render(format_name, second, file="b.wav", header=False)
    lines = load_log("".join(pieces).encode(), "transcript").lines
    assert len({line.group for line in lines}) == conversations
