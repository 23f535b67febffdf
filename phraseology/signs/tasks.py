"""Task codes of 2008 and of today, their urgency letters, and the X codes that end a task."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from phraseology.messages import msg
from phraseology.signs import lexicon, schema
from phraseology.signs.lexicon import Text
from phraseology.signs.reasons import Reason
from phraseology.signs.sources import cited

OLD_SOURCE, OLD_YEAR = "Alarm guide", 2008
_HEALTH = "terveys"


@dataclass(frozen=True)
class Task:
    """A kind of incident, or an X code, as the list of that `source` and `year` gives it.

    `response` is the rescue response that was suggested in 2008: leaders and vehicles.
    """

    code: str
    title: str
    authority: str
    response: tuple[str, ...] = ()
    source: str = OLD_SOURCE
    year: int = OLD_YEAR

    @property
    def citation(self) -> str:
        return cited(f"{self.source} {self.year}")


class Urgency(NamedTuple):
    """What a letter after a task code says: its `rank`, and for an ambulance task also `care`."""

    source: str
    rank: tuple[str, str, str]
    care: tuple[str, str, str]

    def meaning(self, task: Task | None = None) -> Text:
        if task and task.authority != _HEALTH:
            return Text(*self.rank)
        return Text(*map("{}: {}".format, self.rank, self.care))

    def source_for(self, task: Task) -> str:
        """The decree is about ambulance tasks only."""
        return cited(self.source if task.authority == _HEALTH else "our decision")


class _CodeList(NamedTuple):
    source: str
    year: int
    titles: Mapping[str, str]
    authority: str = _HEALTH
    unchanged: str = ""

    def tasks(self) -> dict[str, Task]:
        return {
            code: Task(code, title, self.authority, (), self.source, self.year)
            for code, title in self.titles.items()
        }


class _File(NamedTuple):
    version: Literal[1]
    lists: Sequence[object]
    outcomes: Sequence[object]
    urgencies: Mapping[str, object]
    disputed: Mapping[str, str]


@functools.cache
def task_codes(edition: int = 2021) -> dict[str, Task]:
    """Every code of any year. Where its meaning has changed, edition 2011 gives that of 2008."""
    old, current = _old_codes(), _current_codes()
    both = current | old if edition == 2011 else old | current
    return dict(sorted(both.items()))


@functools.cache
def outcome_codes() -> dict[str, Task]:
    """The X codes and their sub-codes, as "X-5" and "X-51"."""
    found: dict[str, Task] = {}
    for table in _file().outcomes:
        where = "codes.toml: a list of outcomes"  # not a message
        found |= schema.load(_CodeList, table, where).tasks()
    return dict(sorted(found.items()))


@functools.cache
def urgencies() -> dict[str, Urgency]:
    return {
        letter: schema.load(Urgency, table, f"codes.toml: the urgency {letter!r}")  # not a message
        for letter, table in _file().urgencies.items()
    }


def notes_on(task: Task) -> list[Reason]:
    """How far to trust a meaning, and then what other lists make of the same code."""
    is_old = task.year == OLD_YEAR
    notes = [Reason("task-code") if is_old else Reason("current-code", task.citation)]
    other = (_current_codes() if is_old else _old_codes()).get(task.code)
    if other and other.title != task.title:
        notes.append(
            Reason(
                "code-differs", msg("{text} ({source})", text=other.title, source=other.citation)
            )
        )
    if not is_old and task.code in _file().disputed:
        notes.append(Reason("code-differs", _file().disputed[task.code]))
    return notes


@functools.cache
def _file() -> _File:
    return schema.load(_File, lexicon.table("codes"), "codes.toml")


@functools.cache
def _old_codes() -> dict[str, Task]:
    found = {}
    for code, (title, authority, *rest) in lexicon.table("tasks")["tasks"].items():
        response = tuple(rest[0]) if rest else ()
        found[code] = Task(code, title, authority, response)
    return found


@functools.cache
def _current_codes() -> dict[str, Task]:
    found: dict[str, Task] = {}
    for table in _file().lists:
        listed = schema.load(_CodeList, table, "codes.toml: a list of tasks")  # not a message
        for code in listed.unchanged.split():
            found[code] = replace(_old_codes()[code], source=listed.source, year=listed.year)
        found |= listed.tasks()
    return found
