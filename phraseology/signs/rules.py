"""lexicons/grammar.toml as typed values. docs/lexicons.md describes each property.

Code asks for these properties, and never for the name of a family or a vocabulary.
"""

import functools
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

from phraseology.errors import LexiconError
from phraseology.signs import lexicon, schema

_PIECE = re.compile("<(.+?)>")
_VOCABULARY = re.compile(r"\{(.+?)\}")

Slot = Literal["sector", "area", "name", "number", "suffix", "leader", "role", "function"]

Trait = Literal[
    "sector-word",  # the one vocabulary that holds every sector
    "region-word",  # the one vocabulary that holds every region
    "limits",  # its word says whose unit follows, so it is never passed over
    "leads-number",  # a call sign cannot end with its word
    "proper-name",  # its words may also name a place that no list holds
    "exact",  # one slip gives another real word, so no misspelling is accepted
    "silent-code",  # its written code, standing alone, is more often something else
    "numeric-code",  # its codes are digits, so a number after one needs a separator
    "outranks",  # where its word is said, the families that yield give way
    "inflects",  # its written form depends on the next word
    "is-area",  # its code is the call sign's area
    "in-region",  # its entry's region is the call sign's area
    "opens-with-sector",  # the first letter of its code is the call sign's sector
    "detail",  # it narrows the part before it, and does not say what the call sign is
]

Numbering = Literal[
    "plain", "rescue", "rescue-2008", "care", "hems", "post", "level", "station", "ordinal"
]
"""How the digits of a number are cut into groups that have a meaning."""


class VocabularyRules(NamedTuple):
    slot: Slot
    lists: Sequence[str] = ()
    codes: Sequence[str] = ()
    service: Literal["", "rescue", "care"] = ""
    by_name: bool = False
    open: Literal["upper", "title"] | None = None
    digits: str = ""
    numbering: Numbering = "plain"
    after_comma: bool = False
    plain: bool = False
    traits: Sequence[Trait] = ()


class FamilyRules(NamedTuple):
    means: tuple[str, str, str]
    source: str
    written: str
    sector: str = ""
    spoken: str = ""
    spoken_2011: str = ""
    also_heard: Sequence[str] = ()
    short: Sequence[str] = ()
    short_needs: str = ""
    coded: bool = False
    marked: bool = False
    distinctive: bool = False
    everyday: bool = False
    lookalike: bool = False
    secondary: bool = False
    yields: bool = False
    main_unit: bool = False
    lone_role: bool = False
    by_role: bool = False
    off_air: bool = False
    facility: bool = False
    short_after_handshake: bool = False
    short_for_all: bool = False
    long_levels: Sequence[str] = ()


class Rules(NamedTuple):
    """The shared pieces are already written out in each family's template."""

    vocabularies: Mapping[str, VocabularyRules]
    families: Mapping[str, FamilyRules]


class _File(NamedTuple):
    version: Literal[1]
    vocabularies: Mapping[str, object]
    families: Mapping[str, object]
    pieces: Mapping[str, str]


@functools.cache
def built_in_rules() -> Rules:
    return read_rules(lexicon.table("grammar"))


def read_rules(content: dict[str, Any]) -> Rules:
    """The rules, refused by name if a key is misspelt or refers to nothing."""
    file = schema.load(_File, content, "grammar.toml")
    vocabularies = {name: _vocabulary(name, table) for name, table in file.vocabularies.items()}
    families = {name: _family(name, table, file) for name, table in file.families.items()}
    return Rules(vocabularies, families)


def _vocabulary(name: str, table: object) -> VocabularyRules:
    where = f"grammar.toml: the vocabulary {name!r}"  # not a message
    rules, lists = schema.load(VocabularyRules, table, where), lexicon.built_in_lists()
    if bool(rules.lists) == bool(rules.digits):
        raise LexiconError(f"{where} needs either `lists` or `digits`.")  # not a message
    _require(rules.lists, lists, "list", where)
    if rules.codes:
        _require(rules.codes, {c for title in rules.lists for c in lists[title]}, "code", where)
    return rules


def _family(name: str, table: object, file: _File) -> FamilyRules:
    where = f"grammar.toml: the family {name!r}"  # not a message
    rules = schema.load(FamilyRules, table, where)
    _require(_PIECE.findall(rules.written), file.pieces, "piece", where)
    written = _PIECE.sub(lambda piece: file.pieces[piece[1]], rules.written)
    orders = " ".join((rules.spoken, rules.spoken_2011, rules.short_needs, *rules.also_heard))
    named = (*_VOCABULARY.findall(written), *orders.split())
    _require(named, file.vocabularies, "vocabulary", where)
    _require(" ".join(rules.short).split(), get_args(Slot), "slot", where)
    return rules._replace(written=written)


def _require(names: Iterable[str], known: Container[str], kind: str, where: str) -> None:
    for name in names:
        if name not in known:
            raise LexiconError(f"{where} names the unknown {kind} {name!r}.")  # not a message
