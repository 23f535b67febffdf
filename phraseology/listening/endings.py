"""A call sign that runs into the end of the audio. "Seitsemän neljä yksi" may have gone on.

A logger's clips end as tightly as a file that is cut off, and the sound cannot tell the two apart.
So the likelier a longer call sign is, the more silence it takes to rule it out.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.signs import CallSign
from phraseology.signs.number_words import say_digits, split_number_word
from phraseology.traffic import Conversation, Mention

# Seconds of silence, past the speaker's own gap between digits, that rule out a longer number.
_RULES_OUT_KNOWN_UNIT, _RULES_OUT_STRANGER = 0.3, 0.05
_USUAL_GAP_SECONDS = 0.1
_LONGEST_DIGIT_SECONDS = 0.6


def longer_call_signs(
    mention: Mention,
    words: Sequence[Word],
    hypothesis: Hypothesis,
    audio_ends: float,
    conversation: Conversation,
    at: float,
) -> list[str]:
    """The call signs that `words` may be only the start of, as the audio stops at `audio_ends`.

    `audio_ends` is in seconds of the clip, like the times of the words. It is minus infinity
    where the recording is known to be cut off.
    """
    last = hypothesis.words.index(words[-1])
    silence = _silence_after(words, hypothesis.words[last + 1 :], audio_ends)
    sign = conversation.sign_of(mention) if silence <= _RULES_OUT_KNOWN_UNIT else None
    if sign is None:
        return []
    said = Hypothesis(hypothesis.words[: last + 1]).text
    is_very_tight = silence <= _RULES_OUT_STRANGER

    known = {*conversation.group.named, *(unit.sign for unit in conversation.register or ())}
    rests = {one.number[len(sign.number) :] for one in known if one.number.startswith(sign.number)}
    longer = []
    for other in _continued(sign, said, sorted(rests - {""}), conversation, at):
        # RPI311 in the register says little for "pee kolme yksi yksi": few units have a leader.
        if other in known or (is_very_tight and other.unit in known):
            longer.append(other.id)
    longer += _with_a_letter(sign, known)

    is_vouched_for = sign.unit in known and audio_ends > -math.inf
    if longer or is_vouched_for or not is_very_tight:
        return longer
    return [other.id for other in _continued(sign, said, "0123456789", conversation, at)]


def _silence_after(words: Sequence[Word], following: Sequence[Word], audio_ends: float) -> float:
    """How much longer than between two digits the speaker is known to have said no more."""
    if following and not _may_be_a_broken_word(following):
        return math.inf
    numbers = [word for word in words if split_number_word(word.text)]
    gaps = (after.start - before.end for before, after in itertools.pairwise(numbers))
    sounding = sum(word.end - word.start for word in following)
    return audio_ends - words[-1].end - sounding - max(gaps, default=_USUAL_GAP_SECONDS)


def _may_be_a_broken_word(following: Sequence[Word]) -> bool:
    first = following[0]
    is_short = first.end - first.start < _LONGEST_DIGIT_SECONDS
    return len(following) == 1 and first.text == OTHER_SPEECH and is_short


def _continued(
    sign: CallSign, said: str, rests: Iterable[str], conversation: Conversation, at: float
) -> Iterator[CallSign]:
    """What the words would have meant, had these digits followed."""
    for rest in rests:
        mentions = conversation.read(f"{said} {say_digits(rest, 'fi')}", at)
        longer = conversation.sign_of(mentions[-1]) if mentions else None
        if longer and longer.number == sign.number + rest:
            yield longer


def _with_a_letter(sign: CallSign, known: Iterable[CallSign]) -> list[str]:
    """Such as RPI101B, after "yksi nolla yksi"."""
    return sorted(one.id for one in known if one.id[:-1] == sign.id and one.id[-1].isalpha())
