"""The desk's overview, and the files that come to it."""

from collections import defaultdict
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request
from fastapi.concurrency import run_in_threadpool

from phraseology.errors import PhraseologyError
from phraseology.web.desk import Desk, drafts, logs, views
from phraseology.web.desk.records import IncidentEntry
from phraseology.web.desk.tape import Tape
from phraseology.web.register_upload import Choices, read_upload
from phraseology.web.routes import desk_incidents, desk_recordings, desk_rows
from phraseology.web.routes.desk_incidents import NewIncident, check_clock, entry_for
from phraseology.web.site import TheSite, trusted_only
from phraseology.web.transfers import receive_file, shown_name

MAX_RECORDING_BYTES = 4_000_000_000

_DEEPEST_FOLDER = 10

router = APIRouter(prefix="/desk", dependencies=[Depends(trusted_only)])
for part in (desk_recordings, desk_incidents, desk_rows):
    router.include_router(part.router)


@router.get("")
def overview(site: TheSite) -> dict[str, Any]:
    desk = site.desk
    files, incidents = desk.store.entries(), {entry.id: entry for entry in desk.store.incidents()}
    by_incident = defaultdict(list)
    for file in files:
        by_incident[file.incident].append(file)
    return {
        "incidents": [views.summary(desk, one, by_incident[id]) for id, one in incidents.items()],
        "recordings": [
            desk_recordings.describe(desk, file, incidents[file.incident])
            for file in files
            if not file.is_log and file.incident in incidents
        ],
        "registers": desk.store.registers(),
        "drafts": drafts.is_offered(),
    }


@router.post("/registers")
async def add_register(
    site: TheSite, request: Request, name: str, choices: Choices, or_log: bool = False
) -> dict[str, Any]:
    """With `or_log`, a file that is more likely a log is not stored, and the answer says so."""
    name = shown_name(name)
    if or_log and await run_in_threadpool(logs.is_likelier_a_log, await request.body(), name):
        return {"name": name, "is_log": True}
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
    incident: str = "",
) -> dict[str, str]:
    """A recording becomes an incident of one, and is transcribed at once.

    With `incident`, it is a recording or a log for that one, and waits for its `resume`. Its name
    may then hold the folders that it came in.
    """
    desk = site.desk
    if incident:
        entry = await run_in_threadpool(desk.store.incident, incident)
        folders = [shown_name(part) for part in name.split("/") if part.strip(". ")]
        path = "/".join(folders[-_DEEPEST_FOLDER:]) or shown_name(name)
        is_log = logs.has_log_ending(path)
        if not is_log:
            check_clock(entry.clock, [shown_name(path)])
    else:
        path = shown_name(name)
        wanted = NewIncident(name=path, units=register, edition=edition, clock=clock)
        entry = await run_in_threadpool(entry_for, site, wanted)
        check_clock(clock, [path])
    with desk.new_tape() as tape:
        await receive_file(request, tape.upload)
        if incident:
            return {"id": await run_in_threadpool(desk.add, tape, incident, path, is_log=is_log)}
        return {"id": await run_in_threadpool(_add_alone, desk, tape, entry)}


def _add_alone(desk: Desk, tape: Tape, entry: IncidentEntry) -> str:
    id = desk.new_incident(replace(entry, id=tape.folder.name))
    try:
        desk.add(tape, id, entry.name)
    except PhraseologyError:
        desk.delete(id)
        raise
    desk.resume(id)
    return id
