import csv
import io
import json
import time

import av
import pytest

from phraseology.errors import PhraseologyError
from phraseology.listening import Transmission
from phraseology.listening.batch.clock import Clock
from phraseology.listening.batch.formats import render
from phraseology.traffic import Fact, Mention

SURE = Mention("RPI101", "RPI101", "yksi nolla yksi", "match", party="callee", confidence=0.98)
UNSURE = Mention(None, None, "yksi", "ambiguous", ("RPI103", "RPI106"), confidence=0.4)
STRANGER = Mention("RPI109", None, "yksi nolla ysi", "unregistered", ("RPI101",), confidence=0.9)
ROWS = [
    Transmission(1.25, 3.5, "yksi nolla yksi, yksi", (SURE, UNSURE)),
    Transmission(3661, 3662, "yksi nolla ysi", (STRANGER,), 2, "=1+1\n\n<b>ä</b> --> {x}\t"),
]


def rendered(name, **options):
    return "".join(render(name, ROWS, **options))


def test_text_shows_only_a_match_as_a_bare_id():
    assert rendered("text").splitlines() == [
        "00:00:01.2  RPI101, ? (RPI103 / RPI106)  yksi nolla yksi, yksi",
        "01:01:01.0  [2] RPI109 (unregistered)  =1+1 <b>ä</b> --> {x}",
    ]


def test_csv_suits_finnish_excel_and_runs_no_formula():
    text = rendered("csv", file="=yö;1.wav", clock=Clock.parse("1.3.2026 23:30"))
    assert text.startswith("\ufefffile;channel;start;")
    first, second = csv.DictReader(io.StringIO(text[1:], newline=""), delimiter=";")
    assert (first["file"], first["start"], first["confidence"]) == ("'=yö;1.wav", "1,25", "0,40")
    assert (first["units"], first["callee"]) == ("RPI101", "RPI101")
    assert (second["units"], second["not_sure"]) == ("", "RPI109 (unregistered)")
    assert second["time"] == "2026-03-02 00:31:01"
    assert second["full_text"].startswith("'=1+1")


def test_json_lines_have_the_agreed_fields():
    first, second = map(json.loads, rendered("json", file="y\udcf6.wav").splitlines())
    released = ["file", "start", "end", "text", "mentions"]
    assert list(first) == [*released, "speaker", "speaker_basis", "facts"]
    assert (first["file"], second["channel"]) == ("y?.wav", 2)


REPORT = Transmission(
    0,
    1,
    "kohteessa, yksi plus kolme",
    facts=(Fact("status", "kohteessa", "kohteessa"), Fact("strength", "1+3", "yksi plus kolme")),
    speaker="RPI101",
    speaker_basis="turn",
    talk_group="=TG1",
)


def test_csv_has_the_speaker_and_the_facts_after_the_released_columns():
    header, row = csv.reader("".join(render("csv", [REPORT])).splitlines(), delimiter=";")
    assert header[11] == "full_text"
    assert dict(zip(header[12:], row[12:], strict=True)) == {
        "speaker": "RPI101",
        "speaker_basis": "turn",
        "task": "",
        "status": "kohteessa",
        "strength": "1+3",
        "outcome": "",
        "talk_group": "'=TG1",
    }


@pytest.mark.parametrize("name", ["text", "srt", "vtt", "audacity"])
def test_an_inferred_speaker_is_shown_as_inferred_and_a_named_one_only_once(name):
    shown = "".join(render(name, [REPORT]))
    assert "[=TG1] -" in shown
    assert "[speaker RPI101, inferred; status kohteessa; strength 1+3]" in shown
    named = Transmission(0, 1, "", (SURE,), speaker="RPI101", speaker_basis="named")
    assert "".join(render(name, [named])).count("RPI101") == 1


@pytest.mark.parametrize("name", ["srt", "vtt"])
def test_a_player_reads_the_subtitles(name):
    with av.open(io.BytesIO(rendered(name).encode())) as file:
        cues = [(float(p.pts * p.time_base), bytes(p).decode()) for p in file.demux() if p.size]
    assert [start for start, _ in cues] == [1.25, 3661]
    assert cues[0][1] == "RPI101, ? (RPI103 / RPI106)\nyksi nolla yksi, yksi"
    assert "<" not in cues[1][1]


def test_audacity_labels_have_three_cells():
    rows = [line.split("\t") for line in rendered("audacity").splitlines()]
    assert [row[:2] for row in rows] == [["1.250", "3.500"], ["3661.000", "3662.000"]]
    assert {len(row) for row in rows} == {3}


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="cannot set the time zone")
def test_the_clock_follows_the_change_to_summer_time():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "EET-2EEST,M3.5.0/3,M10.5.0/4")
        time.tzset()
        later = Clock.parse("29.3.2026 2:30").at(3600)
    time.tzset()
    assert later == "2026-03-29 04:30:00"


def test_a_stated_time_zone_is_kept():
    assert Clock.parse("2026-03-01T08:05+05:00").at(0) == "2026-03-01 08:05:00"


@pytest.mark.parametrize(
    "text", ["soon", "25:00", "31.2.2026 8:00", "0001-01-01", "%Y", "%H%H", "%"]
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(PhraseologyError):
        Clock.parse(text, "a0101%.wav")
