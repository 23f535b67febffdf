"""What a word of a message tells about its neighbours, by lexicons/talk.toml or by its form."""

import functools
import re
from collections import defaultdict
from typing import NamedTuple

from phraseology.signs import lexicon
from phraseology.signs.reading import inflection

# A word's classes, as plain bits for speed. The lexicon says what each means.
FILLER = 1 << 0
PROCEDURE = 1 << 1  # stands beside a call without being part of the message
DISPATCH = 1 << 2
OWN = 1 << 3
CALLING = 1 << 4
ACKNOWLEDGING = 1 << 5
ANSWERING = 1 << 6
SUMMONING = 1 << 7
REPHRASING = 1 << 8
CORRECTING = 1 << 9
CONJUNCTION = 1 << 10
COPULA = 1 << 11
VERB = 1 << 12
REQUESTING = 1 << 13
ADDRESSING = 1 << 14
FIRST_PERSON = 1 << 15
ASKING = 1 << 16
UNREAL = 1 << 17
APPROXIMATING = 1 << 18
RELATING = 1 << 19
PLUS = 1 << 20
MEASURE = 1 << 21
COUNTED = 1 << 22
LABEL = 1 << 23
LONG_LABEL = 1 << 24
STREET = 1 << 25
LETTERED = 1 << 26
TASK = 1 << 27
URGENCY = 1 << 28
STRENGTH = 1 << 29
STATUS = 1 << 30  # the first word of a whole status, which only the transmission can show
ORGANISATION = 1 << 31
# By form alone.
PARTITIVE = 1 << 32
BASIC_FORM = 1 << 33  # may be a noun with no ending, and is none of the small words above
UNHEARD = 1 << 34  # a recogniser's mark for speech that it did not make out
TO_ALL = 1 << 35
ADVERB = 1 << 36

BESIDE_CALL = PROCEDURE | DISPATCH | OWN | ACKNOWLEDGING | ANSWERING | SUMMONING | CALLING | TO_ALL
# Verbs, pronouns and the like, which no capital letter makes a name.
SMALL_WORD = BESIDE_CALL | COPULA | REQUESTING | ADDRESSING | FIRST_PERSON | ASKING | UNREAL
CORRECTION = CORRECTING | REPHRASING
FRAMES_CALL = BESIDE_CALL | CORRECTION
ACTS = VERB | COPULA

_WORDS = {
    "filler": FILLER,
    "greeting": PROCEDURE,
    "acknowledging": ACKNOWLEDGING,
    "answering": ANSWERING,
    "summoning": SUMMONING,
    "rephrasing": REPHRASING,
    "correcting": CORRECTING,
    "conjunction": CONJUNCTION,
    "copula": COPULA,
    "verb": VERB,
    "requesting": REQUESTING,
    "addressing": ADDRESSING,
    "first_person": FIRST_PERSON,
    "asking": ASKING,
    "unreal": UNREAL,
    "approximating": APPROXIMATING,
    "relating": RELATING,
    "plus": PLUS,
    "to_all": TO_ALL,
    "adverb": ADVERB,
    "measure": MEASURE,
}
_RADIO_WORDS = {"procedure": PROCEDURE, "own": OWN, "calling": CALLING, "correcting": CORRECTING}
_NOUNS = {
    "measure": MEASURE,
    "counted": COUNTED,
    "label": LABEL,
    "long_label": LONG_LABEL,
    "street": STREET,
    "lettered": LETTERED,
    "task": TASK,
    "urgency": URGENCY,
    "strength": STRENGTH,
}
_BY_CASE = {"": BASIC_FORM, "partitive": PARTITIVE}
_SHORTEST_COMPOUND_HALF = 3
_LONGEST_WORD = 60

_HESITATION = re.compile(r"ö{2,}[hm]*|ä{2,}h*|e{3,}|a{3,}|h?m{3,}|hm+")
_FORMS = (
    # "ottakaa", "tulkaa", and "ottakee" in the east; but not "jatkaa" or "sulkee"
    (re.compile(r".{2,}(?:[aeiouyäö]k(?:aa|ää|ee)|[lnsh]k(?:aa|ää))(?:pa|s)?"), ADDRESSING),
    # "pääsettekö", "tarviitteks"
    (re.compile(r".{2,}(?:[aeiouyäönst]k[oö]|(?:te|an|än)ks)"), ASKING),
    # "palataan", "jatkamme"
    (re.compile(r".{2,}(?:[tdnl](?:aan|ään)|mme)"), FIRST_PERSON),
    # "sulkee", "poistuu"
    (re.compile(r".{2,}(aa|ee|ii|oo|uu|yy|ää)"), VERB),
)
_PARTITIVE = re.compile(r".{3,}(?:[aeiouyäö][aä]|(?<![sl])t[aä]|j[aä]|[sn]ta)")
_INFLECTED = re.compile(r".{2,}(?:(?:ss|ll|st|lt)[aä]|lle|ksi|(?<!ne)n|[tn][uy]t?|[aeiouyäö][aä])")


class Status(NamedTuple):
    """One way to report a status."""

    words: tuple[str, ...]
    name: str


@functools.lru_cache(maxsize=100_000)
def classes_of(key: str) -> int:
    """The classes of a word in lower case.

    >>> bool(classes_of("hämeenkadulle") & STREET), bool(classes_of("sulkee") & VERB)
    (True, True)
    """
    if key == "…":
        return UNHEARD
    if _HESITATION.fullmatch(key):
        return FILLER
    if listed := _listed().get(key, 0):
        return listed | _nouns().get(key, 0)
    key = key[-_LONGEST_WORD:]
    if noun := _as_noun(key):
        return noun
    partitive = PARTITIVE if _PARTITIVE.fullmatch(key) else 0
    for form, classes in _FORMS:
        if form.fullmatch(key):
            # "sukeltajaa" and "sammuttaa" end alike.
            return classes | partitive if classes == VERB else classes
    return partitive if _INFLECTED.fullmatch(key) else partitive | BASIC_FORM


def _as_noun(key: str) -> int:
    """The classes of the listed noun that the word, or else the end of it, is a form of."""
    nouns = _nouns()
    ways = [inflection.Analysis(key, ""), *inflection.analyses(key)]
    # "potilas-ta" before "potila-sta"
    ways.sort(key=lambda way: -len(way.stem))
    for start in (0, *range(_SHORTEST_COMPOUND_HALF, len(key))):
        for stem, case in ways:
            if classes := nouns.get(stem[start:]):
                return classes | _BY_CASE.get(case, 0)
    return 0


@functools.cache
def _listed() -> dict[str, int]:
    found: defaultdict[str, int] = defaultdict(int)
    for kind, words in lexicon.table("talk")["words"].items():
        for word in words:
            found[word] |= _WORDS[kind]
    for kind, classes in _RADIO_WORDS.items():
        for word in lexicon.words(kind):
            found[word] |= classes
    for word, ways in statuses().items():
        if len(ways[-1].words) == 1:
            found[word] |= STATUS
    return dict(found)


@functools.cache
def _nouns() -> dict[str, int]:
    lists = [(_NOUNS[kind], nouns) for kind, nouns in lexicon.table("talk")["nouns"].items()]
    lists += [(DISPATCH, lexicon.words("dispatch")), (ORGANISATION, lexicon.words("organisations"))]
    found: defaultdict[str, int] = defaultdict(int)
    for classes, nouns in lists:
        for noun in nouns:
            for stem in inflection.stems(noun):
                found[stem] |= classes
    return dict(found)


@functools.cache
def statuses() -> dict[str, list[Status]]:
    """The ways to report a status by their first word, longest first."""
    found = defaultdict(list)
    for name, phrases in lexicon.table("talk")["statuses"].items():
        for phrase in phrases:
            words = tuple(phrase.split())
            found[words[0]].append(Status(words, name))
    return {word: sorted(ways, key=lambda way: -len(way.words)) for word, ways in found.items()}


@functools.cache
def corrections() -> dict[str, set[str]]:
    """For the first word of each correcting pair, the words that can follow it."""
    found = defaultdict(set)
    for pair in lexicon.table("talk")["corrections"]:
        first, second = pair.split()
        found[first].add(second)
    return dict(found)
