"""What is trained must be what the product runs."""

import numpy as np
import pytest

torch = pytest.importorskip("torch")

from phraseology.audio import radio  # noqa: E402
from phraseology.listening.recognisers.builtin.encoder import Encoder  # noqa: E402
from phraseology.listening.recognisers.builtin.head import (  # noqa: E402
    SHIPPED,
    SHIPPED_FAST,
    Head,
)
from phraseology.listening.recognisers.builtin.spectrum import log_mel  # noqa: E402
from phraseology.listening.recognisers.model_store import model_folder  # noqa: E402
from phraseology.voice import speak  # noqa: E402
from training.encoder_model import EncoderModel  # noqa: E402
from training.fixed_product import FixedProduct  # noqa: E402

ROUNDING = 0.2  # Each side rounds to 8 bits in its own way.


def error(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize("path", [SHIPPED, SHIPPED_FAST], ids=lambda path: path.stem)
def test_the_trained_and_the_onnx_encoder_agree_on_every_clip_of_a_batch(path):
    head = Head.load(path)
    folder = model_folder(head.layout.model)
    onnx = Encoder(folder, head.layout, head.corrections, 1)
    uncorrected = Encoder(folder, head.layout, {}, 1)
    # An odd and an even number of rows, so that the pairing is tried at both kinds of end.
    said = {"pirkanmaa yksi kaksi": 121, "kolme neljä": 80}
    mels = [log_mel(radio(speak([text]), 15))[:frames] for text, frames in said.items()]
    model = EncoderModel(head)
    with torch.no_grad():
        features, letters = model.features(mels), model(mels, training=False)
    for mel, trained, heard in zip(mels, features, letters, strict=True):
        assert error(trained.numpy(), onnx(mel)) < ROUNDING
        assert error(trained.numpy(), uncorrected(mel)) > 2 * ROUNDING
        assert np.allclose(heard.exp().numpy(), head(trained.numpy()), atol=1e-4)


def test_a_product_in_integers_has_the_value_and_the_slope_of_one_in_floats():
    rng = np.random.default_rng(0)
    weight, slope = rng.normal(size=(96, 64)).astype("f4"), rng.normal(size=(5, 96)).astype("f4")
    sizes = np.logspace(-4, 4, 5, dtype="f4")[:, None]
    rows = rng.normal(size=(5, 64)).astype("f4")
    x = torch.tensor(rows * sizes, requires_grad=True)
    product = FixedProduct(weight)(x)
    product.backward(torch.tensor(slope * sizes))
    assert error(product.detach().numpy() / sizes, rows @ weight.T) < 0.03
    assert error(x.grad.numpy() / sizes, slope @ weight) < 0.03
