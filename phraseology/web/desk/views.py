"""Incidents and rows as the JSON that the pages get."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from phraseology.messages import local
from phraseology.web.desk.desk import Desk
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.queue import questions
from phraseology.web.desk.records import (
    UNFINISHED,
    Entry,
    IncidentEntry,
    Row,
    Settled,
    State,
    finding_key,
)
from phraseology.web.desk.stored_json import load_message
from phraseology.web.desk.tape import PEAKS_A_SECOND

_MOST_PEAKS = 400_000
_STATES_BY_WEIGHT: tuple[State, ...] = ("reading", "listening", "waiting", "cancelled", "failed")


def summary(desk: Desk, entry: IncidentEntry, files: Sequence[Entry]) -> dict[str, Any]:
    states = {file.state for file in files}
    return {
        "id": entry.id,
        "name": entry.name,
        "added": entry.added,
        "synthetic": bool(entry.synthetic),
        "file_count": len(files),
        "seconds": _length(files),
        "state": next((state for state in _STATES_BY_WEIGHT if state in states), "done"),
        "busy": not states.isdisjoint(UNFINISHED),
        "progress": desk.worker.share_done(entry.id),
    }


def incident_json(desk: Desk, incident: Incident, since: str, lang: str) -> dict[str, Any]:
    """The rows that have changed since a revision, or the `whole` if that cannot be told."""
    files = desk.store.entries(incident.id)
    with incident.lock:
        entry, changed = incident.entry, incident.changed_since(since)
        rows = incident.all_rows() if changed is None else changed
        shown = [row for row in rows if incident.is_shown(row)]
        found = summary(desk, entry, files) | {
            "revision": incident.revision,
            "settled": incident.is_settled,
            "whole": changed is None,
            "rows": [_placed_row(incident, row, lang) for row in shown],
            "gone": [row.id for row in changed or () if not incident.is_shown(row)],
            "unit_names": unit_names(incident, shown),
            "problems": [
                {"file": file.name, "state": file.state, "text": local(load_message(file.problem))}
                for file in files
                if file.problem
            ],
        }
        if changed is None or changed:
            asked = questions(incident.conversations().values())
            found["queue"] = [one for one in asked if incident.is_shown(incident.row(one.row))]
        if changed is None:
            found |= _setting(incident)
    return found


def _setting(incident: Incident) -> dict[str, Any]:
    entry = incident.entry
    files = sorted(incident.files.values(), key=lambda file: file.start)
    shown_fields = ("id", "path", "start", "seconds", "is_log")
    return {
        "clock": entry.clock,
        "starts": incident.clock and incident.clock.at(0),
        "since": entry.since,
        "until": entry.until,
        "one_talk_group": bool(entry.one_talk_group),
        "notes": local(load_message(entry.notes)),
        "files": [{name: getattr(file, name) for name in shown_fields} for file in files],
    }


def _placed_row(incident: Incident, row: Row, lang: str) -> dict[str, Any]:
    start, edit = incident.at(row), row.edit
    return row_json(row, lang) | {
        "id": row.id,
        "version": row.version,
        "recording": row.recording,
        "line": row.line,
        "offset": row.heard.start,
        "start": round(start, 2),
        "end": round(start + row.heard.end - row.heard.start, 2),
        "when": incident.when(row),
        "talk_group": incident.talk_group(row),
        "lane": row.review.lane,
        "typed": edit.text is not None,
        "note": edit.note,
        "draft": edit.draft,
        "checked": edit.checked,
    }


def row_json(row: Row, lang: str) -> dict[str, Any]:
    """Timed from the start of its own file."""
    heard, review = row.heard, row.review
    findings = [
        finding.to_json()
        | {
            "problem": finding.reason.text(lang),
            "cited": local(finding.reason.source, lang),
            "key": finding_key(finding),
            "dismissed": row.edit.dismissed.get(finding_key(finding)),
        }
        for finding in review.findings
    ]
    return {
        "start": round(heard.start, 2),
        "end": round(heard.end, 2),
        "text": row.text,
        "mentions": [_mention_json(one, lang) for one in review.settled],
        "speaker": review.speaker,
        "speaker_basis": review.speaker_basis,
        "facts": [fact.to_json() for fact in review.facts],
        "findings": findings,
    } | ({} if heard.channel is None else {"channel": heard.channel})


def _mention_json(one: Settled, lang: str) -> dict[str, Any]:
    fields: dict[str, Any] = {"id": None, "unit": None, "status": "removed", "text": one.said}
    if one.mention:
        fields = one.mention.to_json() | {"reason": one.mention.reason.text(lang)}
    return fields | {"index": one.place, "corrected": one.corrected, "choices": [*one.choices]}


def unit_names(incident: Incident, rows: Iterable[Row]) -> dict[str, str]:
    if not incident.register:
        return {}
    named = {mention.unit for row in rows for mention in row.review.mentions if mention.unit}
    return {unit.id: unit.name for unit in map(incident.register.get, named) if unit}


def waveform(desk: Desk, files: Sequence[Entry]) -> bytes:
    """A byte for each peak, spread evenly over the incident, with silence between the files."""
    seconds = _length(files)
    rate = min(PEAKS_A_SECOND, _MOST_PEAKS / max(seconds, 1))
    heights = np.zeros(int(seconds * rate) + 1, np.uint8)
    for file in files:
        if file.seconds and not file.is_log:
            own = np.frombuffer(desk.tape(file).heights(), np.uint8)
            places = ((file.start + np.arange(len(own)) / PEAKS_A_SECOND) * rate).astype(int)
            np.maximum.at(heights, places.clip(max=len(heights) - 1), own)
    return heights.tobytes()


def _length(files: Sequence[Entry]) -> float:
    return max((file.start + file.seconds for file in files), default=0)
