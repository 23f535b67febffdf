"""Whether words that could be a call sign stand where one does. The less they say, the surer
their place must be: a whole ID counts anywhere, a bare number only as an opening or closing call.
"""

import functools
import re

from phraseology.signs import CallSign, lexicon
from phraseology.signs.number_words import resembled_digit
from phraseology.signs.reading.reader import Span
from phraseology.signs.reading.terms import (
    INEXACT,
    LOOKALIKE,
    MARKING,
    NAME,
    NUMERAL,
    PUNCTUATED,
    WHOLE_NUMBER,
    WRITTEN,
)
from phraseology.signs.reading.tokens import BREAK, COMMA, JOINED, TextWord
from phraseology.signs.tasks import task_codes
from phraseology.traffic.reading.completing import Verdict

_PLACE_WORDS = frozenset({"any-sector", "any-region", "cooperation-area", "country", "partner"})
_PRIORITIES = ("a", "b", "c", "d")
_FIELD_AFTER = re.compile(r"\s*[;/%€°]|[.:,/-][0-9]")
_FIELD_BEFORE = re.compile(r"(?:[0-9][.:,/-]|[;+#]\s?)$")
_MORE_DIGITS = re.compile(r"[.:/][0-9]")
_PHONE_BEFORE = re.compile(r"(?:\b0|\+)[0-9]{1,3}(?:[ -][0-9]+){0,3}[ -]$")
_YEAR = re.compile(r"(?:19|20)\d\d")


@functools.cache
def call_words() -> frozenset[str]:
    return lexicon.words("procedure") | lexicon.words("own") | lexicon.words("dispatch")


@functools.cache
def _other_number_cue() -> re.Pattern[str]:
    cues = lexicon.words("before_other_numbers")
    endings = "|".join(cue for cue in cues if len(cue) > 2)
    return re.compile(f".*(?:{endings})|{'|'.join(cues)}")


class Layout:
    """The words of one transmission, and where its opening and closing calls reach."""

    def __init__(self, text: str, words: list[TextWord], spans: list[Span]) -> None:
        self.text = text
        self.words = words
        self.covered = covered = [False] * len(words)
        for span in spans:
            covered[span.first : span.stop] = [True] * (span.stop - span.first)
        beside = call_words()
        message = [at for at, word in enumerate(words) if not (covered[at] or word.key in beside)]
        self.message = message
        self.message_start = message[0] if message else len(words)
        self.message_end = message[-1] if message else -1

    def opens(self, span: Span) -> bool:
        return span.stop <= self.message_start

    def closes(self, span: Span) -> bool:
        return span.first > self.message_end

    def next_key(self, span: Span) -> str:
        """The word straight after the span, with no punctuation between."""
        follows = span.stop < len(self.words) and self.words[span.stop].gap == JOINED
        return self.words[span.stop].key if follows else ""

    def is_call_sign(self, span: Span, verdict: Verdict) -> bool:
        pattern = verdict.reading.pattern
        family, heard = pattern.family, pattern.heard
        lookalike = family.everyday or span.flags & LOOKALIKE
        if span.flags & WRITTEN and not lookalike:
            return True
        if len(heard) > 2 and not pattern.omitted and heard[1].slot == "area" and not lookalike:
            return True
        if heard[0].slot == "number" and heard[-1].slot in ("number", "suffix"):
            return self._is_bare_call(span, verdict)
        alone = self._free_before(span) and self._free_after(span)
        if len(heard) == 1:
            return alone and not span.flags & INEXACT
        first, last = self.words[span.first], self.words[span.stop - 1]
        spoken = len(last.pieces) > 2 and not last.flags & NUMERAL
        if self.next_key(span) in lexicon.words("counted") and not spoken:
            return False
        if last.flags & NUMERAL and pattern.omitted and _MORE_DIGITS.match(self.text, last.end):
            return False
        if "number" in pattern.omitted and not family.distinctive:
            return alone and (self.opens(span) or self.closes(span))
        if alone or verdict.known:
            return True
        if lookalike or first.flags & NAME:
            return spoken and self.opens(span)
        if span.flags & MARKING:
            attached = " " not in self.text[first.start : last.end]
            return attached or (verdict.sign is None and len(last.key) == 3)
        if spoken or family.distinctive or any(v.slot in ("leader", "role") for v in heard):
            return True
        return self.opens(span) and not _YEAR.fullmatch(last.key)

    def follows_stray_name(self, span: Span, sign: CallSign | None) -> bool:
        """As in "ensihoito Jokilaaksot 121", where what could be read is not all that was said."""
        for at in range(span.first - 1, max(span.first - 3, -1), -1):
            word = self.words[at]
            if self.covered[at] or word.key in call_words():
                return False
            if word.term and (kinds := _PLACE_WORDS & word.term.kind):
                # After a sector, an unknown word may be a region that was not understood.
                agreeing = (sign.area, sign.sector if at == span.first - 1 else "") if sign else ()
                return not any(word.term.senses[kind] in agreeing for kind in kinds)
            if self.words[at + 1].gap != JOINED or word.gap != JOINED:
                return False
        return False

    def trailing_digit(self, span: Span) -> str | None:
        """A digit that may belong to the span's number: one set off by a comma, or misspelt."""
        if span.stop == len(self.words) or self.covered[span.stop]:
            return None
        after = self.words[span.stop]
        if after.gap == JOINED and after.term is None:
            return resembled_digit(after.key)
        if after.gap == COMMA and len(after.pieces) == 1:
            key = self.next_key(span._replace(stop=span.stop + 1))
            return after.key if not key or key in call_words() or self._reports(key) else None
        return None

    def follows_unheard(self, span: Span) -> bool:
        return span.first > 0 and self.words[span.first - 1].key == "…"

    def is_taken_back(self, span: Span) -> bool:
        return span.stop < len(self.words) and self.words[span.stop].key in lexicon.words(
            "correcting"
        )

    def _free_before(self, span: Span) -> bool:
        at = span.first
        if at == 0 or self.words[at].gap != JOINED:
            return True
        return self.covered[at - 1] or self.words[at - 1].key in call_words()

    def _free_after(self, span: Span) -> bool:
        key = self.next_key(span)
        return not key or self.covered[span.stop] or key in call_words() or self._reports(key)

    def _reports(self, key: str) -> bool:
        return key in lexicon.words("status")

    def _is_bare_call(self, span: Span, verdict: Verdict) -> bool:
        number, words = self.words[span.first], self.words
        if span.stop - span.first == len(words):
            return not self._is_task_with_priority(span, verdict) and (
                verdict.known or not number.flags & PUNCTUATED
            )
        if self._is_other_number(span) or self._is_task_with_priority(span, verdict):
            return False
        spoken = not number.flags & (NUMERAL | WHOLE_NUMBER)
        long = len(number.key) > 2
        if self.opens(span):
            if self._free_after(span):
                return verdict.known or spoken or not _YEAR.fullmatch(number.key)
            return (spoken and long) or (verdict.known and (spoken or long))
        if not self.closes(span):
            return False
        if self._free_before(span):
            return verdict.known or spoken
        return spoken and long and not words[span.first - 1].flags & NAME

    def _is_other_number(self, span: Span) -> bool:
        """A time, date, address, amount or task code."""
        number, text = self.words[span.first], self.text
        if number.flags & NUMERAL and (
            number.flags & PUNCTUATED
            or _FIELD_AFTER.match(text, number.end)
            or _PHONE_BEFORE.search(text, max(number.start - 20, 0), number.start)
            or _FIELD_BEFORE.search(text, max(number.start - 2, 0), number.start)
        ):
            return True
        led = span.first and (number.gap == JOINED or text.endswith(": ", 0, number.start))
        if led and _other_number_cue().fullmatch(self.words[span.first - 1].key):
            return True
        if self.next_key(span) in lexicon.words("counted"):
            return True
        if span.stop == len(self.words) or self.covered[span.stop]:
            return False
        after = self.words[span.stop]
        task = task_codes().get(number.key)
        if task is None or (after.gap == BREAK and not number.flags & NUMERAL):
            return False
        return after.key in _PRIORITIES or (len(after.key) > 4 and after.key in _title(task.title))

    def _is_task_with_priority(self, span: Span, verdict: Verdict) -> bool:
        """ "402 Bertta" is a building fire of priority B, unless a unit is so named."""
        values = verdict.reading.values
        is_priority = span.stop - span.first == 2 and str(values[-1]).lower() in _PRIORITIES
        return is_priority and not verdict.known and values[-2] in task_codes()


def _title(title: str) -> list[str]:
    return re.findall(r"\w+", title)
