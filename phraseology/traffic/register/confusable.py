"""Pairs of registered units that a listener could take for each other."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phraseology.signs import CallSign, Reason, lexicon
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.traffic.register.register import Register


class Confusion(NamedTuple):
    """Two units, and why they are easily confused."""

    first: str
    second: str
    reason: Reason


def confusable_pairs(register: Register) -> Iterator[Confusion]:
    """Those that sound nearly alike, then those that share a short form.

    >>> [pair[:2] for pair in confusable_pairs(Register(["RPI101", "RPI109", "RSA101"]))]
    [('RPI101', 'RPI109'), ('RPI101', 'RSA101')]
    """
    signs = {unit.id: unit.sign for unit in register}
    yield from _near_in_sound(signs)
    yield from _same_when_short(signs.values())


def _near_in_sound(signs: dict[str, CallSign]) -> Iterator[Confusion]:
    alike = lexicon.table("radio-words")["numbers"]["alike"]
    for id, sign in signs.items():
        if not (number := sign.number):
            continue
        if id[:-1] in signs:
            yield Confusion(id[:-1], id, Reason("begins-another"))
        head, _, tail = id.rpartition(number)
        for at, (low, high) in itertools.product(range(len(number)), alike):
            other = head + number[:at] + high + number[at + 1 :] + tail
            if number[at] == low and other in signs:
                yield Confusion(id, other, Reason("digits-alike", f"{low} / {high}"))


def _same_when_short(signs: Iterable[CallSign]) -> Iterator[Confusion]:
    by_words: dict[str, list[str]] = defaultdict(list)
    for sign in signs:
        omitted = [omission for omission in sign.shape.omissions if "number" not in omission][-1]
        by_words[" ".join(spoken_parts(sign, Style(), omitted))].append(sign.id)
    for words, ids in by_words.items():
        for first, second in itertools.combinations(ids, 2):
            yield Confusion(first, second, Reason("same-short-form", words))
