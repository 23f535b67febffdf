"""The words of one transmission as the reader sees them: no fillers, and each digit apart."""

from collections.abc import Iterator
from typing import NamedTuple

from phraseology.signs import number_words
from phraseology.signs.reading.terms import (
    AFTER_FILLER,
    CLOSED,
    NAME,
    NUMERAL,
    WHOLE_NUMBER,
    WRITTEN,
)
from phraseology.signs.reading.tokens import BREAK, COMMA, JOINED, TextWord
from phraseology.traffic.reading import talk

# How a number word stands to the one before it.
APART, PAUSED, TIGHT = 0, 1, 2

LONGEST_DIVISIBLE_RUN = 12
"""Two call signs and a crew's strength. A longer run of digits is one number, whatever it is."""

_NOT_DIGIT_BY_DIGIT = WHOLE_NUMBER | NUMERAL | WRITTEN
_WHOSE = frozenset({"sector-word", "region-word"})
_DOTS = ("..", "...", "…")


class Run(NamedTuple):
    """Number words said in one breath."""

    first: int
    stop: int


class Utterance:
    """`classes` and `links` have an item for each word, and one more for the end."""

    def __init__(self, text: str, words: list[TextWord]) -> None:
        self.text = text
        self.words = words
        self.classes = [
            0 if word.morphemes or word.flags & NUMERAL else talk.classes_of(word.key)
            for word in words
        ]
        self.has = 0
        for classes in self.classes:
            self.has |= classes
        self._mark_corrections()
        if ".." in text or "…" in text:
            self._mark_trailing_off()
        if self.has & talk.FILLER:
            self._drop_fillers()
        self.count = len(self.words)
        self.classes.append(0)
        self.is_number = [*map(_is_digits, self.words), False]
        self.links = [APART] * (self.count + 1)
        self.runs: list[Run] = []
        self._run_stops = [0] * self.count
        self._has_whole_number = False
        self._link_numbers()
        self.statuses: dict[int, talk.Status] = {}
        self._find_statuses()

    def is_joined(self, at: int) -> bool:
        """Whether there is a word here that follows the one before it with no punctuation."""
        return 0 < at < self.count and self.words[at].gap == JOINED

    def is_near(self, at: int) -> bool:
        """The same, but a comma may stand between."""
        return 0 < at < self.count and self.words[at].gap != BREAK

    def before(self, at: int) -> int:
        """The classes of the word that is joined to this one from before."""
        return self.classes[at - 1] if self.is_joined(at) else 0

    def after(self, stop: int) -> int:
        """The classes of the word that is joined to a span that stops here."""
        return self.classes[stop] if self.is_joined(stop) else 0

    def gap(self, at: int) -> str:
        """The characters between this word and the one before it."""
        return self.text[self.words[at - 1].end : self.words[at].start]

    def slice(self, first: int, stop: int) -> str:
        return self.text[self.words[first].start : self.words[stop - 1].end]

    def run_stop(self, at: int) -> int:
        """Where the number that goes on from this word ends."""
        return self._run_stops[at]

    def digits(self, first: int, stop: int) -> str:
        """What the number words stand for together: "sata yksi" is 101."""
        words = self.words[first:stop]
        if not self._has_whole_number:
            return "".join([word.key for word in words])
        digits, spoken = "", []
        for word in words:
            if word.morphemes:
                spoken.append(word)
            else:
                digits += _spoken_digits(spoken) + word.key
                spoken = []
        return digits + _spoken_digits(spoken)

    def letter(self, at: int) -> str:
        """The letter that the word is or names, or nothing."""
        if not 0 <= at < self.count:
            return ""
        word = self.words[at]
        if len(word.key) == 1 and word.key.isalpha():
            return word.key.upper()
        return word.term.letter if word.term else ""

    def is_measure(self, at: int) -> bool:
        """Whether a unit of measure is joined on here. The L of "121 L5" is no litres."""
        if not self.after(at) & talk.MEASURE:
            return False
        return len(self.words[at].key) > 1 or not self.is_number[at + 1]

    def clause(self, at: int) -> Iterator[int]:
        """The words before this one, nearest first, as far back as the last punctuation."""
        # No sentence is longer, and the limit keeps the time linear.
        for before in range(at - 1, max(at - 9, -1), -1):
            if self.words[before + 1].gap != JOINED:
                return
            yield before

    def _mark_corrections(self) -> None:
        pairs = talk.corrections()
        for at, word in enumerate(self.words[:-1]):
            if word.key in pairs and self.words[at + 1].key in pairs[word.key]:
                self.classes[at] = self.classes[at + 1] = talk.CORRECTING
                self.has |= talk.CORRECTING

    def _mark_trailing_off(self) -> None:
        """A typist's three dots are a hesitation, and no end of a sentence."""
        for at in range(1, len(self.words)):
            if self.gap(at).strip() in _DOTS:
                self.words[at].gap = COMMA
                self.words[at].flags |= AFTER_FILLER

    def _drop_fillers(self) -> None:
        """A filler leaves only a mark on the next word, and its punctuation as a comma."""
        words, kept_classes = [], []
        dropped: list[TextWord] = []
        for word, classes in zip(self.words, self.classes, strict=True):
            # In capitals, NO is Norway and Ö a suffix.
            is_filler = classes & talk.FILLER and not self.text[word.start : word.end].isupper()
            if is_filler or (dropped and word.key == "noin" and word.gap == JOINED):
                dropped.append(word)
                continue
            if dropped:
                punctuated = any(each.gap != JOINED for each in (*dropped, word))
                word.gap = COMMA if punctuated else JOINED
                word.flags |= AFTER_FILLER
                dropped = []
            words.append(word)
            kept_classes.append(classes)
        if words:
            words[0].gap = BREAK
        self.words, self.classes = words, kept_classes

    def _find_statuses(self) -> None:
        known = talk.statuses()
        for at, word in enumerate(self.words):
            for status in known.get(word.key, ()):
                said = self.words[at : at + len(status.words)]
                if tuple([each.key for each in said]) == status.words:
                    self.statuses[at] = status
                    self.classes[at] |= talk.STATUS
                    break

    def _link_numbers(self) -> None:
        first = -1
        for at, is_number in enumerate(self.is_number):
            if is_number and self.words[at].flags & WHOLE_NUMBER:
                self._has_whole_number = True
            if is_number and first >= 0:
                self.links[at] = self._link(at)
            if first >= 0 and self.links[at] != TIGHT:
                self.runs.append(Run(first, at))
                self._run_stops[first:at] = [at] * (at - first)
                first = -1
            if is_number and first < 0:
                first = at

    def _link(self, at: int) -> int:
        before, word = self.words[at - 1], self.words[at]
        if before.flags & CLOSED or before.case or (word.flags & NUMERAL and len(word.key) > 2):
            return APART
        if word.gap == JOINED and not word.flags & AFTER_FILLER:
            return TIGHT
        # A recogniser writes 741 as "7,41" or "7.41".
        if word.flags & before.flags & NUMERAL and self.gap(at) in (".", ","):
            return TIGHT
        are_single_digits = len(before.key) == len(word.key) == 1
        return PAUSED if are_single_digits and word.gap != BREAK else APART


def is_digit_by_digit(flags: int) -> bool:
    return not flags & _NOT_DIGIT_BY_DIGIT


def is_limiter(word: TextWord) -> bool:
    """Whether the word says whose a unit is. Any name could be an area's, but hardly ever is."""
    if word.term is None or "limits" not in word.term.traits or word.flags & NAME:
        return False
    return "exact" not in word.term.traits or not _WHOSE.isdisjoint(word.term.traits)


def _is_digits(word: TextWord) -> bool:
    return bool(word.morphemes or word.flags & NUMERAL)


def _spoken_digits(words: list[TextWord]) -> str:
    for word in words:
        if word.flags & WHOLE_NUMBER:
            return number_words.to_digits([part for word in words for part in word.morphemes])
    return "".join([word.key for word in words])
