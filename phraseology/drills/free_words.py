"""Look for key words and an address in a typed message, in any inflection."""

import re
from typing import NamedTuple

from rapidfuzz.distance import OSA

from phraseology.signs.number_words import say_digits

_WORD = re.compile(r"[^\W\d_]+|\d+")
_SHORTEST_STEM, _LONGEST_STEM = 4, 6
_ENDING = 2  # letters that inflection may change
_SLIP_FROM = 6  # a stem this long may have one letter mistyped
_MOST_NUMBER_WORDS = 3  # "neljä kymmentä kaksi"


class Address(NamedTuple):
    street: str
    number: int

    def __str__(self) -> str:
        return f"{self.street} {self.number}"


def keywords_in(listed: str) -> tuple[str, ...]:
    """
    >>> keywords_in("savu / käry, keittiö")
    ('savu/käry', 'keittiö')
    """
    keywords = ("/".join(filter(None, map(str.strip, k.split("/")))) for k in listed.split(","))
    return tuple(filter(None, keywords))


def holds_keyword(text: str, keyword: str) -> bool:
    """Whether any of the alternatives is there, also as a part of a compound.

    >>> holds_keyword("sammutetaan katolla", "sammutus"), holds_keyword("katolla", "katto/ullakko")
    (True, True)
    >>> holds_keyword("asunto on tyhjä", "ullakko")
    False
    """
    words = _WORD.findall(text)
    return any(
        all(_holds_word(words, wanted) for wanted in _WORD.findall(alternative))
        for alternative in keyword.split("/")
    )


def _holds_word(words: list[str], wanted: str) -> bool:
    if wanted.isdigit() or len(wanted) < _SHORTEST_STEM - 1:
        return wanted.casefold() in map(str.casefold, words)
    plain = _plain(wanted)
    stem = plain[: min(max(len(plain) - _ENDING, _SHORTEST_STEM), _LONGEST_STEM)]
    return any(stem in word or _nearly_opens(word, stem) for word in map(_plain, words))


def holds_address(text: str, address: Address, lang: str) -> bool:
    """
    >>> home = Address("Koulukatu", 12)
    >>> [holds_address(t, home, "fi") for t in ("Koulukadulle kaksitoista", "koulukatu 21")]
    [True, False]
    """
    from num2words import num2words

    number = str(address.number)
    spelled = (number, say_digits(number, lang), num2words(address.number, lang=lang))
    sayings = {"".join(_WORD.findall(saying)) for saying in spelled}
    words, stem = _WORD.findall(text.casefold()), _plain(address.street)[:-1]
    for at, word in enumerate(words):
        if _plain(word).startswith(stem) or _nearly_opens(_plain(word), stem + address.street[-1]):
            following = words[at + 1 : at + 1 + _MOST_NUMBER_WORDS]
            if any("".join(following[:n]) in sayings for n in range(1, len(following) + 1)):
                return True
    return False


def _nearly_opens(word: str, stem: str) -> bool:
    lengths = (len(stem) - 1, len(stem), len(stem) + 1)
    return len(stem) >= _SLIP_FROM and any(OSA.distance(word[:n], stem) <= 1 for n in lengths)


def _plain(word: str) -> str:
    """Without the changes of consonant gradation: katu and kadulla, katto and katolla."""
    return re.sub(r"([kpt])\1", r"\1", word.casefold().replace("d", "t"))
