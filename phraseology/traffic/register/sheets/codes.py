"""Find what looks like a call sign in the text of a cell."""

import re
from enum import IntEnum
from typing import NamedTuple

from phraseology.errors import AmbiguousCallSignError, CallSignError
from phraseology.signs import CallSign, Grammar, parse
from phraseology.signs.reading.coded_ids import coded_ids_for
from phraseology.traffic.register.sheets import words


class Kind(IntEnum):
    """How surely a text is a unit's ID, from least to most."""

    MALFORMED = 1  # RAP101, or a number plate
    NAMED = 2  # Tampere 10, which may as well be a station
    MARKING = 3  # PI101
    CODE = 4  # RPI101


class Found(NamedTuple):
    text: str
    kind: Kind
    start: int
    end: int


_MAY_OPEN_CODE = re.compile(r"(?<!\w)(?=[1-6]?[^\W\d_][^\d_,;:(]{0,9}[\d_])")
_SHAPED_LIKE_ID = re.compile(
    r"(?:[A-ZÅÄÖ]{2,5}[ -]?(?:P ?)?|[^\W\d_]{2}[ -]|[^\W\d_]{2,4})"
    r"[0-9][0-9O][0-9]{0,4}[^\W_]?(?!\w)"
)
_RUNS_ON = re.compile(r"[-–/.][0-9]+|[-–][A-Z]{2,3}[0-9]+")
_NEXT_NUMBER = re.compile(
    r"(?: ?[,/&+] ?| ja | och | and )([0-9]+)(?=$| ?[,;/&+(:]| ja | och | and )"
)
_DIGITS_AT_END = re.compile(r"[0-9]+$")
_PLATE = re.compile(r"[A-ZÅÄÖ]{2,3}-[0-9]{1,3}")
_PHONE_NUMBER = re.compile(r"[^\W\d_]+ ?0[0-9]{1,3}[ -][0-9]{3}")
_WORD_AND_NUMBER = re.compile(r"([^\W\d_]+)([ -]*)([0-9]+)")
_SECTOR_AND_AREA = 3  # letters


def kind_of(text: str, grammar: Grammar) -> Kind | None:
    """What the text is, if the whole of it is one call sign."""
    if is_numbered_heading(text):
        return None
    try:
        sign = parse(text, grammar)
    except AmbiguousCallSignError:
        return Kind.MARKING
    except CallSignError:
        return None
    family, compact = sign.shape.family, text.replace(" ", "").upper()
    if _is_word(text, sign):
        return None
    if not family.coded or (family.lookalike and text.upper() != sign.id):
        return Kind.NAMED
    return Kind.MARKING if compact == sign.marking else Kind.CODE


def is_numbered_heading(text: str) -> bool:
    """Such as "Asema 30" or "ASEMA30", which fits the pattern of a unit from Sweden."""
    parts = _WORD_AND_NUMBER.fullmatch(text)
    return bool(parts and words.exact_role(parts[1]))


def is_only_a_word(text: str, grammar: Grammar) -> bool:
    """Whether it is "Ase 12" or "Aseet 12": some families are so loose that words fit them."""
    coded = coded_ids_for(grammar).match(text, 0)
    return bool(coded and _is_word(text, coded.sign))


def may_be_word(text: str, grammar: Grammar) -> bool:
    """Whether it is "ASEET 12": capitals make it a code, but headings have them too."""
    return is_only_a_word(text.capitalize(), grammar)


def _is_word(text: str, sign: CallSign) -> bool:
    parts = _WORD_AND_NUMBER.fullmatch(text) if sign.shape.family.lookalike else None
    if not parts or not sign.id.startswith(parts[1].upper()):
        return False
    letters, gap, number = parts.groups()
    if words.exact_role(letters):
        return True
    if letters.isupper():
        return False
    return len(letters) > _SECTOR_AND_AREA or (bool(gap) and len(number) < 3)


def scan(text: str, grammar: Grammar) -> list[Found]:
    """The codes in a line, in order.

    >>> from phraseology.signs import default_grammar
    >>> [found.text for found in scan("Lieto: RVS 301 / 303, VS207", default_grammar())]
    ['RVS 301', 'RVS 303', 'VS207']
    """
    codes: list[Found] = []
    for opening in _MAY_OPEN_CODE.finditer(text):
        if codes and opening.start() < codes[-1].end:
            continue
        if found := _code_at(text, opening.start(), grammar):
            codes += _with_further_numbers(text, found)
    return codes


def goes_on(code: str, more: str, grammar: Grammar) -> bool:
    """Whether the words after a code belong to it, as a letter or a role does."""
    try:
        longer = parse(code + more, grammar)
    except AmbiguousCallSignError:
        return len(more) <= len(" B")
    except CallSignError:
        return False
    # Without its space, "RPI31 vapaa" would be the group VA of station 31, named PAA.
    return not any(vocabulary.open for vocabulary, _ in longer.parts()) or more[-1].isdigit()


def is_plate(text: str) -> bool:
    return bool(_PLATE.fullmatch(text))


def is_near_miss(text: str, grammar: Grammar) -> bool:
    """Whether a malformed code is more like a slip (RAP101) than a make or a plate (MAN 18)."""
    letters = re.match(r"[^\W\d_]{3}(?= ?P?[0-9]{3}|[0-9]{2})", text.upper())
    if not letters:
        return False
    return letters[0][0] in grammar.lists["sector"] or letters[0][1:] in grammar.lists["region"]


def _code_at(text: str, start: int, grammar: Grammar) -> Found | None:
    if coded := coded_ids_for(grammar).match(text, start):
        sign, end = coded
        code = text[start:end]
        if _is_word(code, sign):
            return None
        if not sign.shape.family.lookalike or code.upper() == sign.id:
            return Found(code, Kind.CODE, start, end)
    if _PHONE_NUMBER.match(text, start):  # PUH 044 710 0131
        return None
    if shaped := _SHAPED_LIKE_ID.match(text, start):
        kind = None if _cannot_be_marking(shaped[0]) else kind_of(shaped[0], grammar)
        return Found(shaped[0], kind or Kind.MALFORMED, start, shaped.end())
    return None


def _cannot_be_marking(text: str) -> bool:
    """Spares parsing every number plate of a long list."""
    return is_plate(text) and text[2] != "-"


def _with_further_numbers(text: str, first: Found) -> list[Found]:
    """In "RVS 301 / 303" the second unit borrows the letters of the first."""
    codes = [first]
    number = _DIGITS_AT_END.search(first.text)
    while number and (further := _NEXT_NUMBER.match(text, codes[-1].end)):
        if len(further[1]) != len(number[0]):
            break
        codes.append(Found(first.text[: number.start()] + further[1], first.kind, *further.span(1)))
    # "RPI101-103" is not RPI101, and which units it means is anybody's guess.
    if runs_on := _RUNS_ON.match(text, codes[-1].end):
        whole = text[first.start : runs_on.end()]
        return [Found(whole, Kind.MALFORMED, first.start, runs_on.end())]
    return codes
