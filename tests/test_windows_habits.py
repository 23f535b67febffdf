"""What Windows does differently, as far as another system can act it out."""

import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from phraseology import audio, files, native
from phraseology.cli import main
from phraseology.errors import StorageError
from phraseology.voice import system_worker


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


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A Finn's home folder, on a disk that keeps no short names."""
    home = tmp_path / "Hämäläinen"
    for folder in (home / "Temp", tmp_path / "Public"):
        folder.mkdir(parents=True)
    monkeypatch.setattr(native, "ON_WINDOWS", True)
    monkeypatch.setattr("tempfile.tempdir", str(home / "Temp"))
    monkeypatch.setenv("PUBLIC", str(tmp_path / "Public"))
    monkeypatch.delenv("ProgramData", raising=False)
    return home


def test_a_c_library_gets_a_path_without_finnish_letters(home, tmp_path, monkeypatch):
    (home / "final.mdl").write_text("weights")
    path = native.plain_path(home)
    assert str(path).isascii()
    assert (path / "final.mdl").read_text() == "weights"
    assert native.plain_path(path) == path
    monkeypatch.setenv("PUBLIC", str(tmp_path / "gone"))
    with pytest.raises(StorageError, match="Move the folder"):
        native.plain_path(home)


def run_as_on_windows(program, *arguments, **variables):
    pretence = "import sys; from phraseology import native; native.ON_WINDOWS = True\n"
    command = [sys.executable, "-c", pretence + program, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)


def test_espeak_speaks_from_a_copy_of_its_data_and_clears_it_away(home, tmp_path):
    import espeakng_loader

    (home / "data").symlink_to(espeakng_loader.get_data_path())
    program = """
import espeakng_loader, os
from phraseology import voice
espeakng_loader.get_data_path = lambda: sys.argv[1]
print(voice.speak("radio", voice="espeak").any(), len(os.listdir(os.environ["PUBLIC"])))
"""
    result = run_as_on_windows(program, home / "data", TMPDIR=str(home / "Temp"))
    assert result.stdout.split() == ["True", "1"], result.stderr
    assert not list((tmp_path / "Public").iterdir())


@pytest.mark.parametrize("command", [["transcribe", "audio_fixtures/rescue.flac"], ["doctor"]])
def test_a_missing_visual_c_runtime_gives_advice(command, tmp_path):
    (tmp_path / "onnxruntime.py").write_text("raise ImportError('DLL load failed')")
    program = """
sys.path.insert(0, sys.argv[1])
from phraseology.cli import main
sys.exit(main(sys.argv[2:]))
"""
    result = run_as_on_windows(program, tmp_path, *command)
    assert result.returncode
    assert "Visual C++" in result.stdout + result.stderr
    assert "Traceback" not in result.stderr


def test_a_onecore_voice_is_listed_and_spoken_with(tmp_path, monkeypatch):
    identifier = r"HKEY_LOCAL_MACHINE\SOFTWARE\Microsoft\Speech_OneCore\Voices\Tokens\fiFI_Heidi"
    heidi = mock.Mock(Id=identifier, GetAttribute={"Language": "40B"}.get)
    sapi = {name: mock.Mock() for name in ("SpVoice", "SpFileStream", "SpObjectTokenCategory")}
    sapi["SpObjectTokenCategory"].EnumerateTokens.return_value = [heidi]
    monkeypatch.setattr(system_worker, "_sapi", sapi.get)
    assert system_worker.onecore_voices() == [(identifier, ["fi_FI"])]

    request = {"voice": identifier, "text": "yksi", "rate": 300}
    monkeypatch.setattr(sys, "stdin", io.StringIO(json.dumps(request)))
    monkeypatch.setattr(sys, "argv", ["worker", str(tmp_path / "speech.wav")])
    system_worker.main()
    voice, stream = sapi["SpVoice"], sapi["SpFileStream"]
    assert (voice.Voice, voice.Rate, voice.AudioOutputStream) == (heidi, 6, stream)
    assert voice.Speak.call_args.args[0] == "yksi"
    assert stream.mock_calls == [mock.call.Open(sys.argv[1], 3), mock.call.Close()]
