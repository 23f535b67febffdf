"""A whole text or log, followed as a conversation: `read_messages`, `resolve` and `check`."""

from collections import defaultdict
from collections.abc import Iterable

from phraseology.traffic import log as logs
from phraseology.traffic.checking import Checker
from phraseology.traffic.context import Context
from phraseology.traffic.conversation import FORGET_AFTER, Conversation
from phraseology.traffic.finding import Finding
from phraseology.traffic.log import Line
from phraseology.traffic.mention import Mention
from phraseology.traffic.message import Message
from phraseology.traffic.register import Units, as_register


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
    register = as_register(units)
    return follow_lines(logs.read_log(text, register), register, context, forget_after=forget_after)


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
    register = as_register(units)
    lines = logs.read_log(log, register)
    found = check_lines(lines, register, context, edition=edition, forget_after=forget_after)
    return [finding for _, finding in found]


def follow_lines(
    lines: Iterable[Line],
    units: Units | None = None,
    context: Context | None = None,
    *,
    forget_after: float = FORGET_AFTER,
) -> list[Message]:
    """A message for each line of a log. Each talk group is a conversation of its own."""
    register = as_register(units)

    def new_conversation() -> Conversation:
        return Conversation(register, context, forget_after)

    # One is made at once, so that faulty settings are refused even if the log is empty.
    conversations = defaultdict(new_conversation, {"": new_conversation()})
    messages = []
    for line in lines:
        message = conversations[line.group].follow(line.text, line.at, speaker=line.speaker)
        message.line, message.start = line.number, line.offset
        for mention in message.mentions:
            mention.start += line.offset
            mention.end += line.offset
        for fact in message.facts:
            fact.start += line.offset
            fact.end += line.offset
        messages.append(message)
    return messages


def check_lines(
    lines: Iterable[Line],
    units: Units | None = None,
    context: Context | None = None,
    *,
    edition: int = 2021,
    forget_after: float = FORGET_AFTER,
) -> list[tuple[Line, Finding]]:
    """Each finding in a log, with its line. Each talk group is checked on its own."""
    register = as_register(units)

    def new_checker() -> Checker:
        return Checker(register, context, edition=edition, forget_after=forget_after)

    checkers = defaultdict(new_checker, {"": new_checker()})
    found = []
    for line in lines:
        checker = checkers[line.group]
        said = checker.conversation.interpret(line.text, line.at, speaker=line.speaker)
        findings = checker.review(line.text, said.mentions, line.at, line.number, line.speaker)
        found += [(line, finding) for finding in findings]
    return found
