"""What one step of the course holds."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from phraseology.drills import Grade
from phraseology.reference import Part

Words = tuple[str, ...]


class Key(Protocol):
    def grade(self, text: str, lang: str) -> Grade:
        """An empty text is "I do not know"."""


@dataclass(frozen=True)
class Example:
    """Something written, the words that say it, and a remark with its source."""

    code: str
    spoken: Words
    note: str = ""
    source: str = ""


@dataclass(frozen=True)
class Ask:
    """A question. `shown` is what to look at, and `sound` the words to listen to.

    Only an answer in "words" is a call sign, which can be said aloud as well as typed.
    """

    prompt: str
    answer_with: Literal["code", "text", "words", "choice"]
    key: Key = field(repr=False)
    shown: str = ""
    sound: Words = ()
    choices: tuple[str, ...] = ()
    radio: bool = False

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "key"}


class Material(NamedTuple):
    """What the grammar and the register give a step. `parts` is an ID taken apart."""

    examples: list[Example]
    questions: list[Ask]
    parts: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Step:
    key: str
    lesson: str
    title: str
    text: str
    source: str
    material: Material

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "material"} | {
            "parts": [asdict(part) for part in self.material.parts],
            "examples": [asdict(example) for example in self.material.examples],
            "questions": [question.to_json() for question in self.material.questions],
        }
