import contextlib
import json
import shutil
import sqlite3
import time
from pathlib import Path

import pytest

from phraseology import audio, voice
from phraseology.web.desk import drafts, schema

FORMATS = Path(__file__).parents[1] / "formats"
LOG = """1.3.2026 23:58:00 Hätäkeskus: pelastus Pirkanmaa 101, tehtävä 402A
1.3.2026 23:58:20 RPI101: hätäkeskus, 101 matkalla, 1+3
1.3.2026 23:59:00 ensihoito Pirkanmaa 121, pelastus Pirkanmaa 101
1.3.2026 23:59:05 kuulee
2.3.2026 00:06:00 EPI121: kohteessa, savua näkyy
"""


class Opened:
    """An incident as a page holds it."""

    def __init__(self, client, id):
        self.client, self.id, self.path = client, id, f"/api/desk/incidents/{id}"

    def add(self, files):
        for name, content in files.items():
            query = {"name": name, "incident": self.id}
            sent = self.client.post("/api/desk/recordings", params=query, content=content)
            assert sent.status_code == 201, sent.text
        self.client.post(f"{self.path}/resume")
        return self

    def read(self):
        deadline = time.monotonic() + 60
        while (found := self.client.get(f"{self.path}?wait=5&lang=en").json())["busy"] or (
            not found["settled"]
        ):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return found

    @property
    def rows(self):
        return sorted(self.read()["rows"], key=lambda row: (row["start"], row["id"]))

    def column(self, name):
        return [row[name] for row in self.rows]

    @property
    def ids(self):
        return [[mention["id"] for mention in row] for row in self.column("mentions")]

    def edit(self, row, action="", **fields):
        row = self.rows[row] if isinstance(row, int) else row
        path = f"{self.path}/rows/{row['id']}/{action}".rstrip("/")
        body = {"version": row["version"], **fields}
        return self.client.request("POST" if action else "PATCH", f"{path}?lang=en", json=body)

    def undo(self, done):
        return self.client.post(f"{self.path}/undo/{done.json()['undo']}")


@pytest.fixture
def incident(client, units_file):
    def make(files):
        units = client.post("/api/desk/registers?name=u.csv", content=units_file.read_bytes())
        made = client.post("/api/desk/incidents", json={"name": "Yö", "units": units.json()["id"]})
        return Opened(client, made.json()["id"]).add(files)

    return make


@pytest.fixture
def log(incident):
    return incident({"loki.txt": LOG.encode()})


def call(*parts):
    return audio.encode(audio.join([audio.silence(0.5), voice.speak(parts), audio.silence(1)]))


def test_a_log_has_times_speakers_and_facts(log):
    assert log.column("when")[::4] == ["2026-03-01 23:58:00", "2026-03-02 00:06:00"]
    assert log.column("speaker") == ["hätäkeskus", "RPI101", "RPI101", "EPI121", "EPI121"]
    assert log.column("speaker_basis") == ["label", "label", "named", "turn", "label"]
    assert [fact["value"] for fact in log.rows[1]["facts"]] == ["matkalla", "1+3"]


def test_files_share_a_clock_and_one_added_later_takes_its_place(incident):
    short, in_full = call("yksi nolla yksi kuulee"), call("pelastus Pirkanmaa yksi nolla yksi")
    files = {"yö/TG1_20260301_080510.wav": short, "yö/TG2_20260301_080520.wav": short}
    night = incident(files)
    assert (night.column("talk_group"), night.ids) == (["TG1", "TG2"], [[None], [None]])
    night.add(files | {"yö/TG1_20260301_080500.wav": in_full})
    assert [when[-8:] for when in night.column("when")] == ["08:05:00", "08:05:10", "08:05:20"]
    assert night.ids == [["RPI101"], ["RPI101"], [None]]
    night.add({"loki.txt": b"08:04:00 EPI121: matkalla"})
    assert night.column("when")[:2] == ["2026-03-01 08:04:00", "2026-03-01 08:05:00"]


def test_an_answer_also_settles_the_rows_before_it_until_it_is_undone(incident, recording):
    shift = incident({"vuoro.wav": recording.read_bytes()})
    last = shift.rows[2]
    assert shift.edit(last, "answer", index=0, said="other", id="REP101").status_code == 409
    done = shift.edit(last, "answer", index=0, said=last["mentions"][0]["text"], id="REP101")
    assert (shift.ids, shift.read()["queue"]) == ([["REP101"], ["EPI121"], ["REP101"]], [])
    shift.undo(done)
    assert shift.ids == [[None], ["EPI121"], [None]]


def test_a_draft_is_kept_apart_and_names_no_unit(incident, monkeypatch):
    shift = incident({"a.wav": call("ensihoito Pirkanmaa yksi kaksi yksi")})
    monkeypatch.setattr(drafts, "_model", lambda: lambda samples: "pelastus Pirkanmaa 103")
    (row,) = shift.edit(0, "draft").json()["rows"]
    assert (row["draft"], row["typed"]) == ("pelastus Pirkanmaa 103", False)
    assert shift.ids == [["EPI121"]]


def test_the_queue_begins_with_what_would_settle_most(incident):
    asked = incident({"loki.txt": b"777 kuulee\n101 kuulee\n101 matkalla"})
    lines = {row["id"]: row["line"] for row in asked.rows}
    assert [lines[id] for id, _ in asked.read()["queue"]] == [2, 3, 1]


def test_typed_text_is_read_and_is_on_disk_when_it_is_answered(log, connect):
    done = log.edit(3, text="hätäkeskus, 121 vapaa", note="=1+1")
    row = next(row for row in done.json()["rows"] if row["typed"])
    assert (row["speaker"], row["facts"][0]["value"]) == ("EPI121", "vapaa")
    assert [finding["rule"] for finding in row["findings"]] == ["short-to-dispatch"]
    # The first server is never closed, as after a kill.
    with connect() as restarted:
        again = Opened(restarted, log.id)
        assert again.rows[3] == row
        again.undo(done)
        assert (again.rows[3]["text"], again.rows[3]["note"]) == ("kuulee", "")


def test_an_edit_or_undo_on_an_older_state_is_refused(log):
    seen_by_both = log.rows[0]
    first = log.edit(seen_by_both, text="eka")
    assert log.edit(seen_by_both, text="toka").json()["error"] == "conflict"
    log.edit(0, note="myöhempi")
    assert log.undo(first).status_code == 409
    assert (log.rows[0]["text"], log.rows[0]["note"]) == ("eka", "myöhempi")


def test_a_speaker_is_changed_and_given_back(log):
    assert log.edit(3, speaker="RXX").json()["error"] == "call-sign"
    for given, shown in (("rpi 103", "RPI103"), ("?", None), (None, "EPI121")):
        log.edit(3, speaker=given)
        assert log.rows[3]["speaker"] == shown


def test_split_and_join_keep_an_answer_and_can_be_undone(log):
    log.edit(2, "answer", index=1, said="pelastus Pirkanmaa 101", id="RPI103")
    texts = log.column("text")
    assert log.edit(2, "split", caret=12).status_code == 422
    split = log.edit(2, "split", caret=len("ensihoito Pirkanmaa 121,"))
    assert log.ids[2:4] == [["EPI121"], ["RPI103"]]
    assert log.edit(2, "join", next=log.rows[4]["id"], next_version=0).status_code == 422
    joined = log.edit(2, "join", next=log.rows[3]["id"], next_version=0)
    assert (log.column("text"), log.ids[2]) == (texts, ["EPI121", "RPI103"])
    log.undo(joined)
    log.undo(split)
    assert (log.column("text"), log.ids[2]) == (texts, ["EPI121", "RPI103"])


def test_a_finding_is_dismissed_only_with_a_reason(log):
    (finding,) = log.rows[1]["findings"]
    assert log.edit(1, "dismiss", key=finding["key"], reason=" ").status_code == 422
    log.edit(1, "dismiss", key=finding["key"], reason="Alku leikkautui")
    assert log.rows[1]["findings"][0]["dismissed"] == "Alku leikkautui"
    assert "Alku leikkautui" in log.client.get(f"{log.path}/report/html").text


def test_search_by_unit_word_code_and_time(log, client):
    lines = {row["id"]: row["line"] for row in log.rows}
    expected = {
        "epi 121": [3, 4, 5],
        "RPI10": [],
        "SAVU": [5],
        "402": [1],
        "A402": [1],
        "402B": [],
        "23.58": [1, 2],
        "23:59 - 0:10": [3, 4, 5],
        "2.3.": [5],
        "RPI101 matkalla": [2],
        "(": [],
    }
    for query, wanted in expected.items():
        found = client.get(f"{log.path}/search", params={"q": query}).json()["rows"]
        assert [lines[id] for id in found] == wanted, query
    (hit,) = client.get("/api/desk/search?q=savua").json()["incidents"]
    assert (hit["id"], hit["count"]) == (log.id, 1)


def test_rename_and_trim(log, client):
    assert client.patch(log.path, json={"since": 30, "until": 10}).status_code == 422
    client.patch(log.path, json={"name": "Palo", "since": 10, "until": 100})
    assert (log.read()["name"], log.column("line")) == ("Palo", [2, 3, 4])
    log.add({"aiempi.txt": b"1.3.2026 23:00:00 RPI103 asemalla"})
    assert log.column("line") == [2, 3, 4]
    client.patch(log.path, json={"since": None, "until": None})
    assert len(log.rows) == 6


def test_a_split_incident_keeps_its_times_edits_and_sound(incident, recording, client, tmp_path):
    first = incident({"vuoro.wav": recording.read_bytes()})
    client.patch(first.path, json={"clock": "8:05"})
    first.edit(2, note="viimeinen")
    times, at = first.column("when"), first.rows[2]["start"] - 0.1
    assert client.post(f"{first.path}/split", json={"at": 999, "name": "B"}).status_code == 422
    made = client.post(f"{first.path}/split", json={"at": at, "name": "B"})
    second = Opened(client, made.json()["id"])
    assert (first.column("when"), second.column("when")) == (times[:2], times[2:])
    client.delete(first.path)
    (row,) = second.rows
    assert row["note"] == "viimeinen"
    assert client.get(f"/api/desk/recordings/{row['recording']}/audio?start=0&end=1").is_success
    client.delete(second.path)
    assert [path.name for path in (tmp_path / "home/desk").iterdir()] == ["desk.sqlite"]


def test_a_log_is_told_from_a_register(client, units_file):
    def is_log(content):
        read = client.post("/api/desk/registers?name=a.txt&or_log=true", content=content)
        return read.json().get("is_log", False)

    assert (is_log(LOG.encode()), is_log(units_file.read_bytes())) == (True, False)


def stored(version, tmp_path):
    shutil.copytree(FORMATS / f"desk-{version}", tmp_path / "home/desk")
    return tmp_path / "home/desk/desk.sqlite"


def test_a_recording_of_version_1_becomes_an_incident_with_its_corrections(connect, tmp_path):
    with contextlib.closing(sqlite3.connect(stored(1, tmp_path))) as db, db:
        ((id, number),) = db.execute("SELECT recording, number FROM transmissions")
        db.execute("INSERT INTO corrections VALUES (?, ?, -1, 'RPI103', 0)", (id, number))
        db.execute("INSERT OR REPLACE INTO clips VALUES (?, ?, 'a.flac', '[]')", (id, number))
        db.execute("UPDATE recordings SET clock = '1.3.2026 8:05'")
    with connect() as client:
        assert [*client.app.state.site.desk.store.rows.clips(id).values()] == [("a.flac", [])]
        migrated = Opened(client, id)
        assert migrated.ids == [["RPI103", "RPI101"]]
        assert all(mention["corrected"] for mention in migrated.rows[0]["mentions"])
        assert migrated.rows[0]["when"] == "2026-03-01 08:05:00"


def test_a_migration_that_is_cut_off_leaves_version_1_whole(connect, tmp_path, monkeypatch):
    path = stored(1, tmp_path)
    before = path.read_bytes()
    monkeypatch.setattr(schema, "dump_edit", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        connect()
    assert path.read_bytes() == before


def test_a_desk_of_version_2_opens(connect, tmp_path):
    stored(2, tmp_path)
    with connect() as client:
        (entry,) = client.get("/api/desk").json()["incidents"]
        kept = Opened(client, entry["id"])
        heard, typed = kept.rows
        assert (heard["mentions"][0]["id"], heard["note"]) == ("RPI101", "Kuuluu heikosti")
        assert (typed["text"], typed["speaker"]) == ("hätäkeskus, 101 kohteessa", "RPI101")
        assert typed["findings"][0]["dismissed"] == "Harjoitus"
        # With its answer taken away, the row is decoded again from its stored sound.
        kept.edit(0, "answer", index=0, said=heard["mentions"][0]["text"], restore=True)
        line = json.loads(client.get(f"{kept.path}/export/json").text.splitlines()[0])
        assert {"RPI101", "REP101"} <= set(line["mentions"][0]["candidates"])
