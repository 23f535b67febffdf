"""A log in any format as transmissions, each with its time, talk group and speaker."""

from phraseology.traffic.log.clock import on_one_clock
from phraseology.traffic.log.line import MAX_LOG_BYTES, MAX_TEXT_LENGTH, Line, Log, refuse_too_long
from phraseology.traffic.log.loading import load_log, read_log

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
