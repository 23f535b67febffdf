"""The grammar walked backwards: which stretches of a text can be call signs, and read how."""

import functools
from typing import NamedTuple

from phraseology.signs.grammar import GRAMMARS_KEPT, Grammar
from phraseology.signs.reading.patterns import MatchState, Reading, all_patterns
from phraseology.signs.reading.scanner import Scanner, leads_number
from phraseology.signs.reading.terms import MARKING, NAME, RARE_LETTER
from phraseology.signs.reading.tokens import COMMA, JOINED, TextWord


class Span(NamedTuple):
    """Words `first` up to `stop`, every way to read them, and their flags combined."""

    first: int
    stop: int
    readings: list[Reading]
    flags: int


class _End(NamedTuple):
    """A place where a call sign can end: the word after it, and the patterns complete there."""

    stop: int
    state: MatchState


class Reader:
    def __init__(self, grammar: Grammar) -> None:
        self.patterns = list(all_patterns(grammar))
        self.scanner = Scanner(grammar)
        self._start = MatchState(self.patterns)
        vocabularies = grammar.vocabularies.values()
        self._after_comma = frozenset(v.name for v in vocabularies if v.after_comma)

    def whole(self, text: str) -> Span | None:
        """The readings of a text that is one call sign and nothing else."""
        words = self.scanner.scan(text, whole=True)
        ends = self._ends(words, 0)
        if ends and ends[-1].stop == len(words):
            return self._span(words, 0, *ends[-1])
        return None

    def spans(self, words: list[TextWord]) -> list[Span]:
        """The spans that explain the most words with the fewest call signs."""
        found, at = [], 0
        while at < len(words):
            ends = self._ends(words, at) if words[at].term else None
            if not ends:
                at += 1
                continue
            run_end = ends[-1].stop
            while run_end < len(words) and words[run_end].term and words[run_end].gap == JOINED:
                run_end += 1
            if run_end == ends[-1].stop:
                found.append(self._span(words, at, *ends[-1]))
                at = run_end
            else:
                found += self._divide(words, at, run_end)
                at = max(run_end, found[-1].stop)
        return [span for span in found if span.readings]

    def _divide(self, words: list[TextWord], first: int, stop: int) -> list[Span]:
        """Share a run of words among call signs.

        On a tie the later one gets the word: in "101 Risto Lappi 211", Risto is no suffix.
        """
        # From each word on: the most words covered, and then the fewest call signs (negated).
        score: dict[int, tuple[int, int]] = {}
        choice: dict[int, _End] = {}
        for at in range(stop - 1, first - 1, -1):
            score[at] = score.get(at + 1, (0, 0))
            for end in self._ends(words, at):
                covered, signs = score.get(end.stop, (0, 0))
                with_this_sign = (covered + end.stop - at, signs - 1)
                if with_this_sign > score[at]:
                    score[at], choice[at] = with_this_sign, end
        spans, at = [], first
        while at < stop:
            if at in choice:
                spans.append(self._span(words, at, *choice[at]))
                at = choice[at].stop
            else:
                at += 1
        return spans

    def _ends(self, words: list[TextWord], first: int) -> list[_End]:
        """Each place where a call sign that starts at `first` can end."""
        ends: list[_End] = []
        state: MatchState | None = self._start
        if not words or self._cannot_open(words, first):
            return ends
        for at in range(first, len(words)):
            word = words[at]
            term = word.term
            if term is None or state is None:
                break
            if word.gap != JOINED and at > first and not self._bridges(words[at - 1], word):
                break
            state = state.after(term.kind)
            if state and state.complete and not self._cannot_close(words, at):
                ends.append(_End(at + 1, state))
        return ends

    def _bridges(self, before: TextWord, word: TextWord) -> bool:
        """A comma ends no call sign before a crew role, or after a word that cannot be the last."""
        if word.gap != COMMA or not before.term or not word.term:
            return False
        return leads_number(before.term) or not self._after_comma.isdisjoint(word.term.kind)

    def _cannot_open(self, words: list[TextWord], at: int) -> bool:
        word = words[at]
        if at == 0:
            return False
        before = words[at - 1]
        if word.flags & NAME and word.gap == JOINED and before.term is None:
            return not self.scanner.terms.is_radio_word(before.key)
        return before.start == word.start

    def _cannot_close(self, words: list[TextWord], at: int) -> bool:
        if at + 1 == len(words):
            return False
        word, after = words[at], words[at + 1]
        if word.flags & RARE_LETTER and after.term is None and after.gap == JOINED:
            # "101 tee tiedustelu" gives an order, and names no unit 101T.
            return not self.scanner.terms.is_radio_word(after.key)
        return after.start == word.start

    def _span(self, words: list[TextWord], first: int, stop: int, state: MatchState) -> Span:
        flags, senses, loose = 0, [], False
        for word in words[first:stop]:
            assert word.term
            flags |= word.flags
            senses.append(word.term.senses)
            loose = loose or bool(word.term.loose)
        patterns = state.complete
        if family := words[first].family:
            patterns = [p for p in patterns if p.family is family and not p.omitted]
        elif len(patterns) > 1:
            patterns = state.preferred(marking=bool(words[first].flags & MARKING))
        readings = [Reading(pattern, pattern.values(senses)) for pattern in patterns]
        if loose:
            terms = (word.term for word in words[first:stop])
            senses = [term.senses | (term.loose or {}) for term in terms if term]
            readings += [Reading(pattern, pattern.values(senses), True) for pattern in patterns]
        return Span(first, stop, readings, flags)


@functools.lru_cache(GRAMMARS_KEPT)
def reader_for(grammar: Grammar) -> Reader:
    return Reader(grammar)
