"""`check` on several files and folders."""

import json

import pytest

from phraseology.cli import main
from phraseology.cli.check_inputs import find_inputs


@pytest.fixture
def logs(tmp_path):
    (tmp_path / "b.txt").write_text("08:00:00 pelastus Lappi 101, pelastus Lappi 31", "utf-8")
    (tmp_path / "a.txt").write_text("08:00:10 yksi nolla yksi kuulee", "utf-8")
    (tmp_path / "units.csv").write_text("RLA101\nRLA31", "utf-8")
    return tmp_path


def findings(capsys, folder, *flags):
    status = main(["check", str(folder), "--units", str(folder / "units.csv"), "--json", *flags])
    output, messages = capsys.readouterr()
    return status, json.loads(output)["findings"], messages


def test_logs_stand_alone_unless_they_are_one_incident(logs, capsys):
    status, (finding,), _ = findings(capsys, logs)
    assert (status, finding["level"], finding["file"]) == (0, "advice", str(logs / "a.txt"))
    assert findings(capsys, logs, "--incident") == (0, [], "")


def test_a_file_that_cannot_be_read_is_named_and_the_rest_are_checked(logs, capsys):
    (logs / "0.txt").write_bytes(bytes(range(256)))
    status, found, messages = findings(capsys, logs)
    assert (status, len(found)) == (1, 1)
    assert "0.txt" in messages


def test_a_recordings_own_transcript_is_not_checked_beside_it(logs, capsys):
    for name in ("call.wav", "call.txt", "call.wav.srt"):
        (logs / name).touch()
    found = find_inputs([str(logs), str(logs / "a.txt")], str(logs / "units.csv"))
    assert found == ([str(logs / "a.txt"), str(logs / "b.txt")], [str(logs / "call.wav")])
    assert "skipped as not recordings: 2" in capsys.readouterr().err
