"""Which language messages are shown in."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

LANGUAGES = ("fi", "sv", "en")

_of_request: ContextVar[str | None] = ContextVar("language", default=None)
# A command's language holds in all its threads. The last one is in force.
_of_process = ["en"]


def language() -> str:
    """The language of the web request or the command at hand. In a library it is English."""
    return _of_request.get() or _of_process[-1]


@contextlib.contextmanager
def using_language(lang: str) -> Iterator[None]:
    """Show messages in this language, in this thread or task only."""
    token = _of_request.set(lang)
    try:
        yield
    finally:
        _of_request.reset(token)


@contextlib.contextmanager
def process_language(lang: str) -> Iterator[None]:
    """Show messages in this language wherever no request has one of its own."""
    _of_process.append(lang)
    try:
        yield
    finally:
        _of_process.pop()
