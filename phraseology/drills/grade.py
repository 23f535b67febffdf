"""What a learner is told about an answer."""

import difflib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from phraseology.reference.wording import Wording, cite
from phraseology.signs import CallSign, Reason

Verdict = Literal["right", "wrong", "again", "kept"]
State = Literal["right", "wrong", "missing", "dropped", "ungraded"]


@dataclass(frozen=True)
class PartGrade:
    """One part of a call sign or a message.

    "dropped" is one that the situation let the learner leave out, and "ungraded" free words that
    were spoken and not made out.
    """

    slot: str
    expected: str
    said: str
    state: State


class Fault(NamedTuple):
    """A line of feedback, and the key of the rule by which a class's mistakes are counted."""

    rule: str
    text: str


class Mark(NamedTuple):
    """One digit or region got right or wrong, for finding a learner's weak spots."""

    kind: Literal["digit", "region"]
    key: str
    right: bool


@dataclass(frozen=True)
class Grade:
    """With the verdict "again" nothing is recorded or given away, and the question stands.

    With "kept" the answer is recorded, and an exam keeps its grade back. `expected` is a right
    answer, and `spoken` its words for a voice. `rules` are the keys of those that were broken.
    """

    verdict: Verdict
    feedback: tuple[str, ...]
    said: str = ""
    id: str = ""
    expected: str = ""
    spoken: tuple[str, ...] = ()
    parts: tuple[PartGrade, ...] = ()
    marks: tuple[Mark, ...] = ()
    rules: tuple[str, ...] = ()


def wording_in(lang: str) -> Wording:
    return Wording("drills", lang)


def again(key: str, said: str, wording: Wording) -> Grade:
    return Grade("again", (wording(key),), said)


def rule(reason: Reason, lang: str) -> str:
    return f"{reason.text(lang)} ({cite(reason.source, lang)})"


def wrong_part(slot: str, expected: str, said: str, wording: Wording) -> Iterator[Fault]:
    key = f"wrong-{slot}" if slot in ("sector", "area", "number") else "wrong-part"
    yield Fault(key, wording(key, expected=expected, said=said))
    if expected.isdigit() and sorted(expected) == sorted(said):
        yield Fault("swapped", wording("swapped"))


def graded(grade: Grade, faults: Sequence[Fault], praise: Sequence[str]) -> Grade:
    return replace(
        grade,
        verdict="wrong" if faults else "right",
        feedback=tuple(dict.fromkeys([fault.text for fault in faults] or praise)),
        rules=tuple(dict.fromkeys(fault.rule for fault in faults)),
    )


def marks_for(sign: CallSign, slot: str, expected: str, given: str) -> Iterator[Mark]:
    """What one attempted part shows of the learner's digits and regions."""
    if slot == "area" and expected in sign.shape.family.grammar.lists["region"]:
        yield Mark("region", expected, given == expected)
    if slot == "number" and given.isdigit():
        kept = {at for at, (a, b) in enumerate(zip(expected, given, strict=False)) if a == b}
        if len(given) != len(expected):
            blocks = difflib.SequenceMatcher(None, expected, given).get_matching_blocks()
            kept = {block.a + offset for block in blocks for offset in range(block.size)}
        yield from (Mark("digit", digit, at in kept) for at, digit in enumerate(expected))
