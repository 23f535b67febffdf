"""Every stretch of a transmission that the grammar can read as a call sign."""

import itertools
from typing import NamedTuple

from phraseology.signs.reading import terms
from phraseology.signs.reading.patterns import MatchState
from phraseology.signs.reading.reader import Reader
from phraseology.signs.reading.scanner import leads_number
from phraseology.signs.reading.terms import AFTER_FILLER, NAME, NOUN, SPELT_OUT
from phraseology.signs.reading.tokens import BREAK, JOINED, TextWord
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.utterance import (
    APART,
    PAUSED,
    TIGHT,
    Utterance,
    is_limiter,
)

Parts = tuple[TextWord, ...]

_LONGEST_NUMBER = 8  # digits, in a foreign unit's call sign
_USUAL_DIGITS = 3
_MOST_PATHS = 40  # from one word; looking back no further keeps the time linear
_LONGEST_CODE = 4  # letters: ZEPI


class Path(NamedTuple):
    """Words that complete a pattern. The first `inherited` parts come from a call taken back."""

    first: int
    stop: int
    parts: Parts
    state: MatchState
    inherited: int = 0


class PathFinder:
    """Walks the grammar from each word. Other spans begin at `starts` and end at `stops`."""

    def __init__(self, reader: Reader, said: Utterance, starts: set[int], stops: set[int]) -> None:
        self._reader = reader
        self._terms = reader.scanner.terms
        self._said = said
        self._starts, self._stops = starts, stops
        self._found: list[Path] = []
        self._first = self._inherited = self._reach = 0

    def paths(self) -> list[Path]:
        said = self._said
        for at, word in enumerate(said.words):
            if (word.term or said.is_number[at] or len(word.key) == 1) and self._may_open(at):
                self._first = at
                self._walk(at, self._reader.start, ())
                self._walk_reordered(at)
                if at and said.classes[at - 1] & talk.CORRECTION:
                    self._walk_correction(at)
        return self._found

    def _may_open(self, at: int) -> bool:
        said = self._said
        if said.words[at].flags & NAME and said.classes[at] & talk.SMALL_WORD:
            return False
        if at == 0:
            return True
        before, word = said.words[at - 1], said.words[at]
        if word.gap != JOINED and said.links[at] != TIGHT:
            return True
        if said.links[at] == TIGHT and not word.flags & NOUN:
            return at in self._stops
        # Inside a code: the S1 of RPI101S1, or any later part of RPI101.
        if word.start <= before.end and not said.classes[at - 1] & talk.CORRECTION:
            return False
        if word.flags & NAME and before.term is None and not said.is_number[at - 1]:
            return bool(said.classes[at - 1] & talk.BESIDE_CALL)
        # A sector or region that was said is part of the call sign, and is never left behind.
        is_led = before.term is not None and leads_number(before.term) and not before.case
        return not (is_led and self._reach > at)

    def _walk(self, at: int, state: MatchState, parts: Parts) -> None:
        said = self._said
        if at == said.count:
            return
        word = said.words[at]
        if at > self._first and not self._goes_on(parts[-1], word):
            return
        if said.is_number[at]:
            self._walk_numbers(at, state, parts)
        if word.term:
            self._step(at + 1, state, parts, word)
        elif said.classes[at] & talk.ORGANISATION and _ends_in_limiter(parts):
            self._walk(at + 1, state, parts)  # "poliisin partio 106"

    def _goes_on(self, last: TextWord, word: TextWord) -> bool:
        if last.case and not is_limiter(last) and last.case != "genitive":
            return False
        if word.gap == JOINED:
            return True
        if word.gap == BREAK or (last.case and last.case != "genitive"):
            return False
        return bool(word.flags & AFTER_FILLER) or self._reader.bridges(last, word)

    def _step(
        self, stop: int, state: MatchState, parts: Parts, word: TextWord, may_close: bool = True
    ) -> None:
        assert word.term
        following = state.after(word.term.kind)
        if following is None:
            return
        parts = (*parts, word)
        if may_close and following.complete and self._may_close(stop):
            self._found.append(Path(self._first, stop, parts, following, self._inherited))
            self._stops.add(stop)
            self._reach = max(self._reach, stop)
        self._walk(stop, following, parts)

    def _may_close(self, stop: int) -> bool:
        said = self._said
        if stop == said.count:
            return True
        word, after = said.words[stop - 1], said.words[stop]
        if after.start == word.start:
            return False
        # The letter opens another code or word, as in "101 E12" and "101 B-rappuun".
        is_typed_letter = word.end - word.start == 1 and not said.is_number[stop - 1]
        is_on_number = stop > 1 and not said.gap(stop - 1) and said.gap(stop) == "-"
        return not is_typed_letter or is_on_number or said.gap(stop) not in ("", "-")

    def _walk_numbers(self, first: int, state: MatchState, parts: Parts) -> None:
        """Each number that can start here, from its first word to all the digits in reach."""
        said = self._said
        numbers = self._numbers_from(first, state)
        run_stop = said.run_stop(first)
        has_whole_run = False
        for stop, number in reversed(numbers):
            has_whole_run = has_whole_run or stop == run_stop
            # A cut so early, with so little left over and no use for it, could never win.
            is_hopeless = (
                has_whole_run
                and 0 < run_stop - stop < _USUAL_DIGITS
                and len(number.key) < _USUAL_DIGITS
                and stop not in self._starts
                and not said.words[stop].flags & NOUN
            )
            if not is_hopeless:
                self._step(stop, state, parts, number)

    def _numbers_from(self, first: int, state: MatchState) -> list[tuple[int, TextWord]]:
        """The numbers that the patterns take here, each with the word after it."""
        said, head = self._said, self._said.words[first]
        numbers = []
        flags, digits, stop = head.flags, head.key, first + 1
        while len(digits) <= _LONGEST_NUMBER:
            # Only a noun at the end of plain digits could be a crew member instead.
            own_flags = flags & ~NOUN if head.flags & NOUN else flags
            term = self._terms.number(digits)
            if state.after(term.kind):
                last = said.words[stop - 1]
                number = TextWord(digits, term, head.start, last.end, head.gap, own_flags)
                number.case = last.case
                numbers.append((stop, number))
            if said.links[stop] == APART or own_flags & NOUN:
                break
            word = said.words[stop]
            flags |= word.flags
            if said.links[stop] == PAUSED:
                flags |= terms.PAUSED
            stop += 1
            digits = said.digits(first, stop) if flags & terms.WHOLE_NUMBER else digits + word.key
        return numbers

    def _walk_reordered(self, at: int) -> None:
        """A call sign that opens otherwise than the grammar has it."""
        said = self._said
        if not said.is_joined(at + 1) or said.is_number[at]:
            return
        word, after = said.words[at], said.words[at + 1]
        if _has(word, "region-word") and _has(after, "sector-word"):
            # "Pirkanmaan pelastus 101", unless the words are a call sign as they stand.
            count = len(self._found)
            taken = {path.stop for path in self._found[-_MOST_PATHS:] if path.first == at}
            self._walk_from(at + 2, (after, word))
            self._found[count:] = [path for path in self._found[count:] if path.stop not in taken]
        code = ""
        for stop in range(at, at + _LONGEST_CODE):
            if not (letter := said.letter(stop)) or (code and not said.is_joined(stop)):
                break
            code += letter
            if len(code) > 1:
                self._walk_from(stop + 1, self._spelt(code, at, stop))

    def _spelt(self, code: str, first: int, last: int) -> Parts:
        """ "Risto Paavo Iivari" and "R P I" as the parts of RPI."""
        words, found = self._said.words, self._terms.lookup(code)
        start, end = words[first].start, words[last].end
        return tuple(
            TextWord(found.key, term, start, end, JOINED, SPELT_OUT) for term in found.code
        )

    def _walk_correction(self, at: int) -> None:
        """In "pelastus Lappi 101, ei kun 103" the correction goes on from any part before 101."""
        said = self._said
        stop = at
        while stop and said.classes[stop - 1] & (talk.CORRECTION | talk.CONJUNCTION):
            stop -= 1
        withdrawn = [path.parts for path in self._found[-_MOST_PATHS:] if path.stop == stop]
        opening = max(withdrawn, key=len, default=None) or self._words_before(stop)
        numbers = [_digits(part) for part in opening if _is_in(part, "number")]
        head = tuple(itertools.takewhile(lambda part: not _is_in(part, "number"), opening))
        if head and _is_in(head[-1], "leader") and not self._is_like(at, numbers):
            head = head[:-1]
        count = len(self._found)
        while head and len(self._found) == count:
            self._inherited = len(head)
            self._walk_from(at, tuple(map(self._unpinned, head)))
            head = head[:-1]
        self._inherited = 0

    def _is_like(self, at: int, withdrawn: list[str]) -> bool:
        """The "pee" carries over from 31 to 32. In "pee 31, ei kun 101" it was the mistake."""
        said = self._said
        if not said.is_number[at] or not withdrawn:
            return False
        digits = said.digits(at, said.run_stop(at))
        return len(digits) == len(withdrawn[0]) and digits != withdrawn[0]

    def _words_before(self, stop: int) -> Parts:
        """The sector and region of a call sign that was broken off before it was whole."""
        said = self._said
        while stop and said.is_number[stop - 1]:
            stop -= 1
        first = stop
        while first and stop - first < _LONGEST_CODE and _leads(said.words[first - 1]):
            first -= 1
        return tuple(said.words[first:stop])

    def _unpinned(self, part: TextWord) -> TextWord:
        """The part without the family that its code settled, since the correction may differ."""
        return TextWord(part.key, part.term, part.start, part.end, JOINED, part.flags)

    def _walk_from(self, at: int, parts: Parts) -> None:
        if parts and (state := self._reader.state_after(parts)):
            self._walk(at, state, parts)


def _has(word: TextWord, trait: str) -> bool:
    return word.term is not None and trait in word.term.traits


def _is_in(word: TextWord, slot: str) -> bool:
    return word.term is not None and slot in word.term.slots


def _digits(number: TextWord) -> str:
    assert number.term
    return next(iter(number.term.senses.values()))


def _leads(word: TextWord) -> bool:
    return word.term is not None and leads_number(word.term)


def _ends_in_limiter(parts: Parts) -> bool:
    return bool(parts) and is_limiter(parts[-1])
