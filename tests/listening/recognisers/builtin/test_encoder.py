"""The real encoder, with its rows paired early or late."""

import numpy as np
import pytest

from phraseology.errors import ModelError
from phraseology.listening.recognisers.builtin.encoder import Encoder, Layout, pairs
from phraseology.listening.recognisers.builtin.spectrum import log_mel
from phraseology.listening.recognisers.model_store import model_folder
from phraseology.voice import speak


@pytest.fixture(scope="module")
def encoders():
    return [
        Encoder(model_folder("whisper-base"), Layout(fine_layers=count), {}) for count in (6, 1)
    ]


def test_an_odd_row_pairs_with_itself():
    assert pairs(4).tolist() == [[0, 1], [2, 3]]
    assert pairs(3).tolist() == [[0, 1], [2, 2]]


@pytest.mark.parametrize(("frames", "rows"), [(1, 1), (4, 1), (5, 2), (7, 2), (9, 3)])
def test_a_row_stands_for_40_ms_however_early_the_pairing(encoders, frames, rows):
    for encoder in encoders:
        assert encoder(np.zeros((frames, 80), np.float32)).shape == (rows, 512 * 3)


def test_early_pairing_keeps_each_sound_in_its_place(encoders):
    late, early = (encoder(log_mel(speak(["pirkanmaa yksi kaksi"]))) for encoder in encoders)
    assert not np.allclose(early, late, atol=0.01)
    nearest = np.linalg.norm(early[:, None] - late, axis=2).argmin(axis=1)
    assert np.abs(nearest - np.arange(len(late))).max() <= 1


def test_another_size_of_whisper_than_the_heads_is_refused():
    with pytest.raises(ModelError, match="another size of Whisper than whisper-small"):
        Encoder(model_folder("whisper-base"), Layout("whisper-small"), {})
