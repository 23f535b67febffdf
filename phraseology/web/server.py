"""Serve the app on a port."""

import contextlib
import errno
import socket
import ssl
import threading
import time
from collections.abc import Iterator

import uvicorn
from fastapi import FastAPI

from phraseology.errors import PhraseologyError
from phraseology.messages import cause_of, msg


class Server:
    """Takes its port at once, so that `url` is known and a port in use is a clear error.

    Port 0 is any free one. With a `certificate` file, and its `key` if that is apart, it is HTTPS.
    Of two servers of one app, only the first `starts_app`.
    """

    def __init__(
        self,
        app: FastAPI,
        host: str = "127.0.0.1",
        port: int = 0,
        certificate: str | None = None,
        key: str | None = None,
        starts_app: bool = True,
    ) -> None:
        config = uvicorn.Config(
            app,
            log_level="warning",
            ws="none",
            lifespan="auto" if starts_app else "off",
            proxy_headers=False,
            timeout_keep_alive=120,  # so that an answer needs no new connection
            timeout_graceful_shutdown=5,
            ssl_certfile=certificate,
            ssl_keyfile=key,
        )
        try:
            config.load()
        except (OSError, ssl.SSLError) as error:
            raise PhraseologyError(
                msg(
                    "Cannot use the certificate {certificate} and its key: {cause}. Both must be "
                    "PEM files.",
                    certificate=certificate,
                    cause=cause_of(error),
                )
            ) from error
        self._server = uvicorn.Server(config)
        self._socket = _listen(host, port)
        self.port: int = self._socket.getsockname()[1]
        self._scheme = "https" if certificate else "http"
        self.url = self.url_at("localhost" if host in ("0.0.0.0", "::") else host)

    def url_at(self, host: str) -> str:
        return f"{self._scheme}://{f'[{host}]' if ':' in host else host}:{self.port}/"

    def run(self) -> None:
        """Serve until interrupted."""
        self._server.run([self._socket])

    @contextlib.contextmanager
    def in_background(self) -> Iterator[str]:
        """Serve for as long as the block runs. Yields the address."""
        thread = threading.Thread(target=self.run, daemon=True)
        thread.start()
        try:
            while thread.is_alive() and not self._server.started:
                time.sleep(0.01)
            yield self.url
        finally:
            self._server.should_exit = True
            thread.join()


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise PhraseologyError(msg("A port is a number from 0 to 65535, not {port}.", port=port))
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listening = socket.create_server((host, port), family=family, backlog=512)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise PhraseologyError(
                msg(
                    "Port {port} is in use. If the app is already running, open it in the "
                    "browser. Otherwise choose another with --port.",
                    port=port,
                )
            ) from error
        raise PhraseologyError(
            msg(
                "Cannot listen on {host}, port {port}: {cause}.",
                host=host,
                port=port,
                cause=cause_of(error, str(error)),
            )
        ) from error
    # Otherwise each reply waits 40 ms between its head and its body.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening
