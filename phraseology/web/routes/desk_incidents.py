"""Incidents as wholes: make, open, rename, trim, split, delete, search, export and report."""

import math
import time
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, StringConstraints

from phraseology import report
from phraseology.files import has_audio_ending
from phraseology.listening import Transmission
from phraseology.listening.batch import formats
from phraseology.listening.batch.clock import Clock
from phraseology.messages import msg, tr
from phraseology.signs.lexicon import EDITIONS
from phraseology.web.desk import drafts, example, search, views
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import UNFINISHED, IncidentEntry
from phraseology.web.desk.reporting import report_of
from phraseology.web.site import Lang, Site, TheSite
from phraseology.web.transfers import download, shown_name

_APP_REGISTER = "app"
_HITS_SHOWN = 20  # of each incident, in a search of all
_WAIT_STEP_SECONDS = 0.05

router = APIRouter()


def _incident(site: TheSite, id: str) -> Incident:
    return site.desk.incident(id)


OpenIncident = Annotated[Incident, Depends(_incident)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Moment = Annotated[float, Field(ge=0, allow_inf_nan=False)]
SearchText = Annotated[str, Query(min_length=1, max_length=200)]


class NewIncident(BaseModel):
    """`units` is the ID of an uploaded register, or "app" for the one that the drills use."""

    name: Name
    units: str = ""
    edition: int = 2021
    clock: str = Field("", max_length=100)


class Change(BaseModel):
    """Only what is given is changed. A `since` or `until` of null undoes that side of a trim."""

    name: Name = "-"
    clock: str = Field("", max_length=100)
    one_talk_group: bool = False
    since: Moment | None = None
    until: Moment | None = None


class Split(BaseModel):
    at: Moment
    name: Name


def entry_for(site: Site, wanted: NewIncident) -> IncidentEntry:
    if wanted.edition not in EDITIONS:
        raise HTTPException(422, msg("There is no edition {edition}.", edition=wanted.edition))
    check_clock(wanted.clock, [])
    register = wanted.units
    if register == _APP_REGISTER and site.units:
        content, path = site.units
        register = site.desk.store.add_register(shown_name(path), content)
    elif register:
        site.desk.store.register(register)
    return IncidentEntry("", wanted.name, 0, register or None, wanted.edition, wanted.clock)


def check_clock(text: str, names: Iterable[str]) -> None:
    """Refuse a start that is no time, and a pattern of times that one of the names lacks."""
    if "%" in text:
        for name in names:
            Clock.parse(text, name)
    elif text.strip():
        Clock.parse(text)


@router.post("/incidents", status_code=201)
def create(site: TheSite, wanted: NewIncident) -> dict[str, str]:
    return {"id": site.desk.new_incident(entry_for(site, wanted))}


@router.post("/example", status_code=201)
def add_example(site: TheSite) -> dict[str, str]:
    return {"id": example.add_example(site.desk, tr("Example: a house fire"))}


@router.get("/incidents/{id}")
def read(
    site: TheSite,
    incident: OpenIncident,
    lang: Lang = "fi",
    since: str = "",
    wait: Annotated[float, Query(ge=0, le=10)] = 0,
) -> Response:
    """`since` is the revision that the page has. It may `wait` some seconds for it to settle."""
    is_busy = any(file.state in UNFINISHED for file in site.desk.store.entries(incident.id))
    if not is_busy and not incident.is_settled:
        site.desk.settler.ask(incident)
    deadline = time.monotonic() + wait
    while time.monotonic() < deadline and not is_busy and not incident.is_settled:
        time.sleep(_WAIT_STEP_SECONDS)
    found = views.incident_json(site.desk, incident, since, lang)
    return JSONResponse(found | {"drafts": drafts.is_offered()})


@router.patch("/incidents/{id}", status_code=204)
def change(site: TheSite, incident: OpenIncident, wanted: Change) -> None:
    fields = wanted.model_dump(exclude_unset=True)
    check_clock(wanted.clock, [file.name for file in incident.files.values() if not file.is_log])
    since = fields.get("since", incident.entry.since) or 0
    until = fields.get("until", incident.entry.until)
    if since >= (math.inf if until is None else until):
        raise HTTPException(422, msg("The period must end after it begins."))
    site.desk.change(incident.id, **fields)


@router.post("/incidents/{id}/split", status_code=201)
def split(site: TheSite, incident: OpenIncident, wanted: Split) -> dict[str, str]:
    return {"id": site.desk.split(incident.id, wanted.at, wanted.name)}


@router.post("/incidents/{id}/cancel", status_code=204)
def cancel(site: TheSite, incident: OpenIncident) -> None:
    site.desk.cancel(incident.id)


@router.post("/incidents/{id}/resume", status_code=204)
def resume(site: TheSite, incident: OpenIncident) -> None:
    site.desk.resume(incident.id)


@router.delete("/incidents/{id}", status_code=204)
def delete(site: TheSite, id: str) -> None:
    site.desk.delete(id)


@router.get("/incidents/{id}/peaks")
def peaks(site: TheSite, incident: OpenIncident) -> Response:
    heights = views.waveform(site.desk, list(incident.files.values()))
    return Response(heights, media_type="application/octet-stream")


@router.get("/incidents/{id}/search")
def search_one(incident: OpenIncident, q: SearchText) -> dict[str, list[int]]:
    return {"rows": [row.id for row in search.matching(incident, q)]}


@router.get("/search")
def search_all(site: TheSite, q: SearchText) -> dict[str, Any]:
    found = []
    for entry in site.desk.store.incidents():
        incident = site.desk.incident(entry.id)
        if rows := search.matching(incident, q):
            hits = [
                {"id": r.id, "when": incident.when(r), "speaker": r.review.speaker, "text": r.text}
                | {"speaker_basis": r.review.speaker_basis}
                for r in rows[:_HITS_SHOWN]
            ]
            found.append({"id": entry.id, "name": entry.name, "count": len(rows), "rows": hits})
    return {"incidents": found}


@router.get("/incidents/{id}/export/{format}")
def export(site: TheSite, incident: OpenIncident, format: str) -> Response:
    is_whole = all(file.state == "done" for file in site.desk.store.entries(incident.id))
    rows = site.desk.transmissions(incident.id)
    is_timed = all(file.timed for file in incident.files.values())
    return exported(
        format, rows, _stem(incident), is_whole, "", incident.clock if is_timed else None
    )


@router.get("/incidents/{id}/report/{format}")
def write_report(
    site: TheSite,
    incident: OpenIncident,
    format: str,
    lang: Lang = "fi",
    language: Lang | None = None,
    sound: bool = False,
) -> Response:
    """`language` is the report's, where that is not the page's."""
    if format not in report.MEDIA_TYPES:
        raise HTTPException(
            404, msg("The formats are {formats}.", formats=", ".join(report.MEDIA_TYPES))
        )
    whole = report_of(site.desk, incident.id)
    name = f"{_stem(incident)}{'.partial' if whole.unfinished else ''}.{format}"
    content = report.render(whole, format, language or lang, with_sound=sound)
    return download(content, name, report.MEDIA_TYPES[format])


def exported(
    format: str, rows: list[Transmission], stem: str, is_whole: bool, file: str, clock: Clock | None
) -> Response:
    if not (chosen := formats.FORMATS.get(format)):
        raise HTTPException(
            404, msg("The formats are {formats}.", formats=", ".join(formats.FORMATS))
        )
    content = "".join(formats.render(format, rows, file=file, clock=clock)).encode()
    # A transcript that stops short must not pass for a whole one.
    name = stem + ("" if is_whole else ".partial") + chosen.extension
    return download(content, name, chosen.media_type)


def _stem(incident: Incident) -> str:
    name = shown_name(incident.entry.name.replace("/", "-").replace("\\", "-"))
    return PurePosixPath(name).stem if has_audio_ending(name) else name
