"""Makes examples and questions of call signs, so that each step need only choose the signs."""

import zlib
from collections.abc import Iterable, Sequence

from phraseology.course.cast import Cast, Track, in_region
from phraseology.course.keys import ExactKey, ShortestKey
from phraseology.course.step import Ask, Example, Words
from phraseology.drills.grading_ids import IdKey
from phraseology.drills.grading_words import WordsKey
from phraseology.reference import Reference, Row
from phraseology.reference.wording import Wording, cite
from phraseology.signs import CallSign, explain
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Context, Form, Register
from phraseology.traffic.saying import shortest_form


class Teacher:
    """`lang` is the learner's language. What is said on the radio is in the reference's."""

    def __init__(
        self, reference: Reference, fleet: Register, track: Track, cast: Cast, lang: str
    ) -> None:
        self.reference, self.fleet, self.track, self.cast = reference, fleet, track, cast
        self.lang, self.spoken = lang, reference.spoken
        self.text = Wording("course", lang)

    def radio(self, key: str) -> str:
        return Wording("course", self.spoken)(f"say-{key}")

    def digits(self, number: str) -> str:
        return say_digits(number, self.spoken)

    def rows(self, key: str) -> dict[str, Row]:
        (listing,) = (each for each in self.reference.listings(self.lang) if each.key == key)
        return {row.code: row for row in listing.rows}

    def local(self, template: str) -> CallSign:
        return in_region(template, self.cast.me.area, self.fleet.grammar)

    def form(self, sign: CallSign, context: Context | None = None) -> Form:
        return shortest_form(sign, context, lang=self.spoken)

    def words(self, *signs: CallSign, context: Context | None = None) -> Words:
        return tuple(part for sign in signs for part in self.form(sign, context).parts)

    def kind(self, sign: CallSign) -> str:
        return explain(sign).kind.get(self.lang)

    def show(self, sign: CallSign, note: str = "") -> Example:
        unit, kind = self.fleet.get(sign), note or self.kind(sign)
        if unit and unit.name.lower() not in kind.lower():
            kind = f"{kind} · {unit.name}"
        return Example(sign.id, self.words(sign), kind, cite(explain(sign).source, self.lang))

    def show_among(self, sign: CallSign, others: Sequence[CallSign]) -> Example:
        """The shortest form after first contact, and the rule that makes it so."""
        form = self.form(sign, Context(others, established=True))
        note = self.text("with", others=_listed(others), reason=form.reason.text(self.lang))
        return Example(sign.id, form.parts, note, cite(form.reason.source, self.lang))

    def ask_id(self, sign: CallSign, radio: bool = False) -> Ask:
        words = self.words(sign)
        key = IdKey(sign, words, self.fleet)
        return Ask(self.text("ask-id"), "code", key, sound=words, radio=radio)

    def ask_long(self, sign: CallSign) -> Ask:
        key = WordsKey((sign,), Context(), self.spoken)
        return Ask(self.text("ask-long"), "words", key, sign.id)

    def ask_shortest(self, sign: CallSign, others: Sequence[CallSign]) -> Ask:
        key = ShortestKey(WordsKey((sign,), Context(others, established=True), self.spoken))
        return Ask(self.text("ask-shortest", others=_listed(others)), "words", key, sign.id)

    def ask_choice(
        self, prompt: str, right: str, choices: Iterable[str], shown: str = "", sound: Words = ()
    ) -> Ask:
        # The order looks random, but is the same whenever the course is made again.
        mixed = sorted({right, *choices}, key=lambda text: zlib.crc32(f"{text}{right}".encode()))
        return Ask(prompt, "choice", ExactKey(right, sound), shown, sound, tuple(mixed))

    def ask_which(self, prompt: str, right: Example, examples: Iterable[Example]) -> Ask:
        """Play one of the examples, to be told from the rest by its note."""
        notes = (example.note for example in examples)
        return self.ask_choice(self.text(prompt), right.note, notes, sound=right.spoken)


def _listed(signs: Iterable[CallSign]) -> str:
    return ", ".join(sign.id for sign in signs)
