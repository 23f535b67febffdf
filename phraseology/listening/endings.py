"""A call sign that runs into the end of the audio. "Seitsemän neljä yksi" may have gone on."""

import itertools
from collections.abc import Iterator, Sequence

from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.signs import CallSign
from phraseology.signs.number_words import say_digits, split_number_word
from phraseology.traffic import Conversation, Mention

_DIGITS = "0123456789"
# Seconds past the speaker's own gap between words, in which a next word may go unnoticed.
_UNNOTICED_KNOWN, _UNNOTICED_STRANGER = 0.3, 0.05
_USUAL_GAP = 0.1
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

    `audio_ends` is in seconds of the clip, like the times of the words.
    """
    sign = conversation.sign_of(mention)
    numbers = [word for word in words if split_number_word(word.text)]
    gaps = (after.start - before.end for before, after in itertools.pairwise(numbers))
    unexplained = audio_ends - words[-1].end - max(gaps, default=_USUAL_GAP)
    following = hypothesis.words[hypothesis.words.index(words[-1]) + 1 :]
    if sign is None or not _may_be_a_broken_word(following):
        return []
    if following:
        unexplained -= following[-1].end - following[0].start
    if unexplained > _UNNOTICED_KNOWN:
        return []

    said = Hypothesis(hypothesis.words[: len(hypothesis.words) - len(following)]).text
    known = list(_known_units(conversation))
    if longer := _longer_and_known(sign, said, known, conversation, at):
        return longer
    is_vouched_for = mention.unit is not None and conversation.register is not None
    if unexplained > _UNNOTICED_STRANGER or is_vouched_for or sign in conversation.group.named:
        return []
    return [longer.id for longer in _continued(sign, said, list(_DIGITS), conversation, at)]


def _may_be_a_broken_word(following: Sequence[Word]) -> bool:
    if not following:
        return True
    first = following[0]
    is_short = first.end - first.start < _LONGEST_DIGIT_SECONDS
    return len(following) == 1 and first.text == OTHER_SPEECH and is_short


def _known_units(conversation: Conversation) -> Iterator[CallSign]:
    yield from conversation.group.named
    yield from (unit.sign for unit in conversation.register or ())


def _longer_and_known(
    sign: CallSign, said: str, known: list[CallSign], conversation: Conversation, at: float
) -> list[str]:
    number = sign.number
    rests = {unit.number[len(number) :] for unit in known if unit.number.startswith(number)}
    continued = _continued(sign, said, sorted(rests - {""}), conversation, at)
    return [longer.id for longer in continued if longer.unit in known]


def _continued(
    sign: CallSign, said: str, rests: list[str], conversation: Conversation, at: float
) -> Iterator[CallSign]:
    """What the words would have meant, had these digits followed."""
    for rest in rests:
        mentions = conversation.read(f"{said} {say_digits(rest, 'fi')}", at)
        longer = conversation.sign_of(mentions[-1]) if mentions else None
        if longer and longer.number == sign.number + rest:
            yield longer
