"""Muon for matrices and AdamW for the rest.

PyTorch's own Muon works in bfloat16, which most processors only emulate.
"""

from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor

_MOMENTUM, _DECAY = 0.92, 0.05
_NEWTON_SCHULZ, _ITERATIONS = (3.4445, -4.775, 2.0315), 4


class Optimiser:
    def __init__(self, weights: Sequence[Tensor], rate: float) -> None:
        self._momenta = {weight: torch.zeros_like(weight) for weight in weights if weight.ndim > 1}
        self._others = [weight for weight in weights if weight.ndim == 1]
        self._adam = torch.optim.AdamW(self._others, betas=(0.9, 0.98))
        self._rate = rate

    def state(self) -> dict[str, Any]:
        return {"momenta": list(self._momenta.values()), "adam": self._adam.state_dict()}

    def restore(self, state: dict[str, Any]) -> None:
        self._momenta = dict(zip(self._momenta, state["momenta"], strict=True))
        self._adam.load_state_dict(state["adam"])

    @torch.no_grad()
    def step(self, pace: float) -> None:
        """Move along the slopes at `pace` times the full rate, and clear them."""
        rate = self._adam.param_groups[0]["lr"] = self._rate * pace
        torch.nn.utils.clip_grad_norm_([*self._momenta, *self._others], 1.0)
        self._adam.step()
        self._adam.zero_grad()
        for matrix, momentum in self._momenta.items():
            momentum.lerp_(matrix.grad, 1 - _MOMENTUM)
            change = _orthogonal(matrix.grad.lerp(momentum, _MOMENTUM).flatten(0, -2))
            # Scaled to the size of an AdamW step, so that one rate serves both.
            size = 0.2 * max(change.shape) ** 0.5
            matrix.mul_(1 - rate * _DECAY).sub_(change.reshape(matrix.shape), alpha=rate * size)
            matrix.grad = None


def _orthogonal(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    a, b, c = _NEWTON_SCHULZ
    x = matrix / (matrix.norm() + 1e-9)
    for _ in range(_ITERATIONS):
        square = x @ x.T
        x = torch.addmm(x, torch.addmm(square, square, square, beta=b, alpha=c), x, beta=a)
    return x
