"""The grammar as the search walks it: which words may come next, letter by letter, at what cost.

The graph is built as it is needed, and knows nothing of the register, so a large register costs
the search nothing.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from phraseology.listening.recognisers.letters import Alphabet
from phraseology.listening.recognisers.search import word_costs
from phraseology.listening.recognisers.search.word_costs import Part
from phraseology.signs import Grammar

# Enough further digits to tell apart the ways in which the number patterns can go on.
_CONTINUATIONS = ("", "0", "9", "11", "111")


class Letter:
    """A node in a tree of spellings. `cost` is that of the cheapest word through it."""

    __slots__ = ("cost", "next", "symbol", "word", "word_cost")

    def __init__(self, symbol: int = 0, cost: float = 0.0, word: str = "") -> None:
        self.symbol = symbol
        self.cost = cost
        self.next: dict[int, Letter] = {}
        self.word = word
        self.word_cost = 0.0


class _Slot:
    """A node in the tree of phrases: the part just entered, and those that may follow."""

    def __init__(self, part: Part | None = None) -> None:
        self.pattern = part.digits if part else None
        self.next: dict[Part, _Slot] = {}
        self.final = False
        self._typical: dict[tuple[int, ...], str] = {}

    def accepts(self, digits: str) -> bool:
        return not self.pattern or bool(self.pattern.fullmatch(digits))

    def typical(self, digits: str) -> str | None:
        """One stand-in for all numbers that can go on as this one can; None if it cannot."""
        ways = [self.accepts(digits + more) for more in _CONTINUATIONS]
        return self._typical.setdefault((len(digits), *ways), digits) if any(ways) else None


class _Place(NamedTuple):
    slot: _Slot
    digits: str = ""  # those heard so far, if the slot is a number's


@dataclass(frozen=True, eq=False, slots=True)
class GraphState:
    """Every place in the grammar that the words so far can have led to."""

    places: frozenset[_Place]
    letters: Letter
    final: bool
    discounts: Mapping[str, float] = field(default_factory=dict)
    """How much less than the grammar's cost a word has in `letters`, because it is expected."""


class Graph(Protocol):
    """Words begin at `start` for a call sign, and at `beside` for a radio word."""

    start: GraphState
    beside: GraphState
    outside: GraphState
    senses: Mapping[str, str]
    """One key for the words that say the same, as "yks" and "yksi" do."""

    def after(self, state: GraphState, word: str, /) -> GraphState: ...


class WordGraph:
    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self.grammar, self.lang = grammar, alphabet.lang
        self.spell = functools.cache(alphabet.spell)
        self.numbers = word_costs.spoken_numbers(grammar, self.lang)
        self.senses: Mapping[str, str] = {
            word: number.digits for word, number in self.numbers.items() if not number.is_inflected
        }
        root = _Slot()
        for phrase in word_costs.phrases(grammar, self.lang):
            slot = root
            for part in phrase:
                slot = slot.next.setdefault(part, _Slot(part))
            slot.final = True
        self._spellings = functools.cache(lambda part: set(map(self.spell, part.costs)))
        self._tree = functools.cache(self._build_tree)
        self._state = functools.cache(self._build_state)
        self.after = functools.lru_cache(maxsize=50_000)(self._after)
        self.start = self._state(frozenset({_Place(root)}))
        radio_words = self.tree(word_costs.radio_word_costs(grammar).items())
        self.beside = GraphState(frozenset(), radio_words, True)
        self.outside = GraphState(frozenset(), Letter(), True)

    def tree(self, costs: Iterable[tuple[str, float]]) -> Letter:
        """The spellings of these words. Of two that are spelt alike, the cheaper is kept."""
        root = Letter()
        for cost, word in sorted((cost, word) for word, cost in costs):
            node = root
            for symbol in self.spell(word):
                if symbol not in node.next:
                    node.next[symbol] = Letter(symbol, cost)
                node = node.next[symbol]
            if node is not root and not node.word:
                node.word, node.word_cost = word, cost
        return root

    def _after(self, state: GraphState, word: str) -> GraphState:
        if state is self.beside:
            return self.outside
        digits = self.numbers[word].digits if word in self.numbers else ""
        places = set()

        def count_on(slot: _Slot, digits: str) -> None:
            if (typical := slot.typical(digits)) is not None:
                places.add(_Place(slot, typical))

        for slot, heard in state.places:
            if digits and slot.pattern:
                count_on(slot, heard + digits)
            if not slot.accepts(heard):
                continue
            for part, following in slot.next.items():
                if digits and part.digits:
                    count_on(following, digits)
                elif self.spell(word) in self._spellings(part):
                    places.add(_Place(following))
        return self._state(frozenset(places))

    def _build_state(self, places: frozenset[_Place]) -> GraphState:
        filled = [slot for slot, heard in places if slot.accepts(heard)]
        coming = {part for slot in filled for part in slot.next}
        counting = any(part.digits for part in coming) or any(p.slot.pattern for p in places)
        letters = self._tree(frozenset(part for part in coming if not part.digits), counting)
        return GraphState(places, letters, any(slot.final for slot in filled))

    def _build_tree(self, parts: frozenset[Part], counting: bool) -> Letter:
        words = self.tree(item for part in parts for item in part.costs.items())
        return joined(words, self._number_tree) if counting else words

    @functools.cached_property
    def _number_tree(self) -> Letter:
        return self.tree((word, number.cost) for word, number in self.numbers.items())


@functools.lru_cache(maxsize=4)
def word_graph(grammar: Grammar, alphabet: Alphabet) -> WordGraph:
    return WordGraph(grammar, alphabet)


def joined(first: Letter, second: Letter) -> Letter:
    """Both trees as one, sharing every branch that only one of them has."""
    node = Letter(first.symbol, min(first.cost, second.cost))
    ending = min(first, second, key=lambda letter: (not letter.word, letter.word_cost))
    node.word, node.word_cost = ending.word, ending.word_cost
    node.next = first.next | second.next
    for symbol in first.next.keys() & second.next.keys():
        node.next[symbol] = joined(first.next[symbol], second.next[symbol])
    return node
