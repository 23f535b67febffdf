"""Read one transmission whole: propose spans, let them compete, and report what won."""

import re
from collections.abc import Collection
from typing import NamedTuple

from phraseology.signs import Grammar
from phraseology.signs.reading.reader import reader_for
from phraseology.signs.reading.terms import MARKING, NAME
from phraseology.signs.reading.tokens import TextWord
from phraseology.traffic.mention import Mention, Status, Wording
from phraseology.traffic.message import Fact
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.call_evidence import Evidence
from phraseology.traffic.reading.call_paths import Path, PathFinder
from phraseology.traffic.reading.completing import Completer
from phraseology.traffic.reading.doubts import Doubt, doubt_about
from phraseology.traffic.reading.facts import facts
from phraseology.traffic.reading.quantities import quantities
from phraseology.traffic.reading.reports import reported
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.segmentation import Segmentation
from phraseology.traffic.reading.spans import Call, Span
from phraseology.traffic.reading.uncontested import uncontested
from phraseology.traffic.reading.utterance import TIGHT, Utterance
from phraseology.traffic.register import Register

MAX_CANDIDATES = 25

_TOWN_UNIT = re.compile(r"\b[Kk][0-9]{4,7}\b")


class Understood(NamedTuple):
    """Every word in a span. `mentions` are by the place of their span in `spans`."""

    said: Utterance
    spans: list[Span]
    mentions: dict[int, Mention]
    facts: list[Fact]


class MessageReader:
    def __init__(self, grammar: Grammar, completer: Completer) -> None:
        self._reader = reader_for(grammar)
        self.completer = completer
        self._register = completer.register

    def read(self, text: str, tasks_given: Collection[str], awaited: str | None) -> Understood:
        """`awaited` is the call sign whose turn it is to speak."""
        words = self._reader.scanner.scan_apart(text)
        if self._register and _TOWN_UNIT.search(text):
            words = self._separate_towns(text, words, self._register)
        said = Utterance(text, words)
        rivals: dict[int, list[Span]] = {}
        best = uncontested(said, self._reader, self.completer)
        if best is None:
            offered = [*_alone_counts(said, list(facts(said, tasks_given))), *quantities(said)]
            segmentation = Segmentation(said, offered + self._calls(said, offered, awaited))
            best, rivals = segmentation.best, _by_word(segmentation.close_rivals())
        mentions = {}
        for index, span in enumerate(best):
            if span.call:
                others = rivals.get(_anchor(said, span), []) if rivals else []
                mentions[index] = self._mention(said, span, doubt_about(said, best, index, others))
        return Understood(said, best, mentions, reported(said, best))

    def _calls(self, said: Utterance, others: list[Span], awaited: str | None) -> list[Span]:
        starts, stops = {span.first for span in others}, {span.stop for span in others}
        paths = PathFinder(self._reader, said, starts, stops).paths()
        evidence = Evidence(said, paths, self.completer.group, awaited)
        starts.update([path.first for path in paths])
        spans: list[Span] = []
        for path in paths:
            if spans and _cuts_known_number(said, path, spans[-1]) and path.stop not in starts:
                continue
            if not (readings := self._reader.readings(path.parts, path.state)):
                continue
            flags = 0
            for part in path.parts:
                flags |= part.flags
            call = Call(path.parts, flags, self.completer.decide(readings))
            spans.append(Span("call", path.first, path.stop, evidence.score(path, call), "", call))
        return spans

    def _mention(self, said: Utterance, span: Span, doubt: Doubt | None) -> Mention:
        call = span.call
        assert call
        verdict = call.verdict
        sign, reason, fitting = verdict.sign, verdict.reason, verdict.candidates
        if doubt:
            sign, (reason, fitting) = None, doubt
        candidates, unit = [each.id for each in fitting], None
        status: Status = "match"
        if sign is None:
            is_listed = verdict.known or (candidates and (doubt or call.flags & MARKING))
            status = "ambiguous" if is_listed else "incomplete"
        elif self._register is None:
            unit = sign.unit.id
        elif row := self._register.unit_of(sign):
            unit = row.id
        elif sign.shape.family.by_role and not call.parts[0].flags & NAME:
            unit = sign.id
        else:
            status = "unregistered"
            candidates += self._register.near(sign)
        after_unheard = span.first > 0 and bool(said.classes[span.first - 1] & talk.UNHEARD)
        return Mention(
            id=sign.id if sign else None,
            unit=unit,
            text=said.slice(span.first, span.stop),
            status=status,
            candidates=tuple(dict.fromkeys(candidates))[:MAX_CANDIDATES],
            start=said.words[span.first].start,
            end=said.words[span.stop - 1].end,
            reason=reason,
            wording=Wording(
                sign, verdict.reading.pattern.omitted, call.flags, False, after_unheard
            ),
        )

    def _separate_towns(
        self, text: str, words: list[TextWord], register: Register
    ) -> list[TextWord]:
        """Only a register can tell where the municipality's number ends in K5101."""
        separated: list[TextWord] = []
        for word in words:
            found = _TOWN_UNIT.match(text, word.start - 1) if separated else None
            if found and (unit := register.get(found[0])):
                parts = self._reader.scanner.scan(unit.id)
                parts[0].gap = separated.pop().gap
                for part in parts:
                    part.start, part.end = found.span()
                separated += parts
            else:
                separated.append(word)
        return separated


def _cuts_known_number(said: Utterance, path: Path, longer: Span) -> bool:
    """Whether the path stops short inside the number of a known unit.

    With no use for the digits left over it could not come near winning, so it is not scored.
    """
    assert longer.call
    is_cut = longer.first == path.first and said.links[path.stop] == TIGHT
    return is_cut and longer.stop == said.run_stop(path.stop) and longer.call.verdict.known


def _alone_counts(said: Utterance, spans: list[Span]) -> list[Span]:
    """A fact that is the whole transmission gains by it as a call sign does."""
    for at, span in enumerate(spans):
        if span.first == 0 and span.stop == said.count:
            spans[at] = span._replace(score=span.score + SCORES["whole-transmission"])
    return spans


def _by_word(spans: list[Span]) -> dict[int, list[Span]]:
    covering: dict[int, list[Span]] = {}
    for span in spans:
        for at in range(span.first, span.stop):
            covering.setdefault(at, []).append(span)
    return covering


def _anchor(said: Utterance, span: Span) -> int:
    """The word that any other reading of the call sign must also account for."""
    for at in range(span.first, span.stop):
        if said.is_number[at]:
            return at
    return span.first
