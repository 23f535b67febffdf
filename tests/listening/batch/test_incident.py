"""A logger's folder, through the real recogniser."""

import csv
import functools
import io
import json
import shutil
import threading

import numpy as np
import pytest

import phraseology as ph
from phraseology import audio, voice
from phraseology.cli import main
from phraseology.listening.batch.duplicates import holds
from phraseology.listening.batch.resuming import journal_path
from phraseology.listening.pipeline import default_recogniser
from phraseology.listening.recognisers.builtin.encoder import Encoder
from phraseology.listening.settings import Settings

UNITS = ["RPI101", "REP101", "RPI31", "REP31"]
PIRKANMAA = "pelastus Pirkanmaa yksi nolla yksi, pelastus Pirkanmaa kolme yksi"
POHJANMAA = "pelastus Etelä-Pohjanmaa yksi nolla yksi"
SHORT = "yksi nolla yksi kuulee"


@functools.cache
def speech(text):
    return voice.speak(text.split(", "), voice="espeak")


def logger(folder, calls):
    for name, text in calls.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        audio.write(folder / name, speech(text))
    return folder


def heard(folder, **options):
    notes = []
    return list(ph.transcribe_incident(folder, UNITS, warn=notes.append, **options)), notes


def ids(transmissions):
    return [[mention.id for mention in one.mentions] for one in transmissions]


@pytest.fixture
def folder(tmp_path):
    calls = {"b_20260301_080500.wav": PIRKANMAA, "a_20260301_080510.wav": SHORT}
    return logger(tmp_path / "yö", calls)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(Settings, "load_recogniser", lambda *_: default_recogniser())
    (tmp_path / "units.txt").write_text("\n".join(UNITS))

    def call(*arguments):
        status = main([*map(str, arguments), "--units", str(tmp_path / "units.txt")])
        return status, *capsys.readouterr()

    return call


def test_a_short_form_is_completed_from_an_earlier_file(folder):
    seen = []
    (call, answer), notes = heard(folder, progress=lambda *both: seen.append(both))
    assert ids([call, answer]) == [["RPI101", "RPI31"], ["RPI101"]]
    assert answer.file == str(folder / "a_20260301_080510.wav")
    assert answer.start == pytest.approx(10 + answer.offset, abs=0.01)
    assert 10 < answer.mentions[0].start < 11
    assert f"{answer.time:%F %T}" == "2026-03-01 08:05:10"
    assert notes == ["Times were read from the file names of 2 of 2 recordings."]
    assert (seen == sorted(seen), seen[-1]) == (True, (2, 2))


def test_talk_groups_keep_their_own_conversations_on_one_timeline(tmp_path):
    calls = {
        "TG1_20260301_080500.wav": PIRKANMAA,
        "TG2_20260301_080502.wav": POHJANMAA,
        "TG1_20260301_080510.wav": SHORT,
        "TG2_20260301_080510.wav": SHORT,
    }
    found, _ = heard(logger(tmp_path, calls))
    assert [one.talk_group for one in found] == ["TG1", "TG2", "TG1", "TG2"]
    assert ids(found)[1:] == [["REP101"], ["RPI101"], ["REP101"]]


def test_files_with_no_times_follow_one_another_in_natural_order(tmp_path):
    (call, answer), _ = heard(logger(tmp_path, {"10.wav": SHORT, "9.wav": POHJANMAA}))
    assert ids([answer]) == [["REP101"]]
    assert (call.end < answer.start, answer.time) == (True, None)


def test_calls_in_the_same_minute_keep_their_order(tmp_path):
    audio.write(
        tmp_path / "20260301_0805 (1).wav", audio.join([audio.silence(2), speech(POHJANMAA)])
    )
    found, _ = heard(logger(tmp_path, {"20260301_0805 (2).wav": SHORT}))
    assert ids(found) == [["REP101"], ["REP101"]]


def test_a_call_saved_twice_is_reported_once_and_one_said_again_twice(folder):
    audio.write(folder / "20260301_080501.mp3", speech(PIRKANMAA))
    audio.write(folder / "20260301_080459.wav", speech(PIRKANMAA)[: 2 * audio.RATE])
    shutil.copy(folder / "a_20260301_080510.wav", folder / "20260301_080520.wav")
    found, notes = heard(folder)
    assert ids(found) == [["RPI101", "RPI31"], ["RPI101"], ["RPI101"]]
    assert "Copies left out: 2" in notes[-1]


def test_one_different_digit_is_no_copy_but_another_receivers_noise_is():
    call, other = (speech(f"pelastus Pirkanmaa yksi nolla {last}") for last in ("yksi", "kaksi"))
    noise = np.random.default_rng(0).normal(0, call.std() / 5, len(call)).astype(np.float32)
    assert holds(audio.join([audio.silence(0.3), call]), call + noise)
    assert not holds(other, call)


def test_the_work_can_be_cancelled(folder):
    cancel = threading.Event()
    assert heard(folder, cancel=cancel, progress=lambda *_: cancel.set())[0] == []


def test_a_damaged_file_is_named_and_the_rest_make_one_output(run, folder, tmp_path):
    (folder / "20260301_080505.wav").write_bytes(b"RIFF")
    status, _, messages = run("transcribe", folder, "--incident", "-o", tmp_path / "all.srt")
    assert status == 1
    assert "20260301_080505.wav is damaged" in messages
    second = (tmp_path / "all.srt").read_text().split("\n\n")[1]
    assert second.startswith("2\n00:00:10,")
    assert "2026-03-01 08:05:10 RPI101" in second


def test_a_stopped_run_resumes_and_gives_what_an_unbroken_one_does(
    run, folder, tmp_path, monkeypatch
):
    clips, stop_at, encode = [], None, Encoder.__call__

    def counting(self, mel):
        clips.append(len(mel))
        if len(clips) == stop_at:
            raise KeyboardInterrupt
        return encode(self, mel)

    monkeypatch.setattr(Encoder, "__call__", counting)
    command = ["transcribe", folder, "--incident", "--json"]
    unbroken = run(*command)[1]
    assert json.loads(unbroken.splitlines()[1])["time"] == "2026-03-01 08:05:10"

    output, stop_at = tmp_path / "all.jsonl", 2 * len(clips)
    assert run(*command, "-o", output)[0] == 130
    assert not output.exists()
    assert "Resuming" in run(*command, "-o", output)[2]
    assert len(clips) == stop_at + 1
    assert output.read_text("utf-8") == unbroken
    assert not journal_path(output).exists()


def test_a_folder_of_results_takes_in_what_the_logger_adds(run, folder, tmp_path):
    command = [
        "transcribe",
        folder,
        "--incident",
        "--format",
        "csv",
        "--output-dir",
        tmp_path / "r",
    ]
    run(*command)
    logger(folder, {"20260301_080400.wav": POHJANMAA})
    assert "Resuming" in run(*command)[2]
    table = io.StringIO((tmp_path / "r/incident.csv").read_text("utf-8-sig"))
    rows = list(csv.DictReader(table, delimiter=";"))
    assert [row["units"] for row in rows[:2]] == ["REP101", "RPI101, RPI31"]
    assert rows[1]["speaker"] == "RPI31"


def test_check_finds_no_fault_in_a_short_form_that_an_earlier_file_allows(run, folder):
    logger(folder, {"20260301_080520.wav": "hätäkeskus, yksi nolla yksi"})
    status, output, _ = run("check", folder, "--incident", "--json")
    (finding,) = json.loads(output)["findings"]
    assert (status, finding["rule"], finding["id"]) == (1, "short-to-dispatch", "RPI101")
    assert finding["file"].endswith("080520.wav")
    assert finding["start"] == pytest.approx(20 + finding["offset"], abs=0.02)

    _, output, messages = run("check", folder)
    assert "a_20260301_080510.wav, 0:00." in output
    assert "add --incident" in messages
