"""What the synthetic speakers say."""

import functools
import random
import re

import wordfreq
from num2words import num2words
from rapidfuzz.distance import Levenshtein

from phraseology.signs import default_grammar
from phraseology.signs.grammar import Shape, Vocabulary
from phraseology.signs.lexicon import Entry

_SECTOR_CODES = "RRREES"  # each as often as it is on the air
_MOST_ROLES_IN_LIST = 12
# Patterns. A "d" is common only inside a word, and the last finds the names of letters.
_RARE_LETTERS = ("f", "f", "b", "g", "ö", r"\bd", "^.ee$")


@functools.cache
def _common_words() -> tuple[list[str], list[float]]:
    words = [
        word
        for word in wordfreq.top_n_list("fi", 30000)
        # Synthesisers spell out abbreviations, and say foreign words in their own ways.
        if re.fullmatch("[abd-pr-vyäö]{2,14}", word)
        and re.search("[aeiouyäö][nst]?$", word)
        and not re.search("[^aeiouyäö]{4}|^[^aeiouyäö]{2}", word)
    ]
    weights, total = [], 0.0
    for word in words:
        total += wordfreq.word_frequency(word, "fi") ** 0.5
        weights.append(total)
    return words, weights


def common_words(count: int, rng: random.Random) -> list[str]:
    words, weights = _common_words()
    return rng.choices(words, cum_weights=weights, k=count)


@functools.cache
def _lookalikes() -> list[str]:
    """Common words that begin much as a digit does."""
    digits = [word for word in default_grammar().digit_words() if len(word) > 3]

    def begins_like(word: str, digit: str) -> bool:
        return Levenshtein.distance(word[: len(digit)], digit) <= 1

    commonest = _common_words()[0][:8000]
    return [word for word in commonest if any(begins_like(word, digit) for digit in digits)]


@functools.cache
def _families() -> list[list[Shape]]:
    families: dict[str, list[Shape]] = {}
    for shape in default_grammar().shapes():
        families.setdefault(shape.family.name, []).append(shape)
    return list(families.values())


def chat(rng: random.Random) -> str:
    """Ordinary words, with the commonest ones nearly as often as people say them."""
    return " ".join(chat_word(rng) for _ in range(rng.randint(1, 4)))


def chat_word(rng: random.Random) -> str:
    draw = rng.random()
    if draw < 0.25:
        rank = int(150 ** rng.random()) - 1
        return _common_words()[0][rank]
    if draw < 0.31:
        return rng.choice(_lookalikes())
    if draw < 0.37:
        return rng.choice(default_grammar().radio_words())
    return common_words(1, rng)[0]


def rare_call(rng: random.Random) -> str:
    """The words of a call sign of any family."""
    words = [
        number(rng) if vocabulary.digits else rng.choice(list(vocabulary.entries.values())).fi
        for vocabulary in rng.choice(rng.choice(_families())).vocabularies
    ]
    count = rng.randint(2, 4)
    return " ".join(words[-count:])


def rare_sounds(rng: random.Random) -> str:
    """A word of the grammar with a letter that Finnish seldom has, often beside a number."""
    word = rng.choice(_words_with(rng.choice(_RARE_LETTERS)))
    return rng.choice([word, f"{word} {number(rng)}", f"{name(rng)} {word}"])


@functools.cache
def _words_with(letters: str) -> list[str]:
    words = {word for v in default_grammar().vocabularies.values() for word in v.words()}
    return sorted(word for word in words if re.search(letters, word.lower()))


def digit(rng: random.Random) -> str:
    """One digit, said alone."""
    return str(num2words(rng.randrange(10), lang="fi"))


def number(rng: random.Random) -> str:
    """A unit number: mostly digit by digit, at times colloquially or as a whole."""
    if rng.random() < 0.12:
        return str(num2words(rng.randrange(10, 1000), lang="fi"))
    words = list(default_grammar().digit_words())
    loose = rng.random() < 0.3
    return " ".join(rng.choice(words) if loose else digit(rng) for _ in range(rng.randint(2, 4)))


def name(rng: random.Random) -> str:
    """Any word of the grammar, with those of the commonest call signs most often."""
    if rng.random() < 0.15:
        return rng.choice(default_grammar().radio_words())
    slot = rng.choice(["sector", "area", "area", "suffix", "leader", "role", "function"])
    return rng.choice(rng.choice(_vocabularies(slot)).words())


def sector_and_region(rng: random.Random) -> tuple[Entry, Entry]:
    """How the commonest call signs begin."""
    code = rng.choice(_SECTOR_CODES)
    sector = next(v.entries[code] for v in _vocabularies("sector") if code in v.entries)
    return sector, rng.choice(list(default_grammar().areas_of(code).entries.values()))


def leader(rng: random.Random) -> str:
    return rng.choice(rng.choice(_vocabularies("leader")).words())


def role(rng: random.Random) -> str:
    """A member or a part of a unit. The alphabet is left out, or it would be most of them."""
    named = [v for v in _vocabularies("role") if len(v.entries) <= _MOST_ROLES_IN_LIST]
    return rng.choice([word for vocabulary in named for word in vocabulary.words()])


def call(rng: random.Random) -> str:
    """A call sign, or some part of one."""
    if rng.random() < 0.3:
        words = [entry.fi for entry in sector_and_region(rng)]
        if rng.random() < 0.3:
            del words[0]
        if rng.random() < 0.5:
            words.append(number(rng))
        return " ".join(words)
    if rng.random() < 0.15:
        words = [number(rng), rng.choice([leader, role, role])(rng), digit(rng)]
        if rng.random() < 0.5:
            del words[0]
        return " ".join(words)
    kinds = rng.choice([[number], [number], [name], [name], [name, number], [number, name]])
    return " ".join(kind(rng) for kind in kinds)


@functools.cache
def _vocabularies(slot: str) -> list[Vocabulary]:
    return [v for v in default_grammar().vocabularies.values() if v.slot == slot and v.words()]
