"""A learner's progress. Everybody's at once is for the instructor, on the server's own machine."""

from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Response
from fastapi.concurrency import run_in_threadpool

from phraseology.messages import msg
from phraseology.web.site import Lang, NamesIgnored, TheMember, TheSite, Trusted, trusted_only
from phraseology.web.transfers import download, shown_name

router = APIRouter(prefix="/progress")


def _own_name(member: TheMember, in_class: NamesIgnored) -> str | None:
    """In a class, a learner gets their own progress whatever name they ask for."""
    if not in_class:
        return None
    if member is None:
        raise HTTPException(403, msg("Join the class first."))
    return member.learner


OwnName = Annotated[str | None, Depends(_own_name)]


@router.get("")
def statistics(site: TheSite, own: OwnName, learner: str, lang: Lang = "fi") -> dict[str, Any]:
    return asdict(site.progress.statistics(own or learner, lang))


@router.get("/learners", dependencies=[Depends(trusted_only)])
def learners(site: TheSite) -> list[str]:
    return site.progress.learners()


@router.get("/export")
async def export(
    site: TheSite, trusted: Trusted, own: OwnName, learner: str = "", lang: Lang = "fi"
) -> Response:
    learner = own or learner.strip()
    if not learner:
        await trusted_only(trusted)
    content = await run_in_threadpool(site.progress.export_csv, learner or None, lang)
    return download(content, shown_name(f"{learner or 'phraseology'}.csv"), "text/csv")


@router.delete("", dependencies=[Depends(trusted_only)], status_code=204)
def forget(site: TheSite, learner: str) -> None:
    site.progress.forget(learner)
