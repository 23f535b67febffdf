"""listening/encoder.py and head.py in a form that has gradients.

The encoder's own weights stay as they are. What is trained is low-rank corrections to them (LoRA).
"""

from collections.abc import Sequence

import numpy as np
import torch
from safetensors import safe_open
from torch import Tensor
from torch.nn import functional

from phraseology.listening.recognisers.builtin.encoder import HEADS, LAYERS, WIDTH, pairs
from phraseology.listening.recognisers.builtin.head import BLOCKS, FRAMES_PER_ROW, TAPS, Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.model_store import WEIGHTS, model_folder

_RANK = 32
_CORRECTED = ("conv1", "conv2", "q_proj", "v_proj", "out_proj", "fc1", "fc2")
_DROPOUT = 0.1


class EncoderModel:
    def __init__(self, head: Head) -> None:
        self._fine_layers = head.fine_layers
        with safe_open(model_folder() / WEIGHTS, "pt") as file:
            names = [name for name in file.keys() if name.startswith("model.encoder.")]  # noqa: SIM118
            self.fixed = {n.removeprefix("model.encoder."): file.get_tensor(n) for n in names}
        self.head = {
            name: torch.tensor(weight, requires_grad=name not in ("mean", "scale"))
            for name, weight in head.weights.items()
        }
        self.corrections: dict[str, Tensor] = {}
        for name, weight in self.fixed.items():
            module = name.removesuffix(".weight")
            if module.endswith(_CORRECTED):
                outputs, inputs = weight.flatten(1).shape
                down, up = torch.randn(_RANK, inputs) * weight.std(), torch.zeros(outputs, _RANK)
                if (earlier := head.corrections.get(f"{module}.down")) is not None:
                    down[: len(earlier)] = torch.tensor(earlier)
                    up[:, : len(earlier)] = torch.tensor(head.corrections[f"{module}.up"])
                self.corrections[f"{module}.down"] = down.requires_grad_()
                self.corrections[f"{module}.up"] = up.requires_grad_()

    def result(self) -> Head:
        weights, corrections = (
            {name: np.array(tensor.detach().numpy()) for name, tensor in part.items()}
            for part in (self.head, self.corrections)
        )
        return Head(weights, corrections, self._fine_layers)

    def __call__(self, mels: Sequence[Matrix], training: bool) -> list[Tensor]:
        """The log probabilities of the symbols, for each clip."""
        lengths = [(len(mel) + 1) // 2 for mel in mels]
        rows = [(count + 1) // 2 for count in lengths]
        starts = np.cumsum([0, *lengths[:-1]])
        two_by_two = torch.tensor(
            np.concatenate([pairs(n) + start for n, start in zip(lengths, starts, strict=True)])
        )
        x = self._convolved([torch.tensor(mel) for mel in mels], "conv1", 1)
        x = self._convolved(x.split([len(mel) for mel in mels]), "conv2", 2)
        x = x + torch.cat([self.fixed["embed_positions.weight"][:count] for count in lengths])
        outputs = []
        for layer in range(LAYERS[-1]):
            fine = layer < self._fine_layers
            if layer == self._fine_layers:
                x = functional.embedding_bag(two_by_two, x)
            x = self._layer(x, lengths if fine else rows, f"layers.{layer}")
            if layer + 1 in LAYERS:
                y = functional.layer_norm(x, [WIDTH])
                outputs.append(functional.embedding_bag(two_by_two, y) if fine else y)
        return self._letters(torch.cat(outputs, 1).split(rows), _DROPOUT * training)

    def _convolved(self, clips: Sequence[Tensor], name: str, stride: int) -> Tensor:
        windows = [functional.pad(x, (0, 0, 1, 1)).unfold(0, 3, stride).flatten(1) for x in clips]
        return functional.gelu(self._linear(torch.cat(windows), name))

    def _layer(self, x: Tensor, lengths: list[int], name: str) -> Tensor:
        y = self._norm(x, f"{name}.self_attn_layer_norm")
        parts = (self._linear(y, f"{name}.self_attn.{part}_proj") for part in "qkv")
        split = (
            [
                clip.transpose(1, 2)
                for clip in part.unflatten(1, (HEADS, -1))[None].split(lengths, 1)
            ]
            for part in parts
        )
        attended = (functional.scaled_dot_product_attention(*c) for c in zip(*split, strict=True))
        y = torch.cat([clip.transpose(1, 2).flatten(0, 1) for clip in attended]).flatten(1)
        x = x + self._linear(y, f"{name}.self_attn.out_proj")
        y = functional.gelu(self._linear(self._norm(x, f"{name}.final_layer_norm"), f"{name}.fc1"))
        return x + self._linear(y, f"{name}.fc2")

    def _norm(self, x: Tensor, name: str) -> Tensor:
        weight, bias = self.fixed[f"{name}.weight"], self.fixed[f"{name}.bias"]
        return functional.layer_norm(x, [WIDTH], weight, bias)

    def _linear(self, x: Tensor, name: str) -> Tensor:
        weight = self.fixed[f"{name}.weight"].flatten(1)
        y = functional.linear(x, weight, self.fixed.get(f"{name}.bias"))
        if f"{name}.up" not in self.corrections:
            return y
        return y.addmm_(x @ self.corrections[f"{name}.down"].T, self.corrections[f"{name}.up"].T)

    def _letters(self, clips: Sequence[Tensor], dropout: float) -> list[Tensor]:
        """The clips go through in one row, with gaps as far as one convolution reaches."""
        head, reach = self.head, TAPS // 2
        rows = [len(clip) for clip in clips]
        inside = torch.cat([torch.arange(count + reach) < count for count in rows])[:, None]
        x = torch.cat([functional.pad(clip, (0, 0, 0, reach)) for clip in clips])
        x = (x - head["mean"]) * functional.dropout(head["scale"], dropout)
        x = (x @ head["in"] + head["in_bias"]).relu() * inside
        for index in range(BLOCKS):
            padded = functional.pad(x, (0, 0, reach, reach))
            windows = torch.cat([padded[tap : tap + len(x)] for tap in range(TAPS)], 1)
            change = windows @ head[f"conv{index}"].flatten(0, 1) + head[f"conv{index}_bias"]
            x = x + functional.dropout(change.relu(), dropout) * inside
        scores = (x @ head["out"] + head["out_bias"]).reshape(len(x) * FRAMES_PER_ROW, -1)
        parts = scores.log_softmax(1).split([(count + reach) * FRAMES_PER_ROW for count in rows])
        return [part[: count * FRAMES_PER_ROW] for part, count in zip(parts, rows, strict=True)]
