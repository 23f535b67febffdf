"""Follow a talk group through time, so that short forms are completed from earlier long ones."""

import math
from collections.abc import Iterable

from phraseology.errors import PhraseologyError
from phraseology.signs import CallSign, default_grammar, parse
from phraseology.signs.reading.reader import reader_for
from phraseology.traffic.context import FIRST_CONTACT, Context, TalkGroup
from phraseology.traffic.log import refuse_too_long
from phraseology.traffic.mention import Mention, is_in_doubt
from phraseology.traffic.message import Message, Speaker
from phraseology.traffic.reading.completing import Completer
from phraseology.traffic.reading.finder import Finder
from phraseology.traffic.reading.parties import Turn, assign_parties, turn_after
from phraseology.traffic.register import Register, Units, as_register

FORGET_AFTER = 1800.0


class Conversation:
    """One talk group. It forgets what it has heard after `forget_after` seconds of silence.

    >>> talk = Conversation()
    >>> [(m.id, m.party) for m in talk.hear("pelastus Lappi 101, pelastus Lappi P31")]
    [('RLA101', 'callee'), ('RLA P31', 'caller')]
    >>> [(m.id, m.party) for m in talk.hear("yksi nolla yksi kuulee")]
    [('RLA101', 'caller')]
    """

    _turn: Turn

    def __init__(
        self,
        units: Units | None = None,
        context: Context | None = None,
        forget_after: float = FORGET_AFTER,
    ) -> None:
        if not forget_after >= 0:
            raise PhraseologyError("The silence after which to forget must be 0 seconds or more.")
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

    def hear(self, text: str, at: float | None = None) -> list[Mention]:
        """The mentions in the next transmission, made `at` seconds from any fixed moment."""
        mentions = self.read(text, at)
        self.record(text, mentions, at)
        return mentions

    def read(self, text: str, at: float | None = None) -> list[Mention]:
        """What `hear` would give, without taking the transmission as said."""
        refuse_too_long(text)
        lapsed = self.has_lapsed(at)
        layout, found = (self._new_finder() if lapsed else self._finder).find(text)
        assign_parties(layout, found, Turn() if lapsed else self._turn)
        return [mention for _, mention in found]

    def follow(self, text: str, at: float | None = None, speaker: str | None = None) -> Message:
        """The next transmission, read whole. `speaker` is who a log says is talking."""
        message = self.interpret(text, at, speaker)
        message.speaker, message.speaker_basis = self.record(text, message.mentions, at, speaker)
        return message

    def interpret(self, text: str, at: float | None = None, speaker: str | None = None) -> Message:
        """What `follow` would give, without taking the transmission as said."""
        mentions = self.read(text, at)
        return Message(text, mentions, [], *_speaker(mentions, speaker))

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
        if at is not None:
            self._last_heard = at
        mentions = list(mentions)
        parties = set()
        for mention in mentions:
            if not (sign := self.sign_of(mention)):
                self._note_doubt(mention)
                continue
            if mention.party:
                self.group.join(sign)
                parties.add(mention.party)
            else:
                self.group.name(sign)
        answers = "caller" in parties and self._turn.awaits_answer and not self._turn.by_dispatch
        if len(parties) == 2 or answers:
            self.group.established = True
        self._turn = turn_after(text, mentions)
        return _speaker(mentions, speaker)

    def has_lapsed(self, at: float | None) -> bool:
        """Whether the silence up to this moment has been long enough to start afresh."""
        return at is not None and self.forget_after < at - self._last_heard < math.inf

    def sign_of(self, mention: Mention) -> CallSign | None:
        sign = mention.wording.sign if mention.wording else None
        if mention.id is None or (sign and sign.id == mention.id):
            return sign if mention.id else None
        return parse(mention.id, self.grammar)

    def _note_doubt(self, mention: Mention) -> None:
        if not (mention.candidates and is_in_doubt(mention)):
            return
        span = reader_for(self.grammar).whole(mention.text)
        if span and any("area" not in reading.pattern.omitted for reading in span.readings):
            self.group.doubted.add(parse(mention.candidates[0], self.grammar).unit)

    def _forget(self) -> None:
        self._finder = self._new_finder()
        self.group = self._finder.completer.group
        self._turn = Turn()

    def _new_finder(self) -> Finder:
        stated = bool(self._stated.others) and self._stated.established
        return Finder(self.grammar, Completer(TalkGroup(self._stated), self.register, stated))


def _speaker(mentions: list[Mention], label: str | None) -> Speaker:
    if label:
        return Speaker(label, "label")
    callers = [mention.id for mention in mentions if mention.party == "caller" and mention.id]
    return Speaker(callers[0], "named") if callers else Speaker()
