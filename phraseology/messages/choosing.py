"""Which language messages are shown in."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

LANGUAGES = ("fi", "sv", "en")

_of_request: ContextVar[str | None] = ContextVar("language", default=None)
# A command's language holds in all its threads. It is looked up only if a message is shown.
_of_process: list[Callable[[], str]] = [lambda: "en"]


def language() -> str:
    """The language of the web request or the command at hand. In a library it is English."""
    return _of_request.get() or _of_process[-1]()


@contextlib.contextmanager
def using_language(lang: str) -> Iterator[None]:
    """Show messages in this language, in this thread or task only."""
    token = _of_request.set(lang)
    try:
        yield
    finally:
        _of_request.reset(token)


@contextlib.contextmanager
def process_language(find: Callable[[], str]) -> Iterator[None]:
    """Show messages in the language that `find` gives, wherever no request has one of its own."""
    _of_process.append(find)
    try:
        yield
    finally:
        _of_process.remove(find)
