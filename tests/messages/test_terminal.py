import os
import subprocess
import sys
from pathlib import Path

import pytest

from phraseology.cli import main
from phraseology.messages import terminal

OPENINGS = {"fi": "Tiedostoa", "sv": "Det finns ingen", "en": "No file"}
FINNISH_WINDOWS, FINLAND_SWEDISH_WINDOWS, GERMAN_WINDOWS = 0x040B, 0x081D, 0x0407


@pytest.fixture
def complaint(monkeypatch, capsys):
    def run(variables, windows=0):
        for name in (terminal.VARIABLE, "LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(terminal, "_windows_language_id", lambda: windows)
        assert main(["units", "none*.csv"]) == 2
        return capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    ("variables", "windows", "lang"),
    [
        ({}, 0, "en"),
        ({"LANG": "fi_FI.UTF-8"}, 0, "fi"),
        ({"LANG": "sv_FI@euro"}, 0, "sv"),
        ({"LANG": "fil_PH"}, 0, "en"),
        ({"LANG": "en_GB.UTF-8", "LC_MESSAGES": "fi_FI"}, 0, "fi"),
        ({"LANG": "fi_FI.UTF-8", "LC_ALL": "C"}, 0, "en"),
        ({"LANG": "fi_FI.UTF-8", "LC_ALL": ""}, 0, "fi"),
        ({"LANG": "C.UTF-8", "LANGUAGE": "fi"}, 0, "en"),
        ({"LANG": "de_DE.UTF-8", "LANGUAGE": "de:sv:en"}, 0, "sv"),
        ({"LANG": "C", terminal.VARIABLE: "Suomi"}, 0, "fi"),
        ({}, FINNISH_WINDOWS, "fi"),
        ({}, FINLAND_SWEDISH_WINDOWS, "sv"),
        ({}, GERMAN_WINDOWS, "en"),
        ({"LANG": "en_US"}, FINNISH_WINDOWS, "en"),
        ({terminal.VARIABLE: "en"}, FINNISH_WINDOWS, "en"),
    ],
)
def test_the_setting_comes_first_and_then_the_system(complaint, variables, windows, lang):
    assert complaint(variables, windows).startswith(f"phraseology: {OPENINGS[lang]}")


def test_an_unknown_setting_is_named(complaint):
    told = complaint({terminal.VARIABLE: "de", "LANG": "fi_FI"})
    assert "Muuttujan PHRASEOLOGY_LANGUAGE arvo on 'de'" in told and "Tiedostoa" in told


def test_the_set_up_script_finds_the_language_with_nothing_installed():
    script = Path(__file__).parents[2] / "scripts/run.py"
    code = "import runpy, sys; runpy.run_path(sys.argv[1])['step']('', sys.executable, '-c', '1/0')"
    done = subprocess.run(
        [sys.executable, "-I", "-S", "-c", code, script],
        env=os.environ | {terminal.VARIABLE: "sv"},
        capture_output=True,
    )
    assert done.returncode == 2 and b"Steget misslyckades" in done.stderr
