"""The app put together: routes, pages, guards, and errors in one shape."""

import contextlib
import mimetypes
from collections.abc import AsyncIterator
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from phraseology import errors
from phraseology.drills.scenarios.reading import MAX_SCENARIO_BYTES
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES
from phraseology.web import framework_refusals
from phraseology.web.desk.store import NotFoundError
from phraseology.web.guards import BodyLimit, Guard, refusal
from phraseology.web.request_language import RequestLanguage
from phraseology.web.routes import (
    course,
    desk,
    downloads,
    drills,
    membership,
    progress,
    reference,
    scenarios,
    teaching,
    voice,
)
from phraseology.web.site import Options, Site

PAGES = Path(__file__).parent / "static"

ERRORS: tuple[tuple[type[Exception], int, str], ...] = (
    (NotFoundError, 404, "missing"),
    (errors.LimitError, 413, "limit"),
    (errors.CallSignError, 422, "call-sign"),
    (errors.RegisterError, 422, "register"),
    (errors.AudioError, 422, "audio"),
    (errors.VoiceError, 422, "voice"),
    (errors.ModelError, 503, "model"),
    (errors.StorageError, 507, "storage"),
    (Exception, 422, "request"),
)
STATUS_KINDS = {403: "local-only", 404: "missing", 410: "ended", 413: "limit"}


def create_app(options: Options | None = None) -> FastAPI:
    site = Site(options or Options())

    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        site.desk.open()
        site.entrance.resume(app)
        yield
        site.entrance.shut()
        site.desk.close()

    # FastAPI's own documentation pages load scripts from the internet.
    app = FastAPI(lifespan=lifespan, openapi_url=None, telemetry={"auto_configure": False})
    app.state.site = site
    for_everyone = (reference, course, voice, downloads, drills, scenarios, membership, progress)
    for routes in (*for_everyone, teaching, desk):
        app.include_router(routes.router, prefix="/api")
    # The Windows registry may call a script plain text, and a browser then will not run it.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app.mount("/", StaticFiles(directory=PAGES, html=True))
    for kind in (errors.PhraseologyError, HTTPException, RequestValidationError, ClientDisconnect):
        app.add_exception_handler(kind, _explain)
    upload_limits = {
        "/api/desk/recordings": desk.MAX_RECORDING_BYTES,
        "/api/desk/registers": MAX_REGISTER_BYTES,
        "/api/compare": drills.MAX_ANSWER_BYTES,
        "/api/course/spoken-answer": drills.MAX_ANSWER_BYTES,
        "/api/voice/recording": voice.MAX_TAKE_BYTES,
        "/api/units": MAX_REGISTER_BYTES,
        "/api/drills/spoken-answer": drills.MAX_ANSWER_BYTES,
        "/api/scenarios/file": MAX_SCENARIO_BYTES,
        "/api/scenarios/script": MAX_SCENARIO_BYTES,
        "/api/scenarios/audio": MAX_SCENARIO_BYTES,
    }
    app.add_middleware(BodyLimit, limits=upload_limits)
    app.add_middleware(Guard, hosts=site.options.hosts)
    app.add_middleware(RequestLanguage)
    return app


async def _explain(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return refusal(
            error.status_code,
            STATUS_KINDS.get(error.status_code, "request"),
            framework_refusals.of_status(error),
        )
    message = str(error)
    if isinstance(error, RequestValidationError):
        message = framework_refusals.of_values(error)
    status, kind = next(row[1:] for row in ERRORS if isinstance(error, row[0]))
    return refusal(status, kind, message)
