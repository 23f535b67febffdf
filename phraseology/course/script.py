"""The words that an instructor is asked to record."""

import functools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phraseology.course.cast import tracks
from phraseology.course.course import Course
from phraseology.reference import Reference
from phraseology.signs.number_words import say_digits


class Script(NamedTuple):
    """`needed` covers every unit of the register and its leader; `extra` the rest of the course."""

    needed: list[str]
    extra: list[str]


@functools.lru_cache(maxsize=1)
def script_for(reference: Reference) -> Script:
    """
    >>> from phraseology import Register
    >>> script_for(Reference(Register(["RLA31", "EES121"]))).needed[9:]
    ['yhdeksän', 'pelastus', 'Lappi', 'pee', 'ensihoito', 'Etelä-Savo']
    """
    digits = [say_digits(digit, reference.spoken) for digit in "0123456789"]
    units = (part for row in reference.listings()[0].rows for part in row.spoken)
    needed = dict.fromkeys((*digits, *_apart_from(digits, units)))
    taught = (
        part
        for track in tracks()
        for step in Course(reference, track).steps()
        for example in step.material.examples
        for part in example.spoken
    )
    extra = dict.fromkeys(text for text in _apart_from(digits, taught) if text not in needed)
    return Script(list(needed), list(extra))


def _apart_from(digits: list[str], parts: Iterable[str]) -> Iterator[str]:
    """Each part whole, unless it has digits in it: those are recorded once and joined."""
    for part in parts:
        words = part.split()
        if any(word in digits for word in words):
            yield from (word for word in words if word not in digits)
        else:
            yield part
