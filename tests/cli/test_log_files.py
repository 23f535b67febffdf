import json

import pytest

from phraseology.cli import main
from phraseology.traffic.log import line


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("10:00 RPI101, RPI P31\n10:02 yksi nolla kolme kuulee")
    (tmp_path / "b.csv").write_text("aika;viesti\n10:01;RSA103, RPI P31")

    def run(*arguments):
        status = main([*arguments, "--json"])
        printed = capsys.readouterr()
        return printed.err if status == 2 else json.loads(printed.out)

    return run


def test_several_logs_stand_alone_unless_they_are_one_incident(run):
    alone = run("resolve", "a.txt", "b.csv")["transmissions"]
    assert [row["file"] for row in alone] == ["a.txt", "a.txt", "b.csv"]
    assert [mention["id"] for mention in alone[1]["mentions"]] != ["RSA103"]
    together = run("resolve", "a.txt", "b.csv", "--incident")["transmissions"]
    assert [row["file"] for row in together] == ["a.txt", "b.csv", "a.txt"]
    assert [mention["id"] for mention in together[2]["mentions"]] == ["RSA103"]


@pytest.mark.parametrize("name", ["gone.txt", "loki 1.3.2026.xlsx", "./RPI101", "RPI101.srt"])
def test_a_missing_file_is_not_taken_for_talk(run, name):
    assert f"Cannot read {name}" in run("resolve", name)
    assert f"Cannot read {name}" in run("resolve", "a.txt", name)


def test_talk_that_speaks_of_a_file_is_talk(run):
    assert run("resolve", "RPI101, katso ohje.txt")["mentions"][0]["id"] == "RPI101"


def test_the_limit_counts_characters(run, tmp_path, monkeypatch):
    monkeypatch.setattr(line, "MAX_TEXT_LENGTH", 10)
    (tmp_path / "a.txt").write_text("RPI101 äää", "utf-16")
    assert run("resolve", "a.txt")["mentions"]
    (tmp_path / "a.txt").write_text("RPI101 aaaa")
    assert "a.txt is longer than the limit of 10 characters" in run("resolve", "a.txt")


def test_the_sector_of_markings_is_given_by_a_flag(run, tmp_path):
    (tmp_path / "units.txt").write_text("PI101\nPI103")
    assert "--sector" in run("units", "units.txt")
    assert run("units", "units.txt", "--sector", "R")["units"][0]["id"] == "RPI101"
    said = run("resolve", "EPI101", "--units", "units.txt", "--sector", "E")
    assert said["mentions"][0]["status"] == "match"
