"""Who calls whom in one transmission: callee first, then caller (SM 2021:35 §2.2)."""

from typing import NamedTuple

from phraseology.traffic.context import TalkGroup
from phraseology.traffic.exchange import Cues, Exchange
from phraseology.traffic.mention import Mention, Party
from phraseology.traffic.message import DISPATCH
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.reader import Understood
from phraseology.traffic.reading.reports import is_reported
from phraseology.traffic.reading.spans import Span

_NOT_NEWS = talk.FRAMES_CALL | talk.ADDRESSING | talk.STATUS
_OPENS_REPLY = talk.BESIDE_CALL | talk.COPULA | talk.STATUS
_SHORT_REPLY = 2  # words
_OWN_REPORTS = ("strength", "outcome")
_BY_CASE: dict[str, Party] = {"allative": "callee", "ablative": "caller"}
_MESSAGE_REACH = 3  # words after a call sign that may show whom the message is for


class _Name(NamedTuple):
    """A call sign or, with no mention, the dispatch centre. `place` is its index in the spans."""

    place: int
    span: Span
    mention: Mention | None

    @property
    def id(self) -> str | None:
        return self.mention.id if self.mention else DISPATCH


def assign_parties(
    understood: Understood, exchange: Exchange, group: TalkGroup, label: str | None
) -> Cues:
    """Mark the callee and the caller. A unit that is only spoken of is neither.

    `label` is who a log says is talking.
    """
    if label:
        exchange = Exchange(addressee=label, awaits_reply=True)
    return _Parties(understood, exchange, group).assign()


class _Parties:
    def __init__(self, understood: Understood, exchange: Exchange, group: TalkGroup) -> None:
        self._said, self._spans, self._mentions, self._facts = understood
        self._exchange, self._group = exchange, group
        self._parties: dict[int, Party] = {}
        self._names: list[_Name] = []
        self._message_words: list[str] = []
        message = []
        for index, span in enumerate(self._spans):
            classes = self._said.classes[span.first]
            if span.call:
                self._names.append(_Name(index, span, self._mentions[index]))
            elif span.kind == "talk" and classes & talk.DISPATCH:
                self._names.append(_Name(index, span, None))
            elif span.kind != "talk" or not classes & talk.FRAMES_CALL:
                message.append(index)
                if span.kind == "talk":
                    self._message_words.append(self._said.words[span.first].key)
        self._has_message = bool(message)
        self._message_first = message[0] if message else len(self._spans)
        self._message_last = message[-1] if message else len(self._spans)

    def assign(self) -> Cues:
        names = [name for name in self._names if not _is_withdrawn(name)]
        opening = [name for name in names if name.place < self._message_first]
        later = [name for name in names if name.place >= self._message_first]
        # "101, siirry taakse, P31" ends in its caller, so 101 is called whatever follows it.
        closing = [name for name in later if self._closes(name)]
        self._assign_opening(self._without_spoken_of(opening), is_signed=bool(closing))
        if "caller" not in self._parties.values():
            self._assign_later(later, closing)
        return self._cues(names)

    def _without_spoken_of(self, opening: list[_Name]) -> list[_Name]:
        """Drop the last call sign if the message is about it, with any listed along with it."""
        if not opening or not self._is_spoken_of(opening[-1], opening[:-1]):
            return opening
        kept = len(opening) - 1
        while kept and self._said.before(opening[kept].span.first) & talk.CONJUNCTION:
            kept -= 1
        return opening[:kept]

    def _is_spoken_of(self, name: _Name, earlier: list[_Name]) -> bool:
        said, span = self._said, name.span
        if name.mention is None:
            return False
        if said.words[span.stop - 1].case not in ("", "partitive", *_BY_CASE):
            return True  # "101:n miehistö"
        after = said.after(span.stop)
        if not after & talk.ACTS or after & _NOT_NEWS:
            return False
        if name.id == self._exchange.awaited or any(other.id == DISPATCH for other in earlier):
            return False
        is_present = name.id in self._group.present
        # "101 on kohteessa" is how a unit that is here reports. Of a stranger it is news.
        return not (is_present and (earlier or self._reports_status(name)))

    def _assign_opening(self, names: list[_Name], is_signed: bool) -> None:
        undecided = []
        for name in names:
            if party := self._by_own_words(name):
                self._parties[name.place] = party
            else:
                undecided.append(name)
        if not undecided:
            return
        last = undecided[-1]
        same_as_last = [name for name in undecided if name.id == last.id and last.id] or [last]
        is_listed = self._said.before(last.span.first) & talk.CONJUNCTION and len(undecided) > 1
        if "caller" in self._parties.values() or is_listed:
            party = "callee"
        elif len(same_as_last) < len(names):
            party = "caller"
        elif is_signed:
            party = "callee"
        else:
            party = "caller" if self._is_own(last) else "callee"
        for name in undecided:
            self._parties[name.place] = party if name in same_as_last else "callee"

    def _by_own_words(self, name: _Name) -> Party | None:
        said, span = self._said, name.span
        before, after = said.before(span.first), said.after(span.stop)
        if party := _BY_CASE.get(self._case(name)):
            return party
        if before & talk.OWN or after & (talk.CALLING | talk.TO_ALL):
            return "caller"
        if before & (talk.SUMMONING | talk.CALLING) or after & talk.SUMMONING:
            return "callee"
        return None

    def _case(self, name: _Name) -> str:
        word = self._said.words[name.span.stop - 1]
        if name.mention is None and word.key.endswith("lle"):
            return "allative"
        return word.case

    def _is_own(self, name: _Name) -> bool:
        """Whether a lone call sign at the start is the speaker's own."""
        said, span, exchange = self._said, name.span, self._exchange
        reach = said.classes[span.stop : span.stop + _MESSAGE_REACH]
        following = reach[0]
        if following & (talk.ANSWERING | talk.ACKNOWLEDGING) or said.after(span.stop) & talk.OWN:
            return True
        if self._reports_status(name) and said.is_joined(span.stop):
            return True
        if name.id is not None and name.id == exchange.awaited:
            # Whoever has just answered may go straight on: "221, te otatte luokittelun".
            return not (exchange.was_answer and following & talk.ADDRESSING)
        if name.mention is None:
            return bool(said.after(span.stop) & talk.VERB)  # "hätäkeskus liittää"
        if any(classes & (talk.ADDRESSING | talk.ASKING) for classes in reach):
            return False
        acknowledges = any(classes & talk.ACKNOWLEDGING for classes in said.classes[: span.first])
        tells_of_self = any(classes & talk.FIRST_PERSON for classes in reach)
        if acknowledges or tells_of_self or self._reports_status(name):
            return True
        if name.id is not None and name.id == exchange.speaker and exchange.awaits_reply:
            return False
        # "Pelastusjohto" is answered with the commander's own call sign.
        if exchange.awaits_reply and exchange.is_unsure_of_addressee:
            return True
        # "finnhems 51, kaks minuuttia laskuun"
        gives_estimate = any(each.kind == "amount" for each in self._spans[name.place + 1 :][:1])
        return gives_estimate or any(fact.kind in _OWN_REPORTS for fact in self._facts)

    def _reports_status(self, name: _Name) -> bool:
        """Whether a status follows the call sign, with at most a few small words between."""
        spans = self._spans
        for index in range(name.place + 1, min(name.place + 1 + _MESSAGE_REACH, len(spans))):
            if spans[index].kind == "status":
                return is_reported(self._said, spans, index)
            if spans[index].kind != "talk":
                break
        return False

    def _closes(self, name: _Name) -> bool:
        """Whether the name signs the message off, and is not the last words of its sentence."""
        if name.place < self._message_last or self._case(name) not in ("", "ablative"):
            return False
        said, first = self._said, name.span.first
        if said.before(first) & talk.CONJUNCTION:
            return False
        if not said.is_joined(first) or said.before(first) & talk.FRAMES_CALL:
            return True
        return name.id is not None and name.id == self._exchange.awaited

    def _assign_later(self, names: list[_Name], closing: list[_Name]) -> None:
        if closing:
            is_callee_known = bool(self._parties)
            for name in closing[:-1]:
                if not is_callee_known and name.id != closing[-1].id:
                    self._parties[name.place] = "callee"
            self._parties[closing[-1].place] = "caller"
            return
        # "704 Bertta, Rantakatu 23, ensihoito 122 matkalla"
        for name in names:
            said, span = self._said, name.span
            is_awaited = name.id is not None and name.id == self._exchange.awaited
            follows_talk = self._spans[name.place - 1].kind == "talk" and said.is_joined(span.first)
            before = said.before(span.first)
            if before & talk.ASKING and said.has & talk.ANSWERING:
                self._parties[name.place] = "callee"  # "onko 101 kuulolla"
                return
            is_framed = before & talk.FRAMES_CALL and not before & talk.CONJUNCTION
            starts_clause = not follows_talk or is_framed
            after = said.after(span.stop)
            signs = after & (talk.STATUS | talk.ANSWERING | talk.ACKNOWLEDGING)
            if before & talk.OWN and not after & talk.ACTS:
                signs = starts_clause = True
            if (signs and starts_clause) or (is_awaited and self._reports_status(name)):
                self._parties[name.place] = "caller"
                return

    def _cues(self, names: list[_Name]) -> Cues:
        dispatch: Party | None = None
        for name in names:
            party = self._parties.get(name.place)
            if name.mention:
                name.mention.party = party
            else:
                dispatch = dispatch or party
        has = self._said.has
        asks = bool(has & (talk.ASKING | talk.SUMMONING)) or "?" in self._said.text
        is_signed_off = any(index > self._message_last for index in self._parties)
        acknowledges = bool(has & talk.ACKNOWLEDGING) or is_signed_off
        answers = bool(has & talk.ANSWERING) or not self._has_message
        # "101 siirtyy taakse" may be 101 itself, or anyone who tells of it.
        may_be_anyone = bool(names) and names[0].place < self._message_first and not self._parties
        said = self._said
        opens_as_reply = bool(said.classes[0] & _OPENS_REPLY)
        return Cues(
            message=self._message_words,
            dispatch=dispatch,
            asks=asks,
            only_answers=answers and not acknowledges,
            acknowledges=acknowledges,
            may_be_anyone=may_be_anyone,
            sounds_like_reply=opens_as_reply or acknowledges or said.count <= _SHORT_REPLY,
        )


def _is_withdrawn(name: _Name) -> bool:
    return name.mention is not None and name.mention.reason.key == "taken-back"
