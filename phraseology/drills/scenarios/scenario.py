"""A scenario as its author writes it: no call signs, places or numbers, only who says what."""

from dataclasses import asdict, dataclass
from typing import Any

from phraseology.signs import Text

FORMAT = "phraseology-scenario"
VERSION = 1

DISPATCH = "dispatch"
EVERYONE = "all"

Words = str | tuple[str, str, str]
"""One wording, or the Finnish, English and Swedish ones."""


def in_language(words: Words, lang: str) -> str:
    return Text.of(words).get(lang)


@dataclass(frozen=True)
class Role:
    """A unit to be drawn by its `kind`, or the one that has this `id`."""

    key: str
    kind: str = ""
    id: str = ""
    other_region: bool = False
    joins_later: bool = False


@dataclass(frozen=True)
class Turn:
    """One transmission. With no `to` it is a reply to whoever spoke last.

    The facts, the address and the `keywords` are what a learner's answer must hold.
    """

    speaker: str
    to: str = ""
    status: str = ""
    task: bool = False
    address: bool = False
    strength: bool = False
    outcome: str = ""
    say: Words = ""
    keywords: Words = ""
    read_back: bool = False
    garbled: bool = False

    @property
    def has_message(self) -> bool:
        return any((self.status, self.task, self.address, self.strength, self.outcome, self.say))


@dataclass(frozen=True)
class Scenario:
    """One of the `tasks` is drawn for each round."""

    title: Words
    tasks: tuple[str, ...]
    units: tuple[Role, ...]
    turns: tuple[Turn, ...]
    about: Words = ""
    difficulty: int = 1

    @property
    def playable(self) -> list[Role]:
        """The units that speak. The first is the learner's unless another is chosen."""
        speakers = {turn.speaker for turn in self.turns}
        return [role for role in self.units if role.key in speakers]

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "version": VERSION, **asdict(self)}
