"""The translations. Each file in catalogues/ maps English messages to `fi` and `sv`."""

import functools
from pathlib import Path

import rtoml

FOLDER = Path(__file__).parent / "catalogues"


def read(path: Path) -> dict[str, dict[str, str]]:
    return rtoml.loads(path.read_text(encoding="utf-8"))


@functools.cache
def _entries() -> dict[str, dict[str, str]]:
    """Read when the first message is shown in Finnish or Swedish, and never for English."""
    entries: dict[str, dict[str, str]] = {}
    for path in sorted(FOLDER.glob("*.toml")):
        entries.update(read(path))
    return entries


def translate(english: str, lang: str) -> str:
    """The wording in the language, with its placeholders unfilled. English if there is none."""
    if lang == "en":
        return english
    return _entries().get(english, {}).get(lang, english)
