"""Whisper's encoder, run in 8-bit integers on the real length of a clip."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from onnx import GraphProto, TensorProto, ValueInfoProto, helper, numpy_helper
from safetensors import SafetensorError, safe_open

from phraseology.errors import ModelError
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.model_store import WEIGHTS
from phraseology.messages import cause_of, msg

WIDTHS = {"whisper-base": 512, "whisper-small": 768}
ATTENTION_WIDTH = 64  # of one attention head, in every size of Whisper
FUSED = "com.microsoft"


class Layout(NamedTuple):
    """Which Whisper is run, and how. The layers after the last of `layers` are not run.

    The first `fine_layers` work on Whisper's own rows of 20 ms, and the rest on the means of pairs.
    """

    model: str = "whisper-base"
    layers: tuple[int, ...] = (4, 5, 6)
    fine_layers: int = 6

    @property
    def width(self) -> int:
        return WIDTHS[self.model]


class Encoder:
    """Turns a log-mel spectrum into the normalised outputs of some layers, a row for 40 ms."""

    def __init__(
        self, folder: Path, layout: Layout, corrections: Mapping[str, Matrix], threads: int = 0
    ) -> None:
        try:
            config = json.loads((folder / "config.json").read_bytes())
            if config["d_model"] != layout.width:
                raise ModelError(
                    msg(
                        "{folder} holds another size of Whisper than {model}.",
                        folder=folder,
                        model=layout.model,
                    )
                )
            graph = _Graph(folder / WEIGHTS, layout, corrections)
            self._positions = graph.weight("embed_positions.weight")
            model = graph.model()
        except (OSError, ValueError, LookupError, TypeError, SafetensorError) as error:
            raise ModelError(
                msg(
                    "{folder} does not hold {model}: {cause}.",
                    folder=folder,
                    model=layout.model,
                    cause=cause_of(error, str(error)),
                )
            ) from error
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        # A pattern is kept for every clip length, so memory would grow with the recording.
        options.enable_mem_pattern = False
        options.add_session_config_entry("session.force_spinning_stop", "1")
        # The session may go on reading these, so they live as long as it does.
        self._matrices = [onnxruntime.OrtValue.ortvalue_from_numpy(m) for m in graph.large.values()]
        options.add_external_initializers(list(graph.large), self._matrices)
        self._session = onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])

    def __call__(self, mel: Matrix) -> Matrix:
        rows = (len(mel) + 1) // 2
        feed = {
            "mel": mel.T[None].copy(),
            "positions": self._positions[:rows],
            "pairs": pairs(rows),
        }
        features: Matrix = self._session.run(None, feed)[0][0]
        return features


def pairs(rows: int) -> NDArray[np.int64]:
    """The numbers of the rows, two by two. An odd one at the end pairs with itself."""
    return np.minimum(np.arange(rows + rows % 2, dtype=np.int64), rows - 1).reshape(-1, 2)


def quantised(weight: Matrix) -> tuple[NDArray[np.int8], Matrix]:
    """The transposed weight in whole numbers, and the scale of each of its columns."""
    # Seven bits: with eight, sums overflow on processors that have AVX2 but not VNNI.
    scale = np.abs(weight).max(axis=1) / 63
    return np.round(weight.T / scale).astype(np.int8), scale


def port(name: str, kind: int = TensorProto.FLOAT) -> ValueInfoProto:
    """An input or output of a graph, of any shape."""
    return helper.make_tensor_value_info(name, kind, None)


def serialised(graph: GraphProto) -> bytes:
    sets = [helper.make_opsetid("", 17), helper.make_opsetid(FUSED, 1)]
    return bytes(helper.make_model(graph, ir_version=9, opset_imports=sets).SerializeToString())


class _Graph:
    """Writes the encoder as an ONNX graph, straight from the published weights.

    The `large` constants are left out of it, since writing them would copy each several times.
    """

    def __init__(self, weights: Path, layout: Layout, corrections: Mapping[str, Matrix]) -> None:
        self._layout = layout
        self._corrections = corrections
        self._weights = weights
        self._nodes: list[Any] = []
        self._constants: list[TensorProto] = []
        self.large: dict[str, NDArray[Any]] = {}

    def weight(self, name: str) -> Matrix:
        # What has been read of the file stays in memory for as long as it is open.
        with safe_open(self._weights, "np") as file:
            weight = np.asarray(file.get_tensor(f"model.encoder.{name}"), np.float32)
        module = name.removesuffix(".weight")
        if f"{module}.up" not in self._corrections:
            return weight
        up, down = self._corrections[f"{module}.up"], self._corrections[f"{module}.down"]
        return weight + (up @ down).reshape(weight.shape)

    def model(self) -> bytes:
        _, layers, fine_layers = self._layout
        x = self._gelu(self._add("Conv", "mel", *self._pair("conv1"), pads=[1, 1]))
        x = self._gelu(self._add("Conv", x, *self._pair("conv2"), pads=[1, 1], strides=[2]))
        x = self._add("Add", self._add("Transpose", x, perm=[0, 2, 1]), "positions")
        outputs = []
        for layer in range(layers[-1]):
            if layer == fine_layers:
                x = self._paired(x)
            x = self._layer(x, f"layers.{layer}")
            if layer + 1 in layers:
                y = self._add("LayerNormalization", x, np.ones(self._layout.width, np.float32))
                outputs.append(self._paired(y) if layer < fine_layers else y)
        features = port(self._add("Concat", *outputs, axis=-1))
        inputs = [port("mel"), port("positions"), port("pairs", TensorProto.INT64)]
        graph = helper.make_graph(self._nodes, "encoder", inputs, [features], self._constants)
        return serialised(graph)

    def _layer(self, x: str, name: str) -> str:
        y = self._add("LayerNormalization", x, *self._pair(f"{name}.self_attn_layer_norm"))
        parts = (self._linear(y, f"{name}.self_attn.{part}_proj") for part in "qkv")
        heads = self._layout.width // ATTENTION_WIDTH
        y = self._add("MultiHeadAttention", *parts, num_heads=heads, domain=FUSED)
        x = self._add("Add", x, self._linear(y, f"{name}.self_attn.out_proj"))
        y = self._add("LayerNormalization", x, *self._pair(f"{name}.final_layer_norm"))
        y = self._gelu(self._linear(y, f"{name}.fc1"))
        # A few frames are a hundred times the rest here, so each gets a scale of its own.
        peak = self._add("Max", self._add("ReduceMax", y, axes=[-1]), np.ones(1, np.float32))
        weight, bias = self._pair(f"{name}.fc2")
        y = self._add("Mul", self._product(self._add("Div", y, peak), weight), peak)
        return self._add("Add", x, self._add("Add", y, bias))

    def _linear(self, x: str, name: str) -> str:
        if name.endswith("k_proj"):
            return self._product(x, self.weight(f"{name}.weight"))
        return self._product(x, *self._pair(name))

    def _product(self, x: str, weight: Matrix, *bias: Matrix) -> str:
        whole, scale = quantised(weight)
        return self._add("DynamicQuantizeMatMul", x, whole, scale, "", *bias, domain=FUSED)

    def _paired(self, x: str) -> str:
        two_by_two = self._add("Gather", x, "pairs", axis=1)
        return self._add("ReduceMean", two_by_two, axes=[2], keepdims=0)

    def _gelu(self, x: str) -> str:
        return self._add("Gelu", x, domain=FUSED)

    def _pair(self, name: str) -> tuple[Matrix, Matrix]:
        return self.weight(f"{name}.weight"), self.weight(f"{name}.bias")

    def _constant(self, value: NDArray[Any], name: str) -> TensorProto:
        if value.ndim < 2:
            return numpy_helper.from_array(value, name)
        self.large[name] = np.ascontiguousarray(value)
        kind = helper.np_dtype_to_tensor_dtype(value.dtype)
        tensor = TensorProto(
            name=name, dims=value.shape, data_type=kind, data_location=TensorProto.EXTERNAL
        )
        tensor.external_data.add(key="location", value=name)
        return tensor

    def _add(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        names = []
        for value in inputs:
            if not isinstance(value, str):
                self._constants.append(self._constant(value, f"c{len(self._constants)}"))
            names.append(value if isinstance(value, str) else self._constants[-1].name)
        output = f"n{len(self._nodes)}"
        self._nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output
