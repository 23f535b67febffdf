"""What one running app holds, and how a route asks for it."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal, cast

from fastapi import Depends, HTTPException, Request

from phraseology import files
from phraseology.drills import Progress, Session
from phraseology.drills.classroom.classroom import Classroom
from phraseology.drills.classroom.records import Member
from phraseology.drills.scenarios.library import Library
from phraseology.listening import LetterRecogniser, Recogniser
from phraseology.messages import msg
from phraseology.reference import Reference
from phraseology.traffic import Register
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES
from phraseology.web.classroom.entrance import Entrance, Listening
from phraseology.web.desk import Desk
from phraseology.web.guards import is_local
from phraseology.web.shared_recogniser import SharedRecogniser

MAX_SESSIONS = 2000
MEMBER_COOKIE = "phraseology-class"

Lang = Literal["fi", "en", "sv"]


@dataclass(frozen=True)
class Options:
    """`units` is a register's content and name; without it, the one last chosen in the app is used.

    `hosts` are the server's names beside localhost and its address. `trust_network` lets other
    machines do what is otherwise for this one: the desk, the register and everybody's progress.
    It does not hold while a class is open, which is served at `class_at`.
    """

    units: tuple[bytes, str] | None = None
    home: Path = field(default_factory=files.data_folder)
    load_recogniser: Callable[[], Recogniser] = LetterRecogniser
    spoken: str = "fi"
    hosts: tuple[str, ...] = ()
    trust_network: bool = False
    class_at: Listening = field(default_factory=Listening)


class Site:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.recogniser = SharedRecogniser(options.load_recogniser)
        self.desk = Desk(options.home, self.recogniser)
        self.progress = Progress(options.home / "progress.sqlite")
        self.scenarios = Library(options.home)
        self.classroom = Classroom(options.home / "classes.sqlite", self.progress)
        self.entrance = Entrance(self.classroom, options.class_at, options.home)
        self._sessions: OrderedDict[str, Session] = OrderedDict()
        self._lock = threading.Lock()
        self._chosen_units = options.home / "register"
        stored = self._chosen_units
        if options.units or not stored.exists():
            self._use(options.units)
        else:
            self._use((files.read_bytes(stored, MAX_REGISTER_BYTES), str(stored)))

    def choose_units(self, units: tuple[bytes, str] | None) -> None:
        """Use this register from now on, or the example fleet for None."""
        with self._lock:
            self._use(units)
            if units is None:
                self._chosen_units.unlink(missing_ok=True)
                return
            with files.replacing(self._chosen_units) as scratch:
                scratch.write_bytes(units[0])

    def _use(self, units: tuple[bytes, str] | None) -> None:
        register = Register.from_bytes(*units, warn=lambda _: None) if units else None
        self.reference = Reference(register, spoken=self.options.spoken)
        self.register, self.units = register, units

    def keep(self, session: Session) -> str:
        token = secrets.token_urlsafe(16)
        with self._lock:
            self._sessions[token] = session
            if len(self._sessions) > MAX_SESSIONS:
                self._sessions.popitem(last=False)
        return token

    def session(self, token: str) -> Session:
        if token not in self._sessions and (sitting := self.classroom.sitting(token)):
            return sitting
        with self._lock:
            if token not in self._sessions:
                raise HTTPException(410, msg("The drill has ended. The answers given are saved."))
            self._sessions.move_to_end(token)
            return self._sessions[token]


async def _site(request: Request) -> Site:
    return cast(Site, request.app.state.site)


TheSite = Annotated[Site, Depends(_site)]


async def _is_trusted(request: Request, site: TheSite) -> bool:
    if request.scope["server"][1] == site.entrance.port:
        return False
    return is_local(request) or (site.options.trust_network and not site.classroom.current)


Trusted = Annotated[bool, Depends(_is_trusted)]


def _member(request: Request, site: TheSite) -> Member | None:
    return site.classroom.member_with(request.cookies.get(MEMBER_COOKIE))


TheMember = Annotated[Member | None, Depends(_member)]


async def _is_learner_in_class(site: TheSite, trusted: Trusted) -> bool:
    return site.classroom.current is not None and not trusted


NamesIgnored = Annotated[bool, Depends(_is_learner_in_class)]
"""While a class is open, a name that a learner types reaches nobody's progress."""


async def trusted_only(trusted: Trusted) -> None:
    if not trusted:
        raise HTTPException(
            403, msg("This works only on the server's own machine. See --trust-network.")
        )
