import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from phraseology.errors import ModelError
from phraseology.listening import LetterRecogniser
from phraseology.listening.recognisers.builtin.choosing import head_file
from phraseology.listening.recognisers.builtin.head import SHIPPED, SHIPPED_FAST, adapted_path
from phraseology.listening.recognisers.model_store import DEFAULT_MODEL, FAST_MODEL, model_folder

ROOT = Path(__file__).parents[4]
RELEASED_HEAD = ROOT / "tests/formats/head-2.npz"


@pytest.fixture
def folder_of(tmp_path, monkeypatch):
    """Makes a folder of real models, as `model --export` does, on a machine with no others."""
    real = {name: model_folder(name) for name in (DEFAULT_MODEL, FAST_MODEL)}
    monkeypatch.setenv("PHRASEOLOGY_HOME", str(tmp_path))
    monkeypatch.delenv("PHRASEOLOGY_MODEL", raising=False)

    def make(folder, *names):
        (tmp_path / folder).mkdir()
        for name in names:
            (tmp_path / folder / name).symlink_to(real[name])
        return tmp_path / folder

    return make


def test_each_setting_has_its_own_encoder(folder_of, capsys):
    both = folder_of("stick", DEFAULT_MODEL, FAST_MODEL)
    assert LetterRecogniser(both).head.layout.model == "whisper-small"
    assert LetterRecogniser(both, fast=True).head.layout.model == "whisper-base"
    assert not capsys.readouterr().err


@pytest.mark.parametrize("inside", ["", FAST_MODEL])
def test_a_folder_that_an_earlier_version_filled_still_serves(
    inside, folder_of, monkeypatch, capsys
):
    old = folder_of("stick", FAST_MODEL) / inside
    assert LetterRecogniser(old).head.layout.model == "whisper-base"
    assert "the fast setting is used" in capsys.readouterr().err
    monkeypatch.setenv("PHRASEOLOGY_MODEL", str(old))
    assert head_file() == SHIPPED_FAST


def test_a_named_folder_with_no_model_is_refused_though_one_is_stored(folder_of):
    folder_of("models", FAST_MODEL)
    with pytest.raises(ModelError, match="does not hold the model whisper-small"):
        LetterRecogniser(folder_of("empty"))


def test_an_adapted_head_keeps_its_encoder_and_fast_is_always_fast(folder_of):
    both = folder_of("stick", DEFAULT_MODEL, FAST_MODEL)
    shutil.copy(RELEASED_HEAD, adapted_path())
    assert head_file(both) == head_file(both, fast=True) == adapted_path()
    assert LetterRecogniser(both).head.layout.model == "whisper-base"
    shutil.copy(SHIPPED, adapted_path())
    assert (head_file(both), head_file(both, fast=True)) == (adapted_path(), SHIPPED_FAST)


@pytest.mark.parametrize("flags", [[], ["--fast"]])
def test_a_machine_with_no_network_and_only_the_fast_model_transcribes(flags, folder_of, tmp_path):
    folder_of("models", FAST_MODEL)
    offline = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "hub cache")}
    command = ["transcribe", "rescue.flac", "--units", "units.csv", "--json", *flags]
    done = subprocess.run(
        [sys.executable, "-m", "phraseology", *command],
        cwd=ROOT / "audio_fixtures",
        env=os.environ | offline,
        capture_output=True,
        text=True,
        check=True,
    )
    assert json.loads(done.stdout)["mentions"][0]["id"] == "REP101"
    assert ("the fast setting is used" in done.stderr) == (not flags)
