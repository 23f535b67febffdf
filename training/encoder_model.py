"""The built-in recogniser's encoder and head, in a form that has gradients.

The encoder's own weights stay as they are. What is trained is low-rank corrections to them (LoRA).
"""

from collections.abc import Sequence

import numpy as np
import torch
from safetensors import safe_open
from torch import Tensor
from torch.nn import functional

from phraseology.listening.recognisers.builtin.encoder import ATTENTION_WIDTH, pairs
from phraseology.listening.recognisers.builtin.head import BLOCKS, FRAMES_PER_ROW, TAPS, Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.model_store import WEIGHTS, model_folder
from training.fixed_product import FixedProduct

_RANK = 16
_CORRECTED = ("conv1", "conv2", "q_proj", "v_proj", "out_proj", "fc1", "fc2")
_MULTIPLIED_IN_INTEGERS = ("_proj", "fc1", "fc2")
_DROPOUT = 0.1
_PREFIX = "model.encoder."


class EncoderModel:
    """The convolutions and the first `frozen_layers`, if there are any, get no new corrections."""

    def __init__(self, head: Head, frozen_layers: int = 0) -> None:
        self._layout, self._frozen_layers = head.layout, frozen_layers
        self.head = {
            name: torch.tensor(weight, requires_grad=name not in ("mean", "scale"))
            for name, weight in head.weights.items()
        }
        self.corrections: dict[str, Tensor] = {}
        self.fixed: dict[str, Tensor] = {}
        self._products: dict[str, FixedProduct] = {}
        with safe_open(model_folder(head.layout.model) / WEIGHTS, "pt") as file:
            for name in filter(self._is_run, file.keys()):
                self._take(name.removeprefix(_PREFIX), file.get_tensor(name).float(), head)

    def _is_run(self, name: str) -> bool:
        if name.startswith(f"{_PREFIX}layers."):
            return int(name.split(".")[3]) < self._layout.layers[-1]
        return name.startswith(_PREFIX)

    def _take(self, name: str, weight: Tensor, head: Head) -> None:
        module = name.removesuffix(".weight")
        if module.endswith(_MULTIPLIED_IN_INTEGERS):
            self._products[module] = FixedProduct(weight.numpy())
        else:
            self.fixed[name] = weight
        if not module.endswith(_CORRECTED):
            return
        if f"{module}.up" in head.corrections:
            down = torch.tensor(head.corrections[f"{module}.down"])
            up = torch.tensor(head.corrections[f"{module}.up"])
        elif _layer_of(module) < self._frozen_layers:
            return
        else:
            outputs, inputs = weight.flatten(1).shape
            down, up = torch.randn(_RANK, inputs) * weight.std(), torch.zeros(outputs, _RANK)
        self.corrections[f"{module}.down"] = down.requires_grad_()
        self.corrections[f"{module}.up"] = up.requires_grad_()

    def trained(self) -> list[Tensor]:
        return [w for w in (self.head | self.corrections).values() if w.requires_grad]

    def result(self) -> Head:
        return Head(_arrays(self.head), _arrays(self.corrections), self._layout)

    def __call__(self, mels: Sequence[Matrix], training: bool) -> list[Tensor]:
        """The log probabilities of the symbols, for each clip."""
        return self._letters(self.features(mels), _DROPOUT if training else 0)

    def features(self, mels: Sequence[Matrix]) -> Sequence[Tensor]:
        """The clips go through one after another in one matrix, so that none is padded."""
        _, layers, fine_layers = self._layout
        lengths = [(len(mel) + 1) // 2 for mel in mels]
        rows = [(count + 1) // 2 for count in lengths]
        starts = np.cumsum([0, *lengths[:-1]])
        paired = [pairs(count) + start for count, start in zip(lengths, starts, strict=True)]
        two_by_two = torch.tensor(np.concatenate(paired))
        x = self._convolved([torch.tensor(mel) for mel in mels], "conv1", 1)
        x = self._convolved(x.split([len(mel) for mel in mels]), "conv2", 2)
        x = x + torch.cat([self.fixed["embed_positions.weight"][:count] for count in lengths])
        outputs = []
        for layer in range(layers[-1]):
            fine = layer < fine_layers
            if layer == fine_layers:
                x = functional.embedding_bag(two_by_two, x)
            x = self._layer(x, lengths if fine else rows, f"layers.{layer}")
            if layer + 1 in layers:
                y = functional.layer_norm(x, x.shape[1:])
                outputs.append(functional.embedding_bag(two_by_two, y) if fine else y)
        return torch.cat(outputs, 1).split(rows)

    def _convolved(self, clips: Sequence[Tensor], name: str, stride: int) -> Tensor:
        windows = [functional.pad(x, (0, 0, 1, 1)).unfold(0, 3, stride).flatten(1) for x in clips]
        return functional.gelu(self._linear(torch.cat(windows), name))

    def _layer(self, x: Tensor, lengths: list[int], name: str) -> Tensor:
        y = self._norm(x, f"{name}.self_attn_layer_norm")
        parts = [self._linear(y, f"{name}.self_attn.{part}_proj").split(lengths) for part in "qkv"]
        y = torch.cat([_attended(*clip) for clip in zip(*parts, strict=True)])
        x = x + self._linear(y, f"{name}.self_attn.out_proj")
        y = functional.gelu(self._linear(self._norm(x, f"{name}.final_layer_norm"), f"{name}.fc1"))
        return x + self._linear(y, f"{name}.fc2")

    def _norm(self, x: Tensor, name: str) -> Tensor:
        weight, bias = self.fixed[f"{name}.weight"], self.fixed[f"{name}.bias"]
        return functional.layer_norm(x, x.shape[1:], weight, bias)

    def _linear(self, x: Tensor, name: str) -> Tensor:
        if name in self._products:
            y = self._products[name](x)
        else:
            y = x @ self.fixed[f"{name}.weight"].flatten(1).T
        if f"{name}.bias" in self.fixed:
            y.add_(self.fixed[f"{name}.bias"])
        if f"{name}.up" in self.corrections:
            y.addmm_(x @ self.corrections[f"{name}.down"].T, self.corrections[f"{name}.up"].T)
        return y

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
        scores = (x @ head["out"] + head["out_bias"])[inside[:, 0]]
        frames = scores.reshape(len(scores) * FRAMES_PER_ROW, -1).log_softmax(1)
        return list(frames.split([count * FRAMES_PER_ROW for count in rows]))


def _layer_of(module: str) -> int:
    return int(module.split(".")[1]) if module.startswith("layers.") else 0


def _attended(*query_key_value: Tensor) -> Tensor:
    by_head = [x.unflatten(1, (-1, ATTENTION_WIDTH)).transpose(0, 1)[None] for x in query_key_value]
    return functional.scaled_dot_product_attention(*by_head)[0].transpose(0, 1).flatten(1)


def _arrays(tensors: dict[str, Tensor]) -> dict[str, Matrix]:
    return {name: tensor.detach().numpy().copy() for name, tensor in tensors.items()}
