"""The instructor's side of a class."""

import io
from dataclasses import asdict
from datetime import datetime
from typing import Annotated, Any

import segno
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import BaseModel, Field

from phraseology.drills.classroom.records import Class, Member, Plan
from phraseology.drills.classroom.results import Results
from phraseology.drills.classroom.workbook import to_workbook
from phraseology.messages import msg
from phraseology.web.routes.membership import assignment_in, described, sheet
from phraseology.web.site import Lang, Site, TheSite, trusted_only
from phraseology.web.transfers import download

_MISTAKES_SHOWN = 8
_LONGEST_EXAM_MINUTES = 600
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

router = APIRouter(prefix="/classes", dependencies=[Depends(trusted_only)])


class Assigning(BaseModel):
    drill: str
    length: int = 10
    level: int = 2
    scenario: str | None = None
    role: str | None = None
    exam: bool = False
    pass_mark: int = Field(80, ge=0, le=100)
    minutes: int | None = Field(None, ge=1, le=_LONGEST_EXAM_MINUTES)


class Locking(BaseModel):
    locked: bool


def _any_class(site: TheSite, class_id: int) -> Class:
    for found in site.classroom.store.classes():
        if found.id == class_id:
            return found
    raise HTTPException(404, msg("There is no such class."))


AnyClass = Annotated[Class, Depends(_any_class)]


def _open_class(found: AnyClass) -> Class:
    if found.closed:
        raise HTTPException(422, msg("The class has ended."))
    return found


OpenClass = Annotated[Class, Depends(_open_class)]


def _member(site: TheSite, found: AnyClass, member_id: int) -> Member:
    for member in site.classroom.store.members(found.id):
        if member.id == member_id:
            return member
    raise HTTPException(404, msg("The class has no such learner."))


InClass = Annotated[Member, Depends(_member)]


def joining_url(site: Site, url: str) -> str:
    code = site.classroom.current.code if site.classroom.current else ""
    return f"{url}#/class?code={code}"


@router.get("")
def classes(site: TheSite) -> list[dict[str, Any]]:
    listed = site.classroom.store.classes()
    return [{"id": c.id, "opened": c.opened, "closed": bool(c.closed)} for c in listed]


@router.post("")
def open_class(site: TheSite, request: Request) -> dict[str, Any]:
    site.entrance.open(request.app)
    return classes(site)[0]


@router.get("/{class_id}")
def overview(site: TheSite, found: AnyClass, lang: Lang = "fi") -> dict[str, Any]:
    results = Results(site.classroom, found.id)
    members = [
        {
            "id": member.id,
            "name": member.name,
            "results": [asdict(results.result(member, given)) for given in results.assignments],
        }
        for member in results.members
    ]
    return found._asdict() | {
        "locked": bool(found.locked),
        "closed": bool(found.closed),
        "urls": [] if found.closed else site.entrance.urls,
        "self_signed": site.entrance.is_self_signed,
        "assignments": [described(assignment, lang) for assignment in results.assignments],
        "members": members,
        "rules": results.mistakes_by_rule(lang)[:_MISTAKES_SHOWN],
        "units": results.mistakes_by_unit()[:_MISTAKES_SHOWN],
    }


@router.get("/{class_id}/qr")
def qr_code(site: TheSite, found: OpenClass, url: str) -> Response:
    if url not in site.entrance.urls:
        raise HTTPException(404, msg("The class is not served at that address."))
    picture = io.BytesIO()
    code = segno.make_qr(joining_url(site, url), error="m")
    code.save(picture, kind="svg", omitsize=True, light="white")
    return Response(picture.getvalue(), media_type="image/svg+xml")


@router.put("/{class_id}/lock", status_code=204)
def lock(site: TheSite, found: OpenClass, asked: Locking) -> None:
    site.classroom.lock(asked.locked)


@router.post("/{class_id}/end", status_code=204)
def end(site: TheSite, found: OpenClass) -> None:
    site.entrance.shut()
    site.classroom.close()


@router.delete("/{class_id}", status_code=204)
def erase(site: TheSite, found: AnyClass) -> None:
    if not found.closed:
        end(site, found)
    site.classroom.erase(found.id)


@router.get("/{class_id}/export")
def export(site: TheSite, found: AnyClass, lang: Lang = "fi") -> Response:
    content = to_workbook(Results(site.classroom, found.id), lang)
    name = f"phraseology-{datetime.fromtimestamp(found.opened):%Y-%m-%d}.xlsx"
    return download(content, name, _WORKBOOK)


@router.delete("/{class_id}/members/{member_id}", status_code=204)
def remove(site: TheSite, member: InClass) -> None:
    site.classroom.remove(member)


@router.post("/{class_id}/assignments")
def assign(site: TheSite, found: OpenClass, asked: Assigning) -> dict[str, int]:
    grammar = site.reference.register.grammar
    scenario = site.scenarios.get(asked.scenario, grammar).to_json() if asked.scenario else None
    plan = Plan(
        **asked.model_dump(exclude={"scenario"}), scenario=scenario, spoken=site.options.spoken
    )
    return {"id": site.classroom.assign(plan, site.units[0] if site.units else None)}


@router.post("/{class_id}/assignments/{id}/close", status_code=204)
def close_assignment(site: TheSite, found: OpenClass, id: int) -> None:
    site.classroom.store.close_assignment(assignment_in(site, found.id, id).id)


@router.post("/{class_id}/assignments/{id}/another/{member_id}", status_code=204)
def allow_another(site: TheSite, found: OpenClass, id: int, member: InClass) -> None:
    if assignment_in(site, found.id, id).closed:
        raise HTTPException(422, msg("The exam is closed. Set a new one for another attempt."))
    site.classroom.store.replace_attempts(id, member.id)


@router.get("/{class_id}/assignments/{id}/results")
def sheets(site: TheSite, found: AnyClass, id: int, lang: Lang = "fi") -> dict[str, Any]:
    assignment, results = assignment_in(site, found.id, id), Results(site.classroom, found.id)
    made = [sheet(results, member, assignment) for member in results.members]
    return described(assignment, lang) | {"sheets": made}
