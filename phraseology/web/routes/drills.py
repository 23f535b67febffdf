"""The drills. A session is known by its token, and its answers never reach the page before time."""

import io
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel, Field

from phraseology import audio
from phraseology.drills import DRILLS, Grade, Session, describe
from phraseology.drills.classroom.sitting import Sitting
from phraseology.listening import Transcriber
from phraseology.listening.recognisers.letters import MAX_SECONDS
from phraseology.messages import msg
from phraseology.web.site import Lang, NamesIgnored, TheMember, TheSite
from phraseology.web.transfers import sound

MAX_ANSWER_BYTES = 5_000_000
_DAY = 86_400

router = APIRouter(prefix="/drills")


class Start(BaseModel):
    drill: str
    learner: str = ""
    lang: Lang = "fi"
    length: int = 10
    seed: int | None = Field(None, ge=0, lt=10**9)
    task: str | None = None
    scenario: str | None = None
    role: str | None = None


class Answer(BaseModel):
    session: str
    number: int
    text: str
    seconds: float | None = Field(None, ge=0, le=_DAY)
    replays: int = 0


@router.get("")
def drills(lang: Lang = "fi") -> list[dict[str, str]]:
    described = ((drill, *describe(drill, lang)) for drill in DRILLS)
    return [{"drill": drill, "title": title, "about": about} for drill, title, about in described]


@router.post("/session")
def start(site: TheSite, asked: Start, member: TheMember, in_class: NamesIgnored) -> dict[str, Any]:
    own_name = member.learner if member else ""
    grammar = site.reference.register.grammar
    session = Session(
        asked.drill,
        site.register,
        learner=own_name if in_class else asked.learner,
        progress=site.progress,
        lang=asked.lang,
        spoken=site.options.spoken,
        length=asked.length,
        seed=asked.seed,
        task=asked.task,
        scenario=site.scenarios.get(asked.scenario, grammar) if asked.scenario else None,
        role=asked.role,
    )
    return {"session": site.keep(session), **_next_step(session)}


@router.get("/session")
def resume(site: TheSite, session: str) -> dict[str, Any]:
    return {"session": session, **_next_step(site.session(session))}


@router.get("/audio")
def question_audio(site: TheSite, session: str, number: int, slow: bool = False) -> Response:
    question = site.session(session).question
    if not (question and question.number == number and question.cues):
        raise HTTPException(404, msg("That question has no sound, or has been answered."))
    return sound(question.audio(slow=slow))


@router.post("/answer")
def answer(site: TheSite, given: Answer) -> dict[str, Any]:
    session = site.session(given.session)
    grade = session.answer(
        given.text, number=given.number, seconds=given.seconds, replays=given.replays
    )
    return _graded(session, grade)


@router.post("/spoken-answer")
async def spoken_answer(
    site: TheSite,
    request: Request,
    session: str,
    number: int,
    seconds: Annotated[float | None, Query(ge=0, le=_DAY)] = None,
    replays: int = 0,
) -> dict[str, Any]:
    """The learner's voice stays in memory, and is never stored."""
    running, recorded = site.session(session), io.BytesIO(await request.body())

    def grade() -> dict[str, Any]:
        samples = audio.normalise(
            audio.read(recorded, name=msg("The answer"), max_seconds=MAX_SECONDS)
        )
        transcriber = Transcriber(site.recogniser)
        given = running.answer_aloud(
            samples, transcriber, number=number, seconds=seconds, replays=replays
        )
        return _graded(running, given)

    return await run_in_threadpool(grade)


def _graded(session: Session, grade: Grade) -> dict[str, Any]:
    return {"grade": asdict(grade), **_next_step(session)}


def _next_step(session: Session) -> dict[str, Any]:
    if question := session.question:
        timed = {"seconds_left": session.seconds_left} if isinstance(session, Sitting) else {}
        return {"question": question.to_json(), **timed}
    return {"summary": asdict(session.summary())}
