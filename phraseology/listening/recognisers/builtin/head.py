"""The small network that turns the encoder's features into letters, and the file it is kept in."""

import contextlib
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from phraseology.errors import ModelError
from phraseology.files import StrPath, data_folder, replacing
from phraseology.listening.recognisers.builtin.encoder import WIDTHS, Layout
from phraseology.listening.recognisers.builtin.spectrum import Matrix, one_thread
from phraseology.messages import msg

FORMAT = 3
SHIPPED = Path(__file__).with_name("head.npz")
SHIPPED_FAST = SHIPPED.with_name("head-fast.npz")
# Each row of features gives two frames, since fast speech has over 20 symbols a second.
FRAMES_PER_ROW, FRAME_SECONDS = 2, 0.02
TAPS = 5
BLOCKS = 3
_NAMES = sorted(
    {"mean", "scale", "in", "in_bias", "out", "out_bias"}
    | {f"conv{index}{kind}" for index in range(BLOCKS) for kind in ("", "_bias")}
)
_UNREADABLE = (OSError, ValueError, TypeError, LookupError, EOFError, BadZipFile, zlib.error)


def adapted_path() -> Path:
    """Where `phraseology adapt` keeps a department's own head. It is used when it is there."""
    return data_folder() / "head.npz"


class Head:
    """A projection, residual convolutions over time, and a softmax over the symbols.

    It fits only the encoder that it was trained with: `layout` says which that is, and
    `corrections` are low-rank changes to its weights.
    """

    def __init__(
        self, weights: dict[str, Matrix], corrections: dict[str, Matrix], layout: Layout
    ) -> None:
        self.weights = weights
        self.corrections = corrections
        self.layout = layout

    @classmethod
    def load(cls, path: StrPath) -> "Head":
        try:
            with Path(path).open("rb") as file, np.load(file) as stored:
                if int(stored["format"]) > FORMAT:
                    raise ModelError(
                        msg("{path} was stored by a later version. Update phraseology.", path=path)
                    )
                corrected = [name for name in stored if name.endswith((".up", ".down"))]
                weights = {name: stored[name].astype(np.float32) for name in _NAMES}
                corrections = {name: stored[name].astype(np.float32) for name in corrected}
                head = cls(weights, corrections, _layout(stored))
            if not np.isfinite(head(head.weights["mean"][None])).all():
                raise ValueError("its weights are not numbers")  # not a message
        except _UNREADABLE as error:
            raise ModelError(
                msg(
                    "{path} is missing, damaged or not a recogniser head. `phraseology adapt "
                    "--reset` returns to the shipped one.",
                    path=path,
                )
            ) from error
        return head

    def save(self, path: StrPath, inputs: Iterable[StrPath] = ()) -> None:
        with contextlib.suppress(OSError):  # Writing the file then names the cause.
            Path(path).parent.mkdir(parents=True, exist_ok=True)
        halves = {
            name: weight.astype(np.float16)
            for name, weight in (self.weights | self.corrections).items()
        }
        with replacing(path, inputs) as scratch, scratch.open("wb") as file:
            np.savez(file, allow_pickle=False, format=FORMAT, **self.layout._asdict(), **halves)

    def __call__(self, features: Matrix) -> Matrix:
        """The probability of each symbol in each frame."""
        with one_thread():
            hidden = self.project(self.standardise(features))
            for index in range(BLOCKS):
                hidden = hidden + self.convolve(hidden, index)
            return self.classify(hidden)

    def standardise(self, features: Matrix) -> Matrix:
        return (features - self.weights["mean"]) * self.weights["scale"]

    def project(self, standard: Matrix) -> Matrix:
        return np.maximum(standard @ self.weights["in"] + self.weights["in_bias"], 0)

    def convolve(self, hidden: Matrix, index: int) -> Matrix:
        total = np.tile(self.weights[f"conv{index}_bias"], (len(hidden), 1))
        for kernel, (source, target) in zip(
            self.weights[f"conv{index}"], tap_slices(len(hidden)), strict=True
        ):
            total[target] += hidden[source] @ kernel
        return np.maximum(total, 0)

    def classify(self, hidden: Matrix) -> Matrix:
        scores = hidden @ self.weights["out"] + self.weights["out_bias"]
        scores = scores.reshape(len(hidden) * FRAMES_PER_ROW, -1)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True), np.float32)


def _layout(stored: Mapping[str, Any]) -> Layout:
    """Formats 1 and 2 were all made for whisper-base, and format 1 with no early pairing."""
    if stored["format"] == 1:
        return Layout()
    if stored["format"] == 2:
        return Layout(fine_layers=int(stored["fine_layers"]))
    layers = tuple(int(layer) for layer in stored["layers"])
    layout = Layout(str(stored["model"]), layers, int(stored["fine_layers"]))
    if layout.model not in WIDTHS:
        raise ValueError("its encoder is not known")  # not a message
    return layout


def tap_slices(frames: int) -> list[tuple[slice, slice]]:
    """For each tap of a convolution, the frames that it reads and those that it adds to."""

    def moved(shift: int) -> slice:
        return slice(max(shift, 0), max(frames + shift, 0))

    reach = TAPS // 2
    return [(moved(shift), moved(-shift)) for shift in range(-reach, reach + 1)]
