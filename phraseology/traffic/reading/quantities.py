"""Spans for the numbers that are no call sign: amounts, addresses, times and phone numbers."""

import re
from collections.abc import Iterator

from phraseology.signs.reading.terms import NUMERAL, WHOLE_NUMBER
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.spans import Kind, Span
from phraseology.traffic.reading.utterance import LONGEST_DIVISIBLE_RUN, Run, Utterance

_LONGEST_AMOUNT = 3  # in words, at the end of a longer run: "… sata kaksikymmentä viisi metriä"
_TOPIC_REACH = 6  # words
_PHONE_DIGITS = range(8, 14)
_SHORTEST_LONG_NUMBER = 5
_FIGURE_GAPS = (".", ":", ",", "/", "_")
_SIGN_AFTER = re.compile(r"\s*[%€°]")
_SMALL_LETTER = re.compile("[a-z]")
_NAMES_NUMBER = talk.LABEL | talk.LONG_LABEL | talk.STREET | talk.APPROXIMATING
_BETWEEN_LABEL_AND_VALUE = talk.COPULA | talk.APPROXIMATING | talk.PROCEDURE


def quantities(said: Utterance) -> Iterator[Span]:
    for run in said.runs:
        if said.is_joined(run.stop):
            yield from _amounts(said, run)
            yield from _pairs(said, run)
        if said.has & _NAMES_NUMBER:
            yield from _labelled(said, run)
        if said.words[run.stop - 1].flags & NUMERAL:
            yield from _figures(said, run)
            yield from _shorthand(said, run)
        if said.words[run.first].key[0] == "0" or said.text.endswith("+", 0, _start(said, run)):
            yield from _phone_number(said, run)
    if said.has & talk.LETTERED:
        for at in range(said.count):
            if said.after(at + 1) & talk.LETTERED and said.letter(at):
                yield Span("address", at, at + 2, SCORES["lettered"])


def _start(said: Utterance, run: Run) -> int:
    return said.words[run.first].start


def _amounts(said: Utterance, run: Run) -> Iterator[Span]:
    """ "viis minuuttia", also where the number is only the end of the run."""
    noun = said.classes[run.stop]
    if not noun & (talk.MEASURE | talk.COUNTED | talk.PARTITIVE) and not _case(said, run):
        return
    for first in {run.first, *range(max(run.stop - _LONGEST_AMOUNT, run.first), run.stop)}:
        words = said.words[first : run.stop]
        is_one_number = len(words) == 1 or any(word.flags & WHOLE_NUMBER for word in words)
        # A whole run may be said digit by digit, as a bearing is: "kaks neljä nolla astetta".
        is_reading = first == run.first and (noun & talk.MEASURE or len(words) == 2)
        if (is_one_number or is_reading) and (score := _agreement(said, first, run)):
            yield Span("amount", first, run.stop + 1, score)


def _case(said: Utterance, run: Run) -> str:
    return said.words[run.stop - 1].case


def _agreement(said: Utterance, first: int, run: Run) -> float:
    """How well the word after the run goes with the number that starts at `first`."""
    noun, key = said.classes[run.stop], said.words[run.stop].key
    if noun & talk.MEASURE:
        # Of two single digits, the first may well end a call sign: "pari yks viis minuuttia".
        is_two_digits = run.stop - first == len(said.digits(first, run.stop)) == 2
        score = SCORES["counted" if is_two_digits else "measure"]
        return score if said.is_measure(run.stop) else 0
    if _case(said, run):
        # "kolmelle potilaalle"
        agrees = said.slice(first, run.stop).lower()[-2:] == key[-2:]
        return SCORES["counted"] if agrees else 0
    if said.digits(first, run.stop) == "1":
        return SCORES["counted-one"] if noun & talk.COUNTED and noun & talk.BASIC_FORM else 0
    if not noun & talk.PARTITIVE:
        return 0
    return SCORES["counted"] if noun & talk.COUNTED else SCORES["counted-unlisted"]


def _pairs(said: Utterance, run: Run) -> Iterator[Span]:
    """ "sata kautta kuuskyt", and "kolkytyks bee kakstoista"."""
    second = run.stop + 1
    if not (said.is_number[second] and said.is_joined(second)):
        return
    stop = said.run_stop(second)
    if said.classes[run.stop] & talk.RELATING and said.words[run.stop].key != "x":
        yield Span("amount", run.first, stop, SCORES["ratio"])
        return
    # "E12" is a road, and three digits are a unit's number more often than a house's.
    is_house = len(said.digits(*run)) < 3 and bool(said.gap(second))
    if is_house and _is_stair(said.letter(run.stop)):
        yield Span("address", run.first, stop, SCORES["flat"])


def _is_stair(letter: str) -> bool:
    return bool(letter) and letter <= "K"  # later letters are leaders, roles and X codes


def _labelled(said: Utterance, run: Run) -> Iterator[Span]:
    """ "syke on 121", "Koulutie yks" and "numero on …"."""
    label = _label_before(said, run.first)
    if label is None:
        earlier = said.classes[max(run.first - _TOPIC_REACH, 0) : run.first]
        is_whole = said.words[run.first].flags & (WHOLE_NUMBER | NUMERAL)
        if is_whole and any(classes & talk.LABEL for classes in earlier):
            yield Span("amount", *run, SCORES["topic"])
        return
    classes = said.classes[label]
    kind: Kind = "address" if classes & talk.STREET else "amount"
    # "Vapaa kello kymmenen" and "tie on auki" keep their own words: only the number is claimed.
    yield Span(kind, *run, SCORES["labelled"])
    if run.stop - run.first <= LONGEST_DIVISIBLE_RUN:
        for stop in range(run.first + 1, run.stop - 2):
            yield Span(kind, run.first, stop, SCORES["labelled"])
    if classes & talk.LONG_LABEL:
        stop = _groups_stop(said, run)
        if len(said.digits(run.first, stop)) >= _SHORTEST_LONG_NUMBER:
            yield Span("phone", run.first, stop, SCORES["phone"])
    elif said.after(run.stop) & talk.CONJUNCTION and said.is_number[run.stop + 1]:
        yield Span(kind, run.first, said.run_stop(run.stop + 1), 2 * SCORES["labelled"])
    elif kind == "address" and said.is_joined(run.stop) and _is_stair(said.letter(run.stop)):
        flat = run.stop + 1
        stop = said.run_stop(flat) if said.is_number[flat] and said.is_joined(flat) else flat
        yield Span(kind, run.first, stop, SCORES["labelled"] + SCORES["flat"])


def _label_before(said: Utterance, at: int) -> int | None:
    """The word that names the number, which may be a few small words back."""
    if at and said.gap(at).strip() in (":", "=", "."):
        follows_colon = said.gap(at).strip() != "." or said.classes[at - 1] & talk.APPROXIMATING
        return at - 1 if follows_colon and said.classes[at - 1] & _NAMES_NUMBER else None
    for before in said.clause(at):
        classes = said.classes[before]
        if classes & _NAMES_NUMBER and not said.words[before].flags & NUMERAL:
            return before
        if not classes & _BETWEEN_LABEL_AND_VALUE or classes & talk.CONJUNCTION:
            break
    return None


def _groups_stop(said: Utterance, run: Run) -> int:
    """The end of the numbers that follow each other with nothing but commas between them."""
    stop = run.stop
    while said.is_number[stop] and said.is_near(stop) and stop - run.first < 2 * _PHONE_DIGITS.stop:
        stop += 1
    return stop


def _phone_number(said: Utterance, run: Run) -> Iterator[Span]:
    for stop in range(run.stop, _groups_stop(said, run) + 1):
        if stop == said.run_stop(stop - 1) and len(said.digits(run.first, stop)) in _PHONE_DIGITS:
            yield Span("phone", run.first, stop, SCORES["phone"])


def _figures(said: Utterance, run: Run) -> Iterator[Span]:
    """10:15, 31.12.2021, 135/85 and 32 %."""
    if _SIGN_AFTER.match(said.text, said.words[run.stop - 1].end):
        yield Span("amount", run.stop - 1, run.stop, SCORES["measure"])
    for first in range(run.first, run.stop):
        if _continues_figure(said, first):
            continue
        stop = first + 1
        while _continues_figure(said, stop):
            stop += 1
        if stop > first + 1:
            yield Span("figure", first, stop, SCORES["figure"])


def _shorthand(said: Utterance, run: Run) -> Iterator[Span]:
    """In "RR 120/80, p 101" a small letter names the next vital sign."""
    letter = run.first - 1
    if not said.is_joined(run.first) or not _SMALL_LETTER.fullmatch(said.slice(letter, run.first)):
        return
    earlier = range(max(letter - _TOPIC_REACH, 0), letter)
    if any(said.classes[at] & talk.LABEL or (at and said.gap(at) == "/") for at in earlier):
        yield Span("amount", letter, run.stop, SCORES["shorthand"])


def _continues_figure(said: Utterance, at: int) -> bool:
    if not 0 < at < said.count or not said.words[at].flags & said.words[at - 1].flags & NUMERAL:
        return False
    return said.gap(at) in _FIGURE_GAPS
