"""Transmissions as text, CSV, JSON Lines, subtitles or Audacity labels."""

import csv
import html
import io
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from phraseology.files import spreadsheet_text
from phraseology.listening.batch.clock import DATE_AND_TIME, Clock
from phraseology.listening.transmission import Transmission
from phraseology.traffic import Mention
from phraseology.traffic.message import FactKind

_CANDIDATES_SHOWN = 3
_FACT_COLUMNS: tuple[FactKind, ...] = ("task", "status", "strength", "outcome")
_CSV_COLUMNS = (
    *("file", "channel", "start", "end", "time", "units", "not_sure"),
    *("callee", "caller", "confidence", "text", "full_text"),
    *("speaker", "speaker_basis", *_FACT_COLUMNS, "talk_group"),
)


@dataclass(frozen=True)
class Row:
    transmission: Transmission
    number: int
    file: str
    time: str | None

    @property
    def words(self) -> str:
        return _one_line(self.transmission.full_text or self.transmission.text)

    @property
    def units(self) -> str:
        """Who is named, with the talk group and the channel if there are several."""
        transmission = self.transmission
        named = ", ".join(map(describe, transmission.mentions)) or "-"
        source = _one_line(f"{transmission.talk_group or ''} {transmission.channel or ''}")
        return f"[{source}] {named}" if source else named

    @property
    def remarks(self) -> str:
        """The facts, and the speaker where the units that are named do not show it."""
        transmission, speaker = self.transmission, self.transmission.speaker
        told = [f"{fact.kind} {fact.value}" for fact in transmission.facts]
        if speaker and transmission.speaker_basis == "turn":
            told.insert(0, f"speaker {speaker}, inferred")
        elif speaker and all(mention.id != speaker for mention in transmission.mentions):
            told.insert(0, f"speaker {speaker}")
        return _one_line(f"[{'; '.join(told)}]") if told else ""


@dataclass(frozen=True)
class Format:
    extension: str
    media_type: str
    row: Callable[[Row], str]
    header: str = ""
    names_its_file: bool = False  # Otherwise it can hold only one recording.


def render(
    format_name: str,
    transmissions: Iterable[Transmission],
    *,
    file: str = "",
    clock: Clock | None = None,
    header: bool = True,
) -> Iterator[str]:
    """The pieces of a file in one of FORMATS, to be written as UTF-8 with no change to newlines.

    A transmission's own file and time, which it has in an incident, go before `file` and `clock`.
    """
    chosen = FORMATS[format_name]
    if header and chosen.header:
        yield chosen.header
    for number, transmission in enumerate(transmissions, 1):
        time = None
        if transmission.time:
            time = transmission.time.strftime(DATE_AND_TIME)
        elif clock:
            time = clock.at(transmission.start)
        row = chosen.row(Row(transmission, number, transmission.file or file, time))
        # A name that is not valid text on this system must not make the output invalid too.
        yield row.encode(errors="replace").decode()


def describe(mention: Mention) -> str:
    """The call sign in short. Only a match is ever shown as a bare ID."""
    if mention.status == "match":
        return _one_line(str(mention.id))
    if mention.status == "unregistered":
        return _one_line(f"{mention.id} (unregistered)")
    shown = [*mention.candidates[:_CANDIDATES_SHOWN]]
    if len(mention.candidates) > len(shown):
        shown.append("…")
    return _one_line(f"? ({' / '.join(shown) or mention.status})")


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _timestamp(seconds: float, point: str = ".") -> str:
    """
    >>> _timestamp(3599.9996, ",")
    '01:00:00,000'
    """
    whole, milliseconds = divmod(round(seconds * 1000), 1000)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}{point}{milliseconds:03}"


def _text(row: Row) -> str:
    when = row.time or _timestamp(row.transmission.start)[:-2]
    cells = (_one_line(row.file), when, f"{row.units:24}", row.words, row.remarks)
    return "  ".join(filter(None, cells)) + "\n"


def _json(row: Row) -> str:
    time = {"time": row.time} if row.time else {}
    fields = {"file": row.file, **time, **row.transmission.to_json()} | time
    return json.dumps(fields, ensure_ascii=False) + "\n"


def _csv_line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=";").writerow(map(spreadsheet_text, cells))
    return line.getvalue()


def _csv(row: Row) -> str:
    """As Finnish Excel wants it: semicolons between cells, and commas in decimals."""
    transmission, mentions = row.transmission, row.transmission.mentions

    def decimal(number: float | None) -> str:
        return "" if number is None else f"{number:.2f}".replace(".", ",")

    def listed(keep: Callable[[Mention], bool]) -> str:
        return ", ".join(describe(mention) for mention in mentions if keep(mention))

    def reported(kind: FactKind) -> str:
        return ", ".join(fact.value for fact in transmission.facts if fact.kind == kind)

    confidences = (mention.confidence for mention in mentions if mention.confidence is not None)
    return _csv_line(
        (
            row.file,
            str(transmission.channel or ""),
            decimal(transmission.start),
            decimal(transmission.end),
            row.time or "",
            listed(lambda mention: mention.status == "match"),
            listed(lambda mention: mention.status != "match"),
            listed(lambda mention: mention.party == "callee"),
            listed(lambda mention: mention.party == "caller"),
            decimal(min(confidences, default=None)),
            transmission.text,
            transmission.full_text or "",
            transmission.speaker or "",
            transmission.speaker_basis or "",
            *map(reported, _FACT_COLUMNS),
            transmission.talk_group or "",
        )
    )


def _cue(row: Row, point: str, escape: Callable[[str], str]) -> str:
    start, end = (_timestamp(t, point) for t in (row.transmission.start, row.transmission.end))
    lines = (" ".join(filter(None, (row.time, row.units))), row.words, row.remarks)
    text = "\n".join(escape(line) for line in lines if line)
    return f"{row.number}\n{start} --> {end}\n{text}\n\n"


def _srt(row: Row) -> str:
    # SRT has no escapes, and players take <...> and {...} for styles.
    return _cue(row, ",", lambda text: text.translate(str.maketrans("<>{}", "‹›()")))


def _vtt(row: Row) -> str:
    return _cue(row, ".", lambda text: html.escape(text, quote=False))


def _audacity(row: Row) -> str:
    label = "  ".join(filter(None, (f"{row.units}: {row.words}", row.remarks)))
    return f"{row.transmission.start:.3f}\t{row.transmission.end:.3f}\t{label}\n"


FORMATS = {
    "text": Format(".txt", "text/plain", _text, names_its_file=True),
    # Without the byte-order mark, Excel reads ä as two letters.
    "csv": Format(".csv", "text/csv", _csv, "\ufeff" + _csv_line(_CSV_COLUMNS), True),
    "json": Format(".jsonl", "application/jsonl", _json, names_its_file=True),
    "srt": Format(".srt", "application/x-subrip", _srt),
    "vtt": Format(".vtt", "text/vtt", _vtt, "WEBVTT\n\n"),
    "audacity": Format(".labels.txt", "text/plain", _audacity),
}
