"""Who calls whom in one transmission: callee first, then caller (SM 2021:35 §2.2)."""

from typing import NamedTuple

from phraseology.signs import lexicon
from phraseology.traffic.mention import Mention
from phraseology.traffic.reading.finder import Found
from phraseology.traffic.reading.position import Layout


class Turn(NamedTuple):
    """What the last transmission leaves for the next: who spoke, and whether it was a call."""

    speaker: str | None = None
    awaits_answer: bool = False
    by_dispatch: bool = False


def assign_parties(layout: Layout, found: list[Found], previous: Turn) -> None:
    """Mark each mention in the opening or closing call. Those in the message are neither."""
    calls = [pair for pair in found if layout.opens(pair[0]) or layout.closes(pair[0])]
    if not calls:
        return
    words, own = layout.words, lexicon.words("own")
    dispatch = dispatch_position(layout)
    (span, first), last = calls[0], calls[-1][1]
    to_dispatch = dispatch is not None and dispatch < span.first
    if len(calls) > 1 and (first.id != last.id or first.id is None):
        caller_first = layout.next_key(span) in lexicon.words("calling") or (
            span.first and words[span.first - 1].key in own
        )
        for _, mention in calls:
            mention.party = "callee"
        (first if caller_first or to_dispatch else last).party = "caller"
    elif dispatch is not None:
        to_dispatch = to_dispatch or layout.next_key(span) in lexicon.words("calling")
        first.party = last.party = "caller" if to_dispatch else "callee"
    else:
        is_own = _is_own(layout, calls[0], previous)
        first.party = last.party = "caller" if is_own else "callee"
        to_dispatch = is_own and previous.by_dispatch
    for _, mention in found if to_dispatch else ():
        if mention.wording:
            mention.wording = mention.wording._replace(to_dispatch=True)


def dispatch_position(layout: Layout) -> int | None:
    """Where the dispatch centre is named as a party to the call, if it is."""
    names = lexicon.words("dispatch")
    for at, word in enumerate(layout.words):
        if word.key in names and not layout.message_start <= at <= layout.message_end:
            return at
    return None


def _is_own(layout: Layout, call: Found, previous: Turn) -> bool:
    span, mention = call
    before = layout.words[span.first - 1].key if span.first else ""
    after = layout.words[span.stop].key if span.stop < len(layout.words) else ""
    if before in lexicon.words("own") or after in lexicon.words("status") or after == "kuulee":
        return True
    if before in lexicon.words("asking") or after in lexicon.words("asking"):
        return False
    if not layout.opens(span) or after.startswith("kuit") or before.startswith("kuit"):
        return True
    return previous.awaits_answer and mention.id != previous.speaker


def turn_after(text: str, mentions: list[Mention]) -> Turn:
    speaker, called, to_dispatch = None, False, False
    for mention in mentions:
        speaker = mention.id if mention.party == "caller" else speaker
        called = called or mention.party == "callee"
        to_dispatch = to_dispatch or bool(mention.wording and mention.wording.to_dispatch)
    lowered = text.lower() if speaker is None and not to_dispatch else ""
    by_dispatch = any(name in lowered for name in lexicon.words("dispatch")) if lowered else False
    return Turn(speaker, called or by_dispatch, by_dispatch)
