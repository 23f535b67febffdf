"""Find rows by words in any of the languages. The static site's script follows the same steps."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from phraseology.reference import glossary
from phraseology.signs import Grammar, lexicon

_TOKEN = re.compile(r"[^\W\d_]+|[0-9]+")
_SHORTEST_INSIDE_WORD = 4


@dataclass(frozen=True)
class Hit:
    """One result. The `id` of a "sign" has an entry; a "word" or "task" is complete as it is."""

    kind: Literal["sign", "task", "word"]
    id: str
    title: str
    spoken: tuple[str, ...]
    detail: str
    source: str
    registered: bool = False
    ours: bool = False


class Record(NamedTuple):
    """A row by its place in the listings. Each name and term has a space on either side."""

    listing: int
    row: int
    names: str
    terms: str


class Index:
    def __init__(self, grammar: Grammar) -> None:
        languages = lexicon.LANGUAGES
        self.digits = {w: d for lang in languages for w, d in grammar.digit_words(lang).items()}
        self.synonyms: Mapping[str, str] = lexicon.table("reference")["synonyms"]
        self.stems = glossary.stems()
        self.records: list[Record] = []
        # The same few meanings come up for thousands of units.
        self._common_tokens = functools.lru_cache(maxsize=5000)(self.tokens)

    def add(
        self,
        listing: int,
        row: int,
        names: Sequence[str],
        texts: Iterable[str],
        aliases: Iterable[str] = (),
    ) -> None:
        """`names` are what the row is called, and `texts` whatever else is true of it.

        `aliases` find the row only when they are the whole query.
        """
        whole = {"".join(self.tokens(name)) for name in (*names, *aliases)}
        terms = {token for text in {*names, *texts} for token in self._common_tokens(text)}
        spaced = (f" {' '.join(sorted(words))} " for words in (whole, terms))
        self.records.append(Record(listing, row, *spaced))

    def tokens(self, text: str) -> list[str]:
        """Words in lower case, with digits said one by one joined into numbers.

        >>> from phraseology.signs import default_grammar
        >>> Index(default_grammar()).tokens("Pirkanmaa yks nolla 1, EPI121")
        ['pirkanmaa', '101', 'epi', '121']
        """
        tokens: list[str] = []
        joins = False
        for word in _TOKEN.findall(unicodedata.normalize("NFKC", text).lower()):
            token = self.digits.get(word, word)
            is_digit = len(token) == 1 and token.isdigit()
            if is_digit and joins:
                tokens[-1] += token
            else:
                tokens.append(token)
            joins = is_digit
        return tokens

    def find(self, query: str) -> list[Record]:
        """The rows that have every word of the query, the closest first."""
        tokens = [self.synonyms.get(token, token) for token in self.tokens(query)]
        if not tokens:
            return []
        return self._ranked(tokens) or self._ranked([*map(self._uninflected, tokens)])

    def _uninflected(self, token: str) -> str:
        """A word of the glossary is met inflected: "ensiyhteydessä" finds "ensiyhteys"."""
        return next((stem for stem in self.stems if token.startswith(stem)), token)

    def find_misspelt(self, query: str) -> list[Record]:
        from rapidfuzz import distance, process

        def mend(token: str) -> str:
            if len(token) < 5 or token.isdigit():
                return token
            edits = 1 if len(token) < 9 else 2
            near = process.extractOne(
                token, self._words, scorer=distance.OSA.distance, score_cutoff=edits
            )
            return near[0] if near else token

        return self.find(" ".join(map(mend, self.tokens(query))))

    @functools.cached_property
    def _words(self) -> list[str]:
        terms = {term for record in self.records for term in record.terms.split()}
        return sorted(term for term in terms | set(self.synonyms) if term.isalpha())

    def _ranked(self, tokens: Sequence[str]) -> list[Record]:
        return [record for _, record in sorted(self._scored(tokens))]

    def _scored(self, tokens: Sequence[str]) -> Iterator[tuple[int, Record]]:
        name, distinct = "".join(tokens), set(tokens)
        for record in self.records:
            if f" {name} " in record.names:
                yield -2, record
            elif name[-1].isdigit() and f" {name}" in record.names:
                yield -1, record
            elif all(token in record.terms for token in distinct):
                costs = [_cost(token, record.terms) for token in distinct]
                if None not in costs:
                    yield sum(filter(None, costs)), record


def _cost(token: str, terms: str) -> int | None:
    """A whole word is closer than the start of one, and that than the middle of a compound."""
    if f" {token} " in terms:
        return 0
    if len(token) > 1 and f" {token}" in terms:
        return 1
    return 2 if len(token) >= _SHORTEST_INSIDE_WORD and not token.isdigit() else None
