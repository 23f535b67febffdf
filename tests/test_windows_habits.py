"""What Windows does differently, as far as another system can act it out."""

import errno
from pathlib import Path

import pytest

from phraseology import audio, files
from phraseology.cli import main
from phraseology.errors import StorageError


def test_wildcards_are_expanded_and_brackets_are_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("yö [1]").mkdir()
    for name in ("b.wav", "a.wav", "c.txt"):
        Path("yö [1]", name).touch()
    found = [str(Path("yö [1]", name)) for name in ("a.wav", "b.wav")]
    assert files.expand_patterns(["-", "yö [1]/*.wav", "*.mp3"]) == ["-", *found, "*.mp3"]


def test_a_command_takes_a_wildcard_that_no_shell_has_seen(tmp_path, capsys):
    for name in ("a.wav", "b.wav"):
        audio.write(tmp_path / name, audio.silence(0.5))
    assert main(["transcribe", str(tmp_path / "*.wav")]) == 0
    messages = capsys.readouterr().err
    assert "a.wav" in messages
    assert "b.wav" in messages
    assert main(["transcribe", str(tmp_path / "*.mp3")]) == 2
    assert "No file matches" in capsys.readouterr().err


def test_a_result_is_kept_when_its_file_is_open_in_excel(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    (tmp_path / "rows.csv").write_text("open in Excel")
    (tmp_path / "rows (2).csv").write_text("kept earlier")
    monkeypatch.setattr(Path, "replace", refuse)
    with (
        pytest.raises(StorageError, match=r"open in another program.*rows \(3\)\.csv"),
        files.replacing(tmp_path / "rows.csv") as scratch,
    ):
        scratch.write_text("new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "rows.csv": "open in Excel",
        "rows (2).csv": "kept earlier",
        "rows (3).csv": "new",
    }
