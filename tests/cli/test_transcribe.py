"""transcribe, listen, evaluate and doctor as a user runs them."""

import json
import os
import queue
import runpy
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import phraseology as ph
from phraseology import audio
from phraseology.audio.samples import to_pcm16
from phraseology.cli import main
from phraseology.listening.batch.results import JOURNAL
from phraseology.listening.tuning.labelled import read_labels
from phraseology.voice import speak

FIXTURES = Path(__file__).parents[2] / "audio_fixtures"
UNITS = ["--units", str(FIXTURES / "units.csv")]
COMMAND = [sys.executable, "-m", "phraseology"]


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def shift(tmp_path):
    """Two good recordings of the same name, with a damaged one between them."""
    folder = tmp_path / "yö vuoro"
    for name, fixture in (("a/0805.wav", "rescue.flac"), ("c/0805.wav", "ambulance.mp3")):
        (folder / name).parent.mkdir(parents=True)
        shutil.copy(FIXTURES / fixture, folder / name)
    (folder / "b 0900.m4a").write_bytes((FIXTURES / "helicopter.m4a").read_bytes()[:9000])
    return folder


def ids(output):
    return [[m["id"] for m in json.loads(line)["mentions"]] for line in output.splitlines()]


def test_every_example_recording_is_heard_as_its_manifest_says(run):
    status, output, _ = run("evaluate", FIXTURES, *UNITS, "--json", "--fast")
    score = json.loads(output)
    assert (status, score["misses"]) == (0, [])
    assert score["right"] == score["call_signs"] == 16


def test_the_default_setting_doubts_at_most_one_example_and_offers_its_call_sign(run):
    score = json.loads(run("evaluate", FIXTURES, *UNITS, "--json")[1])
    assert score["right"] >= 15
    for miss in score["misses"]:
        assert [mention["candidates"][0] for mention in miss["mentions"]] == miss["expected"]


def test_the_example_exchange_follows_the_guides_and_its_script(tmp_path):
    runpy.run_path(str(FIXTURES / "make.py"))["make"](tmp_path)
    kept, remade = read_labels(FIXTURES), read_labels(tmp_path)
    assert [(a.file.name, a.units, a.text) for a in kept] == [
        (b.file.name, b.units, b.text) for b in remade
    ]
    log = "\n".join(label.text for label in kept if label.file.name == "exchange.ogg")
    assert ph.check(log, ph.Register.load(UNITS[1])) == []


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_recording_in_a_folder_is_named_and_the_rest_are_done(jobs, run, shift):
    status, output, messages = run("transcribe", shift, *UNITS, "--json", "--jobs", jobs)
    assert (status, ids(output)) == (1, [["REP101"], ["EPI122"]])
    assert "b 0900.m4a is damaged" in messages


def test_a_batch_resumes_and_redoes_only_what_has_changed(run, shift, tmp_path):
    def written(*more):
        before = {path: path.stat().st_ino for path in results.rglob("*.srt")}
        run("transcribe", shift, *UNITS, "--format", "srt", "--output-dir", results, *more)
        changed = (
            path for path in results.rglob("*.srt") if path.stat().st_ino != before.get(path)
        )
        return sorted(path.relative_to(results).as_posix() for path in changed)

    results = tmp_path / "results"
    assert written() == ["a/0805.wav.srt", "c/0805.wav.srt"]
    with (results / JOURNAL).open("a") as journal:
        journal.write('\n{"version": 1, "res')
    assert written() == []
    shutil.copy(FIXTURES / "ambulance.mp3", shift / "a/0805.wav")
    assert written() == ["a/0805.wav.srt"]
    assert "EPI122" in (results / "a/0805.wav.srt").read_text()
    assert len(written("--start-time", "%H%M")) == 2
    assert "08:05:00" in (results / "a/0805.wav.srt").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_batch_leaves_whole_files_and_no_workers(stop, run, tmp_path):
    (tmp_path / "in").mkdir()
    for number in range(8):
        shutil.copy(FIXTURES / "rescue.flac", tmp_path / f"in/{number}.flac")
    arguments = ["transcribe", tmp_path / "in", *UNITS, "--json", "--output-dir", tmp_path / "out"]
    process = subprocess.Popen([*COMMAND, *arguments, "--jobs", "2"], stderr=subprocess.PIPE)
    while not (tmp_path / "out" / JOURNAL).exists() and process.poll() is None:
        threading.Event().wait(0.005)
    process.send_signal(getattr(signal, stop))
    # The workers hold the pipe too, so it closes only when they have gone.
    assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert run(*arguments)[0] == 0
    assert [ids(path.read_text()) for path in (tmp_path / "out").glob("?.*.jsonl")] == [
        [["REP101"]]
    ] * 8


def test_an_output_file_takes_its_format_from_its_name(run, tmp_path):
    assert run("transcribe", FIXTURES / "rescue.flac", "-o", tmp_path / "a.CSV")[:2] == (0, "")
    assert ";REP101;" in (tmp_path / "a.CSV").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["gone.wav"], "Cannot read gone.wav"),
        (["b 0900.m4a", "--format", "csv"], "is damaged"),
        (["b 0900.m4a", "-o", "out.txt"], "is damaged"),
        (["a/0805.wav", "-o", "a/../a/0805.wav"], "one of the inputs"),
        (["a", "c", "--format", "srt"], "holds one recording"),
        (["a", "c", "--start-time", "8:00"], "several recordings"),
        (["a", "--model", "c"], "does not hold the model"),
        (["a", "--lang", "sv"], "hears only Finnish"),
        (["a", "--recogniser", "vosk"], "with --model"),
        (["a", "--output-dir", "a/0805.wav"], "Cannot use the folder"),
        (["empty"], "no recordings in the folder"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(
    arguments, message, run, shift, monkeypatch
):
    monkeypatch.chdir(shift)
    (shift / "empty").mkdir()
    before = {path: path.stat().st_size for path in shift.rglob("*")}
    status, output, messages = run("transcribe", *arguments)
    assert (status, output, len(messages.splitlines())) == (2, "", 1)
    assert message in messages
    assert {path: path.stat().st_size for path in shift.rglob("*")} == before


def test_silence_is_said_to_be_silence(run, tmp_path):
    audio.write(tmp_path / "a.wav", audio.silence(2))
    status, output, messages = run("transcribe", tmp_path / "a.wav")
    assert (status, output) == (0, "")
    assert "No speech was found" in messages


@pytest.mark.parametrize("raw", [False, True])
def test_listen_prints_a_row_when_the_pipe_goes_quiet(raw):
    samples = audio.read(FIXTURES / "rescue.flac")
    content = to_pcm16(audio.resample(samples, audio.RATE, 8000)) if raw else audio.encode(samples)
    command = [*COMMAND, "listen", "-", *UNITS, "--json", *(["--raw", "8000"] if raw else [])]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        lines = queue.SimpleQueue()
        threading.Thread(target=lambda: lines.put(process.stdout.readline()), daemon=True).start()
        process.stdin.write(content)
        process.stdin.flush()
        try:
            assert ids(lines.get(timeout=60)) == [["REP101"]]
        finally:
            process.stdin.close()
    assert process.returncode == 0


def test_transcribing_opens_no_connection(run):
    assert run("model")[0] == 0
    script = (
        "import os, sys; from phraseology.cli import main;"
        "sys.addaudithook(lambda event, _: event.startswith(('socket.connect', 'socket.getaddr'))"
        " and os._exit(9)); assert os.environ['ORT_DISABLE_TELEMETRY'] == '1'; sys.exit(main())"
    )
    environment = {name: value for name, value in os.environ.items() if "TELEMETRY" not in name}
    result = subprocess.run(
        [sys.executable, "-c", script, "transcribe", "-", "--json"],
        input=(FIXTURES / "ambulance.mp3").read_bytes(),
        capture_output=True,
        env=environment,
    )
    assert (result.returncode, ids(result.stdout)) == (0, [["EPI122"]])


def test_doctor_tries_the_recogniser_and_says_how_to_get_a_missing_model(run, tmp_path):
    assert run("model")[0] == 0
    status, output, _ = run("doctor")
    assert status == 0
    assert "heard right" in output

    empty = dict.fromkeys(("PHRASEOLOGY_HOME", "HF_HUB_CACHE"), str(tmp_path))
    environment = os.environ | empty | {"PHRASEOLOGY_MODEL": ""}
    result = subprocess.run([*COMMAND, "doctor", "--json"], capture_output=True, env=environment)
    missing = [c for c in json.loads(result.stdout)["checks"] if c["status"] == "missing"]
    assert (result.returncode, result.stderr, len(missing)) == (1, b"", 1)
    assert "`phraseology model` fetches it" in missing[0]["detail"]


def test_a_recording_is_checked_whatever_its_ending_and_with_the_head_named(run, tmp_path):
    recording = tmp_path / "yö.log"
    said = speak(["pelastus Pirkanmaa satayksi"])
    recording.write_bytes(audio.encode(audio.join([audio.silence(3), said]), "wav"))
    status, output, _ = run("check", recording)
    assert status == 1
    assert output.startswith("0:03.")
    assert "Say: pelastus Pirkanmaa yksi nolla yksi" in output
    status, _, messages = run("check", recording, "--head", tmp_path / "lost.npz")
    assert status == 2
    assert "lost.npz is missing" in messages
