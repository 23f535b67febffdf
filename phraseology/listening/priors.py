"""How far the register and the incident speak for a wording, as log odds."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass

from phraseology.signs import CallSign
from phraseology.signs.number_words import split_number_word
from phraseology.traffic import Conversation, Mention

# Far less than the real odds, so that a unit one digit from a registered one is heard as itself.
_REGISTERED = 4.0
# Few numbers are this long, and the word after a number often begins like a digit.
_LONG_NUMBER_DIGITS, _LONG_AND_UNREGISTERED = 4, -3.5
# The odds against one given neighbour, were every fifth call sign a newcomer one digit away.
_PRESENT = 3.5
# A unit that is present may have a leader or a crew who have not yet been heard.
_UNIT_PRESENT = 2.0
# A leader keeps the "pee" all through an exchange, and so short a word is easily missed.
_ONLY_LEADER_PRESENT = _PRESENT - 4.0
# A call is answered by the unit called, and an exchange goes on between the same two.
_IN_EXCHANGE = 1.5
# The favours are those of three digits. Fewer words are likelier to fit by chance.
_WORDS_FOR_FULL_FAVOUR = 3
# The search for those present grows with their number, and what they tell shrinks.
_MOST_PRESENT = 60


@dataclass(frozen=True)
class Presence:
    """The call signs of the incident, and those of the transmissions just before and after."""

    signs: frozenset[CallSign] = frozenset()
    exchange: frozenset[CallSign] = frozenset()

    @classmethod
    def of(cls, nearest_first: Iterable[CallSign], exchange: Iterable[CallSign] = ()) -> "Presence":
        signs = list(dict.fromkeys(nearest_first))[:_MOST_PRESENT]
        return cls(frozenset(signs), frozenset(exchange))

    @classmethod
    def so_far(cls, conversation: Conversation, at: float) -> "Presence":
        """Those that the conversation has taken as said."""
        if conversation.has_lapsed(at):
            return cls()
        group = conversation.group
        # To name a leader also names the unit, which may never have been heard itself.
        implied = {sign.unit for sign in group.named if sign.unit != sign}
        said = [sign for sign in group.named if sign not in implied or sign.id in group.present]
        return cls.of(reversed(said), in_exchange(conversation, at))

    def favour(self, sign: CallSign) -> float:
        if sign in self.signs:
            return _PRESENT + _IN_EXCHANGE * (sign in self.exchange)
        if sign in self._led_units:
            return _ONLY_LEADER_PRESENT
        return _UNIT_PRESENT if sign.unit in self._units else 0.0

    @functools.cached_property
    def _units(self) -> set[CallSign]:
        return {sign.unit for sign in self.signs}

    @functools.cached_property
    def _led_units(self) -> set[CallSign]:
        return {sign.unit for sign in self.signs if "leader" in sign.shape.slots}


NOBODY = Presence()


def in_exchange(conversation: Conversation, at: float) -> list[CallSign]:
    """The two who are talking at this moment, so far as they are known."""
    exchange, present = conversation.exchange(at), conversation.group.present
    return [present[id] for id in (exchange.speaker, exchange.addressee) if id and id in present]


def by_register(mention: Mention, conversation: Conversation) -> float:
    if conversation.register and mention.status in ("match", "ambiguous"):
        return _REGISTERED * _share_said(mention)
    sign = conversation.sign_of(mention)
    if sign and mention.status == "unregistered" and len(sign.number) >= _LONG_NUMBER_DIGITS:
        return _LONG_AND_UNREGISTERED
    return 0.0


def by_incident(mention: Mention, conversation: Conversation, presence: Presence) -> float:
    return _favour(mention, conversation, presence) * _share_said(mention)


def _favour(mention: Mention, conversation: Conversation, presence: Presence) -> float:
    if sign := conversation.sign_of(mention):
        return presence.favour(sign)
    # Words that fit two of those present are no less likely for it.
    fits_one_present = mention.status == "ambiguous" and any(
        sign.id in mention.candidates for sign in presence.signs
    )
    return _PRESENT if fits_one_present else 0.0


def _share_said(mention: Mention) -> float:
    """The share of a favour that the words earn. With all of it, "pari kuusi" fits any talk."""
    if mention.wording and "number" in mention.wording.omitted:
        return 1 / _WORDS_FOR_FULL_FAVOUR
    words = sum(len(split_number_word(word)) or 1 for word in mention.text.split())
    return min(words / _WORDS_FOR_FULL_FAVOUR, 1)


def is_present(mention: Mention, conversation: Conversation, presence: Presence) -> bool:
    return _favour(mention, conversation, presence) >= _PRESENT
