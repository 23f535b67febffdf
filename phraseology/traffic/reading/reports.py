"""Which of the fact spans that won their words are really being reported."""

from typing import cast, get_args

from phraseology.traffic.message import Fact, FactKind
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.doubts import is_taken_back
from phraseology.traffic.reading.spans import Span
from phraseology.traffic.reading.utterance import Utterance

_FACT_KINDS = get_args(FactKind)
_NOT_A_REPORT = talk.UNREAL | talk.ASKING
_CANCELLED = "peruutettu"  # the one status that a unit is told, and does not tell
# "Kohteessa on savua" tells of the place, and "matkalla kohteeseen" of the unit.
_TELLS_OF_THE_PLACE = talk.COPULA | talk.VERB
_PURPOSE_ENDINGS = ("maan", "mään")


def reported(said: Utterance, spans: list[Span]) -> list[Fact]:
    found: list[Fact] = []
    for index, span in enumerate(spans):
        if span.kind not in _FACT_KINDS:
            continue
        if span.kind == "status" and not is_reported(said, spans, index):
            continue
        if said.has & talk.CORRECTION and is_taken_back(said, spans, index):
            continue
        if found and (found[-1].kind, found[-1].value) == (span.kind, span.value):
            continue  # said twice, as in "lähdetään, ollaan matkalla"
        start, end = said.words[span.first].start, said.words[span.stop - 1].end
        found.append(Fact(cast(FactKind, span.kind), span.value, said.text[start:end], start, end))
    return found


def is_reported(said: Utterance, spans: list[Span], index: int) -> bool:
    """Whether a status is a unit's, and is neither asked, ordered, denied nor awaited."""
    span = spans[index]
    against = _NOT_A_REPORT if span.value == _CANCELLED else _NOT_A_REPORT | talk.ADDRESSING
    for at in said.clause(span.first):
        if said.classes[at] & against:
            return False
        if said.classes[at] & talk.CONJUNCTION:
            break
    if _leads_to_another(said, spans, index):
        return False
    if said.text.startswith("?", said.words[span.stop - 1].end):
        return False
    # Go back over the small words to whoever the status is said of.
    for before in reversed(spans[max(index - 4, 0) : index]):
        if not said.is_joined(before.stop):
            break
        classes = said.classes[before.first]
        if before.kind == "amount":
            return False  # "kaksi henkilöä paikalla"
        if before.kind != "talk" or classes & (talk.FIRST_PERSON | talk.TASK | talk.DISPATCH):
            return True
        if classes & talk.BASIC_FORM:
            return span.stop - span.first > 1  # "poliisi on paikalla", "kenttä on vapaa"
    return not said.after(span.stop) & _TELLS_OF_THE_PLACE


def _leads_to_another(said: Utterance, spans: list[Span], index: int) -> bool:
    """In "lähtee nyt kuljettamaan" only the second word is the status."""
    for span in spans[index + 1 : index + 3]:
        if not said.is_joined(span.first):
            break
        if span.kind == "status":
            return said.words[span.first].key.endswith(_PURPOSE_ENDINGS)
    return False
