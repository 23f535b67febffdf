"""An incident held in memory: its rows in order, and the passes that keep them up to date.

An edit is reviewed at once with the few rows after it. `settle` then does the whole of it.
"""

import functools
import math
import secrets
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from phraseology.listening import Transmission
from phraseology.listening.batch.clock import Clock
from phraseology.traffic import Register
from phraseology.web.desk.database import ConflictError, NotFoundError
from phraseology.web.desk.records import SETTLED, TO_DECODE, TO_REVIEW, Edit, Row, shifted
from phraseology.web.desk.redecoding import GivingWayError, Stoppable, decode_near_changes
from phraseology.web.desk.review import Reviewer, Timed
from phraseology.web.desk.store import Store

_FOLLOWED_AT_ONCE = 8  # rows after an edit
_SOUNDS_KEPT = 2000  # with their searches, about an hour's busy traffic on a few talk groups


class Incident:
    def __init__(self, store: Store, id: str, register: Register | None) -> None:
        self.id, self.register, self._store = id, register, store
        self.lock, self._settling = threading.RLock(), threading.Lock()
        self._sound_of = functools.lru_cache(_SOUNDS_KEPT)(store.rows.sound)
        self.edits = 0
        self.reload()

    def reload(self) -> None:
        with self.lock:
            self.entry = self._store.incident(self.id)
            self.files = {file.id: file for file in self._store.entries(self.id)}
            self.clock = Clock.parse(self.entry.starts) if self.entry.starts else None
            self._rows = {row.id: row for row in self._store.rows.of_incident(self.id)}
            self._epoch = secrets.token_hex(4)
            self._changed: list[int] = []
            self.edits += 1

    @property
    def revision(self) -> str:
        return f"{self._epoch}.{len(self._changed)}"

    def changed_since(self, revision: str) -> list[Row] | None:
        """None if the revision is from before the incident was last loaded."""
        epoch, _, count = revision.partition(".")
        if epoch != self._epoch or not count.isdecimal():
            return None
        return [self._rows[id] for id in dict.fromkeys(self._changed[int(count) :])]

    @property
    def is_settled(self) -> bool:
        return not any(row.pending for row in self.all_rows())

    def row(self, id: int) -> Row:
        if id not in self._rows:
            raise NotFoundError
        return self._rows[id]

    def all_rows(self) -> list[Row]:
        with self.lock:
            return list(self._rows.values())

    def at(self, row: Row) -> float:
        return self.files[row.recording].start + row.heard.start

    def talk_group(self, row: Row) -> str | None:
        if self.entry.one_talk_group:
            return None
        return row.heard.talk_group or self.files[row.recording].talk_group

    def is_shown(self, row: Row) -> bool:
        since, until = self.entry.since or 0, self.entry.until or math.inf
        return not row.edit.hidden and since <= self.at(row) < until

    def shown(self) -> list[Row]:
        with self.lock:
            return [row for _, row in self._in_order(self._rows.values()) if self.is_shown(row)]

    def when(self, row: Row) -> str:
        """The time of day, or else the time from the start, or else the line of its log."""
        file, seconds = self.files[row.recording], int(self.at(row))
        if self.clock and file.timed:
            return self.clock.at(self.at(row))
        if file.is_log:
            return f"#{row.line}"
        return f"+{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    def transmission(self, row: Row) -> Transmission:
        """The row on the incident's clock."""
        file = self.files[row.recording]
        is_dated = self.clock and self.clock.has_date and file.timed
        return replace(
            shifted(row.transmission, file.start),
            file=file.path,
            offset=row.heard.start,
            talk_group=self.talk_group(row),
            time=self.clock.moment(self.at(row)) if self.clock and is_dated else None,
        )

    def conversations(self) -> dict[Hashable, list[Timed]]:
        found = defaultdict(list)
        with self.lock:
            for at, row in self._in_order(self._rows.values()):
                found[self._conversation_of(row)].append((at, row))
        return found

    def following(self, row: Row) -> Row | None:
        """The next row of the same conversation."""
        rows = (other for _, other in self.conversations()[self._conversation_of(row)])
        return next((later for earlier, later in pairwise(rows) if earlier.id == row.id), None)

    def add_heard(self, recording: str, heard: Transmission) -> None:
        with self.lock:
            if row := self._store.rows.add_heard(Row.of(recording, heard)):
                self._take([row])

    def save(self, changes: Sequence[tuple[Row, Edit]]) -> int:
        """Give rows of one conversation new edits. Returns the number by which to undo that."""
        with self.lock:
            self.edits += 1
            edited = [(_edited(row, edit), row.edit) for row, edit in changes]
            try:
                saved, number = self._store.rows.save_edits(self.id, edited)
            except ConflictError:
                self.reload()  # Another server has the same data folder.
                raise
            self._take(saved)
            self._review_around(saved)
            return number

    def undo(self, number: int) -> list[int]:
        """Take back an action, unless its rows have been edited since. Gives those rows."""
        with self.lock:
            steps = self._store.rows.steps(self.id, number)
            if any(self.row(step.row).edit != step.after for step in steps):
                raise ConflictError
            self.save([(self.row(step.row), step.before) for step in steps])
            return [step.row for step in steps]

    def settle(self, gives_way: Callable[[], bool] = lambda: False, *, decode: bool = True) -> None:
        """Decode and review all that changes have left pending, or stop when it `gives_way`."""
        with self._settling:
            for key in list(self.conversations()):
                # Typed and corrected rows are evidence as they read, so the review comes first too.
                while self._review(key, gives_way) and decode and self._decode(key, gives_way):
                    pass

    def _decode(self, key: Hashable, gives_way: Callable[[], bool]) -> bool:
        with self.lock:
            epoch, conversation = self._epoch, self.conversations()[key]
        if all(row.pending != TO_DECODE for _, row in conversation):
            return False
        again = decode_near_changes(
            conversation, self.register, lambda id: Stoppable(self._sound_of(id), gives_way)
        )
        try:
            decoded = [replace(row, heard=heard, pending=TO_REVIEW) for row, heard in again]
        except GivingWayError:
            return False
        self._keep(decoded, epoch)
        return True

    def _review(self, key: Hashable, gives_way: Callable[[], bool]) -> bool:
        """Whether it was done. An edit in the meantime starts it afresh."""
        while not gives_way():
            with self.lock:
                edits, files, conversation = self.edits, self.files, self.conversations()[key]
            if not any(row.pending for _, row in conversation):
                return True
            reviewer, reviewed = Reviewer(self.register, self.entry.edition), []
            for at, row in conversation:
                if self.edits != edits or gives_way():
                    break
                review = reviewer.review(at, row, files[row.recording].is_log)
                pending = SETTLED if row.pending == TO_REVIEW else row.pending
                if (review, pending) != (row.review, row.pending):
                    reviewed.append(replace(row, review=review, pending=pending))
            with self.lock:
                if self.edits == edits and not gives_way():
                    self._keep(reviewed, self._epoch)
                    return True
        return False

    def _review_around(self, saved: Sequence[Row]) -> None:
        key, ids = self._conversation_of(saved[0]), {row.id for row in saved}
        conversation = self.conversations()[key]
        places = [place for place, (_, row) in enumerate(conversation) if row.id in ids]
        reviewer, reviewed = Reviewer(self.register, self.entry.edition), []
        reviewer.recall(conversation[: places[0]])
        for at, row in conversation[places[0] : places[-1] + 1 + _FOLLOWED_AT_ONCE]:
            review = reviewer.review(at, row, self.files[row.recording].is_log)
            if review != row.review:
                reviewed.append(replace(row, review=review, pending=row.pending or TO_REVIEW))
        self._take(reviewed)

    def _keep(self, rows: Iterable[Row], epoch: str) -> None:
        with self.lock:
            if epoch == self._epoch:
                current = [row for row in rows if row.version == self._rows[row.id].version]
                self._store.rows.save_readings(current)
                self._take(current)

    def _take(self, rows: Iterable[Row]) -> None:
        for row in rows:
            before, self._rows[row.id] = self._rows.get(row.id), row
            if before is None or replace(before, pending=row.pending) != row:
                self._changed.append(row.id)

    def _in_order(self, rows: Iterable[Row]) -> list[Timed]:
        timed = ((self.at(row), row) for row in rows if not row.edit.hidden)
        return sorted(timed, key=lambda pair: (pair[0], pair[1].line or 0, pair[1].id))

    def _conversation_of(self, row: Row) -> Hashable:
        # A log beside a recording tells of the same turns, so the two are followed apart.
        return self.talk_group(row), row.heard.channel or 1, self.files[row.recording].is_log


def _edited(row: Row, edit: Edit) -> Row:
    """The row with its new edit, and with the work that the change calls for."""
    remarks = replace(edit, note=row.edit.note, draft=row.edit.draft, dismissed=row.edit.dismissed)
    pending = row.pending if remarks == row.edit else TO_DECODE
    return replace(row, edit=edit, pending=SETTLED if edit.hidden else pending)
