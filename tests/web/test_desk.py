import contextlib
import csv
import io
import json
import shutil
import sqlite3
import threading
import time
import wave
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from phraseology import audio
from phraseology.errors import ModelError, StorageError
from phraseology.listening.tuning import labelled
from phraseology.web.desk import store, tape

RECORDINGS = "/api/desk/recordings"


@pytest.fixture
def upload(recording, units_file):
    def send(client, content=None, name="vuoro.wav", **query):
        register = client.post("/api/desk/registers?name=u.csv", content=units_file.read_bytes())
        query = {"name": name, "register": register.json()["id"], **query}
        response = client.post(RECORDINGS, params=query, content=content or recording.read_bytes())
        assert response.status_code == 201, response.text
        return response.json()["id"]

    return send


@pytest.fixture
def done(client, upload, finished):
    """The address of a recording that has been transcribed."""
    return f"{RECORDINGS}/{finished(client, upload(client))['id']}"


def ids(rows):
    return [[mention["id"] for mention in row["mentions"]] for row in rows]


def labels(tmp_path):
    return [label.units for label in labelled.read_labels(tmp_path / "home/corrections")]


def test_a_transcript_has_units_doubts_and_findings(client, done):
    rows = client.get(f"{done}?lang=en").json()["rows"]
    assert ids(rows) == [[None], ["EPI121"], [None]]
    assert {"RPI101", "REP101"} <= set(rows[0]["mentions"][0]["choices"])
    assert [finding["rule"] for finding in rows[0]["findings"]] == ["short-at-first-contact"]
    assert client.get(f"{done}?since=2").json()["rows"][0]["number"] == 2


def test_a_correction_reaches_later_short_forms_and_survives_a_restart(client, connect, done):
    changed = client.put(f"{done}/corrections/0/0", json={"id": "rep 101"}).json()
    assert ids(changed) == [["REP101"], ["EPI121"], ["REP101"]]
    assert changed[0]["findings"][0]["right_form"] == "pelastus Etelä-Pohjanmaa yksi nolla yksi"
    with connect() as restarted:
        assert restarted.get(done).json()["rows"] == changed
        assert ids(restarted.delete(f"{done}/corrections/0/0").json()) == [
            [None],
            ["EPI121"],
            [None],
        ]


def test_a_misheard_call_is_no_ground_for_a_finding(client, done):
    row = client.put(f"{done}/corrections/0/0", json={"id": "RLA999"}).json()[0]
    assert (row["mentions"][0]["status"], row["findings"]) == ("unregistered", [])


def test_corrections_are_handed_to_adapt_and_taken_back(client, done, tmp_path):
    client.put(f"{done}/corrections/0/0", json={"id": "RPI101"})
    client.put(f"{done}/corrections/1/1", json={"id": "RPI103"})
    client.put(f"{done}/corrections/1/-1", json={"id": "REP101"})
    assert labels(tmp_path) == [("RPI101",), ("REP101", "EPI121", "RPI103")]
    client.delete(f"{done}/corrections/1/-1")
    client.put(f"{done}/corrections/1/0", json={"id": None})
    client.delete(f"{done}/corrections/0/0")
    assert labels(tmp_path) == [("RPI103",)]
    ((_, samples),) = labelled.clips(labelled.read_labels(tmp_path / "home/corrections"))
    row = client.get(done).json()["rows"][1]
    assert len(samples) / audio.RATE == pytest.approx(row["end"] - row["start"], abs=0.01)


def test_a_transmission_with_doubt_left_is_not_handed_over(client, done, tmp_path):
    assert client.put(f"{done}/corrections/0/1", json={"id": "RPI103"}).status_code == 200
    assert not (tmp_path / "home/corrections").exists()


def test_a_bad_correction_changes_nothing(client, done):
    before = client.get(done).json()
    assert client.put(f"{done}/corrections/0/0", json={"id": "RXX1"}).json()["error"] == "call-sign"
    assert client.put(f"{done}/corrections/3/0", json={"id": "RPI101"}).status_code == 404
    assert client.get(done).json() == before


def test_deleting_leaves_no_audio(client, done, tmp_path):
    client.put(f"{done}/corrections/0/0", json={"id": "RPI101"})
    assert client.delete(done).status_code == 204
    left = {path.name for path in (tmp_path / "home").rglob("*") if path.is_file()}
    assert left == {"desk.sqlite", "progress.sqlite", "classes.sqlite", "manifest.csv"}
    assert client.get(done).status_code == 404


def test_every_export_holds_the_correction(client, done):
    client.put(f"{done}/corrections/0/0", json={"id": "RPI103"})
    for format in ("csv", "json", "srt", "vtt", "audacity"):
        assert "RPI103" in client.get(f"{done}/export/{format}").text


def test_a_name_stays_text_and_a_start_time_gives_clock_times(client, upload, finished):
    id = upload(client, name='../=Ä";\r\nX: <b>.wav', clock="1.3.2026 8:05")
    assert finished(client, id)["rows"][0]["time"] == "2026-03-01 08:05:00"
    response = client.get(f"{RECORDINGS}/{id}/export/csv")
    plain, encoded = response.headers["Content-Disposition"].split("; ")[1:]
    assert plain == 'filename="______X___b_.csv"'
    assert unquote(encoded) == "filename*=UTF-8''=Ä\";  X: <b>.csv"
    assert response.content.startswith(b"\xef\xbb\xbf")
    first = next(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")), delimiter=";"))
    assert first["file"] == "'=Ä\";  X: <b>.wav"


@pytest.mark.parametrize(
    ("query", "content", "kind"),
    [
        ("", b"", "audio"),
        ("", b"not audio" * 100, "audio"),
        ("&clock=noon", b"x", "request"),
        ("&edition=1999", b"x", "request"),
        ("&register=none", b"x", "missing"),
    ],
)
def test_a_bad_upload_is_refused_at_once(client, tmp_path, query, content, kind):
    assert client.post(f"{RECORDINGS}?name=a{query}", content=content).json()["error"] == kind
    assert not list(tmp_path.glob("home/desk/*/"))


def test_a_register_is_read_with_its_faults(client):
    read = client.post("/api/desk/registers?name=a", content=b"RPI101\nRXX102\n").json()
    assert (read["units"], read["faulty"]) == (1, 1)
    assert "line 2" in read["faults"][0]
    assert (
        client.post("/api/desk/registers?name=a", content=b"\0\1\2").json()["error"] == "register"
    )


def test_a_damaged_recording_keeps_its_rows_and_says_so(client, upload, finished, recording):
    flac = audio.encode(audio.read(recording), "flac")
    transcript = finished(client, upload(client, flac[: len(flac) * 9 // 10]))
    assert (transcript["state"], ids(transcript["rows"])[1]) == ("failed", ["EPI121"])
    assert "vuoro.wav is damaged" in transcript["problem"]
    export = client.get(f"{RECORDINGS}/{transcript['id']}/export/srt")
    assert "vuoro.partial.srt" in export.headers["Content-Disposition"]


def test_a_recording_past_the_limit_of_length_fails(client, upload, finished, monkeypatch):
    monkeypatch.setattr(tape, "MAX_HOURS", 0.001)
    assert "holds over 0.001 hours" in finished(client, upload(client))["problem"]


def test_the_waveform_and_excerpts_follow_the_recording(client, done):
    transcript = client.get(done).json()
    rate, row = transcript["peaks_a_second"], transcript["rows"][1]
    peaks = np.frombuffer(client.get(f"{done}/peaks").content, np.uint8)
    assert len(peaks) == int(transcript["seconds"] * rate)
    first, last = int(row["start"] * rate), int(row["end"] * rate)
    assert peaks[first:last].max() > 150 > 10 > peaks[first - rate : first].max()
    excerpt = client.get(f"{done}/audio", params={"start": row["start"], "end": row["end"]})
    assert len(audio.trim(audio.read(io.BytesIO(excerpt.content)))) > audio.RATE
    for query in (
        "start=999&end=1000",
        "start=2&end=1",
        "start=nan&end=1",
        "start=0&end=1&channel=2",
    ):
        assert client.get(f"{done}/audio?{query}").status_code in (404, 422)


def test_each_channel_is_played_alone(client, upload, finished, recording):
    speech = (audio.read(recording) * 32767).astype("<i2")
    stereo = io.BytesIO()
    with wave.open(stereo, "wb") as file:
        file.setparams((2, 2, audio.RATE, 0, "NONE", ""))
        file.writeframes(np.column_stack((0 * speech, speech)).tobytes())
    id = upload(client, stereo.getvalue())
    assert {row["channel"] for row in finished(client, id)["rows"]} == {2}
    sounds = (client.get(f"{RECORDINGS}/{id}/audio?start=0&end=2&channel={n}") for n in (1, 2))
    assert [audio.read(io.BytesIO(sound.content)).any() for sound in sounds] == [False, True]


@pytest.mark.parametrize("stopped_by", ["cancel", "restart"])
def test_work_that_is_cut_short_goes_on_with_no_row_twice(
    connect, upload, finished, recording, stopped_by
):
    with connect() as client:
        id = upload(client, audio.encode(audio.join([audio.read(recording)] * 8, 3)))
        while not client.get(f"{RECORDINGS}/{id}").json()["rows"]:
            time.sleep(0.01)
        if stopped_by == "cancel":
            client.post(f"{RECORDINGS}/{id}/cancel")
            assert client.get(f"{RECORDINGS}/{id}").json()["state"] == "cancelled"
        client.put(f"{RECORDINGS}/{id}/corrections/0/0", json={"id": "RPI103"})
    assert len(client.get(f"{RECORDINGS}/{id}").json()["rows"]) < 24
    with connect() as client:
        if stopped_by == "cancel":
            assert client.get(f"{RECORDINGS}/{id}").json()["state"] == "cancelled"
            client.post(f"{RECORDINGS}/{id}/resume")
        transcript = finished(client, id)
    starts = [row["start"] for row in transcript["rows"]]
    assert (transcript["state"], len(starts), starts) == ("done", 24, sorted(set(starts)))
    assert ids(transcript["rows"])[0] == ["RPI103"]


def test_a_missing_model_is_told_and_can_be_tried_again(connect, upload, finished, load_recogniser):
    arrived = threading.Event()

    def load():
        if not arrived.is_set():
            raise ModelError("No model.")
        return load_recogniser()

    with connect(load_recogniser=load) as client:
        id = upload(client)
        assert finished(client, id)["problem"] == "No model."
        arrived.set()
        client.post(f"{RECORDINGS}/{id}/resume")
        assert len(finished(client, id)["rows"]) == 3


@pytest.fixture
def stored_by_version_1(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "formats/desk-1", tmp_path / "home/desk")
    return tmp_path / "home/desk/desk.sqlite"


def test_a_desk_of_version_1_opens(connect, stored_by_version_1):
    with connect() as client:
        (entry,) = client.get("/api/desk").json()["recordings"]
        address = f"{RECORDINGS}/{entry['id']}"
        lines = client.get(f"{address}/export/json").text.splitlines()
        assert ids(map(json.loads, lines)) == [["RPI101"]]
        assert client.get(f"{address}/audio?start=0&end=1").status_code == 200


def test_a_later_or_damaged_store_is_refused(connect, stored_by_version_1):
    with contextlib.closing(sqlite3.connect(stored_by_version_1)) as db:
        db.execute(f"PRAGMA user_version = {store.VERSION + 1}")
    with pytest.raises(StorageError, match="later version"):
        connect()
    stored_by_version_1.write_bytes(b"not a database" * 100)
    with pytest.raises(StorageError, match="Cannot use"):
        connect()
