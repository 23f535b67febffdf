"""Spans for what a transmission reports: task codes, statuses, crew strengths and X codes."""

import functools
import re
from collections.abc import Collection, Container, Iterator

from phraseology.signs.reading.terms import NUMERAL, WHOLE_NUMBER
from phraseology.signs.tasks import task_codes
from phraseology.traffic.message import URGENCIES
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.spans import Span
from phraseology.traffic.reading.utterance import TIGHT, Run, Utterance

_OUTCOME_LETTER = "X"
_CODE_DIGITS = 3
_ADDRESS_REACH = 3  # words after a task code: a town, and a street in two words
_TITLE_STEM = 5  # letters that a word must share with a task's title
_TRANSPORTS, _DEPARTS = "kuljettaa", "matkalla"
# Officers, unit leaders and crew. No unit has more than a few of the first two.
_UNMARKED_STRENGTH = re.compile(r"[01][0-9]|0[0-2][1-9]|11[2-9]")


def facts(said: Utterance, tasks_given: Collection[str]) -> Iterator[Span]:
    """`tasks_given` are the codes that the talk group has already heard."""
    ends_status = {}
    for at in said.statuses:
        status = status_span(said, at)
        ends_status[status.stop] = status.value
        yield status
    for run in said.runs:
        status_before = ends_status.get(run.first, "") if said.is_near(run.first) else ""
        letter_before = said.letter(run.first - 1)
        # A code needs some word beside it to speak for it, or to have been given before.
        if (
            letter_before
            or run.stop < said.count
            or said.has & talk.TASK
            or ends_status
            or tasks_given
        ):
            yield from _tasks(said, run, status_before, tasks_given)
        if run.stop < said.count or status_before or said.has & talk.STRENGTH:
            yield from _strengths(said, run, status_before)
        if letter_before == _OUTCOME_LETTER and said.is_joined(run.first):
            yield from _outcomes(said, run)


def status_span(said: Utterance, at: int) -> Span:
    words, name = said.statuses[at]
    return Span("status", at, at + len(words), SCORES["status"] * len(words), name)


def _tasks(said: Utterance, run: Run, status: str, given: Container[str]) -> Iterator[Span]:
    """The code is the whole run, or three digits at either end of it."""
    places = {run}
    if run.stop - run.first > _CODE_DIGITS:
        places |= {Run(run.first, run.first + _CODE_DIGITS), Run(run.stop - _CODE_DIGITS, run.stop)}
    for first, stop in sorted(places):
        code = said.digits(first, stop) if stop - first <= _CODE_DIGITS else ""
        if len(code) == _CODE_DIGITS:
            yield from _task(said, Run(first, stop), code, status, given)


def _task(
    said: Utterance, number: Run, code: str, status: str, given: Container[str]
) -> Iterator[Span]:
    first, stop = number
    letter_before = said.letter(first - 1) if said.is_joined(first) else ""
    if letter_before + code in task_codes() and letter_before:
        # H351 is a code with a letter of its own, and that letter is as good a cue as any.
        code, first, letter_before = letter_before + code, first - 1, ""
        score = SCORES["task"] + SCORES["task-cue"]
    else:
        score = SCORES["task"] if code in task_codes() else SCORES["unlisted-task"]
    urgency, urgency_stop = _urgency_after(said, stop)
    is_unmarked = not (urgency or letter_before in URGENCIES or said.has & talk.TASK)
    if is_unmarked and code not in task_codes() and code not in given:
        return
    if urgency:
        yield Span(
            "task",
            first,
            urgency_stop,
            score + SCORES["task-urgency"] + _support(said, first, urgency_stop, code, status),
            code + urgency,
        )
    if letter_before in URGENCIES and not said.words[first - 1].case:
        support = _support(said, first - 1, stop, code, status)
        yield Span(
            "task", first - 1, stop, score + SCORES["task-urgency"] + support, code + letter_before
        )
    score += _support(said, first, stop, code, status)
    if code in given:
        score += SCORES["task-repeated"]
    if score > 0:
        yield Span("task", first, stop, score, code)


def _urgency_after(said: Utterance, at: int) -> tuple[str, int]:
    """The letter in "402 Bertta", "402; B" or "402, kiireellisyys B", and the word after it."""
    if at < said.count and said.classes[at] & (talk.URGENCY | talk.TASK) and said.is_joined(at + 1):
        at += 1
    letter = said.letter(at)
    if letter not in URGENCIES or not (said.is_near(at) or said.gap(at).strip() == ";"):
        return "", at
    # "B-rappu" and "A2" are other things.
    begins_word = at + 1 < said.count and said.gap(at + 1) in ("", "-")
    if begins_word and not said.classes[at + 1] & talk.TASK:
        return "", at
    return letter, at + 1


def _support(said: Utterance, first: int, stop: int, code: str, status: str) -> float:
    """What the words around a code add to the case for it."""
    score = 0.0
    if _follows_cue(said, first) or (status == _TRANSPORTS and code in task_codes()):
        score += SCORES["task-cue"]
    if stop < said.count and code in task_codes():
        if said.words[stop].key[:_TITLE_STEM] in _title_stems(code):
            score += SCORES["task-title"]
        following = said.classes[stop : stop + _ADDRESS_REACH]
        is_alert = not said.is_number[stop] and not following[0] & ~_OF_AN_ADDRESS
        if is_alert and _has_house_number(said, stop, following):
            score += SCORES["task-address"]
    return score


_OF_AN_ADDRESS = talk.STREET | talk.BASIC_FORM | talk.PARTITIVE | talk.LABEL


def _has_house_number(said: Utterance, at: int, following: list[int]) -> bool:
    for street, classes in enumerate(following, at):
        if classes & talk.STREET and classes & talk.BASIC_FORM and said.is_number[street + 1]:
            return True
    return False


def _follows_cue(said: Utterance, at: int) -> bool:
    if at and said.gap(at).strip() == ":":
        return bool(said.classes[at - 1] & talk.TASK)
    for before in said.clause(at):
        classes = said.classes[before]
        if not classes & (talk.COPULA | talk.PROCEDURE) or classes & talk.CONJUNCTION:
            return bool(classes & talk.TASK)
    return False


@functools.cache
def _title_stems(code: str) -> frozenset[str]:
    words = re.findall(r"\w+", task_codes()[code].title.lower())
    return frozenset(word[:_TITLE_STEM] for word in words if len(word) >= _TITLE_STEM)


def _strengths(said: Utterance, run: Run, status: str) -> Iterator[Span]:
    if after_plus := _after_plus(said, run.stop):
        yield from _added_up(said, run.stop - 1, after_plus)
        return
    is_cued = said.has & talk.STRENGTH and _follows_strength(said, run.first)
    if not (is_cued or status == _DEPARTS):
        return
    words = said.words[run.first : run.stop]
    if any(word.flags & WHOLE_NUMBER for word in words):
        return
    digits = said.digits(*run)
    if is_cued and len(digits) in (2, 3):
        yield Span("strength", *run, SCORES["strength-cue"], "+".join(digits))
    elif is_cued and said.after(run.stop) & talk.CONJUNCTION and said.is_number[run.stop + 1]:
        value = f"{digits}+{said.words[run.stop + 1].key}"
        yield Span("strength", run.first, run.stop + 2, SCORES["strength-cue"], value)
    elif _UNMARKED_STRENGTH.fullmatch(digits) and len(words) == len(digits):
        yield Span("strength", *run, SCORES["strength-unmarked"], "+".join(digits))


def _follows_strength(said: Utterance, at: int) -> bool:
    reach = said.classes[max(at - 2, 0) : at]
    if len(reach) == 2 and reach[1] & talk.COPULA:
        return bool(reach[0] & talk.STRENGTH)
    return bool(reach and reach[-1] & talk.STRENGTH)


def _after_plus(said: Utterance, at: int) -> int:
    """Where the next term of a sum is, if a plus follows the number that stops here; else 0."""
    if at >= said.count:
        return 0
    if said.classes[at] & talk.PLUS and said.is_number[at + 1]:
        return at + 1
    is_typed = said.words[at].flags & NUMERAL and said.gap(at).strip() == "+"
    return at if is_typed else 0


def _added_up(said: Utterance, first: int, second: int) -> Iterator[Span]:
    """ "yks plus kolme" and "0+1+3". Each term is one word, whatever digits stand beside it."""
    is_later_term = (first > 1 and _after_plus(said, first - 1) == first) or (
        first > 0 and _after_plus(said, first) == first
    )
    if is_later_term:
        return
    terms = [first, second]
    while len(terms) < 4 and (following := _after_plus(said, terms[-1] + 1)):
        terms.append(following)
    values = [said.words[term].key for term in terms]
    if all(len(value) < 3 for value in values):
        yield Span("strength", first, terms[-1] + 1, SCORES["strength"], "+".join(values))


def _outcomes(said: Utterance, run: Run) -> Iterator[Span]:
    """ "äksä viis", and "äksä kasi yks" with its sub-code."""
    # "3 x 5" is a product, where "121 X 5" is a unit's report.
    factor = run.first - 2
    if factor >= 0 and said.is_number[factor] and said.slice(factor + 1, factor + 2) == "x":
        is_short = said.links[factor] != TIGHT and len(said.words[factor].key) < _CODE_DIGITS
        if is_short:
            return
    for stop in range(run.first + 1, min(run.first + 2, run.stop) + 1):
        digits = said.digits(run.first, stop)
        if len(digits) <= 2:
            yield Span("outcome", run.first - 1, stop, SCORES["outcome"], f"X-{digits}")
