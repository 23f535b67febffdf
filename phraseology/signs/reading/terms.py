"""What a single word or phrase can mean. Words match fuzzily; digits only ever match exactly."""

import bisect
import functools
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from phraseology.signs import lexicon, number_words
from phraseology.signs.grammar import Grammar, Vocabulary
from phraseology.signs.lexicon import Entry
from phraseology.signs.number_words import Morpheme
from phraseology.signs.reading import inflection
from phraseology.signs.reading.inflection import Case
from phraseology.signs.reading.patterns import Kind
from phraseology.signs.rules import Trait

# How a word was given. Plain bits: enum flags cost more than the rest of the scan.
SPELLED = 1  # a region as letters
WHOLE_NUMBER = 2  # not digit by digit
NUMERAL = 4
WRITTEN = 8  # part of a coded ID
MARKING = 16  # a region code with no sector before it
INEXACT = 32  # misspelt or inflected
OLD_WORDING = 64
LOOKALIKE = 128  # could be a number plate or other code
NAME = 256  # a capitalised word that no list holds
RARE_LETTER = 1024  # a letter word that is more often an ordinary one
CLOSED = 2048  # nothing more belongs to this number
NOUN = 4096  # a digit as a noun, such as "kolmonen"
AFTER_FILLER = 8192
PAUSED = 16384  # a comma or a filler stands inside the number
SPELT_OUT = 32768  # an ID letter by letter

_CACHE_LIMIT = 200_000
_LONGEST_WORD = 60
_NO_DOTS = str.maketrans("åäö", "aao")
_MARKED_SECTORS = "RES"
_LAST_USUAL_SUFFIX = "F"
# In shorter words a slip too often gives another real word.
_SHORTEST_MISSPELT = 5
_SHORTEST_WITH_TWO_SLIPS = 9
# With shorter stems, everyday words would pass for inflected names: "teen", "Iin".
_SHORTEST_STEM = 4


class Term(NamedTuple):
    """The value that a word has in each vocabulary it belongs to."""

    kind: Kind
    senses: dict[str, str]
    flags: int = 0
    loose: dict[str, str] | None = None
    # Of all the vocabularies in `kind` together.
    traits: frozenset[Trait] = frozenset()
    slots: frozenset[str] = frozenset()
    case: Case = ""
    letter: str = ""  # that the word names


class _Class(NamedTuple):
    """What all the words of one kind share."""

    kind: Kind
    traits: frozenset[Trait]
    slots: frozenset[str]


class Lookup(NamedTuple):
    """All that is known of one run of letters."""

    key: str
    terms: tuple[Term, ...] = ()
    code: tuple[Term, ...] = ()
    number: tuple[Morpheme, ...] = ()
    flags: int = 0
    continues: bool = False
    case: Case = ""
    # The digit that a crew member's name also is.
    noun: tuple[Morpheme, ...] = ()


def squash(phrase: str) -> str:
    """The letters of a phrase, so that spacing, hyphens and case make no difference."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFC", phrase).lower()))


@functools.lru_cache(maxsize=4096)
def _keys(entry: Entry) -> frozenset[str]:
    said = filter(None, {entry.sv, entry.en, *entry.sayings("fi"), *entry.also})
    return frozenset(filter(None, map(squash, said)))


def _number_flags(number: tuple[Morpheme, ...]) -> int:
    is_whole = any(morpheme.value not in range(10) for morpheme in number)
    return WHOLE_NUMBER if is_whole else 0


class Terms:
    """The dictionary of a grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._classes: dict[Kind, _Class] = {}
        self.lookup = functools.lru_cache(_CACHE_LIMIT)(self._look_up)
        self._pinned: dict[str, _Class] = {}
        self.number = functools.lru_cache(_CACHE_LIMIT)(self._number)
        self._phrases: dict[str, dict[str, str]] = defaultdict(dict)
        self._codes: dict[str, dict[str, str]] = defaultdict(dict)
        self._loose: dict[str, dict[str, str]] = defaultdict(dict)
        self._flags: dict[str, int] = defaultdict(int)
        self._compounds: dict[str, tuple[str, ...]] = {}
        self._spelt_compounds: dict[str, tuple[str, str]] = {}
        vocabularies = grammar.vocabularies.values()
        self._open = [vocabulary for vocabulary in vocabularies if vocabulary.open]
        self._numeric = [vocabulary for vocabulary in vocabularies if not vocabulary.lists]
        self._letters = next(v.name for v in vocabularies if v.slot == "suffix")
        self._proper_names = frozenset(v.name for v in grammar.having("proper-name"))
        for vocabulary in vocabularies:
            self._add(vocabulary)
        self._add_compounds()
        self._radio_words = frozenset(grammar.radio_words())
        self._digits = {
            w: d for x in lexicon.LANGUAGES for w, d in number_words.digit_words(x).items()
        }
        # For keyboards without ä and ö. In shorter words the dots are all that tells two apart.
        dotted = (
            key for key in (*self._phrases, *self._digits) if len(key) > 4 and not key.isascii()
        )
        self._undotted = {key.translate(_NO_DOTS): key for key in dotted}
        self._sorted = sorted(
            (*self._phrases, *self._spelt_compounds, *self._undotted, "hundredand")
        )

    def _add(self, vocabulary: Vocabulary) -> None:
        name, phrases = vocabulary.name, self._phrases
        by_code = "silent-code" not in vocabulary.traits
        for code, entry in vocabulary.entries.items():
            for key in _keys(entry):
                phrases[key].setdefault(name, code)
            if by_code and (code != entry.fi or entry.written):
                self._add_written(name, code, entry)
            if entry.name and code > _LAST_USUAL_SUFFIX:
                for key in _keys(entry):
                    self._flags[key] |= RARE_LETTER
            if entry.as_2011:
                self._flags[squash(entry.as_2011)] |= OLD_WORDING
            if entry.loosely:
                self._loose[squash(entry.loosely)][name] = code
        if "region" in vocabulary.lists:
            self._add_spellings(vocabulary)

    def _add_written(self, vocabulary: str, code: str, entry: Entry) -> None:
        """A long code is a word like any other. A short one counts only where it looks like one."""
        for way in (code, *entry.written):
            if len(way) > 2 and (key := squash(way)):
                self._phrases[key].setdefault(vocabulary, code)
            elif way.isalpha():
                self._codes[way.lower()].setdefault(vocabulary, code)

    def _add_spellings(self, regions: Vocabulary) -> None:
        for code in regions.entries:
            if spelling := regions.spelling(code):
                self._phrases[spelling].setdefault(regions.name, code)
                self._flags[spelling] |= SPELLED

    def _add_compounds(self) -> None:
        """Runs of codes with no number attached, as in "RPI yksi nolla yksi" or "ZPI131"."""
        letters = self._grammar.lists["letter"]
        regions = self._grammar.having("region-word")[0]
        self._compounds = {
            f"r{c.lower()}": ("R", c.lower()) for c in self._grammar.lists["institution"]
        }
        for code in regions.entries:
            area = code.lower()
            self._compounds |= {"z" + area: ("z", area), "ze" + area: ("z", "E", area)}
            spelling = regions.spelling(code)
            for sector in _MARKED_SECTORS:
                self._compounds[sector.lower() + area] = (sector, area)
                # "eekoo pee" is a leader in South Karelia, and not E + KP.
                if spelling and not (code[1] == "P" and sector + code[0] in regions.entries):
                    self._spelt_compounds[letters[sector].name + spelling] = (sector, spelling)

    def term(self, senses: dict[str, str], flags: int = 0, key: str = "") -> Term:
        kind, traits, slots = self._class_of(senses)
        letter = senses[self._letters] if "suffix" in slots else ""
        return Term(kind, senses, flags, self._loose.get(key), traits, slots, letter=letter)

    def _class_of(self, senses: Iterable[str]) -> _Class:
        kind = frozenset(senses)
        if kind not in self._classes:
            members = [self._grammar.vocabularies[name] for name in kind]
            traits = frozenset(trait for member in members for trait in member.traits)
            slots = frozenset(member.slot for member in members)
            self._classes[kind] = _Class(kind, traits, slots)
        return self._classes[kind]

    def _number(self, digits: str) -> Term:
        fitting = (v.name for v in self._numeric if v.digits and v.digits.fullmatch(digits))
        return self.term(dict.fromkeys(fitting, digits))

    def pinned(self, vocabulary: str, value: str) -> Term:
        """A part of a coded ID, which has that one meaning."""
        if vocabulary not in self._pinned:
            self._pinned[vocabulary] = self._class_of([vocabulary])
        kind, traits, slots = self._pinned[vocabulary]
        return Term(kind, {vocabulary: value}, 0, None, traits, slots)

    def name(self, word: str) -> Term:
        """A word that no list holds, taken as the name of a place or group."""
        return self.term(self._name_senses(word), NAME)

    def is_radio_word(self, key: str) -> bool:
        return key in self._radio_words

    def continues(self, key: str) -> bool:
        """Whether a longer phrase begins with these letters."""
        at = bisect.bisect_right(self._sorted, key)
        return at < len(self._sorted) and self._sorted[at].startswith(key)

    def ends_phrase(self, key: str) -> bool:
        """Whether this is the last word of a phrase of several."""
        return key in self._last_words

    @functools.cached_property
    def _last_words(self) -> frozenset[str]:
        entries = (entry for words in self._grammar.lists.values() for entry in words.values())
        phrases = (said.replace("-", " ") for e in entries for said in (e.fi, e.sv, e.en))
        return frozenset(squash(said.rpartition(" ")[2]) for said in phrases if " " in said)

    def _name_senses(self, word: str) -> dict[str, str]:
        word = unicodedata.normalize("NFC", word)
        return {v.name: v.unlisted(word) for v in self._open}

    def _as_name(self, senses: dict[str, str]) -> str:
        """How a listed place is written: by its name, where it has a code as well."""
        for vocabulary in self._open:
            if vocabulary.open == "title" and vocabulary.name in senses:
                return senses[vocabulary.name]
        return next(iter(senses.values()))

    def _look_up(self, word: str) -> Lookup:
        key = squash(word[:_LONGEST_WORD]) or word
        key = key if key in self._phrases else self._undotted.get(key, key)
        if key in self._digits:
            return Lookup(key, number=(Morpheme(int(self._digits[key])),))
        found = Lookup(key, self._exact(key), self._code(key), continues=self.continues(key))
        if found.terms:
            return self._with_noun(found)
        if found.code or key in self._radio_words:
            return found
        if number := number_words.split_number_word(key):
            return found._replace(number=number, flags=_number_flags(number))
        if together := self._run_together(key):
            return found._replace(terms=together, flags=INEXACT)
        return self._inflected(found) or found._replace(terms=self._misspelt(key))

    def _exact(self, key: str, flags: int = 0) -> tuple[Term, ...]:
        if key in self._phrases:
            senses = self._phrases[key]
            if self._proper_names.issuperset(senses):
                senses = self._name_senses(self._as_name(senses)) | senses
            return (self.term(senses, self._flags.get(key, 0) | flags, key),)
        if key in self._spelt_compounds:
            sector, spelling = self._spelt_compounds[key]
            return self._sector(sector), *self._exact(spelling)
        return ()

    def _code(self, key: str) -> tuple[Term, ...]:
        parts = self._compounds.get(key) or ((key,) if key in self._codes else ())
        if parts and parts[0].isupper():
            flags = WRITTEN  # it opens with a sector
        else:
            flags = MARKING if len(key) > 1 else 0
        return tuple(
            self._sector(part) if part.isupper() else self.term(self._codes[part], flags)
            for part in parts
        )

    def _sector(self, code: str) -> Term:
        sectors = (v for v in self._grammar.vocabularies.values() if v.lists == ("sector",))
        return self.term({v.name: code for v in sectors if code in v.entries})

    def _run_together(self, key: str) -> tuple[Term, ...]:
        """A sector and a region with no space between them."""
        for code in _MARKED_SECTORS:
            sector = self._grammar.lists["sector"][code].fi
            if not key.startswith(sector):
                continue
            rest = key.removeprefix(sector)
            if "region-word" in self._class_of(self._phrases.get(rest, ())).traits:
                return self._sector(code), *self._exact(rest)
        return ()

    def _inflected(self, found: Lookup) -> Lookup | None:
        for stem, case in inflection.analyses(found.key):
            if base := self._stems.get(stem):
                terms = tuple(term._replace(case=case) for term in self._exact(base, INEXACT))
                return self._with_noun(found._replace(terms=terms, case=case))
        if number := inflection.inflected_number(found.key):
            flags = _number_flags(number.morphemes) | CLOSED | INEXACT
            return found._replace(number=number.morphemes, flags=flags, case=number.case)
        if sector := self._organisation(found.key):
            return found._replace(terms=(sector,), case=sector.case)
        return None

    def _with_noun(self, found: Lookup) -> Lookup:
        if "role" in found.terms[0].slots and (number := inflection.inflected_number(found.key)):
            return found._replace(noun=number.morphemes)
        return found

    def _organisation(self, key: str) -> Term | None:
        """A compound that names a sector by its organisation, such as "pelastuslaitoksen"."""
        for code, entry in self._grammar.lists["sector"].items():
            if not key.startswith(entry.fi):
                continue
            rest = key.removeprefix(entry.fi)
            for stem, case in (inflection.Analysis(rest, ""), *inflection.analyses(rest)):
                if any(stem in inflection.stems(noun) for noun in lexicon.words("organisations")):
                    return self._sector(code)._replace(flags=INEXACT, case=case)
        return None

    @functools.cached_property
    def _stems(self) -> dict[str, str]:
        """The phrase that each stem belongs to."""
        found = {key: key for key in self._phrases if len(key) >= _SHORTEST_STEM}
        for key in list(found):
            for stem in inflection.stems(key):
                if len(stem) >= _SHORTEST_STEM:
                    found.setdefault(stem, key)
        return found

    @functools.cached_property
    def _misspellable(self) -> list[str]:
        """Not towns, letters or numbered crew: one slip there gives another real word."""
        nouns = lexicon.table("radio-words")["numbers"]["nouns"]
        found = []
        for key, senses in self._phrases.items():
            if len(key) <= _SHORTEST_MISSPELT or key in nouns or self._flags.get(key, 0) & SPELLED:
                continue
            traits = self._class_of(senses).traits
            if "exact" not in traits or "region-word" in traits:
                found.append(key)
        return found

    def _misspelt(self, key: str) -> tuple[Term, ...]:
        if len(key) < _SHORTEST_MISSPELT:
            return ()
        from rapidfuzz import distance, process

        near = process.extract(
            key,
            self._misspellable,
            scorer=distance.OSA.distance,
            score_cutoff=1 if len(key) < _SHORTEST_WITH_TWO_SLIPS else 2,
            limit=3,
        )
        closest = [phrase for phrase, edits, _ in near if edits == near[0][1]]
        if not closest or any(self._phrases[p] != self._phrases[closest[0]] for p in closest):
            return ()
        return self._exact(closest[0], INEXACT)
