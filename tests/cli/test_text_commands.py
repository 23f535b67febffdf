import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from phraseology.cli import main

FORMATS = Path(__file__).parent.parent / "formats"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("units.csv").write_text("id\nRPI101\nRKU553\n")

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["say", "RAP101"], "no region AP"),
        (["say", "KU553"], "RKU553 or EKU553"),
        (["say", "RPI101", "--with", "RPI"], "no number"),
        (["explain", "999"], "no sector or region"),
        (["resolve", "RPI101", "--units", "missing.csv"], "Cannot read missing.csv"),
        (["resolve", "RPI101", "--units", "-"], "has no units"),
        (["resolve", "missing.txt"], "Cannot read missing.txt"),
        (["resolve", "RPI101", "--forget-after", "nan"], "0 seconds or more"),
        (["check", "missing.log"], "Cannot read missing.log"),
        (["units", "."], "Cannot read"),
        (["say", "RPI101", "--lexicon", "units.csv"], "not a valid lexicon"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2", "later version"),
        ('hospitals = ["X"]', "no list called 'hospitals'"),
        ('hospital = "X"', "write the list as"),
        ('[hospital]\nX = { hear = ["Y"] }', "unknown key 'hear'"),
        ('[hospital]\nX = { heard = "Y" }', "wrong kind of value"),
        ('hospital = [""]', "no words to say"),
    ],
)
def test_a_slip_in_a_lexicon_is_named(run, tmp_path, content, cause):
    (tmp_path / "own.toml").write_text(content)
    status, _, err = run("say", "RPI101", "--lexicon", tmp_path / "own.toml")
    assert (status, cause in err) == (2, True)


def test_standard_input_in_any_encoding(run):
    log = "pelastus Etelä-Savo 101\r\nyksi nolla yksi".encode("utf-16")
    mentions = json.loads(run("resolve", "-", "--json", stdin=log)[1])["mentions"]
    assert [m["id"] for m in mentions] == ["RES101", "RES101"]
    assert run("check", "-", stdin="hätäkeskus, Etelä-Savo 101".encode("cp1252"))[0] == 1
    assert run("say", "-", stdin=b"L4\n")[1] == "lauri neljä\n"


def test_a_register_decides_a_marking_and_without_one_the_readings_are_listed(run):
    assert (
        json.loads(run("explain", "KU553", "--units", "units.csv", "--json")[1])["id"] == "RKU553"
    )
    told = json.loads(run("explain", "KU553", "--json")[1])
    assert [reading["id"] for reading in told["readings"]] == ["RKU553", "EKU553", "SKU553"]


def test_a_task_code_is_dated(run):
    out = run("explain", "402")[1]
    assert "rakennuspalo" in out
    assert "2008" in out


def test_a_faulty_row_warns_everywhere_and_fails_units(run):
    Path("units.csv").write_text("id\nRPI101\nRAP101\x1b[2J\n")
    status, out, err = run("resolve", "101", "--units", "units.csv")
    assert (status, out.split()[0], "line 3" in err) == (0, "RPI101", True)
    status, out, _ = run("units", "units.csv")
    assert (status, "line 3" in out, "\x1b" in out + err) == (1, True, False)


def test_stored_registers_and_lexicons_of_format_1_open(run):
    register = json.loads(run("units", FORMATS / "register-1" / "units.csv", "--json")[1])
    assert (len(register["units"]), register["faults"]) == (6, [])
    lexicon = FORMATS / "lexicon-1" / "lexicon.toml"
    out = run("resolve", "rovaniemen keskussairaala triage, kauppi P2", "--lexicon", lexicon)[1]
    assert "Lapin keskussairaala triage" in out
    assert "Kauppi P2" in out


@pytest.mark.parametrize("command", ["say", "explain", "resolve"])
def test_text_commands_load_no_heavy_library(command):
    code = (
        f"import sys, phraseology.cli as cli; cli.main(['{command}', 'RPI101']);"
        "print(*{'numpy', 'av', 'onnxruntime', 'fastapi', 'openpyxl'} & set(sys.modules), end='')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert done.stdout.endswith(b"\n")
