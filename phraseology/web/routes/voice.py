"""The instructor's own voice. Learners hear it everywhere, but only she can change it."""

import io
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.concurrency import run_in_threadpool

from phraseology import audio
from phraseology.course.script import Script, script_for
from phraseology.messages import msg
from phraseology.voice import takes
from phraseology.voice.recorded import key_of, recorded_files
from phraseology.web.site import Site, TheSite, trusted_only

MAX_TAKE_BYTES = 5_000_000
_MAX_TAKE_SECONDS = 30

Prompt = Annotated[str, Query(max_length=200)]

router = APIRouter(prefix="/voice", dependencies=[Depends(trusted_only)])


@router.get("")
def prompts(site: TheSite) -> dict[str, Any]:
    return _progress(site, script_for(site.reference))


@router.put("/recording")
async def record(site: TheSite, request: Request, text: Prompt) -> dict[str, Any]:
    take = io.BytesIO(await request.body())

    def keep() -> dict[str, Any]:
        script = _script_with(site, text)
        samples = audio.read(take, name=text, max_seconds=_MAX_TAKE_SECONDS)
        takes.keep(takes.own_folder(site.options.spoken), text, samples)
        return _progress(site, script)

    return await run_in_threadpool(keep)


@router.delete("/recording")
def discard(site: TheSite, text: Prompt) -> dict[str, Any]:
    script = _script_with(site, text)
    takes.discard(takes.own_folder(site.options.spoken), text)
    return _progress(site, script)


def _script_with(site: Site, text: str) -> Script:
    """A file is named after its text, so only the script's own texts are taken."""
    script = script_for(site.reference)
    if text not in (*script.needed, *script.extra):
        raise HTTPException(404, msg("That is not one of the words to record. Reload the page."))
    return script


def _progress(site: Site, script: Script) -> dict[str, Any]:
    recorded = recorded_files(takes.own_folder(site.options.spoken))
    groups = {
        group: [{"text": text, "recorded": key_of(text) in recorded} for text in texts]
        for group, texts in script._asdict().items()
    }
    return {**groups, "trial": site.reference.listings()[0].rows[0].spoken}
