"""IDs written as codes, such as RPI101 or REP_10VV1, matched with the families' own templates."""

import functools
import re
from typing import NamedTuple

from phraseology.signs.callsign import CallSign
from phraseology.signs.grammar import GRAMMARS_KEPT, Grammar, Shape, Vocabulary

# PL 1/2011 §3.1: a country code and the dispatch centre's number may lead an ID, unspoken.
PREFIX = re.compile(r"(?:FI[ -]?[1-6]?|[1-6](?:FI[ -]?)?)(?=[^\W\d_]{2})", re.IGNORECASE)

_NAME = r"[^\W\d_](?:\.?[^\W\d_]){2,23}"
_SEPARATORS = (" ", "_", "-", "/")
_NO_SEPARATORS = dict.fromkeys(map(ord, _SEPARATORS))
# Three letters, a sector and a region, rule out nearly every shape.
_OPENING = 3
_ENDS = r"(?![^\W_])"


class CodedId(NamedTuple):
    """A call sign, and the place in the text where it ends."""

    sign: CallSign
    end: int


class _ShapeReader:
    """Reads the written form of one shape."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self._codes = [vocabulary.written_codes for vocabulary in shape.vocabularies]

    def may_open_with(self, opening: str) -> bool:
        """A quick test on the first letters, which spares compiling most of the expressions."""
        second = self.shape.vocabularies[1]
        for code in self._codes[0]:
            if opening.startswith(code[:_OPENING]):
                rest = opening[len(code) :]
                if not second.lists or second.open or not rest:
                    return True
                if any(rest.startswith(after[: len(rest)]) for after in self._codes[1]):
                    return True
        return False

    @functools.cached_property
    def _regex(self) -> re.Pattern[str]:
        vocabularies = iter(zip(self.shape.vocabularies, self._codes, strict=True))
        source, literal, previous = "", "", None
        for piece in self.shape.pieces:
            if piece[0] != "{":
                literal = piece
                continue
            vocabulary, codes = next(vocabularies)
            if previous:
                source += _separator(previous, literal, vocabulary, self.shape)
            source += f"({_alternatives(vocabulary, codes)})"
            literal, previous = "", vocabulary
        return re.compile(source + _ENDS, re.IGNORECASE)

    def match(self, text: str, start: int) -> CodedId | None:
        found = self._regex.match(text, start)
        if not found:
            return None
        parts = zip(self.shape.vocabularies, self._codes, found.groups(), strict=True)
        values = [codes.get(text.upper()) or v.unlisted(text) for v, codes, text in parts]
        return CodedId(CallSign(self.shape, tuple(values)), found.end())


def _alternatives(vocabulary: Vocabulary, codes: dict[str, str]) -> str:
    if vocabulary.digits:
        return vocabulary.digits.pattern.replace(r"\d", "[0-9]")
    if vocabulary.open:
        return "|".join(
            (*(re.escape(code) for code in codes if len(code) < 3 or not code.isalpha()), _NAME)
        )
    return "|".join(map(re.escape, sorted(codes, key=len, reverse=True)))


def _separator(before: Vocabulary, literal: str, after: Vocabulary, shape: Shape) -> str:
    """What may stand between two parts. Spacing is free wherever it cannot change the reading."""
    if "numeric-code" in before.traits:
        return "[ _/-]"
    if shape.vocabularies[-1].open:
        # Or "RPI31 vapaa" would be the group VA of station 31, named PAA.
        return literal
    if literal == "_":
        return " ?_ ?" if before.open else "(?: ?_ ?|[ -])?"
    if after.slot == "suffix" or after.open or "numeric-code" in after.traits:
        return ""
    return "[ -]?"


class CodedIds:
    """Finds the longest coded ID that starts at a place in a text."""

    def __init__(self, grammar: Grammar) -> None:
        # Roles in words ("pari 1") are read as speech is, after the code.
        self._readers = [
            _ShapeReader(shape)
            for shape in grammar.shapes()
            if shape.family.coded and (shape.unit is shape or "role" not in shape.slots)
        ]
        self._opened_by = functools.lru_cache(maxsize=10_000)(self._find_readers)

    def match(self, text: str, start: int) -> CodedId | None:
        if found := self._longest(text, start):
            return found
        prefix = PREFIX.match(text, start)
        return self._longest(text, prefix.end()) if prefix else None

    def _longest(self, text: str, start: int) -> CodedId | None:
        best: CodedId | None = None
        opening = text[start : start + 2 * _OPENING].translate(_NO_SEPARATORS)[:_OPENING]
        for reader in self._opened_by(opening.upper()):
            found = reader.match(text, start)
            if found and (best is None or found.end > best.end):
                best = found
                # "RPI 10" may yet turn out to be the start of "RPI 10 VV1".
                may_go_on = len(found.sign.number) <= 2 and text.startswith(_SEPARATORS, found.end)
                if not may_go_on:
                    break
        return best

    def _find_readers(self, opening: str) -> list[_ShapeReader]:
        return [reader for reader in self._readers if reader.may_open_with(opening)]


@functools.lru_cache(GRAMMARS_KEPT)
def coded_ids_for(grammar: Grammar) -> CodedIds:
    return CodedIds(grammar)
