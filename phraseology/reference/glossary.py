"""The words of the trade, from lexicons/glossary.toml."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from phraseology.messages import msg
from phraseology.signs import Text, lexicon, schema

STEM_MARK = "-"


class Term(NamedTuple):
    """One word. Its `forms` are how it stands in a text; one that ends in STEM_MARK is a stem."""

    names: tuple[str, str, str]
    forms: Sequence[str]
    means: tuple[str, str, str]
    source: str = "common usage"

    def explanation(self, lang: str) -> str:
        """What it means. A reader of another language is first given its name in that language.

        >>> terms()["X-koodi"].explanation("en")
        'X code. Says why an ambulance did not take the patient away.'
        """
        names, meaning = Text(*self.names), Text(*self.means).get(lang)
        if names.get(lang) == names.fi:
            return meaning
        name = names.get(lang)
        return f"{name[0].upper()}{name[1:]}. {meaning}"


@functools.cache
def terms() -> Mapping[str, Term]:
    """By their Finnish names, in alphabetical order."""
    tables = lexicon.table("glossary")["terms"]
    return {
        word: schema.load(Term, tables[word], msg("glossary.toml: the term {word!r}", word=word))
        for word in sorted(tables, key=str.casefold)
    }


def stems() -> list[str]:
    """How the inflected forms of single words begin.

    >>> "ensiyhtey" in stems()
    True
    """
    return [
        form.removesuffix(STEM_MARK).lower()
        for term in terms().values()
        for form in term.forms
        if form.endswith(STEM_MARK) and form.removesuffix(STEM_MARK).isalpha()
    ]
