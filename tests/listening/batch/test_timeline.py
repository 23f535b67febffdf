"""Times, order and talk groups, from names and tags alone."""

from datetime import UTC, datetime

import pytest

from phraseology.errors import PhraseologyError
from phraseology.listening.batch.talk_groups import talk_groups
from phraseology.listening.batch.timeline import arrange, looks_like_a_logger

MORNING = datetime(2026, 3, 1, 8, 5)
UNIX = 1772352300  # 2026-03-01 08:05 UTC


def starts(timeline):
    return [(entry.path, entry.start) for entry in timeline.entries]


@pytest.mark.parametrize(
    "name",
    [
        "TG1_20260301_080500.wav",
        "2026-03-01 08.05.00.mp3",
        "2026-03-01T08:05:00.wav",
        "2026-03-01T08-05-00.wav",
        "20260301T080500.wav",
        "20260301080500.wav",
        "rec_202603010805.wav",
        "2026_03_01_08_05_00_ch2.wav",
        "2026-03-01_08h05m00s.wav",
        "2026-03-01 at 8.05.00 AM.m4a",
        "1.3.2026 klo 8.05.wav",
        "01032026_080500.wav",
        "260301_080500.wav",
        "010326-080500.wav",
        "20260301_080500-01.wav",
        "20260301_080500Virve_Tampere__TO_101_FROM_7.mp3",
        "20260301_08050012Site__TO_101.mp3",
        "61_118900_20260301_080500_118900000.mp3",
        "2026-03-01/080500.wav",
        "2026/3/1/TG1/08-05-00.wav",
    ],
)
def test_a_local_time_is_read_from_a_name(name):
    assert arrange([name]).clock.start == MORNING


@pytest.mark.parametrize(
    ("name", "late"),
    [
        (f"101-{UNIX}_851012500-call_7.wav", 0),
        (f"2026/3/1/101-{UNIX}.250_851012500.1-call_7.m4a", 0.25),
        (f"call_{UNIX}250.wav", 0.25),
        ("2026-03-01T08:05:00.250Z.wav", 0.25),
        ("20260301T100500+0200.wav", 0),
        ("2026-03-01T03-05-00-05:00.wav", 0),
    ],
)
def test_a_time_with_a_zone_is_one_moment_everywhere(name, late):
    assert arrange([name]).clock.start.timestamp() == UNIX + late


@pytest.mark.parametrize(
    "name", ["call_17.wav", "2026-03-01.wav", "20261301_250000.wav", "000012.wav", "851012500.wav"]
)
def test_other_numbers_are_no_time(name):
    assert arrange([name]).clock is None


def test_a_date_that_reads_two_ways_is_told_of_unless_another_name_settles_it():
    alone = arrange(["03-01-2026_080500.wav"])
    assert alone.clock.start == datetime(2026, 1, 3, 8, 5)
    assert "more than one way" in alone.notes[0]
    settled = arrange(["03-01-2026_080500.wav", "03-13-2026_080500.wav"])
    assert settled.clock.start == MORNING
    assert not any("more than one way" in note for note in settled.notes)


def test_times_with_no_date_run_over_midnight():
    timeline = arrange(["00.00.10.wav", "23.59.50.wav"])
    assert starts(timeline) == [("23.59.50.wav", 0), ("00.00.10.wav", 20)]
    assert timeline.clock.at(20) == "00:00:10"


def test_names_go_before_tags_and_tags_before_name_order():
    tags = {"b.wav": MORNING.astimezone(UTC), "c_20260301_080600.wav": datetime(2020, 1, 1)}
    timeline = arrange(["a10.wav", "a2.wav", *tags], tags.get)
    assert starts(timeline) == [
        ("b.wav", 0),
        ("c_20260301_080600.wav", 60),
        ("a2.wav", None),
        ("a10.wav", None),
    ]
    assert timeline.clock.at(0) == "2026-03-01 08:05:00"
    names, tagged, rest = timeline.notes
    assert "file names of 1 of 4" in names
    assert "time tags of 1 of 4" in tagged
    assert "2 of 4 recordings, such as a2.wav" in rest


def test_one_tag_on_every_file_is_no_time():
    timeline = arrange(["2.wav", "10.wav"], lambda _: MORNING)
    assert starts(timeline) == [("2.wav", None), ("10.wav", None)]
    assert "name order" in timeline.notes[0]


def test_a_start_time_overrides_the_names():
    names = ["03-01-2026_0805.wav", "03-01-2026_0806.wav"]
    assert arrange(names, start_time="%m-%d-%Y_%H%M").clock.start == MORNING
    moved = arrange(names, start_time="2.3.2026 9:00")
    assert moved.clock.at(moved.entries[1].start) == "2026-03-02 09:01:00"
    with pytest.raises(PhraseologyError, match="holds no time"):
        arrange(["a.wav"], start_time="%H%M")


def timed(*shapes):
    return [shape.format(f"20260301_08{at:02}00") + ".wav" for at, shape in enumerate(shapes * 2)]


@pytest.mark.parametrize(
    ("paths", "groups"),
    [
        (timed("TG1_{}", "tg2_{}"), ["TG1", "tg2"]),
        (timed("{}_kanava 1", "{}_kanava 2"), ["kanava 1", "kanava 2"]),
        (timed("PI_PEL_1_{}", "PI_EH_1_{}"), ["PI PEL 1", "PI EH 1"]),
        (timed("rx_{}_154100000", "rx_{}_154200000"), ["rx 154100000", "rx 154200000"]),
        (timed("101_{}", "102_{}"), ["101", "102"]),
        (timed("{}_johto", "{}_info"), ["johto", "info"]),
        (timed("{}A_B__TO_101_FROM_7", "{}A_C__TO_102_FROM_8"), ["101", "102"]),
        (timed("x/johto/2026/3/1/{}", "x/info/2026/3/2/{}"), ["johto", "info"]),
        (timed("x/1/{}", "x/2/{}"), ["1", "2"]),
        ([f"101-{UNIX}_851012500.wav", f"102-{UNIX}_851012500.wav"], ["101", "102"]),
    ],
)
def test_names_and_subfolders_show_talk_groups(paths, groups):
    assert talk_groups(paths)[:2] == groups


@pytest.mark.parametrize(
    "paths",
    [
        timed("TG1_{}", "backup/TG1_{}"),
        [*timed("TG1_{}"), "muistio.m4a"],
        timed("{}_RPI101", "{}_EPI121"),
        timed("{}_2440001", "{}_2440002"),
        timed("rec_{}", "rec_{} (1)", "rec_{} - Copy", "{}"),
        timed("{}A_B__TO_101_FROM_7", "{}A_C__TO_101_FROM_8"),
        timed("x/2026-03-01/{}", "x/2026-03-02/{}"),
        timed("x/2026/3/1/{}", "x/2026/3/2/{}"),
        timed("x/2026-03-01/08/{}", "x/2026-03-01/09/{}"),
        [f"{at:04}_20260301_08{at:02}00.wav" for at in range(8)],
        [f"101-{UNIX + at}_85{at % 2}012500-call_{at}.wav" for at in range(8)],
        ["hälytys.wav", "kuittaus.wav"],
    ],
)
def test_counters_speakers_dates_and_copies_are_no_talk_groups(paths):
    assert set(talk_groups(paths)) == {None}


def test_folders_that_are_given_together_are_one_talk_group():
    paths = timed("x/alku/{}", "x/loppu/{}")
    assert set(talk_groups(paths, ["x/alku", "x/loppu"])) == {None}
    assert {entry.talk_group for entry in arrange(paths, one_talk_group=True).entries} == {None}


def test_a_file_for_each_call_looks_like_a_logger_and_one_for_each_hour_does_not():
    assert looks_like_a_logger(timed("a_{}", "b_{}"))
    assert looks_like_a_logger([f"call{number}.wav" for number in range(20)])
    assert not looks_like_a_logger([f"20260301_{hour:02}0000.wav" for hour in range(24)])
    assert not looks_like_a_logger(["a.wav", "b.wav", "c.wav"])
