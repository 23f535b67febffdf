"""Beam search of letters along the grammar, with free speech as a standing rival.

Scores are logs of probabilities, and costs are minus those.
"""

import itertools
import math
from dataclasses import dataclass

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis
from phraseology.listening.recognisers.letters import Letters
from phraseology.listening.recognisers.search.frames import Frame, frames
from phraseology.listening.recognisers.search.lattice import Arc, Junction, best_paths
from phraseology.listening.recognisers.search.word_graph import Graph, GraphState, Letter

# A token further behind the best than this, or outside the best so many, is dropped. A wider
# search was slower and no more accurate.
_BEAM, _MAX_TOKENS = 11.0, 50
# While the beam is full, a new token may be this much worse than the worst of the frame before.
_FULL_BEAM_SLACK = 2.0
# Each wording is read as text afterwards, which takes time.
_MAX_HYPOTHESES = 24
# With fewer letters to go on to than this, trying each is quicker than trying the likeliest first.
_FEW_BRANCHES = 4

# To begin a call sign, and to begin one straight after another: a long one is likelier than two.
_SIGN_COST, _NEXT_SIGN_COST = 1.5, 2.0
# To begin free speech. It is high so that a badly heard digit is not passed over as talk.
_OTHER_SPEECH_COST = 6.0
# Words of one call sign run together more readily than others, and pay this share for no space.
_SPACE_SHARE_IN_SIGN = 1 / 3

_OTHER = Letter(word=OTHER_SPEECH)
_OPENING_SILENCE = Letter(word=" ")

_Place = tuple[GraphState, Letter]


@dataclass(slots=True)
class _Token:
    """A word under way, begun at `origin` and spelt as far as `node`."""

    score: float
    origin: Junction
    node: Letter
    first: int  # the frame of its first letter
    last: int  # the frame of its latest letter


_Tokens = dict[_Place, _Token]


def search(heard: Letters, graph: Graph) -> list[Hypothesis]:
    """The likeliest wordings, best first. A word `closes` where another call sign follows it."""
    opening = _Token(0.0, Junction(graph.outside, 0.0), _OPENING_SILENCE, 0, 0)
    tokens = {(graph.outside, opening.node): opening}
    for frame in frames(heard):
        tokens = _step(tokens, frame, graph)
    ending = Junction(graph.outside)
    for token in tokens.values():
        if token.node.word and (arc := _finish(token, graph)).leads_to.final:
            ending.attach(arc, arc.score)
    paths = best_paths(ending, graph, heard)
    return list(itertools.islice(paths, _MAX_HYPOTHESES))


def _step(tokens: _Tokens, frame: Frame, graph: Graph) -> _Tokens:
    """The tokens after one more frame."""
    scores = [token.score for token in tokens.values()]
    cutoff = max(scores) - _BEAM
    if len(scores) >= _MAX_TOKENS:
        # Most tokens that are worse than all of these would be made only to be dropped.
        cutoff = max(cutoff, sorted(scores)[-_MAX_TOKENS] - _FULL_BEAM_SLACK)
    best_letter = frame.fits[frame.ranked[0]]
    # Under this score, not even the frame's best letter keeps a token in the beam.
    needed = cutoff - best_letter
    lively = [token for token in tokens.values() if token.score > needed]
    growing = [token for token in lively if token.node.next]

    # Words that are whole may end here, and new ones begin where they do.
    finished = [_finish(token, graph) for token in lively if token.node.word]
    junctions = _junctions(finished, frame.boundary, needed, graph)
    to_other_speech = junctions.pop(graph.outside, None)
    for state, junction in junctions.items():
        growing.append(_Token(junction.score, junction, state.letters, frame.number, frame.number))

    following = _grown(growing, frame, cutoff)
    if to_other_speech:
        score = to_other_speech.score + frame.other_letter
        begun = _Token(score, to_other_speech, _OTHER, frame.number, frame.number)
        following[graph.outside, _OTHER] = begun
    _add_waiting(tokens, following, frame, cutoff)
    return _best_of(following)


def _grown(tokens: list[_Token], frame: Frame, cutoff: float) -> _Tokens:
    """Each token with one more letter, where that keeps it in the beam."""
    grown: _Tokens = {}
    fits = frame.fits
    for token in tokens:
        node, origin = token.node, token.origin
        branches = node.next
        least_fit = cutoff - token.score
        few = len(branches) < _FEW_BRANCHES
        for symbol in branches if few else frame.ranked:
            if fits[symbol] <= least_fit:
                if few:
                    continue
                break
            if not (child := branches.get(symbol)):
                continue
            score = token.score + fits[symbol] - child.cost + node.cost
            if score > cutoff:
                rival = grown.get((origin.state, child))
                if not rival or score > rival.score:
                    longer = _Token(score, origin, child, token.first, frame.number)
                    grown[origin.state, child] = longer
    return grown


def _add_waiting(tokens: _Tokens, following: _Tokens, frame: Frame, cutoff: float) -> None:
    """Move on the tokens that take no new letter, unless a better one has come to their place."""
    inside, between = frame.inside, frame.between
    for place, token in tokens.items():
        node = token.node
        if node is _OTHER:
            token.score += frame.other
            if frame.new_letter:
                token.last = frame.number
        else:
            token.score += between[node.symbol] if node.word else inside[node.symbol]
            if token.score <= cutoff:
                continue
        rival = following.get(place)
        if not rival or token.score >= rival.score:
            following[place] = token


def _best_of(tokens: _Tokens) -> _Tokens:
    if len(tokens) <= _MAX_TOKENS:
        return tokens
    least = sorted([token.score for token in tokens.values()])[-_MAX_TOKENS]
    # Free speech always stays, so that there is a way on from any dead end.
    return {p: token for p, token in tokens.items() if token.score >= least or token.node is _OTHER}


def _finish(token: _Token, graph: Graph) -> Arc:
    """A token's word, which now pays its own cost in place of the cheapest through its node."""
    node, state = token.node, token.origin.state
    if state is not graph.outside:
        state = graph.after(state, node.word)
    score = token.score + node.cost - node.word_cost
    return Arc(score, token.origin, node.word, token.first, token.last, node.word_cost, state)


def _junctions(
    finished: list[Arc], boundary: float, needed: float, graph: Graph
) -> dict[GraphState, Junction]:
    """Where the finished words lead: on in their call sign, or to whatever may follow one."""
    junctions: dict[GraphState, Junction] = {}

    def join(arc: Arc, state: GraphState, score: float, least: float = needed) -> None:
        if score > least:
            if state not in junctions:
                junctions[state] = Junction(state)
            junctions[state].attach(arc, score)

    for arc in finished:
        state = arc.leads_to
        if state.places:
            join(arc, state, arc.score + boundary * _SPACE_SHARE_IN_SIGN)
        if not state.final:
            continue
        score = arc.score + boundary
        join(arc, graph.start, score - (_NEXT_SIGN_COST if state.places else _SIGN_COST))
        join(arc, graph.beside, score)
        if arc.word != OTHER_SPEECH:
            join(arc, graph.outside, score - _OTHER_SPEECH_COST, least=-math.inf)
    return junctions
