import json
import random
from collections import Counter

import pytest

from phraseology import audio
from phraseology.cli import main
from phraseology.listening.recognisers.builtin.choosing import head_file
from phraseology.listening.recognisers.builtin.head import SHIPPED, Head, adapted_path
from phraseology.listening.recognisers.model_store import model_folder
from phraseology.listening.tuning import adapt, unlabelled
from phraseology.listening.tuning.adapt import Adaptation
from phraseology.listening.tuning.labelled import add_clip
from phraseology.voice import speak

# A dialect that the shipped head cannot know.
DIALECT = {"2": "kaksi", "3": "kolme", "7": "sepeteus", "4": "neljä"}


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PHRASEOLOGY_MODEL", str(model_folder()))
    monkeypatch.setenv("PHRASEOLOGY_HOME", str(tmp_path))
    return tmp_path


def record(folder, count, words):
    rng = random.Random(0)
    for seed in range(count):
        number = "".join(rng.sample("234", 2)) + "7"
        said = speak([" ".join(words[digit] for digit in number)], speed=rng.uniform(0.9, 1.2))
        add_clip(folder, audio.radio(said, 25, seed), [f"RPI{number}"])


def test_corrections_improve_the_head_until_it_is_reset(home, capsys):
    record(home / "corrections", 40, DIALECT)
    assert main(["adapt", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["after"]["right"] > report["before"]["right"]
    assert report["trained_on"] + report["held_out"] == 40
    assert (Head.load(head_file()).weights["out"] != Head.load(SHIPPED).weights["out"]).any()

    assert main(["adapt", "--reset"]) == 0
    assert (Head.load(head_file()).weights["out"] == Head.load(SHIPPED).weights["out"]).all()
    assert (home / "head-before-reset.npz").exists()


def test_a_head_that_is_no_better_is_not_stored(home, capsys):
    record(home / "clips", 20, DIALECT | {"7": "seitsemän"})
    assert main(["adapt", str(home / "clips")]) == 0
    assert "the old one stays" in capsys.readouterr().out
    assert not adapted_path().exists()


@pytest.mark.parametrize(
    ("right", "wrong", "better"), [(6, 1, True), (5, 0, True), (9, 2, False), (4, 0, False)]
)
def test_more_right_answers_never_pay_for_a_wrong_one(right, wrong, better):
    before, after = Counter(right=5, wrong=1), Counter(right=right, wrong=wrong)
    assert Adaptation(None, 0, 0, before, after).is_better is better


def test_too_little_to_learn_from_is_explained(home, capsys):
    assert main(["adapt"]) == 2
    assert "No corrections" in capsys.readouterr().err
    record(home / "corrections", 2, DIALECT)
    assert main(["adapt"]) == 2
    assert "needs 20 labelled clips, and found 2" in capsys.readouterr().err


def raw_recording(folder, count):
    """Calls that the shipped head is sure of, in one recording with no labels."""
    folder.mkdir()
    texts = ["pirkanmaa kaksi kolme seitsemän", "pirkanmaa neljä kaksi seitsemän"]
    calls = [audio.radio(speak([texts[seed % 2]]), 25, seed) for seed in range(count)]
    audio.write(folder / "shift.wav", audio.join(calls, 2))
    units = folder.with_name("units.txt")
    units.write_text("\n".join(f"RPI{a}{b}7" for a in "234" for b in "234"))
    return ["adapt", "--unlabelled", str(folder), "--units", str(units), "--json"]


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(unlabelled, "MIN_LABELS", 4)
    monkeypatch.setattr(adapt, "MIN_LABELS", 4)


def test_a_head_from_raw_recordings_is_used_only_when_the_user_says_so(home, quick, capsys):
    command = raw_recording(home / "raw", 4)
    assert main(command) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["trained_on"], report["after"], report["in_use"]) == (4, None, False)
    assert not adapted_path().exists()
    assert (Head.load(report["head"]).weights["out"] != Head.load(head_file()).weights["out"]).any()

    assert main([*command, "--use-untested"]) == 0
    assert adapted_path().exists()


def test_labelled_clips_test_a_head_from_raw_recordings_and_are_not_learnt(home, quick, capsys):
    command = raw_recording(home / "raw", 4)
    record(home / "raw" / "labelled", 5, DIALECT | {"7": "seitsemän"})
    assert main([*command, str(home / "raw" / "labelled")]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["trained_on"], report["held_out"], report["before"]["right"]) == (4, 5, 5)
    assert (report["head"], adapted_path().exists()) == (None, False)


def test_raw_recordings_need_a_register_and_enough_sure_calls(home, capsys):
    command = raw_recording(home / "raw", 2)
    assert main(command[:3]) == 2
    assert "--units" in capsys.readouterr().err
    assert main(command) == 2
    assert "found 2" in capsys.readouterr().err
