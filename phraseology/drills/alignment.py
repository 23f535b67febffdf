"""Line the words of an answer up with the parts of the call sign that was meant."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from phraseology.signs import CallSign, Vocabulary
from phraseology.signs.grammar import Shape
from phraseology.signs.reading.reader import reader_for
from phraseology.signs.reading.terms import NAME
from phraseology.signs.reading.tokens import TextWord

# What pairing a word with a part is worth.
_SAME, _SAME_SLOT, _ANY_WORD = 6, 2, 1


class Pair(NamedTuple):
    """A part with the word given for it. A missing part has no word; an extra word, no part."""

    vocabulary: Vocabulary | None
    value: str
    word: TextWord | None

    @property
    def same(self) -> bool:
        if not (self.vocabulary and self.word and (term := self.word.term)):
            return False
        name = self.vocabulary.name
        return self.value in (term.senses.get(name), (term.loose or {}).get(name))


def align(sign: CallSign, words: Sequence[TextWord]) -> list[Pair]:
    """The best fit to any order in which the call sign may be said."""
    fits = (_fit(sign, order, words) for order in _orders(sign.shape))
    return list(max(fits, key=lambda fit: (fit[0], -len(fit[1])))[1])


@functools.lru_cache(maxsize=1000)
def _orders(shape: Shape) -> list[tuple[Vocabulary, ...]]:
    patterns = reader_for(shape.family.grammar).patterns
    return [p.heard for p in patterns if p.shape is shape and not p.omitted]


def _fit(
    sign: CallSign, order: Sequence[Vocabulary], words: Sequence[TextWord]
) -> tuple[int, tuple[Pair, ...]]:
    values = dict(zip(sign.shape.names, sign.values, strict=True))
    parts = [Pair(v, values.get(v.name) or next(iter(v.entries)), None) for v in order]

    @functools.cache
    def best(part: int, word: int) -> tuple[int, tuple[Pair, ...]]:
        steps = []
        if part < len(parts) and word < len(words):
            pair = parts[part]._replace(word=words[word])
            if worth := _worth(pair, sign.shape.family.grammar.vocabularies):
                steps.append((worth, pair, part + 1, word + 1))
        if part < len(parts):
            steps.append((0, parts[part], part + 1, word))
        if word < len(words):
            steps.append((0, Pair(None, "", words[word]), part, word + 1))
        fits = ((worth + best(p, w)[0], (pair, *best(p, w)[1])) for worth, pair, p, w in steps)
        return max(fits, key=lambda fit: fit[0], default=(0, ()))

    return best(0, 0)


def _worth(pair: Pair, vocabularies: Mapping[str, Vocabulary]) -> int:
    assert pair.vocabulary and pair.word
    if pair.same:
        return _SAME
    if bool(pair.vocabulary.digits) != pair.word.key.isdigit():
        return 0
    senses = pair.word.term.senses if pair.word.term else ()
    in_slot = any(vocabularies[name].slot == pair.vocabulary.slot for name in senses)
    if in_slot:
        return _SAME_SLOT
    # A stray "pee" is no attempt at the sector, which may rightly have been dropped.
    return 0 if is_known(pair.word) and pair.vocabulary.slot in ("sector", "area") else _ANY_WORD


def is_known(word: TextWord) -> bool:
    return word.term is not None and not word.flags & NAME
