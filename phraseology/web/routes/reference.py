"""The reference, its speech, and the register behind it and the drills."""

import io
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse

from phraseology import __version__, audio, voice
from phraseology.listening import Transcriber
from phraseology.listening.recognisers.letters import MAX_SECONDS
from phraseology.messages import msg
from phraseology.reference import glossary
from phraseology.reference.comparing import compare
from phraseology.reference.wording import cite
from phraseology.traffic import Context
from phraseology.web.register_upload import Choices, read_upload
from phraseology.web.routes.desk import MAX_RECORDING_BYTES
from phraseology.web.site import Lang, TheSite, Trusted, trusted_only
from phraseology.web.transfers import shown_name, sound

MAX_QUERY = 200
MAX_TALK_GROUP = 50
MAX_PARTS = 20
_SLOW = 0.7

Short = Annotated[str, Query(max_length=MAX_QUERY)]

router = APIRouter()


@router.get("/about")
def about(site: TheSite, trusted: Trusted) -> dict[str, Any]:
    return {
        "version": __version__,
        "trusted": trusted,
        "class_open": site.classroom.current is not None,
        "spoken": site.options.spoken,
        "own_units": site.register is not None,
        "units": len(site.reference.register),
        "max_recording_bytes": MAX_RECORDING_BYTES,
    }


@router.get("/search")
def search(site: TheSite, q: Short, lang: Lang = "fi") -> dict[str, Any]:
    hits = site.reference.search(q, lang)
    return {
        "hits": [*map(asdict, hits)],
        "why_not": "" if hits else site.reference.why_not(q, lang),
    }


@router.get("/entry")
def entry(
    site: TheSite,
    id: Short,
    others: Annotated[tuple[Short, ...], Query(alias="with", max_length=MAX_TALK_GROUP)] = (),
    established: bool = False,
    to_dispatch: bool = False,
    inside_unit: bool = False,
    lang: Lang = "fi",
) -> dict[str, Any]:
    signs = [site.reference.parse(other) for other in others]
    context = Context(signs, established, to_dispatch, inside_unit)
    return asdict(site.reference.entry(id, context, lang)) | {"with": [s.id for s in signs]}


@router.get("/listings")
def listings(site: TheSite, lang: Lang = "fi") -> Response:
    return JSONResponse([asdict(listing) for listing in site.reference.listings(lang)])


@router.get("/glossary")
def glossary_terms(lang: Lang = "fi") -> list[dict[str, Any]]:
    return [
        {
            "word": word,
            "forms": term.forms,
            "meaning": term.explanation(lang),
            "source": cite(term.source, lang),
        }
        for word, term in glossary.terms().items()
    ]


@router.get("/speech")
def speech(
    site: TheSite, part: Annotated[list[str], Query()], slow: bool = False, radio: bool = False
) -> Response:
    samples = voice.speak(part, lang=site.options.spoken, speed=_SLOW if slow else 1.0)
    return sound(audio.radio(samples) if radio else samples)


async def spoken_by_learner(request: Request) -> audio.Samples:
    """Her voice stays in memory, and is never stored."""
    body = io.BytesIO(await request.body())
    name = msg("The answer")
    samples = await run_in_threadpool(audio.read, body, name=name, max_seconds=MAX_SECONDS)
    return audio.normalise(samples)


Spoken = Annotated[audio.Samples, Depends(spoken_by_learner)]


@router.post("/compare")
def compare_with_model(
    site: TheSite, part: Annotated[list[Short], Query(max_length=MAX_PARTS)], samples: Spoken
) -> dict[str, Any]:
    """The recogniser is not told what she meant to say."""
    grammar = site.reference.register.grammar
    heard = Transcriber(site.recogniser).hear(samples, grammar)
    words, exact = compare(part, heard.text, grammar.digit_words(site.options.spoken))
    return {
        "heard": heard.text,
        "sure": heard.sure,
        "words": [word._asdict() for word in words],
        "exact": exact,
    }


@router.put("/units", dependencies=[Depends(trusted_only)])
async def choose_units(
    site: TheSite, request: Request, name: str, choices: Choices
) -> dict[str, Any]:
    name = shown_name(name)
    content, described = await run_in_threadpool(read_upload, await request.body(), name, choices)
    if content:
        await run_in_threadpool(site.choose_units, (content, name))
    return described


@router.delete("/units", dependencies=[Depends(trusted_only)], status_code=204)
def use_example_fleet(site: TheSite) -> None:
    site.choose_units(None)
