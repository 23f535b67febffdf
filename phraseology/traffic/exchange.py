"""Whose turn it is. A call runs callee, caller, answer, message, acknowledgement."""

from collections.abc import Sequence
from typing import NamedTuple

from phraseology.traffic.mention import Mention, Party
from phraseology.traffic.message import DISPATCH, Speaker

REPLY_SECONDS = 60.0
"""After a longer silence, nobody is taken to be replying."""

_STEM = 5  # letters: enough of a word to know it again in another case


class Cues(NamedTuple):
    """What the words of a transmission show of its place in an exchange."""

    message: list[str]  # the words that are neither call, number nor fact
    dispatch: Party | None = None
    asks: bool = False
    only_answers: bool = False  # "101 kuulee": the caller's message is still to come
    acknowledges: bool = False
    may_be_anyone: bool = False
    sounds_like_reply: bool = False  # "joo", "kuullaan", or just a word or two


class Exchange(NamedTuple):
    """Who spoke last and to whom. Either is None where it is not known."""

    speaker: str | None = None
    addressee: str | None = None
    awaits_reply: bool = False
    # The call named a role, or was not made out, so any unit may answer it.
    is_unsure_of_addressee: bool = False
    was_answer: bool = False
    asked: bool = False
    message: Sequence[str] = ()

    @property
    def awaited(self) -> str | None:
        """Who is expected to speak next."""
        return self.addressee if self.awaits_reply else None

    def is_reply_to_dispatch(self, caller: str | None) -> bool:
        is_the_one_called = caller in (self.addressee, None) or self.is_unsure_of_addressee
        return self.speaker == DISPATCH and self.awaits_reply and is_the_one_called


def next_turn(
    last: Exchange, mentions: list[Mention], cues: Cues, label: str | None
) -> tuple[Speaker, Exchange]:
    """Who spoke this transmission, and the exchange that it leaves open."""
    callers = [mention for mention in mentions if mention.party == "caller"]
    callees = [mention for mention in mentions if mention.party == "callee"]
    called = DISPATCH if cues.dispatch == "callee" else None
    if len({mention.id for mention in callees}) == 1 and not called:
        called = callees[0].id
    names_callee = bool(callees) or cues.dispatch == "callee"
    speaker = _speaker(last, callers, cues, label, called, names_callee)

    is_reply = last.awaits_reply and speaker.id is not None
    is_reply = is_reply and (speaker.id == last.addressee or last.is_unsure_of_addressee)
    is_reply = is_reply and (not names_callee or called == last.speaker)
    if names_callee and not is_reply:
        by_role = any(mention.wording and mention.wording.by_role for mention in callees)
        return speaker, Exchange(
            speaker.id, called, True, called is None or by_role, False, cues.asks, cues.message
        )
    if not is_reply:
        # A report to everyone, or a word from someone unknown: whoever answers will say so.
        return speaker, Exchange(speaker.id)
    is_answer = cues.only_answers and not last.was_answer
    # The message that follows an answer is acknowledged in turn. Any other reply ends the exchange.
    goes_on = cues.asks or is_answer or (last.was_answer and not cues.acknowledges)
    return speaker, Exchange(
        speaker.id, last.speaker, goes_on, False, is_answer, cues.asks, cues.message
    )


def _speaker(
    last: Exchange,
    callers: list[Mention],
    cues: Cues,
    label: str | None,
    called: str | None,
    names_callee: bool,
) -> Speaker:
    if label:
        return Speaker(label, "label")
    if callers:
        caller = callers[-1].id
        return Speaker(caller, "named") if caller else Speaker()
    if cues.dispatch == "caller":
        return Speaker(DISPATCH, "named")
    if not last.awaited or cues.may_be_anyone:
        return Speaker()
    if names_callee:
        is_reply = called is not None and called == last.speaker
    else:
        is_reply = _is_reply(last, cues)
    return Speaker(last.awaited, "turn") if is_reply else Speaker()


def _is_reply(last: Exchange, cues: Cues) -> bool:
    """Whether words with no call sign take the open turn, and are no new remark by anyone."""
    if last.was_answer or last.asked or cues.sounds_like_reply:
        return True
    # An order is read back.
    ordered = {word[:_STEM] for word in last.message if len(word) >= _STEM}
    return any(word[:_STEM] in ordered for word in cues.message)
