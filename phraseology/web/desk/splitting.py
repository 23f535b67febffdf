"""One incident into two, at a moment on its clock."""

import secrets
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from phraseology.errors import PhraseologyError
from phraseology.listening.batch.clock import Clock
from phraseology.messages import msg
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.placing import clock_text
from phraseology.web.desk.store import Store
from phraseology.web.desk.tape import Tape


def split(store: Store, incident: Incident, at: float, name: str, folder: Path) -> str:
    """A file that runs across the moment goes into both, each with its own rows of it."""
    starts = [incident.at(row) for row in incident.shown()]
    if not (starts and starts[0] < at <= starts[-1]):
        raise PhraseologyError(
            msg("Choose a time that has transmissions both before and after it.")
        )
    if any(file.state not in ("done", "failed") for file in incident.files.values()):
        raise PhraseologyError(msg("Let the transcribing finish before you split the incident."))
    later = defaultdict(list)
    for row in incident.all_rows():
        if incident.at(row) >= at:
            later[row.recording].append(row.id)

    new = replace(incident.entry, id=secrets.token_hex(8), name=name, added=time.time(), since=None)
    whole = [file for file in incident.files.values() if file.start >= at]
    shared = []
    for file in incident.files.values():
        if file.start < at and later[file.id]:
            if file.state != "done":
                raise PhraseologyError(
                    msg("{name} was not read to its end, and cannot be split.", name=file.name)
                )
            copy = replace(file, id=secrets.token_hex(8), incident=new.id)
            if not file.is_log:
                Tape(folder / file.id).copy_to(folder / copy.id)
            shared.append((copy, later[file.id]))
    if shared:
        new = replace(new, since=at)
    if incident.clock and new.clock and "%" not in new.clock:
        first = min(file.start for file in (*whole, *(copy for copy, _ in shared)))
        moment = Clock(incident.clock.moment(first), incident.clock.has_date)
        new = replace(new, clock=clock_text(moment))
    store.split(incident.id, new, whole, shared)
    store.change_incident(incident.id, until=at if shared else None)
    return new.id
