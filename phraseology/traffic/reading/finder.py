"""Find the mentions in one transmission."""

import re
from collections.abc import Iterator

from phraseology.signs import CallSign, Grammar, Reason, lexicon
from phraseology.signs.reading.reader import Span, reader_for
from phraseology.signs.reading.terms import MARKING
from phraseology.signs.reading.tokens import COMMA, JOINED, TextWord
from phraseology.traffic.mention import Mention, Status, Wording
from phraseology.traffic.reading.completing import Completer, Verdict
from phraseology.traffic.reading.position import Layout
from phraseology.traffic.register import Register

MAX_CANDIDATES = 25

_UNCLEAR_NUMBER = Reason("unclear-number")
_SPLIT_WINDOW = 4
_TOWN_UNIT = re.compile(r"\b[Kk][0-9]{4,7}\b")

Found = tuple[Span, Mention]


class Finder:
    def __init__(self, grammar: Grammar, completer: Completer) -> None:
        self.reader = reader_for(grammar)
        self.completer = completer
        self.register = completer.register

    def find(self, text: str) -> tuple[Layout, list[Found]]:
        words = self.reader.scanner.scan(text)
        if self.register and _TOWN_UNIT.search(text):
            words = self._separate_towns(text, words, self.register)
        spans = self.reader.spans(words)
        layout = Layout(text, words, spans)
        strays = [at for at in layout.message if len(words[at].pieces) > 3]
        if strays and (split := self._split_numbers(words, strays)):
            words, spans, strays = split, self.reader.spans(split), []
            layout = Layout(text, words, spans)
        found = []
        for span in spans:
            verdict = self.completer.decide(span.readings)
            if layout.is_call_sign(span, verdict):
                found.append(self._mention(layout, span, verdict))
        if strays:
            found += (pair for at in strays for pair in self._stray_number(layout, at))
            found.sort(key=lambda pair: pair[0].first)
        return layout, found

    def _mention(self, layout: Layout, span: Span, verdict: Verdict) -> Found:
        first, last = layout.words[span.first], layout.words[span.stop - 1]
        start, end = first.start, last.end
        omitted = verdict.reading.pattern.omitted
        if omitted and layout.follows_stray_name(span, verdict.sign):
            verdict = _doubted(verdict, Reason("unclear-part"))
        elif layout.is_taken_back(span):
            verdict = _doubted(verdict, Reason("taken-back"))
        elif len(last.pieces) > 2 and layout.next_key(span) in lexicon.words("counted"):
            verdict, end = self._before_amount(layout, span, verdict)
        elif last.pieces and (digit := layout.trailing_digit(span)):
            verdict = self._before_digit(layout, span, verdict, digit)
        sign, candidates, unit = verdict.sign, [c.id for c in verdict.candidates], None
        status: Status = "match"
        if sign is None:
            listed = verdict.known or (span.flags & MARKING and candidates)
            status = "ambiguous" if listed else "incomplete"
        elif self.register is None:
            unit = sign.unit.id
        elif row := self.register.unit_of(sign):
            unit = row.id
        else:
            status = "unregistered"
            candidates = list(dict.fromkeys((*candidates, *self.register.near(sign))))
        return span, Mention(
            sign.id if sign else None,
            unit,
            layout.text[start:end],
            status,
            tuple(candidates[:MAX_CANDIDATES]),
            start,
            end,
            None,
            verdict.reason,
            None,
            Wording(sign, omitted, span.flags, False, layout.follows_unheard(span)),
        )

    def _before_amount(self, layout: Layout, span: Span, verdict: Verdict) -> tuple[Verdict, int]:
        """In "yksi nolla yksi kaksi potilasta", the last digit may count the patients."""
        number = layout.words[span.stop - 1]
        head = [*layout.words[span.first : span.stop - 1], self._part(number, 0, -1, number.gap)]
        shorter = self._decide_all(head)
        if not shorter or not (shorter.known or (self.register is None and len(number.key) > 3)):
            return verdict, number.end
        counts_several = number.key[-1] > "1" and layout.next_key(span)[-1] in "aä"
        if shorter.known and not verdict.known and counts_several:
            return shorter, head[-1].end
        both = (*_options(shorter), *_options(verdict))
        return Verdict(None, verdict.reading, _UNCLEAR_NUMBER, True, both), number.end

    def _before_digit(self, layout: Layout, span: Span, verdict: Verdict, digit: str) -> Verdict:
        *head, number = layout.words[span.first : span.stop]
        digits = number.key + digit
        term = self.reader.scanner.terms.number(digits)
        longer = self._decide_all(
            [*head, TextWord(digits, term, number.start, number.end, number.gap)]
        )
        if longer is None:
            return verdict
        likelier = sorted((verdict, longer), key=lambda option: not option.known)
        both = tuple(sign for option in likelier for sign in _options(option))
        return Verdict(None, verdict.reading, _UNCLEAR_NUMBER, bool(both), both)

    def _separate_towns(
        self, text: str, words: list[TextWord], register: Register
    ) -> list[TextWord]:
        """Only a register can tell where the municipality's number ends in K5101."""
        separated: list[TextWord] = []
        for word in words:
            found = _TOWN_UNIT.match(text, word.start - 1) if separated else None
            if found and (unit := register.get(found[0])):
                parts = self.reader.scanner.scan(unit.id)
                parts[0].gap = separated.pop().gap
                for part in parts:
                    part.start, part.end = found.span()
                separated += parts
            else:
                separated.append(word)
        return separated

    def _split_numbers(self, words: list[TextWord], strays: list[int]) -> list[TextWord] | None:
        """Callee and caller said with no pause: cut the digits where both halves are known."""
        split: dict[int, list[TextWord]] = {}
        for at in strays:
            number, cuts = words[at], []
            for cut in range(1, len(number.pieces)) if len(number.pieces) < 10 else ():
                halves = [
                    self._part(number, 0, cut, number.gap),
                    self._part(number, cut, None, COMMA),
                ]
                if all(
                    v and v.known for v in map(self._decide_last, self._sides(words, at, halves))
                ):
                    cuts.append(halves)
            if len(cuts) == 1:
                split[at] = cuts[0]
        return (
            [w for at, word in enumerate(words) for w in split.get(at, [word])] if split else None
        )

    def _sides(
        self, words: list[TextWord], at: int, halves: list[TextWord]
    ) -> list[list[TextWord]]:
        return [[*words[max(at - _SPLIT_WINDOW, 0) : at], halves[0]], halves[1:]]

    def _stray_number(self, layout: Layout, at: int) -> Iterator[Found]:
        """A number too long for any call sign, after words that begin one."""
        words, number = layout.words, layout.words[at]
        first = at
        while first and words[first].gap == JOINED and not layout.covered[first - 1]:
            if words[first - 1].term is None or at - first == _SPLIT_WINDOW:
                break
            first -= 1
        if first == at:
            return
        heads = ([*words[first:at], self._part(number, 0, n, number.gap)] for n in (3, 4, 2))
        verdicts = [verdict for verdict in map(self._decide_all, heads) if verdict]
        known = [verdict for verdict in verdicts if verdict.known or self.register is None]
        if verdicts:
            options = tuple(sign for verdict in known for sign in _options(verdict))
            doubt = Verdict(None, verdicts[0].reading, _UNCLEAR_NUMBER, bool(options), options)
            yield self._mention(layout, Span(first, at + 1, [], number.flags), doubt)

    def _part(self, number: TextWord, first: int, stop: int | None, gap: int) -> TextWord:
        digits, pieces = number.key[first:stop], number.pieces[first:stop]
        term = self.reader.scanner.terms.number(digits)
        word = TextWord(digits, term, pieces[0][0], pieces[-1][1], gap, number.flags)
        word.pieces = pieces
        return word

    def _decide_last(self, words: list[TextWord], whole: bool = False) -> Verdict | None:
        spans = self.reader.spans(words)
        if spans and spans[-1].stop == len(words) and not (whole and spans[-1].first):
            return self.completer.decide(spans[-1].readings)
        return None

    def _decide_all(self, words: list[TextWord]) -> Verdict | None:
        return self._decide_last(words, whole=True)


def _options(verdict: Verdict) -> tuple[CallSign, ...]:
    return (verdict.sign,) if verdict.sign else verdict.candidates


def _doubted(verdict: Verdict, reason: Reason) -> Verdict:
    return verdict._replace(sign=None, reason=reason, candidates=_options(verdict))
