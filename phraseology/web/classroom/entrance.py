"""The learners' way in: the same app on a second port, over HTTPS, for as long as a class lasts."""

import contextlib
import threading
from pathlib import Path
from typing import NamedTuple

from fastapi import FastAPI

from phraseology.drills.classroom.classroom import Classroom
from phraseology.errors import PhraseologyError
from phraseology.web.classroom.addresses import addresses_for
from phraseology.web.classroom.certificate import certificate_for
from phraseology.web.server import Server

PORT = 8113
# A restart on the same day carries the class on. A later one must not open the network unasked.
_CLASS_SECONDS = 12 * 3600


class Listening(NamedTuple):
    """Where a class is served. With no `port` it is the usual one, or any that is free."""

    host: str = "0.0.0.0"
    port: int | None = None
    certificate: str | None = None
    key: str | None = None


class Entrance:
    def __init__(self, classroom: Classroom, listening: Listening, home: Path) -> None:
        self.urls: list[str] = []
        self.port: int | None = None
        self.is_self_signed = listening.certificate is None
        self._classroom = classroom
        self._listening = listening
        self._home = home
        self._serving = contextlib.ExitStack()
        self._lock = threading.Lock()

    def open(self, app: FastAPI) -> None:
        """Open a class, or serve the one that is open."""
        with self._lock:
            if self.port is not None:
                return
            addresses = addresses_for(self._listening.host)
            server = self._server(app, addresses)
            # Known before the first request, which must not be taken for the instructor's.
            self.port = server.port
            self.urls = [server.url_at(address) for address in addresses]
            self._classroom.open(server.port)
            self._serving.enter_context(server.in_background())

    def resume(self, app: FastAPI) -> None:
        """After a restart."""
        current = self._classroom.current
        if current and self._classroom.clock() - current.opened < _CLASS_SECONDS:
            self.open(app)
        elif current:
            self._classroom.close()

    def shut(self) -> None:
        """Stop serving. The class itself stays as it is."""
        with self._lock:
            self._serving.close()
            self.urls, self.port = [], None

    def _server(self, app: FastAPI, addresses: list[str]) -> Server:
        host, port, certificate, key = self._listening
        certificate = certificate or str(certificate_for(addresses, self._home / "class.pem"))
        if port is None:
            current = self._classroom.current
            with contextlib.suppress(PhraseologyError):
                usual = current.port if current else PORT
                return Server(app, host, usual, certificate, key, starts_app=False)
        return Server(app, host, port or 0, certificate, key, starts_app=False)
