"""The whole training command, at a tiny scale."""

import numpy as np
import pytest

pytest.importorskip("torch")
pytest.importorskip("scipy")
pytest.importorskip("wordfreq")

from phraseology import audio
from phraseology.listening import LetterRecogniser
from phraseology.listening.recognisers.builtin.head import Head
from phraseology.voice import speak
from training import common_voice, corpus, make_head, run


@pytest.fixture
def people(tmp_path):
    sentences = {"fi": ["Hyvää päivää.", "Kello on 12."], "de": ["Schönen Tag."]}
    for language, texts in sentences.items():
        folder = tmp_path / "people" / language
        (folder / "clips").mkdir(parents=True)
        rows = ["client_id\tpath\tsentence", "a\tabsent.wav\tEi ole."]
        for number, text in enumerate(texts):
            audio.write(folder / "clips" / f"{number}.wav", speak(["hyvää päivää"]))
            rows.append(f"a\t{number}.wav\t{text}")
        (folder / "validated.tsv").write_text("\n".join(rows), "utf-8")
    return tmp_path / "people"


def test_sentences_are_read_as_a_finn_would_write_them(people):
    said = [common_voice.utterance(sentence).text for sentence in common_voice.sentences(people)]
    assert said == ["sönen tak", "Hyvää päivää."]
    assert [sentence.language for sentence in common_voice.sentences(people / "fi")] == ["fi"]


def test_another_kind_of_folder_is_refused(tmp_path):
    with pytest.raises(SystemExit, match="not a Common Voice folder"):
        common_voice.sentences(tmp_path)


def test_a_stopped_run_goes_on_to_the_same_head_and_the_product_runs_it(
    tmp_path, people, monkeypatch
):
    monkeypatch.setattr(make_head, "_LAST_STEPS_SHARE", 0.4)
    monkeypatch.setattr(corpus, "_SECONDS_IN_STEP", 2)
    monkeypatch.setattr(run, "_SAVED_EVERY", 1)
    loss, losses_computed = run._loss, []

    def stopping_once(*arguments):
        losses_computed.append(None)
        if len(losses_computed) == 4:
            raise KeyboardInterrupt
        return loss(*arguments)

    def make(name):
        options = ["--steps", "5", "--scale", "0.01", "--voices", "espeak", "--people", str(people)]
        options += ["--encoder", "whisper-base"]
        make_head.main([str(tmp_path / "work"), "-o", str(tmp_path / name), *options])
        return Head.load(tmp_path / name)

    monkeypatch.setattr(run, "_loss", stopping_once)
    with pytest.raises(KeyboardInterrupt):
        make("resumed.npz")
    resumed = make("resumed.npz")
    assert len(losses_computed) == 5 + 1 + 2
    for progress in list(tmp_path.rglob("*.pt")):
        progress.unlink()
    whole = make("whole.npz")
    for name, weight in (whole.weights | whole.corrections).items():
        assert np.array_equal(weight, (resumed.weights | resumed.corrections)[name])
        assert weight.any()
    recogniser = LetterRecogniser(head=tmp_path / "whole.npz", threads=1)
    assert np.allclose(recogniser.head(recogniser.features(speak(["yksi"]))).sum(axis=1), 1)
