"""Decode each clip twice: on its own sound, and then with the whole talk group as evidence.

Only a call sign that was sure the first time, or that a person gave, counts as evidence, and only
for other clips than its own. So one mistake cannot feed itself.
"""

import dataclasses
import functools
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from phraseology.listening.decoding.corrections import Correction, corrected
from phraseology.listening.decoding.deciding import Decision, decide
from phraseology.listening.decoding.sound import Sound
from phraseology.listening.priors import Presence, in_exchange
from phraseology.listening.recognisers.base import OTHER_SPEECH
from phraseology.listening.transmission import Transmission
from phraseology.signs import CallSign
from phraseology.signs.number_words import split_number_word
from phraseology.traffic import Context, Conversation, Mention
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.register import Units, as_register

LOOK_AHEAD = 1200.0
"""How many seconds of later traffic a transmission waits for."""
# A unit that has not been heard for half an hour may have left.
_LOOK_BACK = 1800.0
# However many talk groups there are, no more clips wait than this, so that memory stays flat.
_MOST_WAITING = 300
# A transmission that is this sure on its own sound does not wait.
_CERTAIN = 0.97
# An answer comes within this many seconds of its call.
_EXCHANGE_SECONDS = 20.0


class Undecided(NamedTuple):
    """A clip to decode. `row` has its times and labels. One `conversation` is one talk group."""

    row: Transmission
    sound: Sound
    conversation: Hashable = None
    correction: Correction = Correction()


Observer = Callable[[Transmission, Decision], None]


def decode(
    clips: Iterable[Undecided],
    converse: Callable[[], Conversation],
    look_ahead: float = LOOK_AHEAD,
    observe: Observer = lambda row, decision: None,
) -> Iterator[Transmission]:
    """A transmission for each clip, in order. `converse` makes a new conversation.

    `observe` is shown each decision of both passes. If `clips` raises an error, all that came
    before it comes out first.
    """
    incidents: dict[Hashable, _Incident] = {}
    # The incident of each clip that has not been given out yet.
    waiting: deque[_Incident] = deque()
    try:
        for clip in clips:
            now = clip.row.start
            incident = incidents.get(clip.conversation)
            if incident is None or incident.is_over(now):
                incident = incidents[clip.conversation] = _Incident(converse, observe)
            incident.add(clip)
            waiting.append(incident)
            while waiting and (
                waiting[0].is_ready(now - look_ahead) or len(waiting) > _MOST_WAITING
            ):
                yield waiting.popleft().settle_next()
    except Exception:
        yield from (incident.settle_next() for incident in waiting)
        raise
    yield from (incident.settle_next() for incident in waiting)


def decode_again(
    transmissions: Sequence[Transmission],
    units: Units | None = None,
    context: Context | None = None,
    corrections: Mapping[int, Correction] | None = None,
    *,
    forget_after: float = FORGET_AFTER,
) -> list[Transmission]:
    """Transmissions in order of time, each decoded again from its `sound`. No model is run.

    `corrections` are keyed by place in the list. They stand, and are evidence for the other rows.
    A row that has no sound is read from its text, and keeps its mentions.
    """
    corrections = corrections or {}
    clips = (
        Undecided(
            row,
            row.sound or _NO_SOUND,
            (row.talk_group, row.channel),
            corrections.get(at, Correction()),
        )
        for at, row in enumerate(transmissions)
    )
    converse = functools.partial(Conversation, as_register(units), context, forget_after)
    return list(decode(clips, converse))


_NO_SOUND = Sound([])


@dataclass
class _Witness:
    """What one clip tells the others: the call signs that are sure in it."""

    start: float
    end: float
    signs: list[CallSign]
    talking: list[CallSign]
    """Those whose exchange was open when it began."""


class _Incident:
    """The clips of one talk group, until a silence that is long enough to forget them."""

    def __init__(self, converse: Callable[[], Conversation], observe: Observer) -> None:
        self._observe = observe
        self._first_pass, self._second_pass = converse(), converse()
        self._stated = list(self._first_pass.group.present.values())
        self._earlier: deque[_Witness] = deque()
        self._later: deque[_Witness] = deque()
        self._unsettled: deque[tuple[Undecided, bool]] = deque()  # and whether it left no doubt

    def is_over(self, at: float) -> bool:
        return self._first_pass.has_lapsed(at)

    def is_ready(self, due: float) -> bool:
        """Whether the oldest unsettled clip needs no later ones, or began by the time `due`."""
        clip, is_clear = self._unsettled[0]
        return is_clear or clip.row.start <= due

    def add(self, clip: Undecided) -> None:
        """The first pass, which hears the clip on its own sound."""
        conversation, row = self._first_pass, clip.row
        talking = in_exchange(conversation, row.start)
        decision = _decide(clip, conversation, Presence(), search=False)
        self._observe(row, decision)
        decision.recorded(conversation, row.start, row.end, clip.correction.speaker)
        signs = filter(None, map(conversation.sign_of, decision.mentions))
        self._later.append(_Witness(row.start, row.end, list(signs), talking))
        self._unsettled.append((clip, _is_clear(decision)))

    def settle_next(self) -> Transmission:
        """The second pass over the oldest clip that has not had it."""
        (clip, is_clear), own = self._unsettled.popleft(), self._later.popleft()
        conversation, row, speaker = self._second_pass, clip.row, clip.correction.speaker
        while self._earlier and self._earlier[0].end < own.start - _LOOK_BACK:
            self._earlier.popleft()
        self._name_later_units()
        decision = _decide(clip, conversation, self._presence(own), search=not is_clear)
        self._observe(row, decision)
        settled = decision.recorded(conversation, row.start, row.end, speaker)
        self._earlier.append(own)
        return dataclasses.replace(
            row,
            text=settled.text,
            mentions=settled.mentions,
            facts=settled.facts,
            speaker=speaker or settled.speaker,
            speaker_basis="corrected" if speaker else settled.speaker_basis,
        )

    def _presence(self, own: _Witness) -> Presence:
        others = sorted((*self._earlier, *self._later), key=lambda w: abs(w.start - own.start))
        exchange = list(own.talking)
        if self._earlier and own.start - self._earlier[-1].end < _EXCHANGE_SECONDS:
            exchange += self._earlier[-1].signs
        if self._later and self._later[0].start - own.end < _EXCHANGE_SECONDS:
            exchange += self._later[0].signs
        heard = (sign for witness in others for sign in witness.signs)
        return Presence.of([*self._stated, *heard], exchange)

    def _name_later_units(self) -> None:
        """Let a long form complete the short ones before it, unless they have a unit already."""
        group = self._second_pass.group
        later = [sign for witness in self._later for sign in witness.signs]
        for sign in [sign for sign in later if not group.named.namesakes(sign.unit)]:
            group.name(sign)


def _is_clear(decision: Decision) -> bool:
    """Whether every word was made out, and every call sign is beyond what the incident can sway."""
    return OTHER_SPEECH not in decision.text and all(map(_is_certain, decision.mentions))


def _is_certain(mention: Mention) -> bool:
    # A bare number may turn out to be a part of a later unit's number.
    is_bare = all(map(split_number_word, mention.text.split()))
    return bool(mention.id) and not is_bare and (mention.confidence or 0) >= _CERTAIN


def _decide(
    clip: Undecided, conversation: Conversation, presence: Presence, *, search: bool
) -> Decision:
    """With `search`, the letters are searched again for those who are present."""
    row, sound, correction = clip.row, clip.sound, clip.correction
    given = correction.signs(conversation)
    if given:
        presence = Presence.of(given, given)
    if sound is _NO_SOUND:
        decision = Decision(row.text, list(row.mentions), list(row.facts))
    else:
        expected = presence.signs if search else frozenset()
        hypotheses = sound.wordings(conversation.grammar, expected)
        audio_ends = row.end - row.start + sound.audio_left
        decision = decide(hypotheses, conversation, row.start, audio_ends, presence)
    if correction.ids is None:
        return decision
    mentions = corrected(decision.mentions, given, conversation, (row.start, row.end))
    return decision._replace(mentions=mentions)
