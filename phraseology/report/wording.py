"""A report put into one language, as the plain strings that every format lays out."""

import re
import tomllib
from collections import Counter
from datetime import datetime, timedelta
from importlib import resources
from typing import NamedTuple, get_args

from phraseology.messages import local
from phraseology.report.contents import Basis, Line, Report
from phraseology.report.lanes import lanes_of
from phraseology.report.milestones import STEPS, runs_of
from phraseology.traffic import Mention
from phraseology.traffic.message import DISPATCH

WORDS = tomllib.loads(resources.files(__package__).joinpath("words.toml").read_text("utf-8"))
_LANGUAGES = ("fi", "en", "sv")
_GUIDES = {2021: "SM 2021:35", 2011: "PL 1/2011"}
_NAMES_SHOWN, _CANDIDATES_SHOWN = 5, 3
TICKS = 5
# XML, and so Word and Excel, cannot hold these.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Link(NamedTuple):
    """Text that leads to a line of the transcript."""

    text: str
    line: int


class UnitRow(NamedTuple):
    unit: str
    name: str
    steps: list[Link | None]


class TranscriptRow(NamedTuple):
    when: str
    talk_group: str
    speaker: str
    text: str
    units: str
    facts: str
    note: str
    basis: str


class FindingRow(NamedTuple):
    when: Link
    level: str
    said: str
    problem: str
    right_form: str
    source: str
    dismissed: str


class Worded:
    def __init__(self, report: Report, lang: str) -> None:
        self.report, self.lang, self.lines = report, lang, report.lines
        self.title = writable(report.title)
        self._days = {line.when[:10] for line in self.lines if _is_dated(line.when)}
        self.transcript = [self._transcript_row(line) for line in self.lines]
        self.lanes = [(self._party(name), marks) for name, marks in lanes_of(self.lines).items()]

    def word(self, key: str, *values: object) -> str:
        return writable(WORDS[key][_LANGUAGES.index(self.lang)].format(*values))

    @property
    def period(self) -> str:
        if not self.lines:
            return self.word("empty")
        first, last = self.lines[0].when, self.lines[-1].when
        return f"{_day_first(first)} – {self._short(last)}"

    @property
    def ticks(self) -> list[str]:
        """The times at the left edges of TICKS equal parts of the timeline."""
        if not self.lines:
            return []
        first = self.lines[0]
        span = max(line.transmission.end for line in self.lines) - first.transmission.start
        steps = [timedelta(seconds=round(span * part / TICKS)) for part in range(TICKS)]
        if first.when.startswith("#"):
            return [self.lines[len(self.lines) * part // TICKS].when for part in range(TICKS)]
        if first.when.startswith("+"):
            zero = timedelta(seconds=int(first.transmission.start))
            return [f"+{zero + step}" for step in steps]
        if _is_dated(first.when):
            return [self._short(str(datetime.fromisoformat(first.when) + step)) for step in steps]
        start = datetime.strptime(first.when, "%H:%M:%S")
        return [f"{start + step:%H:%M:%S}" for step in steps]

    @property
    def units(self) -> list[UnitRow]:
        rows = []
        for unit, steps in runs_of(self.lines):
            links: list[Link | None] = []
            for milestone in map(steps.get, STEPS):
                if milestone is None:
                    links.append(None)
                    continue
                mark = " *" if milestone.is_inferred else ""
                links.append(Link(self.transcript[milestone.line].when + mark, milestone.line))
            name = self.report.unit_names.get(unit, "")
            rows.append(UnitRow(writable(unit), writable(name), links))
        return rows

    @property
    def findings(self) -> list[FindingRow]:
        """Breaches first, then advice, then those that were dismissed."""
        found = [(at, one) for at, line in enumerate(self.lines) for one in line.remarks]
        found.sort(key=lambda pair: (bool(pair[1].dismissed), pair[1].finding.level != "breach"))
        return [
            FindingRow(
                Link(self.transcript[at].when, at),
                self.word("dismissed" if dismissed else finding.level),
                writable(finding.mention.text),
                writable(finding.reason.text(self.lang)),
                finding.right_form or "",
                local(finding.reason.source, self.lang),
                writable(dismissed or ""),
            )
            for at, (finding, dismissed) in found
        ]

    @property
    def warnings(self) -> list[str]:
        """What the reader must know before trusting the rest."""
        report, told = self.report, []
        if report.is_synthetic:
            told.append(self.word("synthetic"))
        if report.unfinished:
            told.append(self.word("unfinished", _some(list(report.unfinished))))
        return told

    @property
    def statement(self) -> list[str]:
        """What a person checked, and what only the machine heard."""
        report, counts = self.report, Counter(line.basis for line in self.lines)
        said = [line.transmission for line in self.lines]
        unsure = sum(mention.id is None for one in said for mention in one.mentions)
        inferred = sum(one.speaker_basis == "turn" for one in said)
        told = [self.word("count", len(said))]
        if not counts.keys() & {"checked", "typed", "corrected"}:
            told.append(self.word("nobody"))
        told += [self.word(f"count-{b}", counts[b]) for b in get_args(Basis) if counts[b]]
        if unsure:
            told.append(self.word("count-unsure", unsure))
        if inferred:
            told.append(self.word("count-inferred", inferred))
        if report.is_trimmed:
            told.append(self.word("trimmed"))
        told.append(self.word("guide", _GUIDES[report.edition]))
        told.append(self.word("files", len(report.files), _some(list(report.files))))
        for name, problem in report.problems:
            text = local(problem, self.lang)
            told.append(writable(text if name in text else f"{name}: {text}"))
        return told

    def _transcript_row(self, line: Line) -> TranscriptRow:
        said = line.transmission
        speaker = self._party(said.speaker)
        if said.speaker_basis == "turn":
            speaker = self.word("inferred-speaker", speaker)
        channel = self.word("channel", said.channel) if said.channel else ""
        notes = [line.note, said.full_text and self.word("draft", said.full_text)]
        cells = (
            self._short(line.when),
            f"{said.talk_group or ''} {channel}".strip(),
            speaker,
            said.text,
            ", ".join(map(self._mention, said.mentions)),
            ", ".join(self.word(fact.kind, fact.value) for fact in said.facts),
            " ".join(filter(None, notes)),
            self.word(f"basis-{line.basis}"),
        )
        return TranscriptRow(*map(writable, cells))

    def _mention(self, mention: Mention) -> str:
        if mention.id is None:
            return self.word("unsure", " / ".join(mention.candidates[:_CANDIDATES_SHOWN]) or "?")
        return mention.id if mention.status == "match" else self.word("unregistered", mention.id)

    def _party(self, speaker: str | None) -> str:
        if speaker is None:
            return self.word("unknown")
        return self.word("dispatch") if speaker == DISPATCH else writable(speaker)

    def _short(self, when: str) -> str:
        """Without the date if all is on one day."""
        return when[-8:] if _is_dated(when) and len(self._days) == 1 else _day_first(when)


def writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text)


def _is_dated(when: str) -> bool:
    return " " in when


def _day_first(when: str) -> str:
    if not _is_dated(when):
        return when
    moment = datetime.fromisoformat(when)
    return f"{moment.day}.{moment.month}.{moment.year} {moment:%H:%M:%S}"


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN] + ["…"] * (len(names) > _NAMES_SHOWN))
