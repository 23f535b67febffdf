"""The grammar walked forwards: the words for each part of a call sign."""

from dataclasses import dataclass

from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.signs.callsign import CallSign
from phraseology.signs.grammar import NOTHING, Omission, Vocabulary
from phraseology.signs.lexicon import EDITIONS, LANGUAGES
from phraseology.signs.number_words import say_digits


@dataclass(frozen=True)
class Style:
    """Choices of wording that do not change which parts are said."""

    lang: str = "fi"
    edition: int = 2021
    letters: bool = False
    stm_speaker: bool = False
    clear: bool = False

    def __post_init__(self) -> None:
        if self.lang not in LANGUAGES:
            raise PhraseologyError(
                msg("Unknown language {lang!r}. Use fi, sv or en.", lang=self.lang)
            )
        if self.edition not in EDITIONS:
            raise PhraseologyError(
                msg("Unknown edition {edition!r}. Use 2021 or 2011.", edition=self.edition)
            )


def spoken_parts(sign: CallSign, style: Style, omitted: Omission = NOTHING) -> tuple[str, ...]:
    """The words of each part that is said, in spoken order."""
    values = dict(zip(sign.shape.names, sign.values, strict=True))
    said = sign.shape.spoken(omitted, style.edition)
    codes = [values.get(vocabulary.name) or next(iter(vocabulary.entries)) for vocabulary in said]
    following = [*codes[1:], ""]
    return tuple(
        part_words(vocabulary, code, style, after)
        for vocabulary, code, after in zip(said, codes, following, strict=True)
    )


def part_words(vocabulary: Vocabulary, value: str, style: Style, following: str = "") -> str:
    if vocabulary.digits:
        return say_digits(value, style.lang)
    entry = vocabulary.entry(value)
    if style.lang != "fi":
        return entry.said(style.lang)
    if style.letters and (spelling := vocabulary.spelling(value)):
        return spelling
    if style.edition == 2011 and entry.as_2011 and not vocabulary.plain:
        return entry.as_2011
    if style.stm_speaker and entry.as_stm:
        return entry.as_stm
    if style.clear and entry.as_clear:
        return entry.as_clear
    return entry.before.get(following, entry.fi)
