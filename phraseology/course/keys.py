"""The kinds of right answer that the drills do not have."""

from dataclasses import dataclass

from phraseology.drills import Grade
from phraseology.drills.grading_words import WordsKey
from phraseology.reference.wording import Wording
from phraseology.traffic.saying import shortest_form


@dataclass(frozen=True)
class ExactKey:
    """One right answer, or any of `also`, whatever its case, spaces and punctuation."""

    expected: str
    spoken: tuple[str, ...] = ()
    also: tuple[str, ...] = ()

    def grade(self, text: str, lang: str) -> Grade:
        is_right = _bare(text) in map(_bare, (self.expected, *self.also))
        return Grade("right" if is_right else "wrong", (), text, "", self.expected, self.spoken)


@dataclass(frozen=True)
class ShortestKey:
    """A permitted form is never wrong, but a longer one than needed is asked again."""

    words: WordsKey

    def grade(self, text: str, lang: str) -> Grade:
        grade = self.words.grade(text, lang)
        droppable = shortest_form(self.words.sign, self.words.context).omitted
        said_too_much = any(part.said and part.slot in droppable for part in grade.parts)
        if grade.verdict == "right" and said_too_much:
            return Grade("again", (Wording("course", lang)("be-shorter"),), text)
        return grade


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
