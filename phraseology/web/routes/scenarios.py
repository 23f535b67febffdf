"""Scenarios. Anyone may list them; their scripts hold the answers, so are the instructor's."""

import random
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from phraseology import audio
from phraseology.drills.grade import wording_in
from phraseology.drills.levels import Level
from phraseology.drills.question import Cue
from phraseology.drills.reports import fact_told
from phraseology.drills.scenarios.casting import Cast, cast_for, kinds
from phraseology.drills.scenarios.from_traffic import draft_from
from phraseology.drills.scenarios.library import shipped, to_bytes
from phraseology.drills.scenarios.playing import cue_for
from phraseology.drills.scenarios.reading import scenario_from_bytes
from phraseology.drills.scenarios.scenario import Role, Scenario, in_language
from phraseology.drills.scenarios.script import Line, write_script
from phraseology.drills.situations import roster_of, short_kind
from phraseology.errors import PhraseologyError
from phraseology.messages import local, msg
from phraseology.signs import lexicon
from phraseology.signs.tasks import outcome_codes, task_codes
from phraseology.web.site import Lang, Site, TheSite, Trusted, trusted_only
from phraseology.web.transfers import download, shown_name, sound

_CLEAR_SPEECH = Level(number=1, speed=1.0, voices=1)
_SECONDS_BETWEEN_TURNS = 1.0

router = APIRouter(prefix="/scenarios")
for_instructor = [Depends(trusted_only)]


async def _sent(site: TheSite, request: Request, file: str = "") -> Scenario:
    name = shown_name(file) if file else msg("The scenario")
    grammar = site.reference.register.grammar
    return await run_in_threadpool(scenario_from_bytes, await request.body(), name, grammar)


Sent = Annotated[Scenario, Depends(_sent)]
Seed = Annotated[int, Query(ge=0)]


@router.get("")
def listing(site: TheSite, trusted: Trusted, lang: Lang = "fi") -> dict[str, Any]:
    faults: list[PhraseologyError] = []
    found = site.scenarios.scenarios(site.reference.register.grammar, faults.append)
    return {
        "scenarios": [_described(name, scenario, lang) for name, scenario in found.items()],
        "faults": [local(fault) for fault in faults if trusted],
    }


@router.get("/choices")
def choices(lang: Lang = "fi") -> dict[str, Any]:
    """What the editor's lists offer, as pairs of value and label."""
    statuses, wording = lexicon.table("drills")["statuses"], wording_in(lang)
    return {
        "kinds": [(key, in_language(kind.name, lang)) for key, kind in kinds().items()],
        "statuses": [(status, fact_told("status", status, wording)) for status in statuses],
        "outcomes": [(code, f"{code} {x.title}") for code, x in outcome_codes().items()],
        "tasks": [(code, task.title) for code, task in task_codes().items()],
    }


@router.get("/file", dependencies=for_instructor)
def shared_file(site: TheSite, name: str, lang: Lang = "fi") -> Response:
    scenario = site.scenarios.get(name, site.reference.register.grammar)
    return download(to_bytes(scenario), _file_name(scenario, lang, "json"), "application/json")


@router.put("/file", dependencies=for_instructor)
def save(site: TheSite, scenario: Sent, name: str = "") -> dict[str, str]:
    _script(site, scenario, seed=0)  # refuses one that cannot be cast
    return {"name": site.scenarios.save(scenario, name or None)}


@router.delete("/file", dependencies=for_instructor, status_code=204)
def delete(site: TheSite, name: str) -> None:
    site.scenarios.delete(name)


@router.get("/draft", dependencies=for_instructor)
def draft(site: TheSite, incident: str) -> dict[str, Any]:
    """From an incident on the desk. Nothing is saved."""
    name = site.desk.store.incident(incident).name
    scenario, left_out = draft_from(name, site.desk.transmissions(incident))
    return {"scenario": scenario.to_json(), "left_out": left_out}


@router.post("/script", dependencies=for_instructor)
def script(site: TheSite, scenario: Sent, seed: Seed = 0, lang: Lang = "fi") -> dict[str, Any]:
    cast, lines = _script(site, scenario, seed)
    return {
        "title": in_language(scenario.title, lang),
        "task": f"{cast.task.code}{cast.urgency} {cast.task.title}",
        "address": ", ".join(filter(None, (str(cast.address), cast.town))),
        "units": [
            {"key": key, "id": sign.id, "kind": short_kind(sign, lang)}
            for key, sign in cast.signs.items()
        ],
        "lines": [
            asdict(cue) | {"key": line.turn.speaker, "garbled": line.turn.garbled}
            for line, cue in zip(lines, _cues(site, cast, lines, lang), strict=True)
        ],
    }


@router.post("/audio", dependencies=for_instructor)
def script_audio(
    site: TheSite, scenario: Sent, seed: Seed = 0, turn: int | None = None, lang: Lang = "fi"
) -> Response:
    """The whole script, or the one `turn`, counted from 1."""
    cues = _cues(site, *_script(site, scenario, seed), lang)
    if turn is not None and not 0 < turn <= len(cues):
        raise PhraseologyError(msg("The scenario has no turn {number}.", number=turn))
    wanted = cues if turn is None else [cues[turn - 1]]
    return sound(audio.join((cue.audio() for cue in wanted), _SECONDS_BETWEEN_TURNS))


def _script(site: Site, scenario: Scenario, seed: int) -> tuple[Cast, list[Line]]:
    cast = cast_for(scenario, roster_of(site.reference.register), random.Random(seed), None)
    return cast, write_script(scenario, cast, site.options.spoken)


def _cues(site: Site, cast: Cast, lines: list[Line], lang: str) -> list[Cue]:
    return [cue_for(line, cast, _CLEAR_SPEECH, lang, site.options.spoken) for line in lines]


def _described(name: str, scenario: Scenario, lang: str) -> dict[str, Any]:
    return {
        "name": name,
        "title": in_language(scenario.title, lang),
        "about": in_language(scenario.about, lang),
        "difficulty": scenario.difficulty,
        "own": name not in shipped(),
        "roles": [(role.key, _role_name(role, scenario, lang)) for role in scenario.playable],
    }


def _role_name(role: Role, scenario: Scenario, lang: str) -> str:
    if role.id:
        return role.id
    name = in_language(kinds()[role.kind].name, lang)
    alike = [other for other in scenario.playable if other.kind == role.kind]
    return f"{name} {alike.index(role) + 1}" if len(alike) > 1 else name


def _file_name(scenario: Scenario, lang: str, extension: str) -> str:
    return shown_name(f"{in_language(scenario.title, lang).replace('/', ' ')}.{extension}")
