"""The grammar as the search walks it: which words may come next, letter by letter, at what cost.

Costs are minus the log of a probability. The graph is built as it is needed, and knows nothing
of the register, so a large register costs the search nothing.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass

from phraseology.listening.recognisers.builtin.symbols import SPACE, spell
from phraseology.signs import Grammar, lexicon, number_words
from phraseology.signs.grammar import Vocabulary

_DIGIT_COST = math.log(10)
# A short form such as "kol" also fits the start of many other words.
_COLLOQUIAL_COST = _DIGIT_COST + 2.5
# Each digit has many endings, and all are rare.
_INFLECTED_COST = _DIGIT_COST + 6.0
# On top of its digits: the guides ask for one digit at a time.
_WHOLE_NUMBER_COST = 3.0
# For a way to say an entry other than its own name.
_OTHER_NAME_COST = 1.5
# About one word in a hundred is a given word of procedure, and one in a thousand any other.
_PROCEDURE_WORD_COST, _RADIO_WORD_COST = 4.5, 7.0
# A word of a letter or two fits some part of any talk.
_COST_BY_LENGTH = {1: 5.0, 2: 2.5, 3: 1.0}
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
    """A node in the tree of phrases: the vocabulary just entered, and those that may follow."""

    def __init__(self, vocabulary: Vocabulary | None = None) -> None:
        self.pattern = vocabulary.digits if vocabulary else None
        self.next: dict[Vocabulary, _Slot] = {}
        self.final = False
        self._typical: dict[tuple[int, ...], str] = {}

    def accepts(self, digits: str) -> bool:
        return not self.pattern or bool(self.pattern.fullmatch(digits))

    def typical(self, digits: str) -> str | None:
        """One stand-in for all numbers that can go on as this one can; None if it cannot."""
        ways = [self.accepts(digits + more) for more in _CONTINUATIONS]
        return self._typical.setdefault((len(digits), *ways), digits) if any(ways) else None


@dataclass(frozen=True, eq=False, slots=True)
class GraphState:
    """Every place in the grammar that the words so far can have led to."""

    places: frozenset[tuple[_Slot, str]]  # with the digits heard in a number slot
    letters: Letter
    final: bool


class WordGraph:
    def __init__(self, grammar: Grammar) -> None:
        root = _Slot()
        for phrase in grammar.phrases("fi"):
            slot = root
            for vocabulary in phrase:
                slot = slot.next.setdefault(vocabulary, _Slot(vocabulary))
            slot.final = True
        self.numbers = _spoken_numbers(grammar)
        self._costs = {v: _word_costs(v) for v in grammar.vocabularies.values()}
        self._spellings = {v: set(map(_letters, costs)) for v, costs in self._costs.items()}
        self._tree = functools.cache(self._build_tree)
        self._state = functools.cache(self._build_state)
        self.after = functools.lru_cache(maxsize=50_000)(self._after)
        self.start = self._state(frozenset({(root, "")}))
        radio_words = _tree((word, _radio_word_cost(word)) for word in grammar.radio_words())
        self.beside = GraphState(frozenset(), radio_words, True)
        self.outside = GraphState(frozenset(), Letter(), True)

    def _after(self, state: GraphState, word: str) -> GraphState:
        if state is self.beside:
            return self.outside
        digits = self.numbers[word][0] if word in self.numbers else ""
        places: set[tuple[_Slot, str | None]] = set()
        for slot, heard in state.places:
            if digits and slot.pattern:
                places.add((slot, slot.typical(heard + digits)))
            for vocabulary, following in slot.next.items() if slot.accepts(heard) else ():
                if digits and vocabulary.digits:
                    places.add((following, following.typical(digits)))
                elif _letters(word) in self._spellings[vocabulary]:
                    places.add((following, ""))
        return self._state(frozenset((slot, heard) for slot, heard in places if heard is not None))

    def _build_state(self, places: frozenset[tuple[_Slot, str]]) -> GraphState:
        filled = [slot for slot, heard in places if slot.accepts(heard)]
        coming = {vocabulary for slot in filled for vocabulary in slot.next}
        counting = any(v.digits for v in coming) or any(slot.pattern for slot, _ in places)
        letters = self._tree(frozenset(v for v in coming if not v.digits), counting)
        return GraphState(places, letters, any(slot.final for slot in filled))

    def _build_tree(self, vocabularies: frozenset[Vocabulary], counting: bool) -> Letter:
        words = _tree(
            item for vocabulary in vocabularies for item in self._costs[vocabulary].items()
        )
        return _joined(words, self._number_tree) if counting else words

    @functools.cached_property
    def _number_tree(self) -> Letter:
        return _tree((word, cost) for word, (_, cost) in self.numbers.items())


@functools.lru_cache(maxsize=4)
def word_graph(grammar: Grammar) -> WordGraph:
    return WordGraph(grammar)


def _word_costs(vocabulary: Vocabulary) -> dict[str, float]:
    """An entry's own name is likelier than the other ways to say it."""
    names = {entry.fi.lower() for entry in vocabulary.entries.values()}
    cost = 1 + math.log(len(names) or 1)
    costs = {word: cost + _OTHER_NAME_COST * (word not in names) for word in vocabulary.words("fi")}
    # To miss the short "pee" of a leader would name the wrong call sign.
    return costs if vocabulary.slot == "leader" else {w: c + _brevity(w) for w, c in costs.items()}


def _radio_word_cost(word: str) -> float:
    usual = word in lexicon.words("procedure") or word in lexicon.words("status")
    return (_PROCEDURE_WORD_COST if usual else _RADIO_WORD_COST) + _brevity(word)


def _brevity(word: str) -> float:
    return _COST_BY_LENGTH.get(len(_letters(word)), 0)


def _spoken_numbers(grammar: Grammar) -> dict[str, tuple[str, float]]:
    """Each way to say a digit or a number, with its digits and its cost."""
    from num2words import num2words

    found = {
        num2words(value, lang="fi"): (
            str(value),
            _WHOLE_NUMBER_COST + math.log(10) * len(str(value)),
        )
        for value in range(10, 1000)
    }
    for digit in range(1, 10):
        found[num2words(digit * 1000, lang="fi")] = (str(digit), _INFLECTED_COST)
    names = number_words.digit_names("fi")
    extra = lexicon.table("radio-words")["numbers"]
    stems = dict(enumerate(names)) | {digit: stem for stem, digit in extra["stems"].items()}
    for digit, stem in stems.items():
        clashing = "ä" if set(stem) & set("aou") else "a"
        for ending in sorted(lexicon.words("endings")):
            if len(ending) > 1 and clashing not in ending:
                found[stem + ending] = (str(digit), _INFLECTED_COST)
    found |= {word: (str(digit), _INFLECTED_COST) for word, digit in extra["nouns"].items()}
    for word, digits in grammar.digit_words("fi").items():
        found[word] = (digits, _DIGIT_COST if word in names else _COLLOQUIAL_COST)
    return found


@functools.lru_cache(maxsize=8192)
def _letters(word: str) -> tuple[int, ...]:
    return tuple(
        symbol for symbol in spell(word.replace("-", "").replace(" ", "")) if symbol != SPACE
    )


def _tree(words: Iterable[tuple[str, float]]) -> Letter:
    root = Letter()
    for cost, word in sorted((cost, word) for word, cost in words):
        node = root
        for symbol in _letters(word):
            if symbol not in node.next:
                node.next[symbol] = Letter(symbol, cost)
            node = node.next[symbol]
        if not node.word:
            node.word, node.word_cost = word, cost
    return root


def _joined(first: Letter, second: Letter) -> Letter:
    """Both trees as one, sharing every branch that only one of them has."""
    node = Letter(first.symbol, min(first.cost, second.cost))
    ending = min(first, second, key=lambda letter: (not letter.word, letter.word_cost))
    node.word, node.word_cost = ending.word, ending.word_cost
    node.next = first.next | second.next
    for symbol in first.next.keys() & second.next.keys():
        node.next[symbol] = _joined(first.next[symbol], second.next[symbol])
    return node
