"""What the synthetic speakers say."""

import functools
import random
import re

import wordfreq
from num2words import num2words
from rapidfuzz.distance import Levenshtein

from phraseology.signs import default_grammar
from phraseology.signs.grammar import Shape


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
    grammar = default_grammar()
    if rng.random() < 0.15:
        return rng.choice(grammar.radio_words())
    slot = rng.choice(["sector", "area", "area", "suffix", "leader", "role", "function"])
    choices = [v for v in grammar.vocabularies.values() if v.slot == slot and v.words()]
    return rng.choice(rng.choice(choices).words())


def call(rng: random.Random) -> str:
    """A call sign, or some part of one."""
    vocabularies = default_grammar().vocabularies
    if rng.random() < 0.3:
        sector = rng.choice(["rescue", "rescue", "ambulance", "social"])
        words = [rng.choice(vocabularies[part].words()) for part in (sector, "any-region")]
        if rng.random() < 0.3:
            del words[0]
        if rng.random() < 0.5:
            words.append(number(rng))
        return " ".join(words)
    if rng.random() < 0.15:
        role = rng.choice(vocabularies[rng.choice(["leader", "crew", "team"])].words())
        words = [number(rng), role, digit(rng)]
        if rng.random() < 0.5:
            del words[0]
        return " ".join(words)
    kinds = rng.choice([[number], [number], [name], [name], [name, number], [number, name]])
    return " ".join(kind(rng) for kind in kinds)
