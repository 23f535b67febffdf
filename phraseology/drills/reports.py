"""What a message must hold beside its call signs, and how each part of that is said and graded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from phraseology.drills.calls import spans_of
from phraseology.drills.free_words import Address, holds_address, holds_keyword
from phraseology.drills.grade import Fault, PartGrade, State, wording_in
from phraseology.reference.wording import Wording
from phraseology.signs import Text, default_grammar, lexicon
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Fact, Message

_CLAUSE_END = re.compile(r"[,.;!?]")


@dataclass(frozen=True)
class Report:
    """`facts` are pairs of kind and value, as the reader gives them."""

    facts: tuple[tuple[str, str], ...] = ()
    address: Address | None = None
    keywords: tuple[str, ...] = ()
    asks_to_repeat: bool = False


class Checked(NamedTuple):
    part: PartGrade
    fault: Fault | None = None


def fact_words(kind: str, value: str, air: Wording) -> str:
    """
    >>> [fact_words(*fact, wording_in("fi")) for fact in [("strength", "1+3"), ("outcome", "X-5")]]
    ['vahvuus yksi plus kolme', 'Äksä viisi']
    """
    if kind == "status":
        return _status(value, air.lang)
    if kind == "strength":
        terms = (say_digits(term, air.lang) for term in value.split("+"))
        return air("air-strength", strength=" plus ".join(terms))
    letters = default_grammar().lists["letter"]
    words = (
        say_digits(piece, air.lang) if piece.isdigit() else letters[piece].said(air.lang)
        for piece in re.findall(r"\d+|[A-Z]", value)
    )
    return " ".join((air("air-task"), *words) if kind == "task" else words)


def fact_told(kind: str, value: str, wording: Wording) -> str:
    """A fact as it is written in a question or in feedback."""
    return (
        _status(value, wording.lang) if kind == "status" else wording(f"told-{kind}", value=value)
    )


def _status(name: str, lang: str) -> str:
    return Text.of(lexicon.table("drills")["statuses"].get(name, name)).get(lang)


def check_report(
    report: Report, message: Message, lang: str, spoken: str, aloud: bool
) -> Iterator[Checked]:
    """The recogniser knows no free words, so in a spoken answer they are left ungraded."""
    wording, text = wording_in(lang), message.text
    for kind, value in report.facts:
        checked = _check_fact(kind, value, message, wording, spoken)
        if aloud and checked.fault and kind == "strength" and _is_unclear_strength(message):
            checked = Checked(replace(checked.part, said="", state="ungraded"))
        yield checked
    if report.asks_to_repeat:
        is_asked = any(holds_keyword(text, w) for w in lexicon.table("drills")["asking-to-repeat"])
        yield _found("repeat", wording_in(spoken)("air-repeat"), is_asked, wording)
    free = [("words", word.split("/")[0], holds_keyword(text, word)) for word in report.keywords]
    if address := report.address:
        free.insert(0, ("address", str(address), holds_address(text, address, spoken)))
    for slot, expected, is_there in free:
        if aloud and not is_there:
            yield Checked(PartGrade(slot, expected, "", "ungraded"))
        else:
            yield _found(slot, expected, is_there, wording)


def _is_unclear_strength(message: Message) -> bool:
    """The word "plus" is easily lost, or heard as "kuus", and the sum then cannot be told."""
    strengths = [fact.text for fact in message.facts if fact.kind == "strength"]
    if strengths:
        return not any("plus" in text for text in strengths)
    return any(
        holds_keyword(message.text, cue) for cue in lexicon.table("talk")["nouns"]["strength"]
    )


def _found(slot: str, expected: str, is_there: bool, wording: Wording) -> Checked:
    state: State = "right" if is_there else "missing"
    fault = Fault(slot, wording(f"lacks-{slot}", expected=expected))
    return Checked(PartGrade(slot, expected, "", state), None if is_there else fault)


def _check_fact(kind: str, value: str, message: Message, wording: Wording, spoken: str) -> Checked:
    expected = fact_told(kind, value, wording)
    given = [fact for fact in message.facts if fact.kind == kind]
    others = [fact for fact in given if not _is_same(fact.value, value)]
    is_given = len(others) < len(given)
    # The reader knows only some of the Swedish and English ways to report.
    if (
        spoken != "fi"
        and fact_words(kind, value, wording_in(spoken)).lower() in message.text.lower()
    ):
        is_given, others = True, []
    if is_given:
        others = [fact for fact in others if _contradicts(fact, value, message)]
    if others:
        said = fact_told(kind, others[0].value, wording)
        fault = Fault(kind, wording("wrong-fact", expected=expected, said=said))
        return Checked(PartGrade(kind, expected, others[0].text, "wrong"), fault)
    if not is_given:
        fault = Fault(kind, wording("lacks-fact", expected=expected))
        return Checked(PartGrade(kind, expected, "", "missing"), fault)
    return Checked(PartGrade(kind, expected, "", "right"))


def _is_same(given: str, wanted: str) -> bool:
    """A strength may be given with its officers or without: 0+1+3 is 1+3."""
    return given == wanted or given == f"0+{wanted}"


def _contradicts(fact: Fact, wanted: str, message: Message) -> bool:
    """ "matkalla, kohteessa" does; "matkalla, kohteessa viiden minuutin päästä" does not."""
    text = message.text
    if lexicon.words("correcting").intersection(re.findall(r"\w+", text[int(fact.end) :].lower())):
        return False
    if fact.kind != "status":
        return not wanted.startswith(fact.value)
    if any({fact.value, wanted} <= set(pair) for pair in lexicon.table("drills")["go-together"]):
        return False
    rest = list(text)
    for start, end in spans_of(message):
        rest[start:end] = " " * (end - start)
    before = _CLAUSE_END.split("".join(rest[: int(fact.start)]))[-1]
    after = _CLAUSE_END.split("".join(rest[int(fact.end) :]))[0]
    return not set((before + after).lower().split()) - lexicon.words("dispatch")
