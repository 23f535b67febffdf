"""Multiplication by a weight that is not trained, in 8-bit integers both forwards and backwards.

It takes half the time of PyTorch's floats, and most of training is spent here.
"""

from typing import Any

import onnxruntime
import torch
from onnx import helper, numpy_helper
from torch import Tensor

from phraseology.listening.recognisers.builtin.encoder import FUSED, port, quantised, serialised
from phraseology.listening.recognisers.builtin.spectrum import Matrix


class FixedProduct:
    """`x @ weight.T`, with a gradient for `x`."""

    def __init__(self, weight: Matrix) -> None:
        self.forwards, self.backwards = _session(weight), _session(weight.T)

    def __call__(self, x: Tensor) -> Tensor:
        return _Product.apply(x, self)


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, x: Tensor, product: FixedProduct) -> Tensor:
        context.product = product
        return _multiplied(x, product.forwards)

    @staticmethod
    def backward(context: Any, slope: Tensor) -> tuple[Tensor, None]:
        return _multiplied(slope, context.product.backwards), None


def _multiplied(x: Tensor, session: onnxruntime.InferenceSession) -> Tensor:
    """Rows differ greatly in size, so each gets a scale of its own."""
    peak = torch.maximum(x.amax(1, keepdim=True), -x.amin(1, keepdim=True)) + 1e-20
    (product,) = session.run(None, {"x": (x / peak).detach().contiguous().numpy()})
    return torch.from_numpy(product).mul_(peak)


def _session(weight: Matrix) -> onnxruntime.InferenceSession:
    whole, scale = quantised(weight)
    node = helper.make_node("DynamicQuantizeMatMul", ["x", "whole", "scale"], ["y"], domain=FUSED)
    constants = [numpy_helper.from_array(whole, "whole"), numpy_helper.from_array(scale, "scale")]
    graph = helper.make_graph([node], "product", [port("x")], [port("y")], constants)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = torch.get_num_threads()
    options.enable_cpu_mem_arena = False
    # There are over a hundred of these sessions, and the idle ones must not take the cores.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    return onnxruntime.InferenceSession(serialised(graph), options, ["CPUExecutionProvider"])
