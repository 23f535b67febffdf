"""An incident of the desk as a report."""

import functools

from phraseology.report import Basis, Line, Remark, Report
from phraseology.web.desk.desk import Desk
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.records import Row, finding_key
from phraseology.web.desk.stored_json import load_message
from phraseology.web.desk.views import unit_names


def report_of(desk: Desk, id: str) -> Report:
    incident = desk.settled(id)
    files = sorted(desk.store.entries(id), key=lambda file: file.start)
    with incident.lock:
        entry, rows = incident.entry, incident.shown()
        return Report(
            title=entry.name,
            lines=[_line(desk, incident, row) for row in rows],
            unit_names=unit_names(incident, rows),
            edition=entry.edition,
            files=[file.path for file in files],
            unfinished=[file.path for file in files if file.state != "done"],
            problems=[(file.name, load_message(file.problem)) for file in files if file.problem],
            is_trimmed=bool(entry.since or entry.until),
            is_synthetic=bool(entry.synthetic),
        )


def _line(desk: Desk, incident: Incident, row: Row) -> Line:
    dismissed = row.edit.dismissed
    return Line(
        transmission=incident.transmission(row),
        when=incident.when(row),
        lane=row.review.lane,
        basis=_basis(row),
        note=row.edit.note,
        remarks=[Remark(one, dismissed.get(finding_key(one))) for one in row.review.findings],
        sound=None if row.line is not None else functools.partial(desk.samples, incident, row),
    )


def _basis(row: Row) -> Basis:
    if row.edit.checked:
        return "checked"
    if row.edit.text is not None:
        return "typed"
    if row.edit.answers or row.edit.speaker:
        return "corrected"
    return "machine" if row.line is None else "log"
