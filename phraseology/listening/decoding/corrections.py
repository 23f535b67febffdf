"""What a person has settled about a transmission. It stands, whatever the sound says."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from phraseology.signs import CallSign, Reason, parse
from phraseology.traffic import Conversation, Mention, Register


@dataclass(frozen=True)
class Correction:
    """`ids` are all the call signs that are said, in order. What is None is left to the sound."""

    ids: Sequence[str] | None = None
    speaker: str | None = None

    def signs(self, conversation: Conversation) -> list[CallSign]:
        register = conversation.register
        return [register.parse(id) if register else parse(id) for id in self.ids or ()]


def corrected(
    heard: Sequence[Mention],
    signs: Sequence[CallSign],
    conversation: Conversation,
    whole: tuple[float, float],
) -> list[Mention]:
    """A mention for each call sign, in the place of the one heard that it replaces.

    One that replaces none spans the `whole` transmission.
    """
    register, left, mentions = conversation.register, list(heard), []
    for at, sign in enumerate(signs):
        if len(heard) == len(signs):
            mention = heard[at]
        elif fitting := [m for m in left if sign.id in (m.id, *m.candidates)]:
            mention = fitting[0]
            left.remove(mention)
        else:
            mention = Mention(None, None, "", "ambiguous", (), *whole)
        is_as_heard = mention.id == sign.id
        unit = mention.unit if is_as_heard else _unit_of(sign, register)
        mentions.append(
            replace(
                mention,
                id=sign.id,
                unit=unit,
                status="match" if unit else "unregistered",
                candidates=(),
                reason=Reason("corrected"),
                confidence=1.0,
                wording=mention.wording if is_as_heard else None,
            )
        )
    return mentions


def _unit_of(sign: CallSign, register: Register | None) -> str | None:
    if register is None:
        return sign.unit.id
    row = register.unit_of(sign)
    return row.id if row else None
