"""Why the call sign that won its words may still not be certain."""

from typing import NamedTuple

from phraseology.signs import CallSign, Reason
from phraseology.signs.number_words import resembled_digit
from phraseology.signs.reading.terms import NAME, NUMERAL
from phraseology.signs.reading.tokens import JOINED, TextWord
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.spans import Call, Span
from phraseology.traffic.reading.utterance import TIGHT, Utterance, is_limiter

_TAKEN_BACK = Reason("taken-back")
_UNCLEAR_NUMBER = Reason("unclear-number")
_UNCLEAR_PART = Reason("unclear-part")
_MAYBE_OTHER = Reason("maybe-no-call")
_FROM_A_PLACE = ("elative", "ablative")


class Doubt(NamedTuple):
    reason: Reason
    candidates: tuple[CallSign, ...]


def options(call: Call) -> tuple[CallSign, ...]:
    verdict = call.verdict
    return (verdict.sign,) if verdict.sign else verdict.candidates


def doubt_about(said: Utterance, best: list[Span], index: int, rivals: list[Span]) -> Doubt | None:
    """`rivals` are the spans over the same words in readings that are nearly as good."""
    span = best[index]
    call = span.call
    assert call
    own = options(call)
    if said.has & talk.CORRECTION and is_taken_back(said, best, index):
        return Doubt(_TAKEN_BACK, own)
    other_calls = [r.call for r in rivals if r.call and options(r.call) not in (own, ())]
    if other_calls:
        ranked = sorted((call, *other_calls), key=lambda each: not each.verdict.known)
        return Doubt(_UNCLEAR_NUMBER, tuple(sign for each in ranked for sign in options(each)))
    if _has_digits_left_over(said, best, index):
        return Doubt(_UNCLEAR_NUMBER, own)
    if call.verdict.reading.pattern.omitted and _leaves_limiter(said, best, index):
        return Doubt(_UNCLEAR_PART, own)
    if call.verdict.sign and any(rival.call is None for rival in rivals):
        return Doubt(_MAYBE_OTHER, own)
    return None


def is_taken_back(said: Utterance, best: list[Span], index: int) -> bool:
    """ "korjaan" always takes back. "siis" does so only if something else of the kind follows."""
    span, markers, at = best[index], 0, best[index].stop
    while said.classes[at] & (talk.CORRECTION | talk.CONJUNCTION):
        markers |= said.classes[at]
        at += 1
    if not markers & talk.CORRECTION:
        return False
    following = next((other for other in best[index + 1 : index + 6] if other.first == at), None)
    if following and following.call and span.call:
        return options(following.call) != options(span.call)
    if following and following.kind in (span.kind, "number"):
        return True
    # In "101, korjaan vahvuuden" the correction is of an earlier message.
    corrects_words = following is not None and said.is_joined(at)
    return bool(markers & talk.CORRECTING) and not corrects_words


def _has_digits_left_over(said: Utterance, best: list[Span], index: int) -> bool:
    """Digits in the same breath that nothing explains, or a word one slip from a digit."""
    span = best[index]
    if said.links[span.first] == TIGHT and best[index - 1].kind == "number":
        return True
    if not said.is_joined(span.stop) or not said.is_number[span.stop - 1]:
        return False
    following = best[index + 1]
    if said.links[span.stop] == TIGHT:
        return following.kind == "number"
    word = said.words[span.stop]
    is_spoken = not said.words[span.stop - 1].flags & NUMERAL
    is_unknown_word = following.kind == "talk" and word.term is None
    return is_spoken and is_unknown_word and resembled_digit(word.key) is not None


def _leaves_limiter(said: Utterance, best: list[Span], index: int) -> bool:
    """Whether a word beside a short form may say whose unit it is, and say otherwise."""
    span = best[index]
    assert span.call
    sign = span.call.verdict.sign
    if said.is_joined(span.stop) and best[index + 1].kind == "talk":
        after = said.words[span.stop]
        if after.case in _FROM_A_PLACE and _disagrees(after, sign):
            return True  # "yks nolla yks Satakunnasta"
    if index == 0 or best[index - 1].kind != "talk":
        return False
    at = span.first - 1
    word, is_joined = said.words[at], said.is_joined(span.first)
    if is_limiter(word):
        # After "tarvitaan ensihoito," the word belongs to the sentence that has ended.
        is_own_sentence = not said.is_joined(at) and word.case in ("", "genitive")
        return (is_joined or is_own_sentence) and _disagrees(word, sign)
    if not is_joined or said.classes[at] & talk.FRAMES_CALL:
        return False
    if (
        at
        and word.gap == JOINED
        and best[index - 2].kind == "talk"
        and is_limiter(said.words[at - 1])
    ):
        # "pelastus Uusimaa 103": the unknown word may be a region that was not understood.
        is_name = said.classes[at] & (talk.BASIC_FORM | talk.VERB) or word.key.endswith("n")
        return bool(is_name) and not _is_same_area(said.words[at - 1], sign)
    return _may_name_a_service(said, at, span.call)


def _may_name_a_service(said: Utterance, at: int, call: Call) -> bool:
    """ "meripelastus 103", "Nokian 103": an unknown name, and nothing else to say whose unit."""
    if not {"sector", "area"} <= call.verdict.reading.pattern.omitted:
        return False
    word, classes = said.words[at], said.classes[at]
    if classes & (talk.ORGANISATION | talk.UNHEARD):
        return False  # "yksikkö 103" and "säiliöauto 103"
    is_proper_name = word.term is not None and "proper-name" in word.term.traits
    if is_proper_name and (not word.flags & NAME or said.is_joined(at)):
        return word.case in ("", "genitive")
    is_genitive = word.key.endswith("n") and not classes and not _is_illative(word.key)
    return not said.is_joined(at) and bool(classes & talk.BASIC_FORM or is_genitive)


def _is_illative(key: str) -> bool:
    return len(key) > 2 and key[-2] == key[-3]


def _disagrees(word: TextWord, sign: CallSign | None) -> bool:
    if word.term is None or not is_limiter(word):
        return False
    return sign is None or {sign.sector, sign.area}.isdisjoint(word.term.senses.values())


def _is_same_area(word: TextWord, sign: CallSign | None) -> bool:
    return bool(sign and word.term and sign.area in word.term.senses.values())
