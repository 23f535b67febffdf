"""Read a text that is one task code or X code and nothing else, written or said."""

import functools
import re
import unicodedata
from typing import NamedTuple

from phraseology.signs import lexicon, number_words
from phraseology.signs.tasks import Task, outcome_codes, task_codes, urgencies

_TOKEN = re.compile(r"[^\W\d_]+|[0-9]+")
_NOT_IN_A_CODE = re.compile(r"[^\w\s,.–-]")
_CODE = re.compile(r"(?P<before>[A-D]?)(?P<code>[A-Z]?[0-9]+)(?P<after>[A-D]?)")


class GivenCode(NamedTuple):
    """A code with its urgency letter, which is empty if none was given."""

    task: Task
    urgency: str = ""

    @property
    def is_outcome(self) -> bool:
        return self.task.code in outcome_codes()


def parse_code(text: str, edition: int = 2021) -> GivenCode | None:
    """The code that the whole text stands for, or None.

    >>> [parse_code(text).task.code for text in ("704B", "103 Bertta", "h351", "äksä viis")]
    ['704', '103', 'H351', 'X-5']
    >>> parse_code("B704").urgency, parse_code("RPI704")
    ('B', None)
    """
    text = unicodedata.normalize("NFKC", text).lower()
    if _NOT_IN_A_CODE.search(text):
        return None
    found = _CODE.fullmatch("".join(map(_written, _TOKEN.findall(text))))
    if not found:
        return None
    code, urgency = found["code"], found["before"] + found["after"]
    if not urgency and (outcome := outcome_codes().get(f"{code[0]}-{code[1:]}")):
        return GivenCode(outcome)
    task = task_codes(edition).get(code)
    if task is None or (urgency and urgency not in urgencies()):
        return None
    return GivenCode(task, urgency)


def _written(word: str) -> str:
    """A letter's or a number's word as the letter or digits. Anything else stays in lower case."""
    if word in _letters():
        return _letters()[word]
    return number_words.to_digits(number_words.split_number_word(word)) or word


@functools.cache
def _letters() -> dict[str, str]:
    return {
        way.lower(): code
        for code, entry in lexicon.built_in_lists()["letter"].items()
        for way in (code, entry.said("en"), *entry.sayings("fi"), *entry.also)
    }
