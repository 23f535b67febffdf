"""The course. The learner's place is kept by her browser, so the server stores nothing."""

from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from phraseology.course import Course, likely_track
from phraseology.drills import Grade
from phraseology.drills.hearing import hear_answer
from phraseology.listening import Transcriber
from phraseology.reference.wording import Wording
from phraseology.web.routes.reference import Spoken
from phraseology.web.site import Lang, TheSite

MAX_TEXT = 300

Short = Annotated[str, Query(max_length=MAX_TEXT)]

router = APIRouter(prefix="/course")


class Answer(BaseModel):
    track: str = Field(max_length=MAX_TEXT)
    station: str = ""
    step: str
    question: int
    text: str = Field(max_length=MAX_TEXT)


@router.get("")
def course(
    site: TheSite, track: Short = "", station: Short = "", lang: Lang = "fi"
) -> dict[str, Any]:
    track = track or likely_track(site.reference.register)
    return Course(site.reference, track, station, lang).to_json()


@router.post("/answer")
def answer(site: TheSite, given: Answer, lang: Lang = "fi") -> dict[str, Any]:
    taken = Course(site.reference, given.track, given.station, lang)
    return asdict(taken.grade(given.step, given.question, given.text))


@router.post("/spoken-answer")
def spoken_answer(
    site: TheSite,
    samples: Spoken,
    track: Short,
    step: Short,
    question: int,
    station: Short = "",
    lang: Lang = "fi",
) -> dict[str, Any]:
    taken = Course(site.reference, track, station, lang)
    text = hear_answer(samples, Transcriber(site.recogniser), site.reference.register.grammar)
    if text is None:
        return asdict(Grade("again", (Wording("course", lang)("not-heard"),)))
    return asdict(taken.grade(step, question, text))
