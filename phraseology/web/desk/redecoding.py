"""Decode the rows near a change again, so that one answer settles the like of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from phraseology.listening import Correction, Hypothesis, Sound, Transmission, decode_again
from phraseology.signs import CallSign, Grammar
from phraseology.traffic import Register
from phraseology.web.desk.records import TO_DECODE, UNKNOWN_SPEAKER, Row, shifted
from phraseology.web.desk.review import FROM_INCIDENT, Timed

REACH_SECONDS = 1800.0
"""How far before and after itself a transmission is evidence."""
# Heard in full and this surely, a call sign is beyond what the other rows can sway.
_CERTAIN = 0.97


class GivingWayError(Exception):
    """The decoding was stopped for something more urgent."""


class Stoppable(Sound):
    """A sound whose search is the point at which a long decoding can be stopped."""

    def __init__(self, sound: Sound, gives_way: Callable[[], bool]) -> None:
        super().__init__(sound.heard, sound.audio_left)
        self._sound, self._gives_way = sound, gives_way

    def wordings(
        self, grammar: Grammar, expected: frozenset[CallSign] = frozenset()
    ) -> list[Hypothesis]:
        if self._gives_way():
            raise GivingWayError
        return self._sound.wordings(grammar, expected)


def decode_near_changes(
    conversation: Sequence[Timed], register: Register | None, sound_of: Callable[[int], Sound]
) -> Iterator[tuple[Row, Transmission]]:
    """Each row that the earliest stretch of changes bears on, with what is now heard in it."""
    changed = [at for at, row in conversation if row.pending == TO_DECODE]
    first = changed[0]
    last = max(at for at in changed if at <= first + 2 * REACH_SECONDS)

    def distance(at: float) -> float:
        return max(first - at, at - last, 0)

    near = [(at, row) for at, row in conversation if distance(at) <= 2 * REACH_SECONDS]
    given, speakers = [], {}
    for place, (at, row) in enumerate(near):
        is_open = row.has_sound and not row.edit.settles_words and not _is_certain(row.heard)
        if is_open and distance(at) <= REACH_SECONDS:
            heard = replace(row.heard, sound=sound_of(row.id))
        else:
            heard = _as_evidence(row)
        given.append(replace(shifted(heard, at - heard.start), channel=None, talk_group=None))
        if row.edit.speaker not in (None, UNKNOWN_SPEAKER):
            speakers[place] = Correction(speaker=row.edit.speaker)

    for (at, row), decoded in zip(near, decode_again(given, register, None, speakers), strict=True):
        if decoded.sound and decoded.text:
            again = shifted(decoded, row.heard.start - at)
            words = replace(row.heard, text=again.text, mentions=again.mentions, facts=again.facts)
            yield row, words
        elif not distance(at):
            yield row, row.heard


def _is_certain(heard: Transmission) -> bool:
    return bool(heard.mentions) and all(
        mention.id and mention.reason.key == "in-full" and (mention.confidence or 0) >= _CERTAIN
        for mention in heard.mentions
    )


def _as_evidence(row: Row) -> Transmission:
    """What the incident itself decided is no evidence for it, or a mistake would feed itself."""
    told = row.transmission
    own = (one for one in told.mentions if row.edit.checked or one.reason.key != FROM_INCIDENT)
    return replace(told, mentions=tuple(own))
