"""Every order in which a call sign can be heard, and a matcher that follows them all at once."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from phraseology.signs.callsign import CallSign
from phraseology.signs.grammar import ROLE_SLOTS, Grammar, Omission, Shape, Vocabulary

Kind = frozenset[str]
"""The names of the vocabularies that a word belongs to."""
Values = tuple[str | None, ...]


class Pattern:
    """One shape, heard in one order, with some slots left out."""

    def __init__(self, shape: Shape, heard: tuple[Vocabulary, ...], omitted: Omission) -> None:
        self.shape = shape
        self.family = shape.family
        self.heard = heard
        self.omitted = omitted
        self.outranks = "area" not in omitted and shape.has("outranks")
        self._names = [vocabulary.name for vocabulary in heard]
        self._plan: list[tuple[int, str | None]] | None = None

    def __repr__(self) -> str:
        return f"Pattern({self.family.name}: {' '.join(self._names)})"

    def values(self, senses: Sequence[dict[str, str]]) -> Values:
        """The shape's values, given what each heard word can mean. None where one was left out."""
        if self._plan is None:
            self._plan = [self._source(vocabulary) for vocabulary in self.shape.vocabularies]
        return tuple([text if at < 0 else senses[at][text] for at, text in self._plan])  # type: ignore[index]

    def _source(self, vocabulary: Vocabulary) -> tuple[int, str | None]:
        """Which heard word gives the value and under what name; or -1 and the value itself."""
        if vocabulary.name in self._names:
            return self._names.index(vocabulary.name), vocabulary.name
        if vocabulary.slot in self.omitted:
            return -1, None
        return -1, next(iter(vocabulary.entries))  # never said, as the E of a helicopter


class Reading(NamedTuple):
    """One way to understand some words. A loose one counts only for a unit that is known."""

    pattern: Pattern
    values: Values
    loose: bool = False

    @property
    def role(self) -> dict[str, str]:
        pairs = zip(self.pattern.shape.vocabularies, self.values, strict=True)
        return {v.name: value for v, value in pairs if value and v.slot in ROLE_SLOTS}

    def sign(self, sector: str = "", area: str = "") -> CallSign | None:
        """The call sign, if its family and the given sector and area fill what is missing."""
        shape = self.pattern.shape
        if not self.pattern.omitted:
            return CallSign(shape, self.values)  # type: ignore[arg-type]
        filled = []
        for vocabulary, value in zip(shape.vocabularies, self.values, strict=True):
            if value is None:
                if vocabulary.slot == "sector" and len(vocabulary.entries) == 1:
                    value = next(iter(vocabulary.entries))
                else:
                    value = {"sector": sector, "area": area}.get(vocabulary.slot, "")
                if value not in vocabulary.entries:
                    return None
            filled.append(value)
        return CallSign(shape, tuple(filled))


def all_patterns(grammar: Grammar) -> Iterator[Pattern]:
    for shape in grammar.shapes():
        for heard, omitted in shape.heard_orders():
            yield Pattern(shape, heard, omitted)


class MatchState:
    """The patterns still possible after some words. States are made on first use, and kept."""

    __slots__ = ("_depth", "_open", "complete", "following")

    def __init__(self, patterns: Iterable[Pattern], depth: int = 0) -> None:
        patterns = list(patterns)
        self._depth = depth
        self._open = [pattern for pattern in patterns if len(pattern.heard) > depth]
        self.complete = [pattern for pattern in patterns if len(pattern.heard) == depth]
        self.following: dict[Kind, MatchState | None] = {}

    def preferred(self, marking: bool) -> list[Pattern]:
        """The complete patterns, without those that give way to the others."""
        if marking and (marked := [p for p in self.complete if p.family.marked]):
            return marked
        # Helsinki is both a region and a town, and as a call sign it is the region.
        if any(pattern.outranks for pattern in self.complete):
            return [pattern for pattern in self.complete if not pattern.family.yields]
        return self.complete

    def after(self, kind: Kind) -> "MatchState | None":
        try:
            return self.following[kind]
        except KeyError:
            alive = [p for p in self._open if p.heard[self._depth].name in kind]
            state = self.following[kind] = MatchState(alive, self._depth + 1) if alive else None
            return state
