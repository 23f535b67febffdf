"""One recording of the desk, timed from its own start, with its rows by number."""

from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from phraseology.listening.batch.clock import Clock
from phraseology.messages import msg
from phraseology.web.desk import Desk, editing, views
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import UNFINISHED, Entry, IncidentEntry, Row
from phraseology.web.desk.store import NotFoundError
from phraseology.web.desk.stored_json import load_message
from phraseology.web.desk.tape import MAX_HOURS, PEAKS_A_SECOND
from phraseology.web.routes.desk_incidents import exported
from phraseology.web.site import Lang, TheSite
from phraseology.web.transfers import sound

MAX_EXCERPT_SECONDS = 60

router = APIRouter(prefix="/recordings/{id}")


def _entry(site: TheSite, id: str) -> Entry:
    return site.desk.store.entry(id)


Recording = Annotated[Entry, Depends(_entry)]
MentionIndex = Annotated[int, Path(ge=-99, le=99)]
RowNumber = Annotated[int, Path(ge=0, le=10**9)]
Seconds = Annotated[float, Query(ge=0, le=MAX_HOURS * 3600)]


class Correction(BaseModel):
    id: str | None = Field(max_length=200)


def describe(desk: Desk, file: Entry, incident: IncidentEntry) -> dict[str, Any]:
    own = ("id", "incident", "name", "added", "state", "seconds", "channels")
    return {name: getattr(file, name) for name in own} | {
        "register": incident.register,
        "edition": incident.edition,
        "clock": incident.clock,
        "problem": load_message(file.problem),
        "busy": file.state in UNFINISHED,
        "progress": desk.worker.share_done(incident.id),
    }


@router.get("")
def transcript(site: TheSite, entry: Recording, lang: Lang = "fi", since: int = 0) -> Response:
    """`since` is the number of rows that the page already has."""
    incident = _reviewed(site.desk, entry)
    return JSONResponse(
        describe(site.desk, entry, incident.entry)
        | {
            "peaks_a_second": PEAKS_A_SECOND,
            "unit_names": views.unit_names(incident, _rows(incident, entry)),
            "rows": _rows_json(incident, entry, max(since, 0), lang),
        }
    )


@router.post("/cancel", status_code=204)
def cancel(site: TheSite, entry: Recording) -> None:
    site.desk.cancel(entry.incident)


@router.post("/resume", status_code=204)
def resume(site: TheSite, entry: Recording) -> None:
    site.desk.resume(entry.incident)


@router.delete("", status_code=204)
def delete(site: TheSite, entry: Recording) -> None:
    site.desk.delete_file(entry)


@router.get("/peaks")
def peaks(site: TheSite, entry: Recording) -> Response:
    heights = site.desk.tape(entry).heights() if entry.channels else b""
    return Response(heights, media_type="application/octet-stream")


@router.get("/audio")
def excerpt(
    site: TheSite, entry: Recording, start: Seconds, end: Seconds, channel: int = 0
) -> Response:
    if not 0 <= channel <= entry.channels:
        raise HTTPException(404, msg("The recording has no channel {channel}.", channel=channel))
    end = min(end, start + MAX_EXCERPT_SECONDS)
    return sound(site.desk.tape(entry).excerpt(entry.channels, start, end, channel))


@router.put("/corrections/{number}/{index}")
def correct(
    site: TheSite,
    entry: Recording,
    number: RowNumber,
    index: MentionIndex,
    correction: Correction,
    lang: Lang = "fi",
) -> Response:
    """Gives the rows from this one on, since a correction can change what follows it."""
    incident, id = _reviewed(site.desk, entry), correction.id
    if id is not None:
        id = editing.call_sign_in(id, incident.register)
    with incident.lock:
        incident.save(editing.answered(_numbered(incident, entry, number), index, id))
    return JSONResponse(_rows_json(site.desk.settled(incident.id), entry, number, lang))


@router.delete("/corrections/{number}/{index}")
def uncorrect(
    site: TheSite, entry: Recording, number: RowNumber, index: MentionIndex, lang: Lang = "fi"
) -> Response:
    incident = _reviewed(site.desk, entry)
    with incident.lock:
        for row in _rows(incident, entry)[number : number + 1]:
            incident.save(editing.unanswered(row, index))
    return JSONResponse(_rows_json(site.desk.settled(incident.id), entry, number, lang))


@router.get("/export/{format}")
def export(site: TheSite, entry: Recording, format: str) -> Response:
    incident = _reviewed(site.desk, entry)
    rows = [row.transmission for row in _rows(incident, entry)]
    stem, is_whole = PurePosixPath(entry.name).stem, entry.state == "done"
    return exported(format, rows, stem, is_whole, entry.name, _stated_clock(incident, entry))


def _reviewed(desk: Desk, entry: Entry) -> Incident:
    incident = desk.incident(entry.incident)
    if entry.id not in incident.files:
        incident.reload()
    incident.settle(decode=entry.state not in UNFINISHED)
    return incident


def _rows(incident: Incident, entry: Entry) -> list[Row]:
    return [row for row in incident.shown() if row.recording == entry.id]


def _numbered(incident: Incident, entry: Entry, number: int) -> Row:
    rows = _rows(incident, entry)
    if number >= len(rows):
        raise NotFoundError(msg("The recording has no such transmission."))
    return rows[number]


def _rows_json(incident: Incident, entry: Entry, first: int, lang: str) -> list[dict[str, Any]]:
    clock = _stated_clock(incident, entry)
    return [
        views.row_json(row, lang) | {"number": number, "time": clock and clock.at(row.heard.start)}
        for number, row in enumerate(_rows(incident, entry)[first:], first)
    ]


def _stated_clock(incident: Incident, entry: Entry) -> Clock | None:
    """When the recording starts, if the user gave the incident a start."""
    if not (incident.entry.clock.strip() and incident.clock):
        return None
    return Clock(incident.clock.moment(entry.start), incident.clock.has_date)
