"""A whole text or log, followed as a conversation: `read_messages`, `resolve` and `check`."""

from phraseology.traffic.checking import Checker, Finding
from phraseology.traffic.context import Context
from phraseology.traffic.conversation import FORGET_AFTER, Conversation
from phraseology.traffic.log import read_log
from phraseology.traffic.mention import Mention
from phraseology.traffic.message import Message
from phraseology.traffic.register import Units


def read_messages(
    text: str,
    units: Units | None = None,
    context: Context | None = None,
    *,
    forget_after: float = FORGET_AFTER,
) -> list[Message]:
    """Each line of a text as a transmission, with its call signs, facts and speaker.

    >>> [message.speaker for message in read_messages("RPI101, RPI31\\nRPI101 kuulee")]
    ['RPI31', 'RPI101']
    """
    conversation = Conversation(units, context, forget_after)
    messages = []
    for line in read_log(text):
        message = conversation.follow(line.text, line.at)
        message.line, message.start = line.number, line.offset
        for mention in message.mentions:
            mention.start += line.offset
            mention.end += line.offset
        for fact in message.facts:
            fact.start += line.offset
            fact.end += line.offset
        messages.append(message)
    return messages


def resolve(
    text: str,
    units: Units | None = None,
    context: Context | None = None,
    *,
    forget_after: float = FORGET_AFTER,
) -> list[Mention]:
    """The call signs in typed or written text. Several lines are followed as a conversation.

    >>> [m.id for m in resolve("pelastus pirkanmaa yks nolla yks", ["RPI101", "RPI103"])]
    ['RPI101']
    """
    messages = read_messages(text, units, context, forget_after=forget_after)
    return [mention for message in messages for mention in message.mentions]


def check(
    log: str,
    units: Units | None = None,
    context: Context | None = None,
    *,
    edition: int = 2021,
    forget_after: float = FORGET_AFTER,
) -> list[Finding]:
    """The breaches in a text log that has one transmission on each line.

    >>> [(f.reason.key, f.right_form) for f in check("hätäkeskus, yksi nolla yksi", ["RLA101"])]
    [('short-to-dispatch', 'pelastus Lappi yksi nolla yksi')]
    """
    checker = Checker(units, context, edition=edition, forget_after=forget_after)
    return [
        finding
        for number, _, text, at in read_log(log)
        for finding in checker.review(text, checker.conversation.read(text, at), at, number)
    ]
