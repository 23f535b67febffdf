"""Take a Finnish word apart into stem and case, by lexicons/inflection.toml.

Only our own vocabulary is inflected. A general analyser would be slow to load, and would know
neither the call signs' words nor the clipped endings of speech.
"""

import functools
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from phraseology.signs import lexicon, number_words
from phraseology.signs.number_words import Morpheme

Case = Literal[
    "", "genitive", "partitive", "allative", "ablative", "adessive", "elative", "inessive",
    "illative", "other",
]  # fmt: skip
"""The empty one is the word's basic form."""

_VOWELS = "aeiouyäö"
_ILLATIVE = re.compile(r"(.+([aeiouyäö]))h?\2n")
# "yhdessä" and "kahtena" are other words, and no last digit of a call sign.
_NUMBER_CASES = ("", "genitive", "partitive", "allative", "ablative", "adessive", "elative")


class Analysis(NamedTuple):
    stem: str
    case: Case


class InflectedNumber(NamedTuple):
    morphemes: tuple[Morpheme, ...]
    case: Case


@functools.cache
def _endings() -> dict[str, Case]:
    table = lexicon.table("inflection")["endings"]
    return {ending: case for case, endings in table.items() for ending in endings}


def case_of_ending(ending: str) -> Case:
    """The case of an ending that is written after a colon, as in RPI103:lle."""
    return _endings().get(ending, "other")


def analyses(word: str) -> Iterator[Analysis]:
    """Every way to take an ending off the word. Most of the stems are no word at all.

    >>> Analysis("ensihoido", "allative") in analyses("ensihoidollekin")
    True
    """
    yield from _without_case(word)
    for clitic in lexicon.table("inflection")["clitics"]:
        if word.endswith(clitic):
            bare = word.removesuffix(clitic)
            yield Analysis(bare, "")
            yield from _without_case(bare)


def _without_case(word: str) -> Iterator[Analysis]:
    for length in (4, 3, 2, 1):
        if case := _endings().get(word[-length:]):
            yield Analysis(word[:-length], case)
    if illative := _ILLATIVE.fullmatch(word):
        yield Analysis(illative[1], "illative")


def stems(base: str) -> list[str]:
    """The forms that a word may take before an ending.

    >>> stems("lappi"), stems("konemies")
    (['lappi', 'lapi'], ['konemies', 'konemiesi', 'konemiehe'])
    """
    rules = lexicon.table("inflection")
    found = [base]
    if base[-1] in _VOWELS:
        body, vowel = base[:-1], base[-1]
        for strong, weak in rules["gradation"].items():
            if body.endswith(strong):
                found.append(body.removesuffix(strong) + weak + vowel)
                break
    else:
        found.append(base + "i")  # as a loan word does: Tays, Taysiin
    for end, changed in (*rules["stems"].items(), *rules["inner"].items()):
        if base.endswith(end):
            found += (base.removesuffix(end) + stem for stem in changed)
    return found


@functools.cache
def _number_stems() -> dict[str, Morpheme]:
    """The stems of the words that can end a number, longest first."""
    extra = lexicon.table("radio-words")["numbers"]
    words = {word: Morpheme(int(digit)) for word, digit in number_words.digit_words("fi").items()}
    words |= {noun: Morpheme(digit) for noun, digit in extra["nouns"].items()}
    words |= {noun: Morpheme(value, True) for noun, value in extra["multiplying_nouns"].items()}
    irregular = lexicon.table("inflection")["numbers"]
    found: dict[str, Morpheme] = {}
    for word, morpheme in words.items():
        # A clipped digit such as "viis" takes no ending, and "kuusi-a" are trees.
        if word in irregular:
            found |= dict.fromkeys(irregular[word], morpheme)
        elif word[-1] in _VOWELS or word.endswith("nen"):
            found |= dict.fromkeys(stems(word), morpheme)
    return dict(sorted(found.items(), key=lambda item: -len(item[0])))


def inflected_number(word: str) -> InflectedNumber | None:
    """A number word whose last part is inflected or is a noun.

    >>> found = inflected_number("sataykköselle")
    >>> number_words.to_digits(found.morphemes), found.case
    ('101', 'allative')
    """
    known = _number_stems()
    ways = list(analyses(word))
    if word.endswith(("nen", "ppi")):
        ways.append(Analysis(word, ""))
    for stem, case in ways:
        is_noun = stem.endswith("se")  # "ykkösessä"
        if not (is_noun or case in _NUMBER_CASES) or not stem.endswith(tuple(known)):
            continue
        last = next(end for end in known if stem.endswith(end))
        head = number_words.split_number_word(stem.removesuffix(last))
        # "yh-tä" and "viit-tä" are stems of the partitive alone.
        fits_ending = last[-1] in _VOWELS or case in ("partitive", "")
        if fits_ending and (head or stem == last):
            return InflectedNumber((*head, known[last]), case)
    return None
