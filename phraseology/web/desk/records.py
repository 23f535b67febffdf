"""What the desk holds: incidents, their files, and rows that keep machine and person apart."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from phraseology.listening import Transmission
from phraseology.traffic import Fact, Finding, Mention
from phraseology.traffic.message import SpeakerBasis

State = Literal["waiting", "reading", "listening", "done", "cancelled", "failed"]
UNFINISHED = ("waiting", "reading", "listening")
UNKNOWN_SPEAKER = "?"

# What a row's latest change still calls for. Decoding is followed by a review.
SETTLED, TO_REVIEW, TO_DECODE = 0, 1, 2


@dataclass(frozen=True)
class IncidentEntry:
    """`clock` is the start as the user gave it, and `starts` as it was worked out.

    A trimmed incident shows only the rows from `since` to `until`, in seconds on its clock.
    """

    id: str
    name: str
    added: float
    register: str | None = None
    edition: int = 2021
    clock: str = ""
    one_talk_group: bool = False
    synthetic: bool = False
    starts: str = ""
    notes: str = ""
    since: float | None = None
    until: float | None = None


@dataclass(frozen=True)
class Entry:
    """One recording or log. `seconds` is 0 until a recording has been read through.

    `path` is its name with the folders that it came in, and `recorded_at` the time that it gives
    itself. It lies `start` seconds into the incident, and `timed` says that this is no guess.
    `problem`, like an incident's `notes`, is a stored message.
    """

    id: str
    incident: str
    name: str
    path: str
    added: float
    state: State = "waiting"
    seconds: float = 0
    channels: int = 0
    problem: str = ""
    is_log: bool = False
    digest: str = ""
    recorded_at: str = ""
    start: float = 0
    timed: bool = False
    talk_group: str | None = None


class Answer(NamedTuple):
    """The call sign that the words `said` stand for, or None. An added one has no words."""

    place: int
    said: str
    id: str | None


@dataclass(frozen=True)
class Edit:
    """All that a person has done to a row. A row that was split or joined is `hidden`."""

    text: str | None = None
    speaker: str | None = None
    note: str = ""
    draft: str = ""
    checked: bool = False
    hidden: bool = False
    answers: tuple[Answer, ...] = ()
    dismissed: dict[str, str] = field(default_factory=dict)

    @property
    def settles_words(self) -> bool:
        """Whether a person has vouched for the words, so that no decoding may change them."""
        return self.text is not None or bool(self.answers) or self.checked


class Settled(NamedTuple):
    """A mention that was found or added. One that was struck out is None."""

    place: int
    said: str
    mention: Mention | None
    corrected: bool = False
    choices: tuple[str, ...] = ()

    @property
    def is_unsure(self) -> bool:
        return self.mention is not None and self.mention.id is None


class Review(NamedTuple):
    """A row as it reads in its conversation. A leader's or crew member's `lane` is their unit."""

    settled: tuple[Settled, ...]
    facts: tuple[Fact, ...]
    speaker: str | None
    speaker_basis: SpeakerBasis | None
    lane: str | None
    findings: tuple[Finding, ...] = ()

    @property
    def mentions(self) -> tuple[Mention, ...]:
        return tuple(one.mention for one in self.settled if one.mention)


@dataclass(frozen=True)
class Row:
    """`heard` is the machine's reading or a log's line, timed from the start of its own file.

    `version` counts a person's edits, so that one made on an older state can be refused.
    """

    id: int
    recording: str
    heard: Transmission
    review: Review
    edit: Edit = field(default_factory=Edit)
    version: int = 0
    pending: int = TO_REVIEW
    has_sound: bool = False
    line: int | None = None

    @classmethod
    def of(cls, recording: str, heard: Transmission, line: int | None = None) -> "Row":
        """A new row, which reads as it was heard until it has been reviewed."""
        settled = tuple(
            Settled(place, mention.text, mention, False, choices_in(mention))
            for place, mention in enumerate(heard.mentions)
        )
        review = Review(settled, heard.facts, heard.speaker, heard.speaker_basis, heard.speaker)
        has_sound = heard.sound is not None
        pending = TO_DECODE if has_sound else TO_REVIEW
        return cls(0, recording, heard, review, pending=pending, has_sound=has_sound, line=line)

    @property
    def text(self) -> str:
        return self.heard.text if self.edit.text is None else self.edit.text

    @property
    def transmission(self) -> Transmission:
        """With all that a person has done to it."""
        is_drafted = self.edit.draft and self.edit.text is None
        return replace(
            self.heard,
            text=self.text,
            full_text=self.edit.draft if is_drafted else None,
            mentions=self.review.mentions,
            facts=self.review.facts,
            speaker=self.review.speaker,
            speaker_basis=self.review.speaker_basis,
        )


def choices_in(*mentions: Mention | None) -> tuple[str, ...]:
    offered = (id for one in mentions if one for id in (one.id, *one.candidates))
    return tuple(dict.fromkeys(filter(None, offered)))


def finding_key(finding: Finding) -> str:
    """What a dismissal goes by. It outlasts a new review, but not a change of the words."""
    return f"{finding.reason.key}:{finding.mention.text}"


def shifted(transmission: Transmission, by: float) -> Transmission:
    def moved(seconds: float) -> float:
        return round(seconds + by, 2)

    return replace(
        transmission,
        start=moved(transmission.start),
        end=moved(transmission.end),
        mentions=tuple(
            replace(one, start=moved(one.start), end=moved(one.end))
            for one in transmission.mentions
        ),
        facts=tuple(
            replace(one, start=moved(one.start), end=moved(one.end)) for one in transmission.facts
        ),
    )
