"""Make one question of each drill about a given unit."""

import functools
import random
from collections.abc import Iterator
from dataclasses import dataclass

from phraseology.drills.grade import wording_in
from phraseology.drills.grading_ids import IdKey, KindKey
from phraseology.drills.grading_messages import MessageKey
from phraseology.drills.grading_words import WordsKey
from phraseology.drills.levels import Level
from phraseology.drills.question import WITHOUT_SOUND, Cue, Question
from phraseology.drills.situations import (
    Roster,
    facts,
    kind_of,
    some_context,
    talk_group,
    with_some_role,
)
from phraseology.signs import CallSign, Text, meanings
from phraseology.signs.explaining import unit_type
from phraseology.signs.number_words import say_digits
from phraseology.signs.speaking import Style, part_words, spoken_parts
from phraseology.traffic import Context, forms, shortest_form

_CHOICES = 4
_CHANCE_OF_ROLE = 0.35
_CHANCE_OF_SHORT_FORM = 0.3
_KIND_TABLES = {
    "R": ("rescue-2021", "command-2021"),
    "E": ("ambulance", "posts"),
    "S": ("social", "posts"),
}


@dataclass(frozen=True)
class Asker:
    """`lang` is the learner's language, and `spoken` the one on the radio."""

    roster: Roster
    rng: random.Random
    lang: str
    spoken: str

    def ask(self, drill: str, unit: CallSign, level: Level) -> Question:
        if drill == "kind":
            return self._kind(unit)
        listens = drill in ("hear", WITHOUT_SOUND)
        has_role = (level.roles or not listens) and self.rng.random() < _CHANCE_OF_ROLE
        sign = with_some_role(unit, self.rng) if has_role else unit
        if listens:
            return self._hear(drill, sign, level)
        context = some_context(sign, self.roster, self.rng)
        key, wording = WordsKey((sign,), context, self.spoken), wording_in(self.lang)
        prompt, situation = wording(f"ask-{drill}"), facts(context, [sign], wording)
        if drill == "say":
            whole = MessageKey((sign,), context, self.spoken)
            return Question(drill, prompt, "words", whole, sign.id, situation)
        if drill == "shortest":
            whole = MessageKey((sign,), context, self.spoken, shortest_only=True)
            return Question(drill, prompt, "words", whole, sign.id, situation)
        return Question(drill, prompt, "choice", key, sign.id, situation, self._form_choices(key))

    def _hear(self, drill: str, sign: CallSign, level: Level) -> Question:
        wording = wording_in(self.lang)
        context = Context()
        if level.short and self.rng.random() < _CHANCE_OF_SHORT_FORM:
            context = Context(talk_group(sign, self.roster, self.rng), established=True)
        form = shortest_form(sign, context, lang=self.spoken)
        # Only these short forms can be completed from who else is on the talk group.
        if not sign.shape.family.main_unit:
            form = shortest_form(sign, lang=self.spoken)
        situation = facts(context, [], wording) if form.omitted else ()
        key, prompt = IdKey(sign, form.parts, self.roster.register), wording(f"ask-{drill}")
        if drill == WITHOUT_SOUND:
            return Question(drill, prompt, "id", key, form.text, situation)
        sound = (self.spoken, self.rng.randrange(level.voices), level.speed, level.snr_db)
        cue = Cue("", form.text, form.parts, *sound, hidden=True)
        return Question(drill, prompt, "id", key, "", situation, cues=(cue,))

    def _form_choices(self, key: WordsKey) -> tuple[str, ...]:
        """One permitted form among others that the grader itself refuses."""
        sign, rng = key.sign, self.rng
        right = shortest_form(sign, key.context, lang=self.spoken)
        too_short = [form.text for form in forms(sign, key.context, lang=self.spoken)]
        misworded = list(self._miswordings(sign, right.omitted))
        for texts in (too_short, misworded):
            rng.shuffle(texts)
        wrong = [
            [text for text in dict.fromkeys(texts) if key.grade(text, self.lang).verdict == "wrong"]
            for texts in (too_short, misworded, self._slips(sign, right.parts))
        ]
        ranked = dict.fromkeys((right.text, *wrong[0][:2], *wrong[1], *wrong[2]))
        choices = list(ranked)[:_CHOICES]
        return tuple(rng.sample(choices, len(choices)))

    def _miswordings(self, sign: CallSign, omitted: frozenset[str]) -> Iterator[str]:
        """Long and short ones, so that the length of a choice gives nothing away."""
        from num2words import num2words

        style, number = Style(self.spoken), sign.number
        for left_out in (frozenset(), omitted):
            for wording in (Style(self.spoken, 2011), Style(self.spoken, letters=True)):
                yield " ".join(spoken_parts(sign, wording, left_out))
            if len(number) in (2, 3) and number[0] != "0" and self.spoken != "sv":
                text, whole = (
                    spoken_parts(sign, style, left_out),
                    num2words(number, lang=style.lang),
                )
                yield " ".join(text).replace(say_digits(number, style.lang), whole)
        for left_out in sign.shape.omissions:
            yield " ".join(spoken_parts(sign, style, left_out))

    def _slips(self, sign: CallSign, parts: tuple[str, ...]) -> list[str]:
        """The right form with one part of another call sign."""
        style, slips = Style(self.spoken), []
        for vocabulary, value in sign.parts():
            words = part_words(vocabulary, value, style)
            others = list(vocabulary.entries)
            if vocabulary.digits:
                others = [value[::-1], *(value[:-1] + digit for digit in "123456789")]
            for other in self.rng.sample(others, min(len(others), _CHOICES)):
                slip = part_words(vocabulary, other, style)
                slips.append(" ".join(slip if part == words else part for part in parts))
        return self.rng.sample(slips, len(slips))

    def _kind(self, sign: CallSign) -> Question:
        right = unit_type(sign).get(self.lang)
        rivals = list(dict.fromkeys(kind.get(self.lang) for kind in rival_kinds(sign)))
        choices = [right, *self.rng.sample(rivals, min(len(rivals), _CHOICES - 1))]
        self.rng.shuffle(choices)
        key = KindKey(sign, spoken_parts(sign, Style(self.spoken)))
        prompt = wording_in(self.lang)("ask-kind")
        return Question("kind", prompt, "choice", key, sign.id, choices=tuple(choices))


def rival_kinds(sign: CallSign) -> list[Text]:
    """Other kinds from the same table of a guide, but none that is also true of the call sign."""
    digits, kind = kind_of(sign)
    return _rivals_of(sign.sector, kind) if digits else []


@functools.lru_cache(maxsize=1000)
def _rivals_of(sector: str, kind: Text) -> list[Text]:
    for table in map(meanings.unit_types, _KIND_TABLES.get(sector, ())):
        if own := next((key for key in table if table[key] == kind), None):
            # A type and its subtypes share their first digit.
            size = 1 if own.isdigit() else 2
            return [
                other
                for key, other in table.items()
                if key[:size] != own[:size] and len(key) <= len(own) and not _overlaps(other, kind)
            ]
    return []


def _overlaps(first: Text, second: Text) -> bool:
    return any(a in b or b in a for a, b in zip(first, second, strict=True))
