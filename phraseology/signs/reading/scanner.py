"""Cut text into words: known phrases, whole numbers, coded IDs, and everything else."""

from phraseology.signs import lexicon
from phraseology.signs.grammar import Grammar
from phraseology.signs.reading.coded_ids import coded_ids_for
from phraseology.signs.reading.inflection import case_of_ending
from phraseology.signs.reading.number_spans import digit_nouns, read_number, read_number_word
from phraseology.signs.reading.terms import (
    CLOSED,
    INEXACT,
    LOOKALIKE,
    NOUN,
    WRITTEN,
    Lookup,
    Term,
    Terms,
)
from phraseology.signs.reading.tokens import BREAK, JOINED, TextWord, Tokens, gap_kind

_LONGEST_PHRASE = 6
_LONGEST_CASE_ENDING = 5
# Longer runs of letters are codes only in capitals, or with a number attached.
_LONGEST_PLAIN_CODE = 4
# No first half of a region's name is longer, even with a slip in it.
_LONGEST_FIRST_HALF = 10


def leads_number(term: Term) -> bool:
    """Whether a call sign must go on after this word. Risto and Matti may be its last letter."""
    if "leader" in term.slots:
        return True
    return "leads-number" in term.traits and "suffix" not in term.slots


class Scanner:
    def __init__(self, grammar: Grammar) -> None:
        self.terms = Terms(grammar)
        self.written = coded_ids_for(grammar)

    def scan(self, text: str, whole: bool = False) -> list[TextWord]:
        """The words of a text. With `whole`, all of it is one call sign, so case is no clue."""
        return _Scan(self, text, whole).words()

    def scan_apart(self, text: str) -> list[TextWord]:
        """The words of a text, with each numeral and number word left as a word of its own."""
        return _Scan(self, text, whole=False, apart=True).words()


class _Scan(Tokens):
    """One pass over one text. Each step returns the token after what it took, or 0 for nothing."""

    def __init__(self, scanner: Scanner, text: str, whole: bool, apart: bool = False) -> None:
        super().__init__(text, scanner.terms)
        self.written = scanner.written
        self.whole = whole
        self.apart = apart
        self.found: list[TextWord] = []

    def words(self) -> list[TextWord]:
        parts, lookup = self.parts, self.terms.lookup
        at = 1
        while at <= self.last:
            token, before = parts[at], parts[at - 1]
            if at == 1:
                gap = BREAK
            elif before == " ":
                gap = JOINED
            else:
                gap = gap_kind(before)
            if token[0] <= "9":
                # One digit may be the dispatch centre's, as in 1RLU211.
                may_be_prefix = len(token) == 1 and not parts[at + 1] and at < self.last
                if may_be_prefix and (after := self._coded(at, gap)):
                    at = after
                else:
                    at = self._number(at, gap)
            elif (
                before == ":" and at > 1 and token.islower() and len(token) <= _LONGEST_CASE_ENDING
            ):
                self.found[-1].case = case_of_ending(token)
                at += 2
            else:
                at = self._word(at, gap, lookup(token))
        return self.found

    def _word(self, at: int, gap: int, found: Lookup) -> int:
        token, attached = self.parts[at], at < self.last and self.parts[at + 1] in ("", "_")
        if found.continues and (after := self._phrase(at, gap, found)):
            return after
        if found.noun and self.apart:
            after = self._add(at, at, gap, str(found.noun[0].value), found.terms)
            self.found[-1].morphemes = found.noun
            self.found[-1].flags |= NOUN
            return after
        if found.number or (found.key in digit_nouns() and self._noun_is_digit(gap)):
            return self._number(at, gap)
        everyday = not (attached or self.whole) and found.key in lexicon.words("not_codes")
        if everyday and (len(token) == 2 or not token.isupper()):
            return self._add(at, at, gap, found.key, ())
        may_be_code = attached or len(token) <= _LONGEST_PLAIN_CODE or token.isupper()
        if may_be_code and (after := self._coded(at, gap, is_word=bool(found.terms))):
            return after
        terms = found.terms
        if found.code and self._is_code(at, attached, found):
            terms = found.code
        elif not terms or terms[0].flags & INEXACT:
            if after := self._misspelt_phrase(at, gap, found):
                return after
            named = self.whole or (token[0].isupper() and len(token) > 2)
            if not terms and named and not self.terms.is_radio_word(found.key):
                return self._name(at, gap, found.key)
        return self._add(at, at, gap, found.key, terms)

    def _add(self, first: int, last: int, gap: int, key: str, terms: tuple[Term, ...]) -> int:
        start, end = self.ends[first - 1], self.ends[last]
        if not terms:
            self.found.append(TextWord(key, None, start, end, gap))
        for term in terms:
            self.found.append(TextWord(key, term, start, end, gap, term.flags))
            gap = JOINED
        return last + 2

    def _is_code(self, at: int, attached: bool, found: Lookup) -> bool:
        token = self.parts[at]
        if found.terms:
            # RES is South Savo's rescue service, and Res a reserve vehicle.
            return len(found.code) > 1 and not attached and not token.istitle()
        after_number = at > 1 and not self.parts[at - 1] and token != "n"
        looks_like_code = token.isupper() or len(token) > 2 or token in ("p", "l")
        return looks_like_code or attached or after_number or self.whole

    def _name(self, at: int, gap: int, key: str) -> int:
        last = at
        while last < self.last and self.parts[last + 1] == "-" and self.parts[last + 2].istitle():
            if self.terms.lookup(self.parts[last + 2]).terms or len(self.parts[last + 2]) < 3:
                break
            last += 2
        name = self.text[self.ends[at - 1] : self.ends[last]]
        return self._add(at, last, gap, key, (self.terms.name(name),))

    def _phrase(self, at: int, gap: int, found: Lookup) -> int:
        """The longest phrase of several words, however it is spaced."""
        best, last, key = None, at, found.key
        while last - at < 2 * _LONGEST_PHRASE and (key := self.joined_key(last, key)):
            last += 2
            joined = self.terms.lookup(key)
            if joined.flags & INEXACT:
                break  # these words are read one by one
            exact = joined.terms and not joined.terms[0].flags & INEXACT
            if exact or (joined.terms and last == at + 2 and self._is_misspelt_pair(at, joined)):
                best = last, joined
            if not joined.continues:
                break
        if best is None:
            return 0
        last, phrase = best
        return self._add(at, last, gap, phrase.key, phrase.terms)

    def _misspelt_phrase(self, at: int, gap: int, found: Lookup) -> int:
        """Two words such as "etlä pohjanmaa", whose second alone would name another region."""
        if len(found.key) > _LONGEST_FIRST_HALF or not (key := self.joined_key(at, found.key)):
            return 0
        if self.terms.is_radio_word(found.key) or not self.terms.ends_phrase(key[len(found.key) :]):
            return 0
        joined = self.terms.lookup(key)
        if joined.terms and self._is_misspelt_pair(at, joined):
            return self._add(at, at + 2, gap, key, joined.terms)
        return 0

    def _is_misspelt_pair(self, at: int, joined: Lookup) -> bool:
        """Not where one word alone already has that meaning, and the other is just a neighbour."""
        alone = [self.terms.lookup(self.parts[at + step]) for step in (0, 2)]
        if all(word.terms and not word.terms[0].flags & INEXACT for word in alone):
            return False
        senses = joined.terms[0].senses
        return not any(
            w.number or w.code or (w.terms and w.terms[0].senses == senses) for w in alone
        )

    def _coded(self, at: int, gap: int, is_word: bool = False) -> int:
        start = self.ends[at - 1]
        match = self.written.match(self.text, start)
        if not match:
            return 0
        sign, end = match
        family, given = sign.shape.family, self.text[start:end]
        after = at
        while after <= self.last and self.ends[after] <= end:
            after += 2
        # "PEE 110" is no Estonian police unit, and "RPI 74 15" has more digits to come.
        more_digits = after <= self.last and self.parts[after][0] <= "9" and not self.whole
        split = more_digits and len(sign.number) == 2 and not given[-3].isalpha()
        genitive = given[-1] == "n" and given[:-1].isupper() and not self.whole
        if (is_word and family.lookalike) or split or genitive:
            return 0
        flags = WRITTEN | CLOSED
        if family.lookalike and not (given.isupper() and given.isalnum()):
            flags |= LOOKALIKE
        for vocabulary, value in sign.parts():
            word = TextWord("", self.terms.pinned(vocabulary.name, value), start, end, gap, flags)
            word.family = family
            self.found.append(word)
            gap = JOINED
        return after

    def _noun_is_digit(self, gap: int) -> bool:
        term = self.found[-1].term if self.found and gap == JOINED else None
        return term is not None and leads_number(term)

    def _number(self, at: int, gap: int) -> int:
        read = read_number_word if self.apart else read_number
        word, after = read(self, at, gap)
        self.found.append(word)
        return after
