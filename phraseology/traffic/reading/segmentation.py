"""Let spans compete for the words of a transmission, and keep the best reading of the whole."""

import math
from collections.abc import Iterator

from phraseology.signs.reading.terms import NOUN, WHOLE_NUMBER
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.spans import Span
from phraseology.traffic.reading.utterance import (
    APART,
    LONGEST_DIVISIBLE_RUN,
    PAUSED,
    TIGHT,
    Run,
    Utterance,
)


class Segmentation:
    """`best` gives each word to exactly one span. It takes time linear in the spans offered."""

    def __init__(self, said: Utterance, offered: list[Span]) -> None:
        self._said = said
        self._from: list[list[Span]] = [[] for _ in range(said.count)]
        for span in offered:
            self._from[span.first].append(span)
        self._add_leftovers(offered)
        self._cuts = [_cut(said, at) if said.links[at] == TIGHT else 0 for at in range(said.count)]
        # The best sum from each word to the end, and the span that it begins with.
        self._onwards = [-math.inf] * said.count + [0.0]
        choices: list[Span | None] = [None] * said.count
        for at in range(said.count - 1, -1, -1):
            for span in self._from[at]:
                total = self._cuts[at] + span.score + self._onwards[span.stop]
                if total > self._onwards[at]:
                    self._onwards[at], choices[at] = total, span
        self.best: list[Span] = []
        # Any other reading leaves the best one somewhere, and loses at least what it loses there.
        self._has_close_rival = False
        at = 0
        while at < said.count and (chosen := choices[at]):
            self.best.append(chosen)
            least = self._onwards[at] - self._cuts[at] - SCORES["margin"]
            for span in self._from[at]:
                if span is not chosen and span.score + self._onwards[span.stop] > least:
                    self._has_close_rival = True
            at = chosen.stop

    def close_rivals(self) -> list[Span]:
        """The other spans of every reading that is within the margin of the best, best first."""
        if not self._has_close_rival:
            return []
        chosen = set(map(id, self.best))
        so_far = [0.0] + [-math.inf] * self._said.count
        least = self._onwards[0] - SCORES["margin"]
        close = []
        for at, spans in enumerate(self._from):
            for span in spans:
                total = so_far[at] + self._cuts[at] + span.score
                if total > so_far[span.stop]:
                    so_far[span.stop] = total
                if (through := total + self._onwards[span.stop]) > least and id(span) not in chosen:
                    close.append((through, span))
        return [span for _, span in sorted(close, key=lambda pair: -pair[0])]

    def _add_leftovers(self, offered: list[Span]) -> None:
        """Any word may be plain talk, and any digits a number that nothing explains."""
        said = self._said
        stops = {span.stop for span in offered}
        for at in range(said.count):
            if not said.is_number[at]:
                self._from[at].append(Span("talk", at, at + 1, 0.0))
        for run in said.runs:
            for span in self._loose_numbers(run, stops):
                self._from[span.first].append(span)

    def _loose_numbers(self, run: Run, stops: set[int]) -> Iterator[Span]:
        inside = range(run.first + 1, run.stop)
        firsts = [run.first, *(at for at in inside if at in stops)]
        ends = [run.stop, *(at for at in inside if self._from[at])]
        if run.stop - run.first > LONGEST_DIVISIBLE_RUN:
            ends = [run.stop]
        for first in firsts:
            for stop in ends:
                if stop > first:
                    yield Span("number", first, stop, _stray_digit(self._said, first, stop))


def _cut(said: Utterance, at: int) -> float:
    before, word = said.words[at - 1], said.words[at]
    are_digits = len(before.key) == len(word.key) == 1
    if are_digits or word.flags & NOUN or _completes_whole_number(said, at):
        return SCORES["cut"]
    return SCORES["cut-between-kinds"]


def _completes_whole_number(said: Utterance, at: int) -> bool:
    """As the last word of "sata kaksi" does."""
    before, word = said.words[at - 1], said.words[at]
    is_whole = (before.flags | word.flags) & WHOLE_NUMBER
    return bool(is_whole) and len(said.digits(at - 1, at + 1)) < len(before.key) + len(word.key)


def _stray_digit(said: Utterance, first: int, stop: int) -> float:
    if stop - first > 1 or said.links[first] == APART or len(said.words[first].key) > 1:
        return 0.0
    if said.links[first] == PAUSED and said.links[first - 1] == APART:
        return 0.0  # "kaks, kuus" is a list
    opens_talk = said.is_joined(stop) and not said.after(stop) & (talk.BESIDE_CALL | talk.STATUS)
    return SCORES["stray-digit" if opens_talk else "stray-last-digit"]
