"""A log in any format as transmissions, each with its time, talk group and speaker."""

import importlib
from typing import TYPE_CHECKING, Any

from phraseology.traffic.log.line import MAX_LOG_BYTES, MAX_TEXT_LENGTH, Line, Log, refuse_too_long

if TYPE_CHECKING:
    from phraseology.traffic.log.clock import on_one_clock
    from phraseology.traffic.log.loading import load_log, read_log

_LOADED_LATE = {"on_one_clock": "clock", "load_log": "loading", "read_log": "loading"}

__all__ = [
    "MAX_LOG_BYTES",
    "MAX_TEXT_LENGTH",
    "Line",
    "Log",
    "load_log",
    "on_one_clock",
    "read_log",
    "refuse_too_long",
]


def __getattr__(name: str) -> Any:
    """The readers are loaded when first used, so that a command with no log starts sooner."""
    if name not in _LOADED_LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LOADED_LATE[name]}"), name)
