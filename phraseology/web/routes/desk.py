"""The transcript desk."""

from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from phraseology.listening.batch import formats
from phraseology.listening.batch.clock import Clock
from phraseology.signs.lexicon import EDITIONS
from phraseology.web.desk.review import Row
from phraseology.web.desk.store import Entry
from phraseology.web.desk.tape import MAX_HOURS, PEAKS_A_SECOND
from phraseology.web.register_upload import Choices, read_upload
from phraseology.web.site import Lang, TheSite, trusted_only
from phraseology.web.transfers import download, receive_file, shown_name, sound

MAX_RECORDING_BYTES = 4_000_000_000
MAX_EXCERPT_SECONDS = 60
_APP_REGISTER = "app"

router = APIRouter(prefix="/desk", dependencies=[Depends(trusted_only)])


def _entry(site: TheSite, id: str) -> Entry:
    return site.desk.store.entry(id)


Recording = Annotated[Entry, Depends(_entry)]
MentionIndex = Annotated[int, Path(ge=-99, le=99)]
RowNumber = Annotated[int, Path(ge=0, le=10**9)]
Seconds = Annotated[float, Query(ge=0, le=MAX_HOURS * 3600)]


class Correction(BaseModel):
    id: str | None = Field(max_length=200)


@router.get("")
def overview(site: TheSite) -> dict[str, Any]:
    desk = site.desk
    return {
        "recordings": [desk.describe(entry) for entry in desk.store.entries()],
        "registers": desk.store.registers(),
    }


@router.post("/registers")
async def add_register(
    site: TheSite, request: Request, name: str, choices: Choices
) -> dict[str, Any]:
    name = shown_name(name)
    content, described = await run_in_threadpool(read_upload, await request.body(), name, choices)
    if not content:
        return described
    return described | {"id": await run_in_threadpool(site.desk.store.add_register, name, content)}


@router.post("/recordings", status_code=201)
async def add_recording(
    site: TheSite,
    request: Request,
    name: str,
    register: str = "",
    edition: int = 2021,
    clock: Annotated[str, Query(max_length=100)] = "",
) -> dict[str, str]:
    """`register` is the ID of an uploaded one, or "app" for the one that the drills use."""
    desk, name = site.desk, shown_name(name)
    if edition not in EDITIONS:
        raise HTTPException(422, f"There is no edition {edition}.")
    _clock(clock, name)
    if register == _APP_REGISTER and site.units:
        content, path = site.units
        register = await run_in_threadpool(desk.store.add_register, shown_name(path), content)
    elif register:
        await run_in_threadpool(desk.store.register, register)
    with desk.new_tape() as tape:
        await receive_file(request, tape.upload)
        return {
            "id": await run_in_threadpool(desk.add, tape, name, register or None, edition, clock)
        }


@router.get("/recordings/{id}")
def transcript(site: TheSite, entry: Recording, lang: Lang = "fi", since: int = 0) -> Response:
    """`since` is the number of rows that the page already has."""
    register = site.desk.register_of(entry)
    rows = site.desk.rows(entry)
    named = {m.unit for row in rows for m in row.settled.values() if m and m.unit}
    units = filter(None, map(register.get, named)) if register else ()
    return JSONResponse(
        site.desk.describe(entry)
        | {
            "peaks_a_second": PEAKS_A_SECOND,
            "unit_names": {unit.id: unit.name for unit in units},
            "rows": _rows_json(entry, rows[max(since, 0) :], lang),
        }
    )


@router.post("/recordings/{id}/cancel", status_code=204)
def cancel(site: TheSite, entry: Recording) -> None:
    site.desk.cancel(entry.id)


@router.post("/recordings/{id}/resume", status_code=204)
def resume(site: TheSite, entry: Recording) -> None:
    site.desk.resume(entry.id)


@router.delete("/recordings/{id}", status_code=204)
def delete(site: TheSite, entry: Recording) -> None:
    site.desk.delete(entry.id)


@router.get("/recordings/{id}/peaks")
def peaks(site: TheSite, entry: Recording) -> Response:
    heights = site.desk.tape(entry).heights() if entry.seconds else b""
    return Response(heights, media_type="application/octet-stream")


@router.get("/recordings/{id}/audio")
def excerpt(
    site: TheSite, entry: Recording, start: Seconds, end: Seconds, channel: int = 0
) -> Response:
    if not 0 <= channel <= entry.channels:
        raise HTTPException(404, f"The recording has no channel {channel}.")
    end = min(end, start + MAX_EXCERPT_SECONDS)
    return sound(site.desk.tape(entry).excerpt(entry.channels, start, end, channel))


@router.put("/recordings/{id}/corrections/{number}/{index}")
def correct(
    site: TheSite,
    entry: Recording,
    number: RowNumber,
    index: MentionIndex,
    correction: Correction,
    lang: Lang = "fi",
) -> Response:
    """Gives the rows from this one on, since a correction can change what follows it."""
    rows = site.desk.correct(entry, number, index, correction.id)
    return JSONResponse(_rows_json(entry, rows[number:], lang))


@router.delete("/recordings/{id}/corrections/{number}/{index}")
def uncorrect(
    site: TheSite, entry: Recording, number: RowNumber, index: MentionIndex, lang: Lang = "fi"
) -> Response:
    rows = site.desk.uncorrect(entry, number, index)
    return JSONResponse(_rows_json(entry, rows[number:], lang))


@router.get("/recordings/{id}/export/{format}")
def export(site: TheSite, entry: Recording, format: str) -> Response:
    if not (chosen := formats.FORMATS.get(format)):
        raise HTTPException(404, f"The formats are {', '.join(formats.FORMATS)}.")
    rows = (row.transmission for row in site.desk.rows(entry))
    pieces = formats.render(format, rows, file=entry.name, clock=_clock(entry.clock, entry.name))
    # A transcript that stops short must not pass for a whole one.
    stem = PurePosixPath(entry.name).stem + ("" if entry.state == "done" else ".partial")
    return download("".join(pieces).encode(), stem + chosen.extension, chosen.media_type)


def _rows_json(entry: Entry, rows: list[Row], lang: str) -> list[dict[str, Any]]:
    clock = _clock(entry.clock, entry.name)
    return [row.to_json(lang) | {"time": clock and clock.at(row.heard.start)} for row in rows]


def _clock(text: str, name: str) -> Clock | None:
    return Clock.parse(text, name) if text.strip() else None
