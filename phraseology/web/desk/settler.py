"""Settles incidents in the background, once their edits pause."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from phraseology.web.desk.database import NotFoundError
from phraseology.web.desk.incident import Incident

# The reply to an edit goes out first: a pass in Python would otherwise compete with it.
_PAUSE_SECONDS = 0.25

Settle = Callable[[Incident, Callable[[], bool]], None]


class Settler:
    def __init__(self, settle: Settle) -> None:
        self._settle = settle
        self._pool = ThreadPoolExecutor(1, "desk-settler")
        self._closing = threading.Event()
        self._asked: set[str] = set()

    def ask(self, incident: Incident) -> None:
        if incident.id not in self._asked and not self._closing.is_set():
            self._asked.add(incident.id)
            self._pool.submit(self._run, incident)

    def close(self) -> None:
        self._closing.set()
        self._pool.shutdown(cancel_futures=True)

    def _run(self, incident: Incident) -> None:
        self._closing.wait(_PAUSE_SECONDS)
        self._asked.discard(incident.id)
        edits = incident.edits
        try:
            self._settle(incident, lambda: self._closing.is_set() or incident.edits != edits)
        except NotFoundError:
            return  # It was deleted meanwhile.
        except Exception:
            logging.getLogger(__name__).exception("Reviewing failed")  # not a message
