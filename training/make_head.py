"""Train the head, and the corrections to the encoder, on synthetic speech alone.

python -m training.make_head WORK_FOLDER -o phraseology/listening/recognisers/builtin/head.npz
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch.nn import functional
from tqdm import tqdm

from phraseology.listening.recognisers.builtin.encoder import Encoder
from phraseology.listening.recognisers.builtin.head import BLOCKS, FRAMES_PER_ROW, TAPS, Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.builtin.symbols import SYMBOLS
from phraseology.listening.recognisers.model_store import model_folder
from training import corpus
from training.corpus import Clip
from training.encoder_model import EncoderModel
from training.optimiser import Optimiser

FINE_LAYERS, WIDTH = 1, 192
STEPS, CLIPS_IN_STEP, RATE = 4000, 12, 1.2e-3
_WARMING_STEPS, _COOLING_SHARE = 40, 0.7
_FIRST_KEPT_SHARE, _KEPT_EVERY, _CORRECTION_SHARE = 0.2, 50, 0.8


def untrained(clips: Sequence[Clip], rng: Generator) -> Head:
    def drawn(gain: float, *shape: int) -> Matrix:
        return np.asarray(rng.normal(0, gain / np.sqrt(np.prod(shape[:-1])), shape), np.float32)

    encoder = Encoder(model_folder(), {}, fine_layers=FINE_LAYERS)
    chosen = rng.integers(len(clips), size=150)
    sample = np.concatenate([encoder(clips[index].mel.astype(np.float32)) for index in chosen])
    matrices = {
        "in": drawn(1, sample.shape[1], WIDTH),
        "out": drawn(0.3, WIDTH, FRAMES_PER_ROW * len(SYMBOLS)),
    } | {f"conv{index}": drawn(0.5, TAPS, WIDTH, WIDTH) for index in range(BLOCKS)}
    biases = {f"{name}_bias": np.zeros(m.shape[-1], np.float32) for name, m in matrices.items()}
    standard = {"mean": sample.mean(axis=0), "scale": 1 / sample.std(axis=0)}
    return Head(standard | matrices | biases, {}, FINE_LAYERS)


def train(
    model: EncoderModel, clips: Sequence[Clip], steps: int, rng: Generator
) -> Iterator[float]:
    """Change `model` in place, by CTC. Yields each step's loss for a symbol."""
    torch.set_flush_denormal(True)
    weights = [w for w in (model.head | model.corrections).values() if w.requires_grad]
    optimiser = Optimiser(weights, RATE)
    rounds = steps * CLIPS_IN_STEP // len(clips) + 1
    order = np.concatenate([rng.permutation(len(clips)) for _ in range(rounds)])
    for step in range(steps):
        batch = [clips[index] for index in order[step * CLIPS_IN_STEP :][:CLIPS_IN_STEP]]
        heard = model([corpus.varied(clip.mel, rng) for clip in batch], training=True)
        symbols = [symbol for clip in batch for symbol in clip.symbols]
        loss = functional.ctc_loss(
            torch.nn.utils.rnn.pad_sequence(heard),
            torch.tensor(symbols, dtype=torch.long),
            [len(frames) for frames in heard],
            [len(clip.symbols) for clip in batch],
            reduction="sum",
            zero_infinity=True,
        ) / max(len(symbols), 1)
        loss.backward()
        optimiser.step(min((step + 1) / _WARMING_STEPS, 1, (1.01 - step / steps) / _COOLING_SHARE))
        yield loss.item()


def blend(heads: Sequence[Head]) -> Head:
    """The mean of a run's heads, with its corrections weakened.

    The last head of a run fits the synthesisers best, but has forgotten some of how people sound.
    """
    weights = {n: np.mean([head.weights[n] for head in heads], 0) for n in heads[0].weights}
    corrections = {
        name: np.mean([head.corrections[name] for head in heads], 0)
        * np.float32(_CORRECTION_SHARE if name.endswith(".up") else 1)
        for name in heads[0].corrections
    }
    return Head(weights, corrections, heads[0].fine_layers)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the training speech is kept")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--start", type=Path, help="a head to go on from")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the amount of speech")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    clips, rng = corpus.clips(args.folder, args.scale), np.random.default_rng(0)
    torch.manual_seed(0)
    head = Head.load(args.start) if args.start else untrained(clips, rng)
    head.fine_layers = FINE_LAYERS
    model = EncoderModel(head)
    losses, kept = [], []
    for loss in tqdm(train(model, clips, args.steps, rng), total=args.steps, disable=None):
        losses.append(loss)
        left = args.steps - len(losses)
        if len(losses) >= _FIRST_KEPT_SHARE * args.steps and left % _KEPT_EVERY == 0:
            kept.append(model.result())
    print(f"Loss for a symbol: {np.mean(losses[-100:]):.3f}")
    blend(kept).save(args.output)


if __name__ == "__main__":
    main()
