"""Text as a speech engine should get it: plain words, respelt where the engines go wrong."""

import functools
import re
import unicodedata

from phraseology.signs import Grammar, default_grammar, lexicon

_WORD = re.compile(r"[^\W\d_]+(?::t\b)?")
# Engines read <...> and [[...]] as commands, and name other signs aloud.
_NOT_SPEECH = re.compile(r"(?:[^\w,.?!':-]|_|:(?!t\b))+")


def plain(text: str) -> str:
    """The text without anything that an engine could take for markup.

    >>> plain("<break/> [[j'u:]]  Etelä-Savo, S:t Karins")
    "break j'u etelä-savo, s:t karins"
    """
    return " ".join(_NOT_SPEECH.sub(" ", unicodedata.normalize("NFC", text.lower())).split())


def respell(text: str, lang: str) -> str:
    """
    >>> respell("meilahti triage", "fi")
    'meilahti triaas'
    """
    spellings = lexicon.table("pronunciation").get(lang, {})
    return _WORD.sub(lambda word: spellings.get(word[0], word[0]), text)


def language_of(part: str, lang: str) -> str:
    """The language to pronounce a part in. A name with no translation stays Finnish.

    >>> language_of("jyväskylä", "en"), language_of("one zero one", "en")
    ('fi', 'en')
    """
    if lang != "fi" and part in _untranslated(default_grammar(), lang):
        return "fi"
    return lang


@functools.lru_cache(maxsize=4)
def _untranslated(grammar: Grammar, lang: str) -> frozenset[str]:
    entries = [entry for entries in grammar.lists.values() for entry in entries.values()]
    translated = {plain(entry.said(lang)) for entry in entries if entry.said(lang) != entry.fi}
    return frozenset(plain(entry.fi) for entry in entries) - translated
