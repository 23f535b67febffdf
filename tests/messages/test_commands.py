"""Whole commands in each language, which also finds English that is glued on while running."""

import argparse
import re
from pathlib import Path

import pytest

from phraseology.cli import main
from phraseology.messages import catalogue, terminal

# Words that are neither Finnish nor Swedish, and that English can hardly do without.
ENGLISH = re.compile(
    r"(?<![\w-])(the|is|are|was|were|has|not|no|of|to|and|or|with|from|cannot|it|line|usage|"
    r"error|options|decision|default|could)(?![\w-])",
    re.IGNORECASE,
)
UNITS = (
    "Kalusto 2026\ntunnus;nimi;aliakset\nRPI101;;Ykkönen\nRPI109;;Ykkönen\nRPI101;;\n"
    "RXX101;;\nPI741;;\nEPI121;;\n;Säiliöauto;\n"
)
LOG = (
    "Vuoron loki\n10:00:01 pelastus Pirkanmaa sata yksi, ensihoito PI yksi kaksi yksi\n"
    "10:00:09 hätäkeskus, yksi nolla yksi kohteessa, vahvuus yksi plus kolme\n"
    "10:00:20 RPI108, RPI101\n"
)
RESULTS = [
    "say RPI101 --why --with RPI103 --established",
    "explain RPI P31",
    "explain 1RLU2116",
    "explain PI121",
    "explain 402B",
    "explain 705C",
    "explain X-5",
    "units units.csv",
    "resolve log.txt --units units.csv",
    "check log.txt missing.log --units units.csv",
]
REFUSALS = [
    "say",
    "sing",
    "say RPI101 --edition 1999",
    "say RPI101 --edition new",
    "say RPI101 --with",
    "say RPI101 --why=1",
    "say RPI101 --loud",
    "say RAP101",
    "say RPI101 --lexicon lexicon.toml",
    "units .",
    "units log.txt --column Q",
    "transcribe log.txt -o a.csv --output-dir b",
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("units.csv").write_text(UNITS, encoding="utf-8")
    Path("log.txt").write_text(LOG, encoding="utf-8")
    Path("lexicon.toml").write_text("[hospital]\nA = { colour = 1 }", encoding="utf-8")

    def run(command, lang):
        monkeypatch.setenv(terminal.VARIABLE, lang)
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("command", RESULTS + REFUSALS)
def test_no_english_is_left_and_the_exit_code_stays(run, command):
    english_status, *english = run(command, "en")
    assert ENGLISH.search("".join(english)) or command in RESULTS
    for lang in ("fi", "sv"):
        status, *shown = run(command, lang)
        assert status == english_status and shown != english
        assert not ENGLISH.search("".join(shown)), shown


@pytest.mark.parametrize("command", RESULTS)
def test_json_is_the_same_in_every_language(run, command):
    english, *others = (run(f"{command} --json", lang)[:2] for lang in ("en", "fi", "sv"))
    assert english[1].startswith("{") and others == [english, english]


def test_a_command_with_nothing_to_say_reads_no_translations(run, monkeypatch):
    monkeypatch.delattr(catalogue, "_entries")
    assert run("say RPI101", "fi") == (0, "pelastus Pirkanmaa yksi nolla yksi\n", "")
    assert run("say RPI", "en")[0] == 2


def test_argparse_is_left_as_it_was(run):
    assert run("say --help", "fi")[1].startswith("käyttö: phraseology say")
    assert argparse.ArgumentParser().format_usage().startswith("usage: ")
