import itertools
from pathlib import Path

import numpy as np
import pytest

from phraseology.errors import ModelError
from phraseology.listening.recognisers.builtin.head import FORMAT, SHIPPED, Head
from phraseology.listening.recognisers.builtin.symbols import BLANK, SYMBOLS, spell
from phraseology.listening.tuning.learning import ANY_SPEECH, Example, align, gradients

SAMPLE = Path(__file__).parents[3] / "formats" / "head-1.npz"


def test_the_loss_sums_every_path_that_spells_the_symbols():
    heard = np.random.default_rng(0).dirichlet(np.ones(len(SYMBOLS)), 5)
    total = sum(
        heard[range(5), path].prod()
        for path in itertools.product([BLANK, 2, 3], repeat=5)
        if [symbol for symbol, _ in itertools.groupby(path) if symbol != BLANK] == [2, 3, 2]
    )
    losses, _ = align([heard, heard[:2]], [[2, 3, 2]] * 2)
    assert losses == [pytest.approx(-np.log(total)), np.inf]


def test_unknown_speech_is_drawn_back_to_what_the_old_head_heard():
    head = Head.load(SAMPLE)
    features = np.random.default_rng(0).normal(size=(9, len(head.weights["mean"]))).astype("f2")
    batch = [Example(features, [ANY_SPEECH], head(features.astype("f4")))]
    settled = gradients(head, batch, None)[1]["out_bias"].reshape(-1, len(SYMBOLS))
    head.weights["out_bias"].reshape(-1, len(SYMBOLS))[:, 5] += 4
    drifted = gradients(head, batch, None)[1]["out_bias"].reshape(-1, len(SYMBOLS))
    assert (drifted[:, 5] > 10 * np.abs(settled[:, 5])).all()


@pytest.mark.parametrize("name", ["in", "in_bias", "conv0", "conv2_bias", "out"])
def test_slopes_agree_with_a_small_step(name):
    head, rng = Head.load(SAMPLE), np.random.default_rng(1)
    width = len(head.weights["mean"])
    batch = [Example(rng.normal(size=(9, width)).astype("f2"), spell(t)) for t in ("yksi", "pee")]
    loss, slopes = gradients(head, batch, None)
    head.weights[name] -= 0.002 * slopes[name] / np.linalg.norm(slopes[name])
    fall = loss - gradients(head, batch, None)[0]
    assert fall == pytest.approx(0.002 * np.linalg.norm(slopes[name]), rel=0.05)


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("head-1.npz", ("whisper-base", (4, 5, 6), 6)),
        ("head-2.npz", ("whisper-base", (4, 5, 6), 1)),
        ("head-3.npz", ("whisper-small", (6, 8, 10), 1)),
    ],
)
def test_a_head_of_each_format_opens_and_is_stored_unchanged(tmp_path, name, layout):
    head = Head.load(SAMPLE.with_name(name))
    head.save(tmp_path / "copy")
    copy = Head.load(tmp_path / "copy")
    features = np.ones((3, len(head.weights["mean"])), np.float32)
    assert head(features).shape == (6, len(SYMBOLS))
    assert np.array_equal(copy(features), head(features))
    assert head.layout == copy.layout == layout


def test_a_head_for_an_unknown_encoder_is_refused(tmp_path):
    with np.load(SAMPLE.with_name("head-3.npz")) as stored:
        np.savez(tmp_path / "head.npz", **{**stored, "model": "no-such-model"})
    with pytest.raises(ModelError, match="damaged"):
        Head.load(tmp_path / "head.npz")


def test_a_later_format_is_refused(tmp_path):
    np.savez(tmp_path / "later.npz", format=FORMAT + 1)
    with pytest.raises(ModelError, match="later version"):
        Head.load(tmp_path / "later.npz")


@pytest.mark.parametrize("content", [b"", b"id\nRPI101\n", SHIPPED.read_bytes()[:5000]], ids=len)
def test_a_damaged_head_is_named(tmp_path, content):
    (tmp_path / "head.npz").write_bytes(content)
    with pytest.raises(ModelError, match=r"head\.npz is missing, damaged"):
        Head.load(tmp_path / "head.npz")
