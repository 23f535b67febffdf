"""Trains a head by connectionist temporal classification (CTC), in NumPy alone."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from phraseology.listening.recognisers.builtin.head import BLOCKS, FRAMES_PER_ROW, Head, tap_slices
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.builtin.symbols import BLANK, SYMBOLS

ANY_SPEECH = len(SYMBOLS)
"""Stands among an example's symbols for speech whose words are not known."""

_BATCH = 16
_GAP = 2  # rows between the clips of a batch: as far as one convolution reaches
_FEATURE_DROPOUT, _HIDDEN_DROPOUT = 0.12, 0.1
_WEIGHT_DECAY = 0.05
_ANY_LETTER = 0.2


class Example(NamedTuple):
    features: NDArray[np.float16]
    symbols: list[int]
    heard_before: Matrix | None = None
    """The old head's output. Speech whose words are not known is taught to stay like it."""


def train(
    head: Head, examples: Sequence[Example], epochs: int, rate: float, rng: Generator
) -> Iterator[float]:
    """Change `head` in place with AdamW. Yields each epoch's loss for a symbol."""
    means = {name: np.zeros_like(weight) for name, weight in head.weights.items()}
    squares = {name: np.zeros_like(weight) for name, weight in head.weights.items()}
    step, steps = 0, epochs * math.ceil(len(examples) / _BATCH)
    for _ in range(epochs):
        order, total = rng.permutation(len(examples)), 0.0
        for first in range(0, len(order), _BATCH):
            loss, slopes = gradients(head, [examples[i] for i in order[first:][:_BATCH]], rng)
            total += loss
            step += 1
            pace = rate * min(step / (0.05 * steps), 1.02 - step / steps)
            size = math.sqrt(sum(float(np.vdot(slope, slope)) for slope in slopes.values()))
            for name, slope in slopes.items():
                slope /= size + 1e-9
                means[name] += 0.1 * (slope - means[name])
                squares[name] += 0.02 * (slope * slope - squares[name])
                unbias = math.sqrt(1 - 0.98**step) / (1 - 0.9**step)
                head.weights[name] *= 1 - pace * _WEIGHT_DECAY
                head.weights[name] -= pace * unbias * means[name] / (np.sqrt(squares[name]) + 1e-8)
        yield total / max(sum(len(example.symbols) for example in examples), 1)


def gradients(
    head: Head, batch: Sequence[Example], rng: Generator | None
) -> tuple[float, dict[str, Matrix]]:
    """The batch's loss, and its slope along each weight. Without `rng` nothing is dropped out."""
    starts = np.cumsum([0] + [len(example.features) + _GAP for example in batch])
    spans = [slice(start, end - _GAP) for start, end in itertools.pairwise(starts)]
    inputs = np.zeros((starts[-1], len(head.weights["mean"])), np.float32)
    inside = np.zeros((starts[-1], 1), np.float32)
    for span, example in zip(spans, batch, strict=True):
        inputs[span] = head.standardise(example.features.astype(np.float32))
        inside[span] = 1
        if rng:
            inputs[span] *= _kept(inputs.shape[1:], _FEATURE_DROPOUT, rng)
            for start in rng.integers(span.start, span.stop, len(example.features) // 30):
                inputs[start : start + rng.integers(1, 3)] = 0

    hidden = [head.project(inputs) * inside]
    gates = []
    for index in range(BLOCKS):
        change = head.convolve(hidden[-1], index)
        gate = (change > 0) * inside
        gates.append(gate * _kept(change.shape, _HIDDEN_DROPOUT, rng) if rng else gate)
        hidden.append(hidden[-1] + change * gates[-1])
    heard = head.classify(hidden[-1])

    error = np.zeros_like(heard)
    spans = [slice(span.start * FRAMES_PER_ROW, span.stop * FRAMES_PER_ROW) for span in spans]
    losses, shares = align([heard[span] for span in spans], [e.symbols for e in batch])
    for example, span, loss, share in zip(batch, spans, losses, shares, strict=True):
        if math.isfinite(loss):
            before = heard[span] if example.heard_before is None else example.heard_before
            error[span] = heard[span] - share[:, :ANY_SPEECH] - share[:, ANY_SPEECH:] * before
    # Processors are slow at numbers this close to zero.
    error[np.abs(error) < 1e-8] = 0
    error = error.reshape(len(inputs), -1)

    slopes = {"out": hidden[-1].T @ error, "out_bias": error.sum(axis=0)}
    back = error @ head.weights["out"].T
    for index in reversed(range(BLOCKS)):
        change, taps = back * gates[index], tap_slices(len(back))
        slopes[f"conv{index}_bias"] = change.sum(axis=0)
        slopes[f"conv{index}"] = np.stack([hidden[index][a].T @ change[b] for a, b in taps])
        for kernel, (source, target_frames) in zip(head.weights[f"conv{index}"], taps, strict=True):
            back[source] += change[target_frames] @ kernel.T
    back *= hidden[0] > 0
    slopes |= {"in": inputs.T @ back, "in_bias": back.sum(axis=0)}
    return sum(filter(math.isfinite, losses)), slopes


def align(
    heard: Sequence[Matrix], spelt: Sequence[list[int]]
) -> tuple[list[float], list[NDArray[np.float64]]]:
    """For each clip: minus the log probability of its symbols, and their shares of each frame.

    The loss is infinite when the clip is too short for them.
    """
    states = [np.insert(np.array(s, int), range(len(s) + 1), BLANK) for s in spelt]
    widened = (np.c_[p, p[:, BLANK] + _ANY_LETTER * (1 - p[:, BLANK])] for p in heard)
    emitted = [p[:, s].astype(np.float64) + 1e-12 for p, s in zip(widened, states, strict=True)]
    # The backward pass is the forward pass of the reversed clip.
    arrived, scales = _forward(emitted + [emission[::-1, ::-1] for emission in emitted])
    losses, shares = [], []
    for index, emission in enumerate(emitted):
        frames, count = emission.shape
        forward = arrived[:frames, index, :count] * emission
        both = forward * arrived[:frames, index + len(emitted), :count][::-1, ::-1]
        ending, sums = forward[-1, -2:].sum(), both.sum(axis=1, keepdims=True)
        possible = ending > 0 and sums.all()
        scale = np.log(scales[: frames - 1, index]).sum()
        losses.append(-float(math.log(ending) + scale) if possible else math.inf)
        shares.append(both / (sums + 1e-300) @ np.eye(ANY_SPEECH + 1)[states[index]])
    return losses, shares


def _forward(
    emitted: Sequence[NDArray[np.float64]],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The scaled probability of arriving in each state at each frame, and the scales."""
    frames, count = np.max([emission.shape for emission in emitted], axis=0)
    padded = np.zeros((frames, len(emitted), count))
    for index, emission in enumerate(emitted):
        padded[: len(emission), index, : emission.shape[1]] = emission
    arrived, scales = np.zeros_like(padded), np.ones(padded.shape[:2])
    arrived[0, :, :2] = 1
    for frame in range(frames - 1):
        here = arrived[frame] * padded[frame]
        scales[frame] = here.sum(axis=1) + 1e-300
        here /= scales[frame, :, None]
        arrived[frame + 1] = here
        arrived[frame + 1, :, 1:] += here[:, :-1]
        # No symbol follows itself, so every blank may be skipped.
        arrived[frame + 1, :, 3::2] += here[:, 1:-2:2]
    return arrived, scales


def _kept(shape: tuple[int, ...], dropout: float, rng: Generator) -> Matrix:
    return (rng.random(shape, np.float32) > dropout) * np.float32(1 / (1 - dropout))
