"""What raises and lowers a confidence, on letter probabilities that are written out by hand."""

import numpy as np
import pytest

from phraseology.listening import Sound, Transmission, decode_again
from phraseology.listening.recognisers.builtin.recogniser import letters_from
from phraseology.listening.recognisers.builtin.symbols import SYMBOLS
from phraseology.traffic import Register
from tests.listening.spelt import either, letters

UNITS = Register(["RPI101", "RPI151", "RPI31", "RPI741", "RSA741", "RPI745", "RSA745"])


def mentions(heard):
    row = Transmission(0, len(heard) / 50, "", sound=Sound(letters_from(heard)))
    return decode_again([row], UNITS)[0].mentions


def test_blur_is_the_share_of_the_letters_that_the_likeliest_lack():
    heard = letters_from(either("yksi kasi", "yksi kuti"))
    last = len(heard.logs) - 1
    assert heard.blur(0, 16) == pytest.approx(0, abs=0.001)
    assert heard.blur(0, last) == pytest.approx(1 / 8, abs=0.001)


def test_a_voice_that_makes_the_model_waver_lowers_the_confidence():
    clear = letters("yksi nolla yksi")
    # No rival word gains by this letter.
    wavering = clear.copy()
    spoken = clear[:, 2:].any(axis=1)
    wavering[spoken] = 0.55 * clear[spoken] + 0.45 * np.eye(len(SYMBOLS))[SYMBOLS.index("r")]
    (sure,), (less_sure,) = mentions(clear), mentions(wavering)
    assert sure.id == "RPI101"
    assert less_sure.confidence < sure.confidence


def test_the_confidence_of_words_that_fit_two_units_is_that_of_the_first_candidate():
    (mention,) = mentions(either("seitsemän neljä yksi", "seitsemän neljä visi"))
    assert len(mention.candidates) == 4
    assert mention.confidence == pytest.approx(1 / 4, abs=0.08)


def test_a_stray_number_beside_a_call_sign_lowers_it_and_another_call_sign_does_not():
    alone, answered, strayed = (
        mentions(letters(f"pelastus pirkanmaa kolme yksi{rest}"))[0]
        for rest in ("", " | | | yksi nolla yksi", " | | | | kahdeksan | | metriä")
    )
    assert alone.id == answered.id == "RPI31"
    assert strayed.confidence < answered.confidence == pytest.approx(alone.confidence, abs=0.002)
