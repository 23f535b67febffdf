"""What a bare number could be if a word beside it was lost. No wording shows a lost word.

Each rule is for a unit that the incident does not speak for, so a long form lifts the doubt.
"""

from phraseology.listening.decoding.weighing import WeighedMention
from phraseology.listening.priors import Presence
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis
from phraseology.signs import CallSign
from phraseology.signs.number_words import split_number_word
from phraseology.signs.tasks import task_codes


def may_be_task_code(weighed: WeighedMention, sign: CallSign, best: Hypothesis) -> bool:
    """In "yks nolla kolme …", the urgency or the address may be what was not made out."""
    following = best.words[best.words.index(weighed.words[-1]) + 1 :]
    is_before_talk = bool(following) and following[0].text == OTHER_SPEECH
    return _is_bare_stranger(weighed) and is_before_talk and sign.number in task_codes()


def one_digit_longer(weighed: WeighedMention, sign: CallSign, presence: Presence) -> list[str]:
    """Those present who become this number when a faint first or last digit is lost."""
    if not _is_bare_stranger(weighed):
        return []
    return sorted(
        other.id for other in presence.signs if sign.number in (other.number[1:], other.number[:-1])
    )


def _is_bare_stranger(weighed: WeighedMention) -> bool:
    is_bare = all(split_number_word(word.text) for word in weighed.words)
    return is_bare and not weighed.evidence.present
