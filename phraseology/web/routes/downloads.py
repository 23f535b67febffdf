"""The pocket card, the Anki deck and the static site."""

import contextlib
from collections.abc import AsyncIterator
from typing import Any

from fastapi import APIRouter, FastAPI, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse

from phraseology.messages import msg
from phraseology.reference.publishing import CARD
from phraseology.web.downloads import NAMES, Downloads, Kind
from phraseology.web.site import Lang, TheSite
from phraseology.web.transfers import download


@contextlib.asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.downloads = Downloads(app.state.site.options.home / "downloads")
    yield
    await run_in_threadpool(app.state.downloads.close)


router = APIRouter(prefix="/downloads", lifespan=_lifespan)


@router.get("/card")
def card(site: TheSite, lang: Lang = "fi") -> Response:
    from phraseology.reference.site import pocket_card

    return download(pocket_card(site.reference, lang).encode(), CARD, "text/html")


@router.post("/{kind}")
def prepare(site: TheSite, request: Request, kind: Kind, lang: Lang = "fi") -> dict[str, Any]:
    """Ask again until it is ready."""
    job = request.app.state.downloads.prepare(kind, site.reference, lang)
    return {"ready": job.is_ready, "share": job.share}


@router.get("/{kind}")
def fetch(site: TheSite, request: Request, kind: Kind, lang: Lang = "fi") -> Response:
    job = request.app.state.downloads.prepare(kind, site.reference, lang)
    if not job.is_ready:
        raise HTTPException(404, msg("The file is still being made. Try again in a moment."))
    return FileResponse(job.path, filename=NAMES[kind], media_type="application/octet-stream")
