"""The commonest transmission, where nothing competes: "pelastus Lappi 201 kohteessa".

It opens with a known unit in full, and has no other number or word of a call sign. Weighing it
would take most of the reader's time and change nothing. A test holds the two ways to agree.
"""

from phraseology.signs.reading.reader import Reader
from phraseology.signs.reading.terms import AFTER_FILLER, NOUN
from phraseology.signs.reading.tokens import JOINED, TextWord
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.completing import Completer
from phraseology.traffic.reading.facts import status_span
from phraseology.traffic.reading.spans import Call, Span
from phraseology.traffic.reading.utterance import Utterance

_SECTOR_AND_AREA = 2  # words
_MOST_DIGITS = 4  # with more, the run could hold two call signs
_TAKES_A_NUMBER = talk.MEASURE | talk.COUNTED | talk.PARTITIVE


def uncontested(said: Utterance, reader: Reader, completer: Completer) -> list[Span] | None:
    """The spans of such a transmission, or None for any other."""
    if len(said.runs) != 1 or said.has & talk.LETTERED:
        return None
    first, stop = said.runs[0]
    if first != _SECTOR_AND_AREA or said.after(stop) & _TAKES_A_NUMBER:
        return None
    words, flags = said.words, 0
    for at, word in enumerate(words):
        if at >= stop:
            if word.term:
                return None
        elif word.case or (at and word.gap != JOINED):
            return None
        else:
            flags |= word.flags
    digits = said.digits(first, stop)
    if flags & (NOUN | AFTER_FILLER) or len(digits) > _MOST_DIGITS:
        return None
    term = reader.scanner.terms.number(digits)
    number = TextWord(digits, term, words[first].start, words[stop - 1].end, JOINED)
    for word in words[first:stop]:
        number.flags |= word.flags
    parts = (*words[:first], number)
    state = reader.state_after(parts)
    if not state or not (readings := reader.readings(parts, state)):
        return None
    verdict = completer.decide(readings)
    pattern = verdict.reading.pattern
    if not (verdict.sign and verdict.known and pattern.family.main_unit) or pattern.omitted:
        return None
    spans = [Span("call", 0, stop, 0.0, "", Call(parts, flags, verdict))]
    while (at := spans[-1].stop) < said.count:
        spans.append(status_span(said, at) if at in said.statuses else Span("talk", at, at + 1, 0))
    return spans
