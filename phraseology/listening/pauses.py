"""Where the commas go. Only a pause tells "kolme yksi, kolme kaksi" from one number."""

import itertools
import math
import statistics
from collections.abc import Container, Iterator
from dataclasses import replace

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.signs import lexicon

_PAUSE = 0.45
# Between digits a pause counts by how much longer it is than the speaker's other ones.
_LONGER_BY, _ODDS_PER_SECOND = 0.27, 20.0
_TOO_LONG_FOR_ONE, _TOO_LONG_ODDS = 5, 3.0
_CLEAR_ODDS = 6.0


def punctuate(hypothesis: Hypothesis, numbers: Container[str]) -> Iterator[Hypothesis]:
    """The hypothesis with commas; and with them placed otherwise, where the pauses leave doubt."""
    words = list(hypothesis.words)
    for index, (word, following) in enumerate(itertools.pairwise(hypothesis.words)):
        if word.text in numbers and following.text in numbers:
            words[index] = replace(word, closes=False)
        elif following.start - word.end > _PAUSE and (
            OTHER_SPEECH in (word.text, following.text) or _starts_anew(words, index + 1)
        ):
            words[index] = replace(word, closes=True)
    ways = [(words, hypothesis.score)]
    for counting, indices in itertools.groupby(
        range(len(words)), lambda i: words[i].text in numbers
    ):
        if counting:
            for index, odds in _splits(words, list(indices)):
                ways = [way for old in ways for way in _with_and_without(*old, index, odds)][:4]
    for way, score in ways:
        yield Hypothesis(tuple(way), score)


def _starts_anew(words: list[Word], index: int) -> bool:
    """In "kolme yksi, potilas on pihalla" the number counts no patients."""
    if index < 2 or words[index].text not in lexicon.words("counted"):
        return False
    before, last, word = words[index - 2 : index + 1]
    return word.start - last.end > last.start - before.end + _LONGER_BY


def _splits(words: list[Word], run: list[int]) -> Iterator[tuple[int, float]]:
    """The words of a run of digits after which a number may end, each with the log odds of that."""
    gaps = {index: words[index + 1].start - words[index].end for index in run[:-1]}
    if inner := run[1:-2]:
        index = max(inner, key=gaps.__getitem__)
        usual = statistics.median(gap for other, gap in gaps.items() if other != index)
        odds = (gaps[index] - usual * 1.3 - _LONGER_BY) * _ODDS_PER_SECOND
        if len(run) >= _TOO_LONG_FOR_ONE:
            yield index, odds + _TOO_LONG_ODDS
        else:
            yield index, odds
        if odds > 0:
            yield from _splits(words, [i for i in run if i <= index])
            yield from _splits(words, [i for i in run if i > index])


def _with_and_without(
    words: list[Word], score: float, index: int, odds: float
) -> Iterator[tuple[list[Word], float]]:
    for closes in (odds > 0, odds <= 0):
        lean = odds if closes else -odds
        if lean > -_CLEAR_ODDS:
            changed = [*words[:index], replace(words[index], closes=closes), *words[index + 1 :]]
            yield changed, score - math.log1p(math.exp(-lean))
