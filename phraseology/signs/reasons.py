"""Reasons in three languages, kept as data so that each cites its rule once."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

from phraseology.messages import in_languages, local
from phraseology.signs import lexicon, schema
from phraseology.signs.sources import cited


class _Wording(NamedTuple):
    fi: str
    en: str
    sv: str
    source: str = "our decision"


@functools.cache
def _wording(key: str) -> _Wording:
    return schema.load(_Wording, lexicon.table("reasons")[key], f"reasons.toml: {key!r}")


@dataclass(frozen=True)
class Reason:
    """Why something is so. `key` is stable for programs; `text` is for people."""

    key: str
    about: str = ""

    def __str__(self) -> str:
        return in_languages(fi=self.text("fi"), sv=self.text("sv"), en=self.text("en"))

    def text(self, lang: str = "en") -> str:
        return str(getattr(_wording(self.key), lang)).replace("{}", local(self.about, lang))

    @property
    def source(self) -> str:
        """The guide and section, or "our decision"."""
        return cited(_wording(self.key).source)
