"""What every request passes first: it must come from our own pages, by one of our own names."""

import ipaddress
from collections.abc import Iterable
from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from fastapi.responses import JSONResponse
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from phraseology.messages import local, msg

MAX_JSON_BYTES = 100_000

_SAFETY_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src 'self' blob:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def refusal(status: int, kind: str, message: str) -> JSONResponse:
    """The one shape of every error. `kind` is for programs, and `message` for the reader."""
    text = local(message).encode(errors="replace").decode()
    return JSONResponse({"error": kind, "message": text}, status)


class Guard:
    """Refuses other sites' requests, and names that were only pointed at this machine."""

    def __init__(self, app: ASGIApp, hosts: Iterable[str] = ()) -> None:
        self._app = app
        self._hosts = {host.lower() for host in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_SAFETY_HEADERS)
                is_data = scope["path"].startswith("/api/")
                headers.setdefault("Cache-Control", "no-store" if is_data else "no-cache")
            await send(message)

        if scope["type"] == "http":
            await (self._objection(scope) or self._app)(scope, receive, send_safely)
        elif scope["type"] == "lifespan":
            await self._app(scope, receive, send)

    def _objection(self, scope: Scope) -> JSONResponse | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        name, (own_address, _) = _name_in(host), scope["server"]
        if not (is_loopback(name) or name == own_address or name in self._hosts):
            return refusal(400, "host", msg("This name is not the server's. See --allow-host."))
        origin = headers.get("origin")
        foreign = origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")
        # A link from an intranet may open the page, but no other site may call the API.
        embedded = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        if foreign or (embedded and scope["path"] != "/"):
            return refusal(403, "origin", msg("Requests from other sites are refused."))
        return None


def _name_in(host: str) -> str:
    """
    >>> _name_in("[::1]:8000"), _name_in("localhost"), _name_in("a@localhost"), _name_in("[")
    ('::1', 'localhost', '', '')
    """
    try:
        address = urlsplit(f"//{host}")
    except ValueError:
        return ""
    return (address.hostname or "") if address.netloc == host and "@" not in host else ""


def is_loopback(name: str) -> bool:
    try:
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def is_local(request: Request) -> bool:
    """Whether the browser runs on this machine. One behind a proxy here does not."""
    proxied = "x-forwarded-for" in request.headers or "forwarded" in request.headers
    by_local_name = is_loopback(_name_in(request.headers["host"].lower()))
    return (
        bool(request.client and is_loopback(request.client.host)) and by_local_name and not proxied
    )


class BodyLimit:
    """Ends a request whose body grows past the limit of its path, before it is held anywhere."""

    def __init__(self, app: ASGIApp, limits: dict[str, int]) -> None:
        self._app, self._limits = app, limits

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        limit = self._limits.get(scope["path"], MAX_JSON_BYTES)
        complaint = msg(
            "The upload is larger than the limit of {limit:g} MB.", limit=limit / 1000000.0
        )
        promised = Headers(scope=scope).get("content-length", "")
        if promised.isdecimal() and int(promised) > limit:
            return await refusal(413, "limit", complaint)(scope, receive, send)
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                raise HTTPException(413, complaint)
            return message

        return await self._app(scope, counted, send)
