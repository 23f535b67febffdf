"""The rival wordings of a clip's letters, with their commas."""

from phraseology.listening.pauses import punctuate
from phraseology.listening.recognisers.base import Hypothesis
from phraseology.listening.recognisers.letters import Letters
from phraseology.listening.recognisers.search.beam_search import search
from phraseology.listening.recognisers.search.steering import steered_graph
from phraseology.listening.recognisers.search.word_graph import word_graph
from phraseology.signs import CallSign, Grammar


def wordings(
    letters: Letters, grammar: Grammar, expected: frozenset[CallSign] = frozenset()
) -> list[Hypothesis]:
    """The likeliest wordings, best first.

    The search looks hardest for the `expected` call signs, but scores them as it does any other.
    """
    if not len(letters.logs):
        return []
    graph = word_graph(grammar, letters.alphabet)
    paths = search(letters, steered_graph(graph, expected) if expected else graph)
    found = (way for path in paths for way in punctuate(path, graph.numbers))
    return sorted(found, key=lambda hypothesis: -hypothesis.score)
