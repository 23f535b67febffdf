"""Read the word lists in lexicons/."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import rtoml  # tomllib would take a quarter of the time that a text command may use

from phraseology.errors import LexiconError
from phraseology.messages import msg
from phraseology.signs import schema

LANGUAGES = ("fi", "sv", "en")
EDITIONS = (2021, 2011)
USER_LISTS = ("local-area", "local-name")

_WORD_LIST_FILES = ("sectors", "areas", "places", "roles", "alphabet", "municipalities")


class Text(NamedTuple):
    """One message in each language."""

    fi: str
    en: str
    sv: str

    @classmethod
    def of(cls, value: str | Sequence[str]) -> "Text":
        return cls(value, value, value) if isinstance(value, str) else cls(*value)

    def get(self, lang: str) -> str:
        return str(getattr(self, lang))


@dataclass(frozen=True, eq=False)
class Entry:
    """A written code and the words for it. docs/lexicons.md describes the fields."""

    code: str
    fi: str
    source: str = "local"
    sv: str = ""
    en: str = ""
    means: str | tuple[str, str, str] = ""
    ours: bool = False
    name: str = ""
    sector: str = ""
    region: str = ""
    service: Literal["", "rescue", "care"] = ""
    numbering: Literal["", "plain", "industrial"] = ""
    as_2011: str = ""
    as_stm: str = ""
    as_clear: str = ""
    loosely: str = ""
    heard: list[str] = field(default_factory=list)
    also: list[str] = field(default_factory=list)
    written: list[str] = field(default_factory=list)
    before: dict[str, str] = field(default_factory=dict)

    def said(self, lang: str) -> str:
        return str(getattr(self, lang) or self.fi)

    def sayings(self, lang: str) -> list[str]:
        """Every way in which the entry is said aloud in a language."""
        if lang != "fi":
            return [self.said(lang)]
        variants = (self.as_2011, self.as_stm, self.as_clear, self.name, *self.before.values())
        return [self.fi, *self.heard, *filter(None, variants)]

    @property
    def meaning(self) -> Text:
        return Text.of(self.means) if self.means else Text(*map(self.said, Text._fields))


WordLists = Mapping[str, Mapping[str, Entry]]


def lexicon_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "lexicons" if (package / "lexicons").is_dir() else package.parent / "lexicons"


@functools.cache
def table(name: str) -> dict[str, Any]:
    """The built-in lexicon file of that name."""
    return rtoml.loads((lexicon_folder() / f"{name}.toml").read_text("utf-8"))


@functools.cache
def built_in_lists() -> WordLists:
    lists: dict[str, dict[str, Entry]] = {name: {} for name in USER_LISTS}
    for name in _WORD_LIST_FILES:
        lists |= read_lists(table(name), f"{name}.toml")
    return lists


def read_lists(content: dict[str, Any], file: str) -> dict[str, dict[str, Entry]]:
    """The lists of a built-in file. Its table `sources` names each list's guide."""
    sources = content["sources"]
    if stray := (content.keys() - {"version", "sources"}) ^ sources.keys():
        raise LexiconError(
            msg(
                "{file}: {name!r} must be both a list and a key of `sources`.",
                file=file,
                name=min(stray),
            )
        )
    return {
        title: {
            code: read_entry(code, spec, source, f"{file}: {title} entry {code!r}")
            for code, spec in content[title].items()
        }
        for title, source in sources.items()
    }


def merged(lists: WordLists, additions: WordLists) -> WordLists:
    return {title: {**entries, **additions.get(title, {})} for title, entries in lists.items()}


def read_entry(code: str, spec: Any, source: str, where: str) -> Entry:
    """An entry from its table, or from its Finnish wording alone."""
    if isinstance(spec, str):
        return Entry(code, spec, source)
    if not isinstance(spec, dict):
        raise LexiconError(
            msg("{where} must be a name in quotation marks, or a table.", where=where)
        )
    if "code" in spec:
        raise LexiconError(msg("{where} has the unknown key {key!r}.", where=where, key="code"))
    return schema.load(Entry, {"code": code, "fi": code, "source": source, **spec}, where)


@functools.cache
def words(kind: str) -> frozenset[str]:
    """One list of the words that stand around call signs, such as "procedure"."""
    return frozenset(table("radio-words")["words"][kind])
