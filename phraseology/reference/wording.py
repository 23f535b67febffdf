"""Text for readers and learners, kept as data in three languages."""

from dataclasses import dataclass

from phraseology.signs import Text, lexicon
from phraseology.signs.speaking import Style

# Sources that are words rather than the name of a guide.
_WORDED_SOURCES = {
    "our decision": "our-decision",
    "STM decree 585/2017": "care-decree",
    "local": "local",
    "common usage": "common-usage",
    "Alarm guide 2008": "alarm-guide",
}


@dataclass(frozen=True)
class Wording:
    """The [text] table of one lexicon file, in one language.

    >>> Wording("reference", "sv")("also-heard", words="yks")
    'även yks'
    """

    file: str
    lang: str

    def __post_init__(self) -> None:
        Style(self.lang)  # refuses an unknown language

    def __call__(self, key: str, **values: object) -> str:
        return Text.of(lexicon.table(self.file)["text"][key]).get(self.lang).format(**values)


def cite(source: str, lang: str) -> str:
    """
    >>> cite("SM 2021:35 §2.2, Alarm guide 2008", "fi")
    'SM 2021:35 §2.2, Hälytysohje 2008'
    """
    wording = Wording("reference", lang)
    pieces = source.split(", ")
    return ", ".join(wording(_WORDED_SOURCES[p]) if p in _WORDED_SOURCES else p for p in pieces)
