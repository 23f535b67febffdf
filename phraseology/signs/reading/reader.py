"""The grammar walked backwards: the ways to read some words as one call sign."""

import functools
from collections.abc import Sequence

from phraseology.signs.grammar import GRAMMARS_KEPT, Grammar
from phraseology.signs.reading.patterns import MatchState, Reading, all_patterns
from phraseology.signs.reading.scanner import Scanner, leads_number
from phraseology.signs.reading.terms import MARKING
from phraseology.signs.reading.tokens import COMMA, JOINED, TextWord


class Reader:
    def __init__(self, grammar: Grammar) -> None:
        self.patterns = list(all_patterns(grammar))
        self.scanner = Scanner(grammar)
        self.start = MatchState(self.patterns)
        vocabularies = grammar.vocabularies.values()
        self._after_comma = frozenset(v.name for v in vocabularies if v.after_comma)

    def whole(self, text: str) -> list[Reading]:
        """The readings of a text that is one call sign and nothing else."""
        words = self.scanner.scan(text, whole=True)
        for at in range(1, len(words)):
            if words[at].gap != JOINED and not self.bridges(words[at - 1], words[at]):
                return []
        state = self.state_after(words)
        return self.readings(words, state) if words and state else []

    def state_after(self, words: Sequence[TextWord]) -> MatchState | None:
        """The patterns that begin with these words, if any do."""
        state: MatchState | None = self.start
        for word in words:
            if word.term is None or state is None:
                return None
            state = state.after(word.term.kind)
        return state

    def bridges(self, before: TextWord, word: TextWord) -> bool:
        """A comma ends no call sign before a crew role, or after a word that cannot be the last."""
        if word.gap != COMMA or not before.term:
            return False
        if leads_number(before.term):
            return True
        return word.term is not None and not self._after_comma.isdisjoint(word.term.kind)

    def readings(self, words: Sequence[TextWord], state: MatchState) -> list[Reading]:
        """The readings of the words that have led to `state`."""
        terms = [word.term for word in words if word.term]
        patterns = state.complete
        if family := words[0].family:
            patterns = [p for p in patterns if p.family is family and not p.omitted]
        elif len(patterns) > 1:
            patterns = state.preferred(marking=bool(words[0].flags & MARKING))
        senses = [term.senses for term in terms]
        readings = [Reading(pattern, pattern.values(senses)) for pattern in patterns]
        if any([term.loose for term in terms]):  # noqa: C419 (a list is faster than a generator)
            senses = [term.senses | (term.loose or {}) for term in terms]
            readings += [Reading(pattern, pattern.values(senses), True) for pattern in patterns]
        return readings


@functools.lru_cache(GRAMMARS_KEPT)
def reader_for(grammar: Grammar) -> Reader:
    return Reader(grammar)
