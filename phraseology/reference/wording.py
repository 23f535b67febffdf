"""Text for readers and learners, kept as data in three languages."""

from dataclasses import dataclass

from phraseology.messages import local
from phraseology.signs import Text, lexicon
from phraseology.signs.sources import cited
from phraseology.signs.speaking import Style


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
    return local(cited(source), lang)
