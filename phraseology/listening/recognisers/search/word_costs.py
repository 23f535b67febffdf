"""What may be said, and how likely each word is. A cost is minus the log of a probability."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from phraseology.signs import Grammar, lexicon, number_words
from phraseology.signs.grammar import Vocabulary
from phraseology.signs.reading import inflection
from phraseology.signs.tasks import urgencies

DIGIT_COST = math.log(10)
# Crews say "yks" about as often as "yksi", but the shorter word also fits more of other talk.
_COLLOQUIAL_COST = DIGIT_COST + 0.7
# Each digit has many endings. All are rare but "kolmonen" and the "kolmelle" of an order.
_USUAL_INFLECTED_COST, _INFLECTED_COST = DIGIT_COST + 4.0, DIGIT_COST + 6.0
# On top of its digits: the guides ask for one digit at a time.
_WHOLE_NUMBER_COST = 3.0
# For a way to say an entry other than its own name.
_OTHER_NAME_COST = 1.5
# About one word in a hundred is a given word of procedure, and one in a thousand any other.
_PROCEDURE_WORD_COST, _RADIO_WORD_COST = 4.5, 7.0
# A word of a letter or two fits some part of any talk.
_COST_BY_LENGTH = {1: 5.0, 2: 2.5, 3: 1.0}
# The word that marks a fact, such as "plus", is about as likely as a digit in its place.
_FACT_WORD_COST = 2.5
# It is short, but no digit has its sound, so it cannot hide one.
_HESITATION = "öö"
# The lists of lexicons/radio-words.toml whose words are usual.
_USUAL_WORDS = ("procedure", "status", "dispatch", "correcting")
# The lists of lexicons/talk.toml that change what a call sign or a status beside them means.
_TELLING_TALK = (
    "filler", "acknowledging", "answering", "summoning", "rephrasing", "correcting", "unreal",
    "relating",
)  # fmt: skip


class Number(NamedTuple):
    """What a number word says. An inflected one, such as "kolmelle", ends its number."""

    digits: str
    cost: float
    is_inflected: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """One position of a phrase: digits that fit a pattern, or one of some words."""

    digits: re.Pattern[str] | None = None
    costs: Mapping[str, float] = field(default_factory=dict)


Phrase = tuple[Part, ...]


def phrases(grammar: Grammar, lang: str) -> Iterator[Phrase]:
    """Every call sign, long or short, and the facts whose digits could be taken for one."""
    parts = {
        vocabulary: Part(vocabulary.digits, _word_costs(vocabulary, lang))
        for vocabulary in grammar.vocabularies.values()
    }
    for phrase in grammar.phrases(lang):
        yield tuple(parts[vocabulary] for vocabulary in phrase)
    yield from _fact_phrases(grammar, lang)


def _fact_phrases(grammar: Grammar, lang: str) -> Iterator[Phrase]:
    def letters(codes: str) -> Part:
        entries = [grammar.lists["letter"][code] for code in codes]
        words = [word.lower() for entry in entries for word in entry.sayings(lang)]
        cost = _FACT_WORD_COST + math.log(len(codes))
        return Part(costs={word: cost + _brevity(word) for word in words})

    task, amount, digit = (Part(re.compile(pattern)) for pattern in (r"\d{3}", r"\d\d?", r"\d"))
    priority, plus = letters("".join(urgencies())), Part(costs={"plus": _FACT_WORD_COST})
    # "seiska nolla neljä Bertta", "Bertta seiska nolla neljä"
    yield task, priority
    yield priority, task
    # "yks plus kolme", "nolla plus yks plus kolme"
    yield digit, plus, amount
    yield digit, plus, digit, plus, amount
    # "äksä viis"
    yield letters("X"), digit


def _word_costs(vocabulary: Vocabulary, lang: str) -> dict[str, float]:
    """An entry's own name is likelier than the other ways to say it."""
    names = {entry.said(lang).lower() for entry in vocabulary.entries.values()}
    name_cost = 1 + math.log(len(names) or 1)
    costs = {}
    for word in vocabulary.words(lang):
        costs[word] = name_cost if word in names else name_cost + _OTHER_NAME_COST
        # To miss the short "pee" of a leader would name the wrong call sign.
        if vocabulary.slot != "leader":
            costs[word] += _brevity(word)
    return costs


def radio_word_costs(grammar: Grammar) -> dict[str, float]:
    """The words that stand beside call signs, and those that tell what a number or a status is."""
    talk = lexicon.table("talk")
    rare = [*grammar.radio_words(), *talk["nouns"]["label"]]
    rare += [word for kind in _TELLING_TALK for word in talk["words"][kind]]
    rare += [way for ways in talk["statuses"].values() for way in ways]
    usual = [*talk["statuses"], *(word for kind in _USUAL_WORDS for word in lexicon.words(kind))]
    costs = dict.fromkeys(rare, _RADIO_WORD_COST) | dict.fromkeys(usual, _PROCEDURE_WORD_COST)
    costs = {word: cost + _brevity(word) for word, cost in costs.items()}
    return costs | {_HESITATION: _PROCEDURE_WORD_COST}


def _brevity(word: str) -> float:
    sounds = re.sub(r"(.)\1", r"\1", re.sub("[- ]", "", word))
    return _COST_BY_LENGTH.get(len(sounds), 0)


def spoken_numbers(grammar: Grammar, lang: str) -> dict[str, Number]:
    """Each way to say a digit or a number."""
    from num2words import num2words

    # Finnish writes a number under a thousand as one word. The others do so up to twenty.
    wholes = range(10, 1000) if lang == "fi" else (*range(10, 20), *range(20, 100, 10))
    found = {}
    for value in wholes:
        cost = _WHOLE_NUMBER_COST + DIGIT_COST * len(str(value))
        found[num2words(value, lang=lang)] = Number(str(value), cost)
    if lang == "fi":
        found = _clipped(found) | found | _inflected_numbers()
        for digit in range(1, 10):
            found[num2words(digit * 1000, lang=lang)] = Number(str(digit), _INFLECTED_COST)
    names = number_words.digit_names(lang)
    for word, digits in grammar.digit_words(lang).items():
        cost = DIGIT_COST if word in names else _COLLOQUIAL_COST
        found[word] = Number(digits, cost)
    return found


def _clipped(wholes: dict[str, Number]) -> dict[str, Number]:
    """Whole numbers as they are said in haste: "kakssataaviiskytyks"."""
    names, words = number_words.digit_names("fi"), number_words.digit_words("fi")
    shorter = {name: name[:-1] for name in names if name[:-1] in words} | {"kymmentä": "kyt"}
    pattern = re.compile("|".join(shorter))
    return {pattern.sub(lambda m: shorter[m[0]], word): number for word, number in wholes.items()}


def _inflected_numbers() -> dict[str, Number]:
    """The words that end a call sign in "yks nolla kolmelle" and "satakolmoselle"."""
    extra = lexicon.table("radio-words")["numbers"]
    nouns = [*extra["nouns"], *(f"sata{noun}" for noun in extra["nouns"])]
    stems = [*extra["stems"], *number_words.digit_words("fi")]
    stems += [noun.removesuffix("nen") + "se" for noun in nouns]
    costs = dict.fromkeys(nouns, _USUAL_INFLECTED_COST)
    for stem in stems:
        clashing = "ä" if set(stem.removeprefix("sata")) & set("aou") else "a"
        for ending in sorted(lexicon.words("endings")):
            # A lone "n" is too short to hear, but a noun changes its stem before it.
            is_audible = len(ending) > 1 or stem.endswith("se")
            if is_audible and clashing not in ending:
                costs[stem + ending] = _USUAL_INFLECTED_COST if ending == "lle" else _INFLECTED_COST
    found = {}
    for word, cost in costs.items():
        if number := inflection.inflected_number(word):
            digits = number_words.to_digits(number.morphemes)
            found[word] = Number(digits, cost + DIGIT_COST * (len(digits) - 1), True)
    return found
