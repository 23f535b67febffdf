"""How far the register and the conversation so far speak for a wording, as log odds."""

from collections.abc import Sequence

from phraseology.signs import CallSign
from phraseology.traffic import Conversation, Mention
from phraseology.traffic.context import TalkGroup

# Far less than the real odds, so that a unit one digit from a registered one is heard as itself.
_REGISTERED = 4.0
_ON_TALK_GROUP = 1.5
# Few numbers are this long, and the word after a number often begins like a digit.
_LONG_NUMBER_DIGITS, _LONG_AND_UNREGISTERED = 4, -3.5
# A leader keeps the "pee" all through an exchange, and so short a word is easily missed.
_LEADER_DROPPED = -4.0


def favour(mentions: Sequence[Mention], conversation: Conversation, at: float) -> float:
    total = 0.0
    for mention in mentions:
        if conversation.register and mention.status in ("match", "ambiguous"):
            total += _REGISTERED
        if not (sign := conversation.sign_of(mention)):
            continue
        if mention.status == "unregistered" and len(sign.number) >= _LONG_NUMBER_DIGITS:
            total += _LONG_AND_UNREGISTERED
        if not conversation.has_lapsed(at) and sign in conversation.group.named:
            total += _ON_TALK_GROUP
            if _only_as_leader(sign, conversation.group):
                total += _LEADER_DROPPED
    return total


def _only_as_leader(unit: CallSign, group: TalkGroup) -> bool:
    """Whether the unit's leader is on the talk group, and the unit itself is not."""
    return unit.id not in group.present and any(
        sign.id != unit.id and "leader" in sign.shape.slots and sign.unit == unit
        for sign in group.present.values()
    )
