"""FastAPI words its own refusals in English. These give their sense in Finnish and Swedish."""

from http import HTTPStatus

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from phraseology.messages import joined, msg
from phraseology.messages.phrase import Phrase, standing_for


def of_status(error: HTTPException) -> str:
    if isinstance(error.detail, Phrase):
        return error.detail
    if error.status_code == HTTPStatus.NOT_FOUND:
        return standing_for(error.detail, msg("Nothing is at this address."))
    return standing_for(error.detail, msg("The server cannot use this request."))


def of_values(error: RequestValidationError) -> str:
    faults = []
    for fault in error.errors():
        name = fault["loc"][-1]
        faults.append(standing_for(f"{name}: {fault['msg']}.", _sense(name, fault["type"])))
    return joined(" ", faults)


def _sense(name: str, kind: str) -> str:
    if kind == "missing":
        return msg("{name}: the value is missing.", name=name)
    if kind.endswith("too_long"):
        return msg("{name}: the value is too long.", name=name)
    if kind.startswith(("less_than", "greater_than")):
        return msg("{name}: the value is out of range.", name=name)
    return msg("{name}: the value cannot be used.", name=name)
