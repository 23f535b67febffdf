"""The one grammar: vocabularies, families of call signs, and the shapes each family can take."""

import functools
import operator
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from phraseology.signs import lexicon, number_words
from phraseology.signs.additions import read_user_lists
from phraseology.signs.lexicon import EDITIONS, Entry, Text, WordLists
from phraseology.signs.rules import FamilyRules, Numbering, Trait, VocabularyRules, built_in_rules
from phraseology.signs.template import Expansion, expand

LEXICON_VARIABLE = "PHRASEOLOGY_LEXICON"
GRAMMARS_KEPT = 8
"""How many grammars keep their readers. Each register with local names has a grammar."""
ROLE_SLOTS = frozenset({"leader", "role"})

Omission = frozenset[str]
NOTHING: Omission = frozenset()


class Vocabulary:
    """What may stand in one position of a call sign: listed entries, or digits."""

    def __init__(self, name: str, rules: VocabularyRules, lists: WordLists) -> None:
        self.name = name
        self.slot: str = rules.slot
        self.lists = tuple(rules.lists)
        self.open: str | None = rules.open
        self.after_comma = rules.after_comma
        self.plain = rules.plain
        self.numbering = rules.numbering
        self.traits = frozenset(rules.traits)
        self._rules = rules
        self._word_lists = lists

    def __repr__(self) -> str:
        return f"Vocabulary({self.name!r})"

    @cached_property
    def digits(self) -> re.Pattern[str] | None:
        return re.compile(self._rules.digits, re.ASCII) if self._rules.digits else None

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """Entries by their written form."""
        rules, found = self._rules, {}
        for title in self.lists:
            for code, entry in self._word_lists[title].items():
                is_chosen = not rules.codes or code in rules.codes
                is_in_service = not rules.service or entry.service in ("", rules.service)
                if is_chosen and is_in_service:
                    found[entry.fi if rules.by_name else code] = entry
        return found

    def holds(self, value: str) -> bool:
        """Whether a listed code, or these digits, may stand here."""
        return bool(self.digits.fullmatch(value)) if self.digits else value in self.entries

    @cached_property
    def written_codes(self) -> dict[str, str]:
        """Every way to write an entry, in upper case, with the entry's own code."""
        entries = self.entries.items()
        return {way.upper(): code for code, entry in entries for way in (code, *entry.written)}

    def entry(self, value: str) -> Entry:
        """The entry for a written value. A name that no list holds gets one made up."""
        return self.entries.get(value) or Entry(value, value.replace(".", " ").title())

    def unlisted(self, name: str) -> str:
        """How a name that no list holds is written here."""
        return name.title() if self.open == "title" else name.upper()

    def spelling(self, code: str) -> str | None:
        """A region as its letters' names, such as "eepee"."""
        letters = self._word_lists["letter"]
        spellable = "region" in self.lists and code in self._word_lists["region"]
        if not spellable or any(letter not in letters for letter in code):
            return None
        return "".join(letters[letter].name for letter in code)

    def words(self, lang: str = "fi") -> list[str]:
        """Every phrase that can be heard in this position, in lower case. Empty for digits."""
        phrases = [phrase for entry in self.entries.values() for phrase in entry.sayings(lang)]
        if lang == "fi":
            phrases += filter(None, map(self.spelling, self.entries))
        return list(dict.fromkeys(phrase.lower() for phrase in phrases))


class Shape:
    """One sequence of vocabularies that a family allows, in written order."""

    def __init__(self, family: "Family", pieces: Expansion) -> None:
        self.family = family
        self.pieces = pieces
        self.names = tuple(piece[1:-1] for piece in pieces if piece[0] == "{")
        self.vocabularies = tuple(family.grammar.vocabularies[name] for name in self.names)
        self.slots = tuple(vocabulary.slot for vocabulary in self.vocabularies)
        self.key = " ".join((family.name, *self.names))
        self.format = "".join("{}" if piece[0] == "{" else piece for piece in pieces)
        # Names are written in full, and one may be written differently before the next word.
        self.inflects = "inflects" in self.vocabularies[0].traits and len(self.names) > 1

    def __repr__(self) -> str:
        return f"Shape({self.key!r})"

    def has(self, trait: Trait) -> bool:
        """Whether any of the shape's vocabularies has the trait."""
        return any(trait in vocabulary.traits for vocabulary in self.vocabularies)

    def is_numbered(self, numbering: Numbering) -> bool:
        """Whether the shape has a number of that kind."""
        return any(vocabulary.numbering == numbering for vocabulary in self.vocabularies)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {slot: self.slots.index(slot) for slot in self.slots}

    @cached_property
    def unit(self) -> "Shape":
        """The shape without its leader or role, if that still names something."""
        kept = (v.name for v in self.vocabularies if v.slot not in ROLE_SLOTS)
        return self.family.shapes.get(frozenset(kept), self)

    @cached_property
    def unit_positions(self) -> tuple[int, ...]:
        return tuple(map(self.names.index, self.unit.names))

    @cached_property
    def droppable_positions(self) -> tuple[int, ...]:
        return tuple(at for at, slot in enumerate(self.slots) if slot in ("sector", "area"))

    @cached_property
    def core(self) -> Callable[[Sequence[str | None]], Hashable]:
        """Picks the values that no short form between units leaves out."""
        kept = [at for at in range(len(self.slots)) if at not in self.droppable_positions]
        everything = range(len(self.slots))
        return operator.itemgetter(*(kept or everything))

    @cached_property
    def omissions(self) -> tuple[Omission, ...]:
        """The sets of slots that some context lets a speaker leave out, fewest first."""
        needed = self.family.short_needs
        if needed and needed not in self.names:
            return (NOTHING,)
        present = frozenset(self.slots)
        # A whole unit may be left out only where a role remains to say.
        possible = (
            o & present for o in self.family.short if "number" not in o or "role" in present
        )
        return tuple(dict.fromkeys((NOTHING, *possible)))

    def spoken(self, omitted: Omission = NOTHING, edition: int = 2021) -> tuple[Vocabulary, ...]:
        """The vocabularies to say, in spoken order."""
        family = self.family
        order: Sequence[str] = family.spoken or self.names
        if edition == 2011 and family.spoken_2011:
            order = family.spoken_2011
        said = (
            family.grammar.vocabularies[name]
            for name in order
            if name in self.names or name not in family.written_names
        )
        return tuple(vocabulary for vocabulary in said if vocabulary.slot not in omitted)

    def heard_orders(self) -> Iterator[tuple[tuple[Vocabulary, ...], Omission]]:
        """Every order in which the shape can be heard, with the slots that it leaves out."""
        family = self.family
        editions = EDITIONS if family.spoken_2011 else EDITIONS[:1]
        seen = set()
        for omitted in self.omissions:
            for edition in editions:
                heard = self.spoken(omitted, edition)
                if heard not in seen:
                    seen.add(heard)
                    yield heard, omitted
        for order in family.also_heard:
            yield tuple(family.grammar.vocabularies[name] for name in order), NOTHING
        # The written order is also how "ensihoito Pirkanmaa lauri neljä" is said.
        if self.vocabularies not in seen:
            yield self.vocabularies, NOTHING


class Family:
    """A kind of call sign, as lexicons/grammar.toml describes it."""

    def __init__(self, grammar: "Grammar", name: str, rules: FamilyRules) -> None:
        self.grammar = grammar
        self.name = name
        self.meaning = Text(*rules.means)
        self.source = rules.source
        self.sector = rules.sector
        self.spoken = rules.spoken.split()
        self.spoken_2011 = rules.spoken_2011.split()
        self.also_heard = [order.split() for order in rules.also_heard]
        self.short = [frozenset(slots.split()) for slots in rules.short]
        self.short_needs = rules.short_needs
        self.short_after_handshake = rules.short_after_handshake
        self.short_for_all = rules.short_for_all
        self.long_levels = rules.long_levels
        self.coded = rules.coded
        self.marked = rules.marked
        self.distinctive = rules.distinctive
        self.everyday = rules.everyday
        self.lookalike = rules.lookalike
        self.secondary = rules.secondary
        self.yields = rules.yields
        self.main_unit = rules.main_unit
        self.lone_role = rules.lone_role
        self.by_role = rules.by_role
        self.off_air = rules.off_air
        self.facility = rules.facility
        self._template = rules.written

    @cached_property
    def shapes(self) -> dict[frozenset[str], Shape]:
        shapes = (Shape(self, pieces) for pieces in expand(self._template))
        return {frozenset(shape.names): shape for shape in shapes}

    @cached_property
    def written_names(self) -> frozenset[str]:
        return frozenset().union(*self.shapes)


class Grammar:
    """The rules joined to a set of word lists: the built-in ones, and any added to them."""

    def __init__(self, lists: WordLists) -> None:
        rules = built_in_rules()
        self.lists = lists
        self.vocabularies = {
            name: Vocabulary(name, own, lists) for name, own in rules.vocabularies.items()
        }
        self.families = {name: Family(self, name, own) for name, own in rules.families.items()}

    def __reduce__(self) -> tuple[type["Grammar"], tuple[WordLists]]:
        return Grammar, (self.lists,)

    def extended(self, additions: WordLists) -> "Grammar":
        if not any(additions.values()):
            return self
        return Grammar(lexicon.merged(self.lists, additions))

    def having(self, trait: Trait) -> list[Vocabulary]:
        """The vocabularies that have a trait."""
        return [v for v in self.vocabularies.values() if trait in v.traits]

    def areas_of(self, sector: str) -> Vocabulary:
        """The regions and other areas in which a sector has its ordinary units."""
        for family in self.families.values():
            if family.main_unit:
                sectors, areas, *_ = next(iter(family.shapes.values())).vocabularies
                if sector in sectors.entries:
                    return areas
        return self.having("region-word")[0]

    def shapes(self) -> Iterable[Shape]:
        """Every shape that the word lists can fill."""
        for family in self.families.values():
            for shape in family.shapes.values():
                if all(v.entries or v.open or not v.lists for v in shape.vocabularies):
                    yield shape

    def phrases(self, lang: str = "fi") -> list[tuple[Vocabulary, ...]]:
        """Every sequence in which a call sign, long or short, can be said aloud."""
        said = (heard for shape in self.shapes() for heard, _ in shape.heard_orders())
        return [s for s in dict.fromkeys(said) if all(v.digits or v.words(lang) for v in s)]

    def digit_words(self, lang: str = "fi") -> dict[str, str]:
        """Standard and colloquial digit words, with their digits."""
        return number_words.digit_words(lang)

    def radio_words(self, lang: str = "fi") -> list[str]:
        """Words that often stand beside a call sign. The list is the same for every language."""
        kinds = ("dispatch", "own", "procedure", "status", "before_other_numbers", "counted")
        return sorted(frozenset().union(*map(lexicon.words, kinds)))


def default_grammar() -> Grammar:
    """The built-in grammar, with the lexicon file that PHRASEOLOGY_LEXICON names, if any."""
    return _grammar_with(os.environ.get(LEXICON_VARIABLE, ""))


@functools.cache
def _grammar_with(user_lexicon: str) -> Grammar:
    grammar = Grammar(lexicon.built_in_lists())
    return grammar.extended(read_user_lists(user_lexicon)) if user_lexicon else grammar
