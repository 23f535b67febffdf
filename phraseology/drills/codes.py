"""The drills that are not about a unit: the radio alphabet, and task codes."""

import functools
import random
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from phraseology.drills.grade import Grade, wording_in
from phraseology.drills.question import Question
from phraseology.reference.wording import cite
from phraseology.signs import default_grammar, lexicon
from phraseology.signs.number_words import say_digits
from phraseology.signs.tasks import Task, task_codes

_CHOICES = 4
_SLIP_FROM = 5  # a word this long may have one letter mistyped


@dataclass(frozen=True)
class Code:
    """A letter or a task code, which is scheduled as a unit is."""

    id: str


@dataclass(frozen=True)
class LetterKey:
    sign: Code
    spoken: str

    def grade(self, text: str, lang: str) -> Grade:
        wording, entry = wording_in(lang), default_grammar().lists["letter"][self.sign.id]
        word, said = entry.said(self.spoken), text.strip(".,!? ").casefold()
        told = wording("letter-is", letter=entry.code, word=word)
        slips = int(len(word) >= _SLIP_FROM)
        sayings = (word, *entry.also)
        if any(OSA.distance(said, saying.casefold()) <= slips for saying in sayings):
            return Grade("right", (wording("right"), told), text, entry.code, word, (word,))
        return Grade("wrong", (told,), text, entry.code, word, (word,), rules=("alphabet",))


@dataclass(frozen=True)
class TaskKey:
    sign: Code
    spoken: str

    def grade(self, text: str, lang: str) -> Grade:
        wording, task = wording_in(lang), task_codes()[self.sign.id]
        source = cite(task.citation, lang)
        told = wording("means", written=task.code, meaning=task.title, source=source)
        answer = (text, task.code, task.title, (say_digits(task.code, self.spoken),))
        if text == task.title:
            return Grade("right", (wording("right"), told), *answer)
        return Grade("wrong", (told,), *answer, rules=("task",))


def letters() -> list[Code]:
    return [Code(letter) for letter in default_grammar().lists["letter"]]


def tasks(sectors: set[str]) -> list[Code]:
    """The codes of the services that these sectors stand for, or of all three."""
    by_sector = _tasks_by_sector()
    chosen = sorted(sectors.intersection(by_sector)) or list(by_sector)
    return [Code(code) for code in sorted({t.code for s in chosen for t in by_sector[s]})]


@functools.cache
def _tasks_by_sector() -> dict[str, list[Task]]:
    listed = [task for task in task_codes().values() if task.code.isdigit()]
    return {
        sector: [task for task in listed if task.authority == authority]
        for sector, authority in lexicon.table("drills")["authorities"].items()
    }


def ask(drill: str, code: Code, rng: random.Random, lang: str, spoken: str) -> Question:
    prompt = wording_in(lang)(f"ask-{drill}")
    if drill == "alphabet":
        return Question(drill, prompt, "word", LetterKey(code, spoken), code.id)
    task = task_codes()[code.id]
    rivals = {other.title for other in task_codes().values() if other.authority == task.authority}
    choices = [task.title, *rng.sample(sorted(rivals - {task.title}), _CHOICES - 1)]
    rng.shuffle(choices)
    return Question(drill, prompt, "choice", TaskKey(code, spoken), code.id, choices=tuple(choices))
