"""A run of training by CTC, which can be stopped at any moment and goes on where it was."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from phraseology.files import replacing
from training.corpus import Clip, Corpus, varied
from training.encoder_model import EncoderModel
from training.optimiser import Optimiser

_WARMING_STEPS, _COOLING_SHARE = 30, 0.4
_SETTLING_FROM = 100  # steps; by then a new head has begun to hear letters
_SAVED_EVERY = 20


class Schedule(NamedTuple):
    """The rate warms up, and cools to nothing at the end. For a new head it also falls between."""

    steps: int
    rate: float
    is_new_head: bool

    @property
    def cooling_from(self) -> int:
        return round(self.steps * (1 - _COOLING_SHARE))

    def pace(self, step: int) -> float:
        """The share of the full rate."""
        pace = min(step / _WARMING_STEPS, 1)
        if self.is_new_head:
            pace = min(pace, (_SETTLING_FROM / step) ** 0.5)
        if step > self.cooling_from:
            pace *= (self.steps + 1 - step) / (self.steps + 1 - self.cooling_from)
        return pace


def train(
    model: EncoderModel, corpus: Corpus, schedule: Schedule, folder: Path
) -> Iterator[tuple[int, float]]:
    """Change `model` in place. Yields the number of each step, and its loss for a symbol.

    A longer run goes on from the last step of a shorter one before its cooling.
    """
    torch.set_flush_denormal(True)
    optimiser = Optimiser(model.trained(), schedule.rate)
    steps, cooling_from = schedule.steps, schedule.cooling_from
    steady, cooling = folder / "steady.pt", folder / f"cooling-{steps}.pt"
    done = _restore(cooling, steps, model, optimiser)
    done = done or _restore(steady, cooling_from, model, optimiser)
    for step in range(done + 1, steps + 1):
        torch.manual_seed(step)
        loss = _loss(model, corpus.clips(step), np.random.default_rng([step, 1]))
        loss.backward()
        optimiser.step(schedule.pace(step))
        if step % _SAVED_EVERY == 0 or step in (cooling_from, steps):
            _save(steady if step <= cooling_from else cooling, step, model, optimiser)
        yield step, loss.item()


def _loss(model: EncoderModel, clips: Sequence[Clip], rng: np.random.Generator) -> Tensor:
    heard = model([varied(clip.mel, rng) for clip in clips], training=True)
    symbols = [symbol for clip in clips for symbol in clip.symbols]
    total = functional.ctc_loss(
        torch.nn.utils.rnn.pad_sequence(heard),
        torch.tensor(symbols, dtype=torch.long),
        [len(frames) for frames in heard],
        [len(clip.symbols) for clip in clips],
        reduction="sum",
        zero_infinity=True,
    )
    return total / max(len(symbols), 1)


def _save(path: Path, step: int, model: EncoderModel, optimiser: Optimiser) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch, scratch.open("wb") as file:
        torch.save({"step": step, "weights": model.trained(), "optimiser": optimiser.state()}, file)


def _restore(path: Path, latest: int, model: EncoderModel, optimiser: Optimiser) -> int:
    """The steps that `path` had done; 0 if there is no such file, or it is past `latest`."""
    saved = torch.load(path) if path.exists() else None
    if saved is None or saved["step"] > latest:
        return 0
    for weight, stored in zip(model.trained(), saved["weights"], strict=True):
        weight.data.copy_(stored)
    optimiser.restore(saved["optimiser"])
    return int(saved["step"])
