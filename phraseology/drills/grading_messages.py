"""Grade a whole transmission: its call signs, their order and form, and what it reports."""

import re
from dataclasses import dataclass, field, replace

from phraseology.drills.calls import (
    has_correction,
    named_parties,
    read_answer,
    without_facts,
    words_of,
)
from phraseology.drills.grade import Fault, Grade, again, wording_in
from phraseology.drills.grading_words import WordsKey
from phraseology.drills.reports import Report, check_report
from phraseology.signs import CallSign, Text, lexicon
from phraseology.traffic import Context, Message

UNHEARD = "…"


@dataclass(frozen=True)
class MessageKey:
    """`signs` must be named, callee first. `model` is a right answer, and `model_parts` its words.

    A reply may also name the unit that is `answered`, and one that `continues` need name nobody.
    """

    signs: tuple[CallSign, ...]
    context: Context
    spoken: str = "fi"
    report: Report = field(default_factory=Report)
    model: str = ""
    model_parts: tuple[str, ...] = ()
    answered: CallSign | None = None
    calls_dispatch: bool = False
    continues: bool = False
    shortest_only: bool = False

    @property
    def sign(self) -> CallSign:
        return self.signs[0]

    def grade(self, text: str, lang: str, aloud: bool = False) -> Grade:
        wording = wording_in(lang)
        if not text:
            return self._with_model(self._words_key(self.signs).grade("", lang), text)
        message = read_answer(text, self.context, self.signs)
        call = self._grade_call(message, lang)
        checked = list(check_report(self.report, message, lang, self.spoken, aloud))
        if call.verdict == "again":
            return replace(call, said=text)
        faults = [*self._call_faults(call, message, lang), *(c.fault for c in checked if c.fault)]
        parts = (*call.parts, *(c.part for c in checked))
        states = {part.state for part in parts}
        # What seems to be missing or amiss may lie in the speech that was not made out.
        is_doubtful = UNHEARD in text and faults and "wrong" not in states
        if aloud and (is_doubtful or not (faults or states - {"ungraded"})):
            return again("not-heard", text, wording)
        notes = [wording("ungraded")] if "ungraded" in states else []
        if self.calls_dispatch and not _dispatch_words(text):
            notes.append(wording("name-dispatch"))
        told = [fault.text for fault in faults] or call.feedback
        grade = replace(
            call,
            verdict="wrong" if faults else "right",
            feedback=(*told, *notes),
            parts=parts,
            rules=tuple(dict.fromkeys((*call.rules, *(f.rule for f in faults if f.rule)))),
        )
        return self._with_model(grade, text)

    def _with_model(self, grade: Grade, text: str) -> Grade:
        if not self.model:
            return replace(grade, said=text)
        return replace(
            grade, said=text, id=self.sign.id, expected=self.model, spoken=self.model_parts
        )

    def _words_key(self, signs: tuple[CallSign, ...]) -> WordsKey:
        return WordsKey(signs, self.context, self.spoken, self.shortest_only)

    def _grade_call(self, message: Message, lang: str) -> Grade:
        """The call as the reader found it, or else the words that the answer opens with."""
        wording, parties = wording_in(lang), named_parties(message)
        if self.continues and not any(mention.party for mention in parties):
            return Grade("right", (wording("right"),))
        if self.calls_dispatch and len(parties) > 1 and not _dispatch_words(message.text):
            fault = wording("called-another", id=parties[0].id or parties[0].text)
            return Grade("wrong", (fault,), rules=("called-another",))
        signs = self.signs
        if self.answered and len(parties) > 1:
            signs = (self.answered, *signs)
        as_read = None
        if len(parties) >= len(signs):
            words = ", ".join(words_of(p, message, self.sign) for p in parties[: len(signs)])
            as_read = self._words_key(signs).grade(words, lang)
            if as_read.verdict == "right" or has_correction(message):
                return as_read
        opening = self._words_key(self.signs).grade(without_facts(message), lang)
        if as_read and opening.verdict != "right":
            return as_read
        if opening.verdict == "again" and not parties and self._has_content(message):
            fault = wording("left-out", id=self.signs[-1].id)
            return Grade("wrong", (fault,), rules=("left-out",))
        return opening

    def _has_content(self, message: Message) -> bool:
        return bool(self.report.facts and message.facts)

    def _call_faults(self, call: Grade, message: Message, lang: str) -> list[Fault]:
        faults = [Fault("", text) for text in call.feedback if call.verdict == "wrong"]
        if self.calls_dispatch and _names_dispatch_last(message):
            faults.append(Fault("callee-first", wording_in(lang)("callee-first")))
        return faults


@dataclass(frozen=True)
class SilenceKey:
    """The call was for another unit, so the right answer is none."""

    sign: CallSign
    callee: CallSign

    def grade(self, text: str, lang: str) -> Grade:
        wording = wording_in(lang)
        silences = Text.of(lexicon.table("drills")["text"]["silence"])
        why = wording("not-for-you", id=self.callee.id)
        grade = Grade("right", (wording("right"), why), text, self.sign.id, silences.get(lang))
        if text.strip("()-–. ").lower() in ("", *(word.strip("()") for word in silences)):
            return grade
        return replace(grade, verdict="wrong", feedback=(why,), rules=("not-for-you",))


def _dispatch_words(text: str) -> list[re.Match[str]]:
    words = re.finditer(r"\w+", text.lower())
    return [word for word in words if word[0].startswith(tuple(lexicon.words("dispatch")))]


def _names_dispatch_last(message: Message) -> bool:
    """ "101, hätäkeskus" is how dispatch calls 101. "101 hätäkeskukselle" says who is called."""
    named, parties = _dispatch_words(message.text), named_parties(message)
    if not (named and parties) or named[0][0].endswith(tuple(lexicon.words("endings") - {"n"})):
        return False
    own, dispatch = parties[0], named[0]
    between = message.text[int(own.end) : dispatch.start()]
    says_so = lexicon.words("own").intersection(message.text[: int(own.start)].lower().split())
    return own.end <= dispatch.start() and not re.search(r"\w", between) and not says_so
