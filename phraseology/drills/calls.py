"""Find the call in a whole transmission, with the reader that the desk and `check` use."""

import re
from collections.abc import Sequence

from phraseology.drills.alignment import is_known
from phraseology.signs import CallSign, lexicon
from phraseology.signs.reading.reader import reader_for
from phraseology.signs.reading.terms import WHOLE_NUMBER, WRITTEN
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.traffic import Context, Conversation, Fact, Mention, Message, Register

_TAKEN_BACK = "taken-back"


def read_answer(text: str, context: Context, signs: Sequence[CallSign]) -> Message:
    """The reader is told who is on the talk group, and so knows a bare number for a call sign."""
    present = [*context.others, *signs]
    grammar = signs[0].shape.family.grammar
    listener = Conversation(
        Register(dict.fromkeys(sign.unit.id for sign in present), grammar),
        Context(present, established=True, inside_unit=context.inside_unit),
    )
    return listener.interpret(text)


def has_correction(message: Message) -> bool:
    return any(mention.reason.key == _TAKEN_BACK for mention in message.mentions)


def named_parties(message: Message) -> list[Mention]:
    """Those who call and are called, callee first. Where the reader cannot tell, all named."""
    standing = [mention for mention in message.mentions if mention.reason.key != _TAKEN_BACK]
    parties = [mention for mention in standing if mention.party] or standing
    return sorted(parties, key=lambda mention: mention.party == "caller")


def words_of(mention: Mention, message: Message, sign: CallSign) -> str:
    """A mention with any call-sign words that lead up to it, so that a slip there is graded."""
    if inherited := _with_inherited_parts(mention, message):
        return inherited
    since = max((end for _, end in spans_of(message) if end <= mention.start), default=0)
    lead = re.split(r"[,.;:!?]", message.text[since : int(mention.start)])[-1].split()
    scanner, kept = reader_for(sign.shape.family.grammar).scanner, [mention.text]
    for token in reversed(lead):
        if is_procedure(token) or not any(map(is_known, scanner.scan(token))):
            break
        kept.insert(0, token)
    return " ".join(kept)


def _with_inherited_parts(mention: Mention, message: Message) -> str:
    """In "pelastus Lappi 103, korjaan, 101" the sector and the region still stand."""
    earlier = [other for other in message.mentions if other.end <= mention.start]
    if not (earlier and earlier[-1].reason.key == _TAKEN_BACK):
        return ""
    wording = mention.wording
    if not (wording and wording.sign) or wording.flags & (WHOLE_NUMBER | WRITTEN):
        return ""
    return " ".join(spoken_parts(wording.sign, Style(), wording.omitted))


def spans_of(message: Message) -> list[tuple[int, int]]:
    """Where each call sign and fact starts and ends."""
    spans: list[Mention | Fact] = [*message.mentions, *message.facts]
    return [(int(span.start), int(span.end)) for span in spans]


def without_facts(message: Message) -> str:
    text = message.text
    for fact in sorted(message.facts, key=lambda fact: -fact.start):
        text = f"{text[: int(fact.start)]} {text[int(fact.end) :]}"
    return text


def is_procedure(token: str) -> bool:
    kinds = ("dispatch", "own", "procedure", "status")
    return any(token.lower() in lexicon.words(kind) for kind in kinds)
