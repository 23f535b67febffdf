"""The words that the search found, joined where they meet, and the best paths through them."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.listening.recognisers.letters import Letters
from phraseology.listening.recognisers.search.word_graph import Graph, GraphState

# A wording this far behind the best cannot change a confidence, whatever the register says.
_PATH_BEAM = 10.0
# Each departure from the best path waits as if it cost this much more. Otherwise the combinations
# of a few small doubts would crowd out a large one.
_DETOUR_DELAY = 2.5


@dataclass(slots=True)
class Arc:
    """A word, from the frame of its `first` letter to that of its `last`."""

    score: float  # of the best path to its end
    origin: Junction
    word: str
    first: int
    last: int
    cost: float  # the grammar's, for this word
    leads_to: GraphState


class Junction:
    """Where words meet: all that end in one frame and let the same words follow."""

    __slots__ = ("arcs", "score", "state")

    def __init__(self, state: GraphState, score: float = -math.inf) -> None:
        self.state = state
        self.score = score
        self.arcs: list[tuple[Arc, float]] = []  # each with the score that it arrives with

    def attach(self, arc: Arc, score: float) -> None:
        self.arcs.append((arc, score))
        if score > self.score:
            self.score = score


class _Tail(NamedTuple):
    """The end of a path, from `junction` on. Tails sort by `rank`, and then newest first."""

    rank: float
    age: int
    loss: float  # against the best path
    discount: float  # given to its words because they were expected
    junction: Junction
    words: tuple[Word, ...]
    senses: tuple[str, ...]  # what tells its words from another tail's


def best_paths(ending: Junction, graph: Graph, heard: Letters) -> Iterator[Hypothesis]:
    """Paths back through the lattice, each wording once. Those with one detour come early."""
    ages = itertools.count(step=-1)
    queue = [_Tail(0.0, next(ages), 0.0, 0.0, ending, (), ())]
    seen: set[tuple[Junction, tuple[str, ...]]] = set()
    while queue:
        tail = heapq.heappop(queue)
        junction = tail.junction
        key = (junction, tail.senses)
        if key in seen:
            continue
        seen.add(key)
        if not junction.arcs:
            yield Hypothesis(tail.words, ending.score - tail.loss - tail.discount)
        for arc, score in junction.arcs:
            detour = junction.score - score
            if tail.loss + detour >= _PATH_BEAM:
                continue
            words, senses = tail.words, tail.senses
            is_opening_silence = not arc.origin.arcs
            if not is_opening_silence:
                between_signs = bool(arc.origin.state.places) and junction.state is graph.start
                words = (_word(arc, between_signs, heard), *words)
                senses = (graph.senses.get(arc.word, arc.word), *senses)
            rank = tail.rank + detour
            if detour:
                rank += _DETOUR_DELAY
            loss = tail.loss + detour
            discount = tail.discount + arc.origin.state.discounts.get(arc.word, 0.0)
            longer = _Tail(rank, next(ages), loss, discount, arc.origin, words, senses)
            heapq.heappush(queue, longer)


def _word(arc: Arc, closes: bool, heard: Letters) -> Word:
    start, end = arc.first * heard.frame_seconds, (arc.last + 1) * heard.frame_seconds
    if arc.word == OTHER_SPEECH:
        return Word(arc.word, start, end, closes)
    misfit = arc.origin.score - arc.score - arc.cost
    return Word(arc.word, start, end, closes, misfit, heard.blur(arc.first, arc.last))
