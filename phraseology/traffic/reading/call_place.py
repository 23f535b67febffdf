"""The case for a call sign from where it stands. The less it says, the more this counts."""

from phraseology.signs.reading import terms
from phraseology.signs.reading.terms import (
    WHOLE_NUMBER,
)
from phraseology.signs.reading.tokens import TextWord
from phraseology.traffic.context import TalkGroup
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.call_paths import Path
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.spans import Call
from phraseology.traffic.reading.utterance import TIGHT, Utterance

ADDRESSED = ("allative", "ablative")

_INTRODUCES = talk.REQUESTING | talk.ORGANISATION  # "pyydä 101", "säiliöauto 103"


class Layout:
    """Where the message of a transmission lies, and the possible call signs around it."""

    def __init__(
        self, said: Utterance, paths: list[Path], group: TalkGroup, awaited: str | None
    ) -> None:
        self._said, self._group, self._awaited = said, group, awaited
        self._stops = {path.stop for path in paths}
        in_call = [bool(classes & talk.FRAMES_CALL) for classes in said.classes]
        # Where the longest call sign that stops at each word starts.
        self._earliest: dict[int, int] = {}
        for path in paths:
            self._earliest.setdefault(path.stop, path.first)
            in_call[path.first : path.stop] = [True] * (path.stop - path.first)
        # A role that could end the call sign before it does not set that call sign apart.
        self.starts = {
            path.first
            for path in paths
            if self._earliest[path.stop] == path.first or not _opens_with_role(path)
        }
        message = [at for at in range(said.count) if not in_call[at]]
        self._message_first = message[0] if message else said.count
        self._message_last = message[-1] if message else -1

    def score(self, path: Path, call: Call, number: TextWord | None) -> float:
        said, first, stop = self._said, path.first, path.stop
        is_bare = call.parts[0] is number
        is_free_before = self.is_free_before(first)
        opens = stop <= self._message_first
        if opens:
            score = SCORES["opening"]
        elif first > self._message_last and (is_free_before or self._may_end_message(first - 1)):
            score = SCORES["closing"]
        else:
            score = SCORES["mid-message"]
        if first == 0 and stop == said.count and not call.flags & terms.PAUSED:
            score += SCORES["whole-transmission"]
        after = said.after(stop)
        if is_free_before and self.is_free_after(stop, talk.FRAMES_CALL | talk.STATUS):
            score += SCORES["apart"]
        if after & (talk.STATUS | talk.ANSWERING | talk.ACKNOWLEDGING | talk.CALLING):
            score += SCORES["reports"]
        if call.parts[-1].case in ADDRESSED:
            score += SCORES["addressed"]
        if is_bare:
            score += self._bare_number(path, call, opens)
        elif opens and number is call.parts[-1] and call.parts[0].term:
            score += self._pairing(path) if "function" in call.parts[0].term.slots else 0
        return score

    def _pairing(self, path: Path) -> float:
        is_paired = path.first in self._stops or path.stop in self.starts
        return SCORES["paired"] if is_paired else 0

    def _bare_number(self, path: Path, call: Call, opens: bool) -> float:
        said, sign, number = self._said, call.verdict.sign, call.parts[0]
        before, after = said.before(path.first), said.after(path.stop)
        score = 0.0
        named = self._group.named
        if any(fit and fit.unit in named for fit in (sign, *call.verdict.candidates)):
            score += SCORES["present"]
            if sign and self._awaited in (sign.id, sign.unit.id):
                score += SCORES["awaited"]
        if said.links[path.first] == TIGHT and not call.verdict.known:
            score += SCORES["carved-out"]
        if opens:
            return score
        if number.flags & WHOLE_NUMBER and number.case not in ADDRESSED:
            score += SCORES["whole-number"]
        is_listed_with_call = before & talk.CONJUNCTION and path.first - 1 in self._stops
        acts = after & talk.ACTS and number is call.parts[-1]
        if acts or before & _INTRODUCES or is_listed_with_call or number.case:
            score += SCORES["subject-or-object"]
        if (
            before & talk.BASIC_FORM
            and not before & talk.ORGANISATION
            and path.first not in self._stops
        ):
            score += SCORES["after-noun"]
        return score

    def is_free_before(self, first: int) -> bool:
        said = self._said
        if not said.is_joined(first) or first in self._stops:
            return True
        classes = said.classes[first - 1]
        if classes & talk.CONJUNCTION:
            return first - 1 < self._message_first
        return bool(classes & (talk.FRAMES_CALL | talk.UNHEARD))

    def is_free_after(self, stop: int, neighbours: int) -> bool:
        said = self._said
        if not said.is_joined(stop) or stop in self.starts:
            return True
        if said.classes[stop] & talk.CONJUNCTION:
            return stop + 1 in self.starts and stop < self._message_first
        return bool(said.classes[stop] & (neighbours | talk.UNHEARD))

    def _may_end_message(self, at: int) -> bool:
        """With no comma to go by: "keskustaan" can end a sentence, and "suunta" or "on" cannot."""
        needs_more = talk.BASIC_FORM | talk.COPULA | talk.REQUESTING | talk.CONJUNCTION
        return not self._said.classes[at] & needs_more and not self._said.is_number[at]

    def leaves_part(self, path: Path, call: Call) -> bool:
        """Whether this is only the end of a call sign that was said at greater length."""
        if self._earliest[path.stop] == path.first:
            return False
        said, pattern = self._said, call.verdict.reading.pattern
        follows_call = path.first in self._stops
        if follows_call and call.verdict.known and "number" not in pattern.omitted:
            return False  # in "122 lauri neljä" the field commander calls, if she is here
        if follows_call and _opens_with_role(path):
            return True
        before = said.words[path.first - 1]
        return before.term is not None and not before.case and said.is_joined(path.first)


def _opens_with_role(path: Path) -> bool:
    opening = path.parts[0].term
    return opening is not None and "role" in opening.slots
