"""Number words: digits for speaking, and any way of saying a number for listening."""

import functools
import re
from collections.abc import Iterable
from typing import NamedTuple

from phraseology.signs import lexicon

_TEEN = -1


class Morpheme(NamedTuple):
    """A piece of a number word. A multiplier scales the digit before it, as "sataa" does."""

    value: int
    multiplies: bool = False


def _names(lang: str) -> dict[int, str]:
    names = lexicon.table("radio-words")["names"][lang]
    return {int(value): name for value, name in names.items()}


@functools.cache
def digit_names(lang: str) -> tuple[str, ...]:
    return tuple(_names(lang)[digit] for digit in range(10))


def say_digits(digits: str, lang: str) -> str:
    """One word for each digit, so that leading zeros stay.

    >>> say_digits("0098", "fi")
    'nolla nolla yhdeksän kahdeksan'
    """
    return " ".join(digit_names(lang)[int(digit)] for digit in digits)


@functools.cache
def digit_words(lang: str) -> dict[str, str]:
    standard = {name: str(digit) for digit, name in enumerate(digit_names(lang))}
    colloquial: dict[str, str] = lexicon.table("radio-words")["digits"].get(lang, {})
    return standard | colloquial


@functools.lru_cache(maxsize=10_000)
def resembled_digit(word: str) -> str | None:
    """The digit whose Finnish name this word is one slip from. It is grounds for doubt only."""
    if len(word) < 4 or word in lexicon.words("not_digits"):
        return None
    from rapidfuzz.distance import OSA

    near = (digit for digit, name in enumerate(digit_names("fi")) if OSA.distance(word, name) == 1)
    return next(map(str, near), None)


@functools.cache
def _morphemes() -> dict[str, Morpheme]:
    extra = lexicon.table("radio-words")["numbers"]
    found = {name: Morpheme(value) for name, value in extra["values"].items()}
    for lang in lexicon.LANGUAGES:
        found |= {word: Morpheme(int(digit)) for word, digit in digit_words(lang).items()}
        found |= {name: Morpheme(value) for value, name in _names(lang).items()}
    found |= {name: Morpheme(value, True) for name, value in extra["multipliers"].items()}
    return found | dict.fromkeys(extra["teens"], Morpheme(_TEEN, True))


@functools.cache
def _morpheme_pattern() -> re.Pattern[str]:
    return re.compile("|".join(sorted(_morphemes(), key=len, reverse=True)))


def split_number_word(word: str) -> tuple[Morpheme, ...]:
    """The morphemes of a number word such as "satayksi", or nothing for any other word."""
    pieces = _morpheme_pattern().findall(word)
    if not pieces or "".join(pieces) != word:
        return ()
    found = tuple(_morphemes()[piece] for piece in pieces)
    return () if found[0].value == _TEEN else found


def to_digits(morphemes: Iterable[Morpheme]) -> str:
    """The digits that a run of number words stands for.

    >>> [to_digits(split_number_word(w)) for w in ("satayksi", "kolmenolla", "seitsemänsataaviisitoista")]
    ['101', '30', '715']
    """  # noqa: E501
    values: list[int] = []
    for value, multiplies in morphemes:
        if multiplies and values and 1 <= values[-1] <= 9:
            values[-1] = values[-1] + 10 if value == _TEEN else values[-1] * value
        elif value != _TEEN:
            values.append(value)
    groups: list[int] = []
    room = 0
    for value in values:
        if 0 < value < room:
            groups[-1] += value
        else:
            groups.append(value)
        room = next((r for r in (1000, 100, 10) if value > 10 and value % r == 0), 0)
    return "".join(map(str, groups))
