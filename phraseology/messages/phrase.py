"""English strings that can also say themselves in Finnish and Swedish."""

import string
from collections.abc import Iterable
from typing import Any

from phraseology.messages.catalogue import translate
from phraseology.messages.choosing import LANGUAGES, language

_NORDIC_NUMBER = str.maketrans({".": ",", ",": "\N{NO-BREAK SPACE}"})


class Phrase(str):
    """The English text. Slicing or gluing it gives a plain string, which stays English."""

    def __str__(self) -> str:
        # So that str(error) of an error that was raised with a phrase is still that phrase.
        return self

    def in_language(self, lang: str) -> str:
        raise NotImplementedError


class _Filled(Phrase):
    template: str
    values: dict[str, object]

    def in_language(self, lang: str) -> str:
        return _Filler(lang).vformat(translate(self.template, lang), (), self.values)


class _Joined(Phrase):
    separator: str
    parts: list[str]

    def in_language(self, lang: str) -> str:
        return local(self.separator, lang).join(local(part, lang) for part in self.parts)


class _Given(Phrase):
    texts: dict[str, str]

    def in_language(self, lang: str) -> str:
        return self.texts[lang]


class _StandIn(Phrase):
    message: str

    def in_language(self, lang: str) -> str:
        return local(self.message, lang)


class _Filler(string.Formatter):
    """Fills a translation: with phrases in the same language, and with decimal commas."""

    def __init__(self, lang: str) -> None:
        self._lang = lang

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float):
            return format(value, format_spec).translate(_NORDIC_NUMBER)
        return format(local(value, self._lang), format_spec)


def msg(template: str, /, **values: object) -> str:
    """A message, filled as by `str.format`. Values that are messages or errors translate too."""
    phrase = _Filled(template.format_map(values))
    phrase.template = template
    # Only text and numbers are kept, so that a message can come back from a worker process.
    phrase.values = {
        name: value if isinstance(value, int | float) else str(value)
        for name, value in values.items()
    }
    return phrase


def local(thing: object, lang: str | None = None) -> str:
    """A message, an error or a reason in the user's language. Other text stays as it is."""
    text = str(thing)
    if not isinstance(text, Phrase):
        return text
    lang = lang or language()
    if lang == "en":
        return str.__str__(text)
    return text.in_language(lang)


def tr(template: str, /, **values: object) -> str:
    """A message in the user's language at once, to print. Never for what programs read."""
    return local(msg(template, **values))  # not a message


def joined(separator: str, parts: Iterable[object]) -> str:
    """`separator.join(parts)`, for whole sentences or list items that must stay translatable."""
    texts = [str(part) for part in parts]
    phrase = _Joined(separator.join(texts))
    phrase.separator, phrase.parts = separator, texts
    return phrase


def either(choices: Iterable[object]) -> str:
    """
    >>> either("RES"), local(either("RES"), "fi"), local(either("R"), "fi")
    ('R or E or S', 'R, E tai S', 'R')
    """
    texts, word = list(map(str, choices)), msg(" or ")
    listed = filter(None, (", ".join(texts[:-1]), *texts[-1:]))
    return standing_for(word.join(texts), joined(word, listed))


def translations(thing: object) -> dict[str, str]:
    """A message in every language, to store as JSON. `in_languages` makes it a message again."""
    return {lang: local(thing, lang) for lang in LANGUAGES}


def in_languages(*, fi: str, sv: str, en: str) -> str:
    """A message whose translations are at hand, as in a lexicon."""
    phrase = _Given(en)
    phrase.texts = {"fi": fi, "sv": sv, "en": en}
    return phrase


def standing_for(english: str, message: str) -> str:
    """Fixed English words, such as a library's, for which other languages show `message`."""
    phrase = _StandIn(english)
    phrase.message = message
    return phrase
