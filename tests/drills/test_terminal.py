import io
import json

import pytest

from phraseology import audio
from phraseology.cli import drill_terminal, main
from phraseology.voice import speak


@pytest.fixture
def drill(monkeypatch, capsys, tmp_path):
    (tmp_path / "units.txt").write_text("EFH30\n")

    def run(typed, *arguments, status=0):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        common = ["--units", str(tmp_path / "units.txt"), "--lang", "en", "--learner", "Äiti"]
        assert main(["drill", *common, *arguments]) == status
        return "".join(capsys.readouterr())

    return run


def test_a_round_from_the_menu_to_the_statistics_and_the_export(drill, tmp_path):
    shown = drill("9\n2\nfinnhems kolme nolla\nEFH30\nfinnhems 39\n", "--count", "2")
    assert "✓ Right." in shown
    assert "Type it in words" in shown
    assert "✗ The number is 30, not 39.\n  The right answer: finnhems kolme nolla" in shown
    assert "1 of 2 right." in shown
    assert "Weakest digits\n  0  1/2" in drill("", "--stats")
    drill("", "--export", str(tmp_path / "out.csv"))
    assert (tmp_path / "out.csv").read_text("utf-8-sig").count("Äiti;") == 2
    assert "one of the inputs" in drill("", "--export", str(tmp_path / "units.txt"), status=2)
    drill("", "--forget", "äiti")
    assert "no learner" in drill("", "--forget", "äiti", status=2)


def test_without_a_loudspeaker_the_words_are_shown(drill, monkeypatch):
    monkeypatch.setattr(drill_terminal, "_has_device", lambda kind: False)
    shown = drill("efh30\nq\n", "hear")
    assert "No loudspeaker" in shown
    assert "    finnhems kolme nolla\n> efh30\n✓" in shown


def test_with_a_loudspeaker_enter_replays_and_the_words_stay_hidden(drill, monkeypatch, progress):
    played = []
    monkeypatch.setattr(drill_terminal, "_has_device", lambda kind: True)
    monkeypatch.setattr(audio, "play", lambda samples: played.append(len(samples)))
    assert "kolme" not in drill("\ns\nefh30\n", "hear", "--count", "1")
    assert played[0] == pytest.approx(played[1], rel=0.03)
    assert played[2] > played[0] * 1.05
    assert progress.answers()[0].replays == 2


def test_json_lines_until_the_input_ends(drill):
    lines = [json.loads(line) for line in drill("a\n", "form", "--json").splitlines()]
    assert [next(iter(line)) for line in lines] == ["question", "grade", "question", "summary"]
    assert lines[1]["grade"]["said"] == lines[0]["question"]["choices"][0]


def test_m_takes_the_answer_from_the_microphone(drill, monkeypatch, transcriber):
    monkeypatch.setattr(drill_terminal.Terminal, "_transcriber", transcriber)
    takes = iter([audio.silence(1), speak(["finnhems", "kolme yksi"], voice="espeak")])
    monkeypatch.setattr(drill_terminal, "_has_device", lambda kind: True)
    monkeypatch.setattr(audio, "record_utterance", lambda: next(takes))
    shown = drill("m\nm\n", "say", "--count", "1")
    assert "I did not catch that." in shown
    assert "I heard: finnhems kolme yksi\n✗ The number is 30, not 31." in shown


def test_the_register_brought_in_the_app_is_used(home, monkeypatch, capsys):
    home.mkdir()
    (home / "register").write_text("RLA707")
    monkeypatch.setattr("sys.stdin", io.StringIO("q\n"))
    assert main(["drill", "kind", "--json"]) == 0
    assert "RLA707" in capsys.readouterr().out
