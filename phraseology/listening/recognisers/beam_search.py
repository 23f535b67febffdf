"""Beam search of the head's letters along the grammar, with free speech as a standing rival."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.listening.recognisers.builtin.head import FRAME_SECONDS
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.builtin.symbols import BLANK, SPACE
from phraseology.listening.recognisers.word_graph import GraphState, Letter, WordGraph

# The head is surer than it should be of voices that it has not met.
_SOFTENING = 0.8
_FLOOR = 1e-4
_BEAM, _MAX_TOKENS = 13.0, 70
_MAX_HYPOTHESES, _HYPOTHESIS_BEAM = 40, 10.0
_DETOUR_DELAY = 2.5

_SIGN_COST = 1.5
_NEXT_SIGN_COST = 4.0
_OTHER_SPEECH_COST = 7.0
_OTHER_LETTER_COST = 1.5
_NO_SPACE_COST = 3.0
_INNER_SPACE = 0.3
# The head has seen far more blanks than letters, and in noise it drops whole words.
_BLANK_WEIGHT = 0.35
_QUIET = 0.02
_SPACE_IN_PAUSE = 0.03

_OTHER = Letter()
_OTHER.word = OTHER_SPEECH


class _Frame(NamedTuple):
    """Logs of probabilities, for one frame or for a run of frames with no letter in it."""

    number: int
    fits: list[float]  # each symbol
    ranked: list[int]  # the letters, likeliest first
    inside: list[float]  # no new letter, after each symbol within a word
    between: list[float]  # the same after a word
    boundary: float  # a word ends before this frame
    other: float  # free speech goes on
    new_letter: bool


class _Arc(NamedTuple):
    """A word in the lattice. `score` is that of the best path to its end."""

    score: float
    origin: _Junction
    word: str
    first: int
    last: int
    cost: float


class _Junction:
    """Where words meet: all that end in one frame and let the same words follow."""

    __slots__ = ("arcs", "score", "state")

    def __init__(self, state: GraphState, score: float = -math.inf) -> None:
        self.state = state
        self.score = score
        self.arcs: list[tuple[_Arc, float]] = []

    def attach(self, arc: _Arc, cost: float) -> None:
        self.arcs.append((arc, cost))
        self.score = max(self.score, arc.score - cost)


# A word under way: its score, where it began, and the frames of its first and latest letters.
_Token = tuple[float, _Junction, int, int]
_Tokens = dict[tuple[GraphState, Letter], _Token]


def search(heard: Matrix, graph: WordGraph) -> list[Hypothesis]:
    """The likeliest wordings, best first. A word `closes` where another call sign follows it."""
    opening = _Junction(graph.outside, 0.0)
    silence = Letter()
    silence.word = " "
    tokens: _Tokens = {(graph.outside, silence): (0.0, opening, 0, 0)}
    for frame in _frames(heard):
        tokens = _step(tokens, frame, graph)
    ending = _Junction(graph.outside)
    for (state, node), token in tokens.items():
        if node.word:
            arc, reached = _finish(state, node, token, graph)
            if reached.final:
                ending.attach(arc, 0.0)
    return list(itertools.islice(_best_paths(ending, graph), _MAX_HYPOTHESES))


def _frames(heard: Matrix) -> Iterator[_Frame]:
    soft = heard.astype(np.float64) ** _SOFTENING + _FLOOR
    soft[:, BLANK] *= _BLANK_WEIGHT
    soft /= soft.sum(axis=1, keepdims=True)
    letters = np.where(np.arange(soft.shape[1]) > SPACE, soft, 0)
    blank, space, spoken = soft[:, BLANK, None], soft[:, SPACE, None], letters.sum(axis=1)
    quiet = spoken < _QUIET
    starts = np.flatnonzero(np.r_[True, ~(quiet[1:] & quiet[:-1])])
    columns = (
        starts,
        np.log(soft[starts]),
        np.argsort(-letters[starts], axis=1)[:, : -SPACE - 1],
        np.add.reduceat(np.log(blank + _INNER_SPACE * space + letters), starts),
        np.add.reduceat(np.log(blank + space + letters), starts),
        spoken[starts],
        np.add.reduceat(space[:, 0] + _SPACE_IN_PAUSE, starts),
    )
    boundary, previous = 1.0, BLANK
    for number, fits, ranked, inside, between, letter, spaces in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        other = math.log(letter) - _OTHER_LETTER_COST
        if new_letter := other > between[previous]:
            previous = ranked[0]
        else:
            other = between[previous]
        fit = max(math.log(boundary), -_NO_SPACE_COST)
        yield _Frame(number, fits, ranked, inside, between, fit, other, new_letter)
        # The evidence of a space fades as letters are heard.
        boundary = min(boundary * (1 - letter) + spaces, 1)


def _step(tokens: _Tokens, frame: _Frame, graph: WordGraph) -> _Tokens:
    number, fits, ranked, inside, between = frame[:5]
    cutoff = max([token[0] for token in tokens.values()]) - _BEAM
    needed = cutoff - fits[ranked[0]]
    following: _Tokens = {}
    growing, finished = [], []
    for key, token in tokens.items():
        (state, node), (score, origin, first, last) = key, token
        if node is _OTHER:
            following[key] = (
                score + frame.other,
                origin,
                first,
                number if frame.new_letter else last,
            )
        elif (staying := score + (between if node.word else inside)[node.symbol]) > cutoff:
            following[key] = (staying, origin, first, last)
        if score > needed:
            if node.next:
                growing.append((state, node, score, origin, first))
            if node.word:
                finished.append(_finish(state, node, token, graph))

    for state, junction in _junctions(finished, frame.boundary, needed, graph).items():
        if state is not graph.outside:
            growing.append((state, state.letters, junction.score, junction, number))
        elif (score := junction.score + fits[ranked[0]] - _OTHER_LETTER_COST) > following.get(
            (state, _OTHER), (-math.inf,)
        )[0]:
            following[state, _OTHER] = (score, junction, number, number)

    for state, node, score, origin, first in growing:
        children, least = node.next, cutoff - score
        for symbol in children if len(children) < 4 else ranked:
            if fits[symbol] > least and (child := children.get(symbol)):
                total = score + fits[symbol] - child.cost + node.cost
                rival = following.get((state, child))
                if total > (rival[0] if rival else cutoff):
                    following[state, child] = (total, origin, first, number)

    if len(following) <= _MAX_TOKENS:
        return following
    cutoff = sorted([token[0] for token in following.values()])[-_MAX_TOKENS]
    # Free speech always stays, so that there is a way on from any dead end.
    return {k: token for k, token in following.items() if token[0] >= cutoff or k[1] is _OTHER}


def _finish(
    state: GraphState, node: Letter, token: _Token, graph: WordGraph
) -> tuple[_Arc, GraphState]:
    """A token's word, and the state that it leads to."""
    score, origin, first, last = token
    arc = _Arc(score + node.cost - node.word_cost, origin, node.word, first, last, node.word_cost)
    return arc, state if state is graph.outside else graph.after(state, node.word)


def _junctions(
    finished: list[tuple[_Arc, GraphState]], boundary: float, needed: float, graph: WordGraph
) -> dict[GraphState, _Junction]:
    junctions: dict[GraphState, _Junction] = {}
    for arc, state in finished:
        # Words of one call sign run together more readily than others.
        ways = [(state, -boundary / 3)] if state.places else []
        if state.final:
            sign_cost = _NEXT_SIGN_COST if state.places else _SIGN_COST
            ways += [(graph.start, sign_cost - boundary), (graph.beside, -boundary)]
            if arc.word != OTHER_SPEECH:
                ways.append((graph.outside, _OTHER_SPEECH_COST - boundary))
        for target, cost in ways:
            if arc.score - cost > needed or target is graph.outside:
                if target not in junctions:
                    junctions[target] = _Junction(target)
                junctions[target].attach(arc, cost)
    return junctions


def _best_paths(ending: _Junction, graph: WordGraph) -> Iterator[Hypothesis]:
    """Paths back through the lattice, each wording once.

    Those that leave the best path in one place come early. Otherwise the combinations of a few
    small doubts would crowd out a large one.
    """
    order = itertools.count()
    queue: list[tuple[float, int, float, _Junction, tuple[Word, ...]]] = [(0, 0, 0, ending, ())]
    seen: set[tuple[int, tuple[str, ...]]] = set()
    while queue:
        rank, _, loss, junction, words = heapq.heappop(queue)
        key = (id(junction), tuple([word.text for word in words]))
        if key in seen:
            continue
        seen.add(key)
        if not junction.arcs:
            yield Hypothesis(words, -loss)
        for arc, cost in junction.arcs:
            detour = junction.score - (arc.score - cost)
            if loss + detour < _HYPOTHESIS_BEAM:
                closes = bool(arc.origin.state.places) and junction.state is graph.start
                earlier = (_word(arc, closes), *words) if arc.origin.arcs else words
                later = rank + detour + (_DETOUR_DELAY if detour else 0)
                heapq.heappush(queue, (later, -next(order), loss + detour, arc.origin, earlier))


def _word(arc: _Arc, closes: bool) -> Word:
    misfit = 0.0 if arc.word == OTHER_SPEECH else arc.origin.score - arc.score - arc.cost
    return Word(arc.word, arc.first * FRAME_SECONDS, (arc.last + 1) * FRAME_SECONDS, closes, misfit)
