"""Follow a talk group through time, so that short forms are completed from earlier long ones."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.signs import CallSign, default_grammar, parse
from phraseology.signs.reading.reader import reader_for
from phraseology.traffic.context import FIRST_CONTACT, Context, TalkGroup
from phraseology.traffic.exchange import REPLY_SECONDS, Cues, Exchange, next_turn
from phraseology.traffic.log.line import refuse_too_long
from phraseology.traffic.mention import Mention, is_in_doubt
from phraseology.traffic.message import DISPATCH, URGENCIES, Fact, Message, Speaker
from phraseology.traffic.reading.completing import Completer
from phraseology.traffic.reading.parties import assign_parties
from phraseology.traffic.reading.reader import MessageReader
from phraseology.traffic.register import Register, Units, as_register

FORGET_AFTER = 1800.0


class _Read(NamedTuple):
    text: str
    mentions: list[Mention]
    facts: list[Fact]
    cues: Cues


class Conversation:
    """One talk group. It forgets what it has heard after `forget_after` seconds of silence.

    >>> talk = Conversation()
    >>> [(m.id, m.party) for m in talk.hear("pelastus Lappi 101, pelastus Lappi P31")]
    [('RLA101', 'callee'), ('RLA P31', 'caller')]
    >>> reply = talk.follow("matkalla, yks plus kolme")
    >>> reply.speaker, reply.speaker_basis, [fact.value for fact in reply.facts]
    ('RLA101', 'turn', ['matkalla', '1+3'])
    """

    # Kept so that recording a transmission need not read it again.
    _latest: _Read | None

    def __init__(
        self,
        units: Units | None = None,
        context: Context | None = None,
        forget_after: float = FORGET_AFTER,
    ) -> None:
        if not forget_after >= 0:
            raise PhraseologyError(
                msg("The silence after which to forget must be 0 seconds or more.")
            )
        self.register: Register | None = as_register(units)
        self.grammar = self.register.grammar if self.register else default_grammar()
        self.forget_after = forget_after
        self._stated = context or FIRST_CONTACT
        self._last_heard = -math.inf
        self._forget()

    @property
    def context(self) -> Context:
        """The talk group as it now stands, for `say`."""
        stated, group = self._stated, self.group
        facts = (group.established, stated.to_dispatch, stated.inside_unit, stated.speaker)
        return Context(group.present.values(), *facts)

    def follow(self, text: str, at: float | None = None, speaker: str | None = None) -> Message:
        """The next transmission, read whole. `speaker` is who a log says is talking.

        `at` is its time, in seconds from any fixed moment.
        """
        if self.has_lapsed(at):
            self._forget()
        read = self._read(text, at, speaker)
        return Message(text, read.mentions, read.facts, *self._take(read, at, speaker))

    def interpret(self, text: str, at: float | None = None, speaker: str | None = None) -> Message:
        """What `follow` would give, without taking the transmission as said."""
        read = self._read(text, at, speaker)
        who, _ = next_turn(self.exchange(at), read.mentions, read.cues, speaker)
        return Message(text, read.mentions, read.facts, *who)

    def hear(self, text: str, at: float | None = None) -> list[Mention]:
        """The mentions that `follow` gives."""
        return self.follow(text, at).mentions

    def read(self, text: str, at: float | None = None) -> list[Mention]:
        """The mentions that `interpret` gives."""
        return self._read(text, at, None).mentions

    def record(
        self,
        text: str,
        mentions: Iterable[Mention],
        at: float | None = None,
        speaker: str | None = None,
    ) -> Speaker:
        """Take a transmission as said, with the mentions settled on, and tell who spoke it."""
        if self.has_lapsed(at):
            self._forget()
        read = self._latest
        if read is None or read.text != text:
            read = self._read(text, at, speaker)
        return self._take(read._replace(mentions=list(mentions)), at, speaker)

    def exchange(self, at: float | None = None) -> Exchange:
        """The exchange that is open at this moment: who spoke last, and who is awaited."""
        is_over = at is not None and REPLY_SECONDS < at - self._last_heard < math.inf
        return Exchange() if is_over or self.has_lapsed(at) else self._exchange

    def has_lapsed(self, at: float | None) -> bool:
        """Whether the silence up to this moment has been long enough to start afresh."""
        return at is not None and self.forget_after < at - self._last_heard < math.inf

    def sign_of(self, mention: Mention) -> CallSign | None:
        if mention.id is None:
            return None
        sign = mention.wording.sign if mention.wording else None
        return sign if sign and sign.id == mention.id else parse(mention.id, self.grammar)

    def _read(self, text: str, at: float | None, speaker: str | None) -> _Read:
        refuse_too_long(text)
        reader, tasks, exchange = self._reader, self._tasks, self.exchange(at)
        if self.has_lapsed(at):
            reader, tasks = self._new_reader(), set()
        understood = reader.read(text, tasks, speaker or exchange.awaited)
        cues = assign_parties(understood, exchange, reader.completer.group, speaker)
        mentions = list(understood.mentions.values())
        if _is_to_dispatch(mentions, cues, exchange):
            for mention in mentions:
                assert mention.wording
                mention.wording = mention.wording._replace(to_dispatch=True)
        self._latest = _Read(text, mentions, understood.facts, cues)
        return self._latest

    def _take(self, read: _Read, at: float | None, label: str | None) -> Speaker:
        exchange = self.exchange(at)
        if at is not None:
            self._last_heard = at
        parties = set()
        for mention in read.mentions:
            if not (sign := self.sign_of(mention)):
                self._note_doubt(mention)
            elif mention.party:
                self.group.join(sign)
                parties.add(mention.party)
            else:
                self.group.name(sign)
        answers_unit = exchange.awaits_reply and exchange.speaker != DISPATCH
        if len(parties) == 2 or ("caller" in parties and answers_unit):
            self.group.established = True
        for fact in read.facts:
            if fact.kind == "task":
                self._tasks.add(fact.value.rstrip("".join(URGENCIES)))
        speaker, self._exchange = next_turn(exchange, read.mentions, read.cues, label)
        self._latest = None
        return speaker

    def _note_doubt(self, mention: Mention) -> None:
        if not (mention.candidates and is_in_doubt(mention)):
            return
        readings = reader_for(self.grammar).whole(mention.text)
        if any("area" not in reading.pattern.omitted for reading in readings):
            self.group.doubted.add(parse(mention.candidates[0], self.grammar).unit)

    def _forget(self) -> None:
        self._reader = self._new_reader()
        self.group = self._reader.completer.group
        self._exchange = Exchange()
        self._tasks: set[str] = set()
        self._latest = None

    def _new_reader(self) -> MessageReader:
        stated = bool(self._stated.others) and self._stated.established
        completer = Completer(TalkGroup(self._stated), self.register, stated)
        return MessageReader(self.grammar, completer)


def _is_to_dispatch(mentions: list[Mention], cues: Cues, exchange: Exchange) -> bool:
    if cues.dispatch:
        return cues.dispatch == "callee"
    parties = [mention for mention in mentions if mention.party]
    if not parties or any(mention.party == "callee" for mention in parties):
        return False
    return exchange.is_reply_to_dispatch(parties[-1].id)
