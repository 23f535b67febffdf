"""Published models' vocabularies, and the search on their letters. Only the last needs PyTorch."""

import json
import string
import sys

import numpy as np
import pytest

from phraseology import audio
from phraseology.cli import main
from phraseology.errors import ModelError
from phraseology.listening import CtcRecogniser, Sound, Transcriber, Transmission, decode_again
from phraseology.listening.recognisers.ctc.vocabulary import read_vocabulary
from phraseology.listening.recognisers.letters import Letters
from phraseology.traffic import Conversation

ENGLISH = ["<pad>", "<s>", "</s>", "<unk>", "|", "'", *string.ascii_uppercase]
FINNISH = [*string.ascii_lowercase, *"åäö", "/", "[UNK]", "[PAD]"]
FINNISH_SETTINGS = {"pad_token": {"content": "[PAD]"}, "word_delimiter_token": "/"}


def numbered(tokens):
    return {token: at for at, token in enumerate(tokens)}


def vocabulary_of(folder, tokens, lang, settings=None):
    (folder / "vocab.json").write_text(json.dumps(tokens), "utf-8")
    if settings:
        (folder / "tokenizer_config.json").write_text(json.dumps(settings), "utf-8")
    return read_vocabulary(folder, lang, "trial")


def heard(vocabulary, tokens, text, blank):
    """The mentions, when the model emits a token of `text` and then two blanks, 40 ms apart."""
    outputs = [tokens.index(token) for letter in text for token in (letter, blank, blank)]
    scores = 15 * np.eye(len(tokens), dtype=np.float32)[outputs]
    letters = Letters.of(vocabulary.probabilities(scores), vocabulary.alphabet, 0.04)
    row = Transmission(0, len(outputs) * 0.04, "", sound=Sound(letters))
    return decode_again([row], ["RPI362", "RPI363", "RPI101"])[0].mentions


@pytest.mark.parametrize("blank", ["<pad>", "<s>"])
def test_english_is_heard_whichever_special_token_is_the_blank(tmp_path, blank):
    vocabulary = vocabulary_of(tmp_path, numbered(ENGLISH), "en")
    (mention,) = heard(vocabulary, ENGLISH, "THREE|SIX|TWO|", blank)
    assert (mention.id, mention.status) == ("RPI362", "match")
    assert mention.end == pytest.approx(1.5, abs=0.1)


def test_the_blank_and_the_separator_are_read_from_the_files(tmp_path):
    vocabulary = vocabulary_of(tmp_path, numbered(FINNISH), "fi", FINNISH_SETTINGS)
    assert vocabulary.alphabet.symbols[vocabulary.symbols[FINNISH.index("/")]] == " "
    (mention,) = heard(vocabulary, FINNISH, "pelastus/pirkanmaa/yksi/nolla/yksi/", "[PAD]")
    assert (mention.id, mention.status) == ("RPI101", "match")


def test_a_model_of_many_languages_gives_the_one_asked_for(tmp_path):
    tokens = {"eng": numbered(ENGLISH), "fin": numbered(FINNISH)}
    assert "ä" in vocabulary_of(tmp_path, tokens, "fi").alphabet.symbols
    assert "ä" not in vocabulary_of(tmp_path, tokens, "en").alphabet.symbols


@pytest.mark.parametrize(
    ("tokens", "cause"),
    [
        (numbered(ENGLISH), "lacks the letters ä"),
        (numbered([*FINNISH, *(f"▁{a}{b}" for a in "kst" for b in FINNISH[:26])]), "pieces"),
        ([1, 2], "vocab.json of the model trial is missing or damaged"),
    ],
)
def test_a_model_that_cannot_serve_is_refused(tmp_path, tokens, cause):
    with pytest.raises(ModelError, match=cause):
        vocabulary_of(tmp_path, tokens, "fi")


def test_what_is_missing_is_named(tmp_path, monkeypatch, capsys):
    audio.write(tmp_path / "call.wav", audio.silence(1))
    command = ["transcribe", str(tmp_path / "call.wav"), "--recogniser", "ctc"]
    assert main(command) == 2
    assert "--model" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "torch", None)
    assert main([*command, "--model", str(tmp_path)]) == 2
    assert ".[ctc]" in capsys.readouterr().err


def test_a_published_model_hears_a_person(shared):
    pytest.importorskip("torch", reason="the ctc extra is not installed")
    pytest.importorskip("transformers", reason="the ctc extra is not installed")
    folder = shared / "speech" / "english-digits" / "jackson"
    samples = audio.join([audio.read(folder / f"{digit}_0.wav") for digit in "127"], 0.2)
    transcriber = Transcriber(CtcRecogniser("facebook/wav2vec2-base-960h", "en"))
    found = transcriber.transcribe(audio.normalise(samples), Conversation(["RPI127", "RPI129"]))
    assert [(mention.id, mention.status) for mention in found.mentions] == [("RPI127", "match")]
