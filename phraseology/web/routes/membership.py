"""A learner's side of a class. The browser is known by a cookie, never by a name."""

from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import BaseModel

from phraseology.drills.classroom.records import Assignment, Member
from phraseology.drills.classroom.results import Results, title_of
from phraseology.messages import msg
from phraseology.web.site import MEMBER_COOKIE, Lang, Site, TheMember, TheSite

_COOKIE_SECONDS = 7 * 86_400

router = APIRouter(prefix="/class")


class Joining(BaseModel):
    code: str
    name: str


def _joined(member: TheMember) -> Member:
    if member is None:
        raise HTTPException(403, msg("Join the class first."))
    return member


Joined = Annotated[Member, Depends(_joined)]


@router.get("/me")
def standing(site: TheSite, member: TheMember, lang: Lang = "fi") -> dict[str, Any]:
    if member is None:
        return {"open": site.classroom.current is not None, "name": None, "assignments": []}
    results = Results(site.classroom, member.class_id, only=member)
    assignments = [
        described(assignment, lang) | {"result": _own_result(results, member, assignment)}
        for assignment in results.assignments
    ]
    return {"open": True, "name": member.name, "assignments": assignments}


@router.post("/join", status_code=204)
def join(
    site: TheSite, member: TheMember, asked: Joining, request: Request, reply: Response
) -> None:
    if member is None:
        reply.set_cookie(
            MEMBER_COOKIE,
            site.classroom.join(asked.code, asked.name),
            max_age=_COOKIE_SECONDS,
            secure=request.url.scheme == "https",
            httponly=True,
            samesite="strict",
        )


@router.post("/assignments/{id}/attempt")
def begin(site: TheSite, member: Joined, id: int, lang: Lang = "fi") -> dict[str, Any]:
    """The attempt is a session of the drills' own routes."""
    assignment = assignment_in(site, member.class_id, id)
    return described(assignment, lang) | {"session": site.classroom.begin(member, assignment, lang)}


@router.get("/assignments/{id}/result")
def own_sheet(site: TheSite, member: Joined, id: int, lang: Lang = "fi") -> dict[str, Any]:
    assignment = assignment_in(site, member.class_id, id)
    if _is_secret(assignment):
        raise HTTPException(403, msg("The results are shown when the instructor closes the exam."))
    results = Results(site.classroom, member.class_id, only=member)
    return described(assignment, lang) | {"sheets": [sheet(results, member, assignment)]}


def assignment_in(site: Site, class_id: int, id: int) -> Assignment:
    for assignment in site.classroom.store.assignments(class_id):
        if assignment.id == id:
            return assignment
    raise HTTPException(404, msg("The class has no such assignment."))


def described(assignment: Assignment, lang: str) -> dict[str, Any]:
    """All that a learner may know of it: not its seed, nor its scenario."""
    plan = assignment.plan
    return {
        "id": assignment.id,
        "title": title_of(assignment, lang),
        "drill": plan.drill,
        "exam": plan.exam,
        "pass_mark": plan.pass_mark,
        "minutes": plan.minutes,
        "closed": bool(assignment.closed),
    }


def sheet(results: Results, member: Member, assignment: Assignment) -> dict[str, Any]:
    """A member's latest attempt, answer by answer."""
    attempts = results.attempts(member, assignment)
    answers = attempts[-1].answers if attempts else []
    return {
        "name": member.name,
        "started": attempts[-1].attempt.started if attempts else None,
        "result": asdict(results.result(member, assignment)),
        "answers": [
            {"asked": given.asked, "aloud": bool(given.aloud), **asdict(given.grade)}
            for given in answers
        ],
    }


def _is_secret(assignment: Assignment) -> bool:
    return assignment.plan.exam and not assignment.closed


def _own_result(results: Results, member: Member, assignment: Assignment) -> dict[str, Any]:
    hidden = {"right": None, "passed": None} if _is_secret(assignment) else {}
    return asdict(results.result(member, assignment)) | hidden
