"""The word graph with every form of some call signs made cheap, so that the search keeps them.

The discount only decides what is looked at. It is taken back from each wording that is found, so
that wordings compare as they do in the open search.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from phraseology.listening.recognisers.search.word_graph import (
    GraphState,
    Letter,
    WordGraph,
    joined,
)
from phraseology.signs import CallSign

# Three digits gain a little less than `priors` gives a unit that is registered and present.
_DIGIT_DISCOUNT = 2.0
# Most of the cost of choosing among the regions.
_NAME_DISCOUNT = 3.0
# No word becomes free, or it would be found everywhere.
_LEAST_COST = 0.5

Step = frozenset[str] | str
"""The ways to say one part of a call sign, or one of its digits."""


class _Form:
    """A node in the tree of the expected forms."""

    def __init__(self) -> None:
        self.next: dict[Step, _Form] = {}
        self.is_whole = False


class SteeredGraph:
    def __init__(self, graph: WordGraph, signs: Iterable[CallSign]) -> None:
        self._graph = graph
        self._number_words = _number_words(graph)
        self._open_states: dict[GraphState, GraphState] = {}
        self._onward: dict[GraphState, dict[str, _Form]] = {}
        self._state = functools.cache(self._build_state)
        root = _Form()
        for sign in sorted(signs, key=str):
            for steps in _forms(sign, graph.lang):
                form = root
                for step in steps:
                    form = form.next.setdefault(step, _Form())
                form.is_whole = True
        self.start = self._state(graph.start, root)
        self.beside, self.outside, self.senses = graph.beside, graph.outside, graph.senses

    def after(self, state: GraphState, word: str) -> GraphState:
        if state not in self._open_states:
            return self._graph.after(state, word)
        reached = self._graph.after(self._open_states[state], word)
        form = self._onward[state].get(word)
        return self._state(reached, form) if form and form.next else reached

    def _build_state(self, open_state: GraphState, form: _Form) -> GraphState:
        onward, costs, discounts = {}, {}, {}
        for saying, discount, reached in self._next_words(form):
            node = self._spelt(open_state.letters, saying)
            if node and node.word:
                onward[node.word] = reached
                costs[node.word] = min(max(node.word_cost - discount, _LEAST_COST), node.word_cost)
                discounts[node.word] = node.word_cost - costs[node.word]
        letters = joined(self._graph.tree(costs.items()), open_state.letters)
        state = GraphState(open_state.places, letters, open_state.final, discounts)
        self._open_states[state], self._onward[state] = open_state, onward
        return state

    def _next_words(self, form: _Form) -> Iterator[tuple[str, float, _Form]]:
        """Each word that goes on from here, with its discount and where it leads."""
        for step, reached in form.next.items():
            if isinstance(step, frozenset):
                yield from ((word, _NAME_DISCOUNT, reached) for word in sorted(step))
        for digits, reached in _digit_runs(form):
            for word in self._number_words.get(digits, ()):
                if reached.is_whole or not self._graph.numbers[word].is_inflected:
                    yield word, _DIGIT_DISCOUNT * len(digits), reached

    def _spelt(self, root: Letter, word: str) -> Letter | None:
        node = root
        for symbol in self._graph.spell(word):
            if symbol not in node.next:
                return None
            node = node.next[symbol]
        return node


@functools.lru_cache(maxsize=8)
def steered_graph(graph: WordGraph, signs: frozenset[CallSign]) -> SteeredGraph:
    return SteeredGraph(graph, signs)


def _forms(sign: CallSign, lang: str) -> Iterator[list[Step]]:
    """Every order in which the call sign can be heard, long or short."""
    values = dict(zip(sign.shape.names, sign.values, strict=True))
    for heard, _ in sign.shape.heard_orders():
        steps: list[Step] = []
        for vocabulary in heard:
            value = values.get(vocabulary.name) or next(iter(vocabulary.entries), "")
            if vocabulary.digits:
                steps += value
            else:
                sayings = [*vocabulary.entry(value).sayings(lang), vocabulary.spelling(value)]
                steps.append(frozenset(word.lower() for word in sayings if word))
        yield steps


def _digit_runs(form: _Form, digits: str = "") -> Iterator[tuple[str, _Form]]:
    """One word may say several digits, as "satayksi" does."""
    for step, reached in form.next.items():
        if isinstance(step, str):
            yield digits + step, reached
            yield from _digit_runs(reached, digits + step)


@functools.lru_cache(maxsize=4)
def _number_words(graph: WordGraph) -> dict[str, list[str]]:
    by_digits = defaultdict(list)
    for word, number in graph.numbers.items():
        by_digits[number.digits].append(word)
    return dict(by_digits)
