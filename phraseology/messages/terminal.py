"""The language of the terminal: the user's setting, or else the system's.

scripts/run.py runs this file before anything is installed, so it imports only Python's own modules.
"""

from __future__ import annotations

import os
import re
import sys

VARIABLE = "PHRASEOLOGY_LANGUAGE"

_NAMES = {
    **dict.fromkeys(("fi", "fin", "finnish", "suomi"), "fi"),
    **dict.fromkeys(("sv", "swe", "swedish", "svenska"), "sv"),
    **dict.fromkeys(("en", "eng", "english", "c", "posix"), "en"),
}
# The low ten bits of a Windows language ID tell the language, whatever the country.
_WINDOWS_LANGUAGES = {0x0B: "fi", 0x1D: "sv"}
_WINDOWS_LANGUAGE_BITS = 0x3FF


def named_language(name: str) -> str | None:
    """
    >>> [named_language(name) for name in ("sv_FI.UTF-8", "Suomi", "C.UTF-8", "fil_PH")]
    ['sv', 'fi', 'en', None]
    """
    return _NAMES.get(_stem(name))


def terminal_language() -> str:
    return named_language(os.environ.get(VARIABLE, "")) or _system_language()


def _system_language() -> str:
    """As gettext finds it. Windows sets none of those variables, and has a display language."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG")
    if locale and _stem(locale) in ("c", "posix"):
        return "en"
    for name in (*os.environ.get("LANGUAGE", "").split(":"), locale or ""):
        if lang := named_language(name):
            return lang
    if locale:
        return "en"
    return _WINDOWS_LANGUAGES.get(_windows_language_id() & _WINDOWS_LANGUAGE_BITS, "en")


def _stem(name: str) -> str:
    return re.split("[-_.@]", name.strip().lower())[0]


def _windows_language_id() -> int:
    if sys.platform == "win32":
        import ctypes

        return int(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    return 0
