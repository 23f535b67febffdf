"""A text as runs of letters and digits, and the words that a scan makes of them."""

import functools
import itertools
import re

from phraseology.signs.grammar import Family
from phraseology.signs.number_words import Morpheme
from phraseology.signs.reading.inflection import Case
from phraseology.signs.reading.terms import Term, Terms

# What stands between a word and the one before it.
JOINED, COMMA, BREAK = 0, 1, 2

# An ellipsis that stands alone is a word: a recogniser's mark for talk outside the grammar.
_TOKEN = re.compile(r"([^\W\d_]+(?:[\u0300-\u036f][^\W\d_]*)*|[0-9]+|(?<!\S)…)")
_ODD_GAPS = "\xa0\u202f\u2009\u2010\u2011\xad"
_HAS_ODD_GAP = re.compile(f"[{_ODD_GAPS}]")
_SAME_WIDTH = str.maketrans(_ODD_GAPS, "   ---")


class TextWord:
    """A stretch of text. `term` is None for a word that is no part of any call sign."""

    __slots__ = ("case", "end", "family", "flags", "gap", "key", "morphemes", "start", "term")

    def __init__(
        self, key: str, term: Term | None, start: int, end: int, gap: int, flags: int = 0
    ) -> None:
        self.key = key
        self.term = term
        self.start = start
        self.end = end
        self.gap = gap
        self.flags = flags
        self.case: Case = term.case if term else ""
        # For one word of a number that was scanned apart, what it counts.
        self.morphemes: tuple[Morpheme, ...] = ()
        # For a coded ID, the family that its writing settles.
        self.family: Family | None = None


@functools.lru_cache(maxsize=1000)
def gap_kind(gap: str) -> int:
    if gap in ("-", "–", "_", "- ") or (not gap.strip(" ") and len(gap) < 4):
        return JOINED
    return COMMA if gap.strip(" ") == "," else BREAK


class Tokens:
    """Tokens stand at the odd places of `parts`, and the gaps between them at the even."""

    def __init__(self, text: str, terms: Terms) -> None:
        self.terms = terms
        self.text = text.translate(_SAME_WIDTH) if _HAS_ODD_GAP.search(text) else text
        self.parts = _TOKEN.split(self.text)
        self.ends = list(itertools.accumulate(map(len, self.parts)))
        self.last = len(self.parts) - 2

    def joined_key(self, at: int, key: str) -> str:
        """The key with the next word's letters added, or nothing if no word follows directly."""
        if at >= self.last or self.parts[at + 2][0] <= "9":
            return ""
        gap = self.parts[at + 1]
        joined = gap == " " or gap == ":" or gap_kind(gap) == JOINED
        return key + self.terms.lookup(self.parts[at + 2]).key if joined else ""
