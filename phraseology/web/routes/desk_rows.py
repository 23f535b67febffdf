"""Edits to an incident's rows. Each is on disk before it is answered, and can be undone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.web.desk import drafts, editing, views
from phraseology.web.desk.database import ConflictError
from phraseology.web.desk.records import Row
from phraseology.web.guards import refusal
from phraseology.web.routes.desk_incidents import OpenIncident
from phraseology.web.site import Lang, TheSite

MAX_TEXT = 5000

router = APIRouter(prefix="/incidents/{id}")

Number = Annotated[int, Path(ge=0, le=2**62)]


class Versioned(BaseModel):
    """`version` is that of the row as the user saw it."""

    version: int


class RowChange(Versioned):
    """Only what is given is changed. A `text` or `speaker` of null goes back to the machine's."""

    text: str | None = Field(None, max_length=MAX_TEXT)
    speaker: str | None = Field(None, max_length=200)
    note: str = Field("", max_length=MAX_TEXT)
    checked: bool = False


class Answer(Versioned):
    """`said` are the words that the user saw there: decoding may have changed them since."""

    index: int = Field(ge=-99, le=999)
    said: str = ""
    id: str | None = Field(None, max_length=200)
    restore: bool = False


class Dismissal(Versioned):
    key: str
    reason: str | None = Field(max_length=500)


class Cut(Versioned):
    caret: int = Field(ge=0)
    offset: float | None = Field(None, allow_inf_nan=False)


class Join(Versioned):
    next_version: int
    next: int


@dataclass
class _Editor:
    """Answers with what has changed `since` the page's revision, and the number to `undo` by."""

    site: TheSite
    incident: OpenIncident
    since: str = ""
    lang: Lang = "fi"

    def edit(self, id: int, version: int, change: Callable[[Row], editing.Changes]) -> Response:
        def save() -> dict[str, Any]:
            return {"undo": self.incident.save(change(self.unchanged(id, version)))}

        return self.do(save)

    def unchanged(self, id: int, version: int) -> Row:
        row = self.incident.row(id)
        if row.version != version or row.edit.hidden:
            raise ConflictError
        return row

    def do(self, action: Callable[[], dict[str, Any]]) -> Response:
        desk = self.site.desk
        try:
            with self.incident.lock:
                done = action()
        except ConflictError as error:
            return refusal(409, "conflict", str(error))
        found = views.incident_json(desk, self.incident, self.since, self.lang)
        desk.settler.ask(self.incident)
        return JSONResponse(found | done)


Editor = Annotated[_Editor, Depends()]


@router.patch("/rows/{number}")
def change(editor: Editor, number: Number, wanted: RowChange) -> Response:
    fields = wanted.model_dump(exclude_unset=True, exclude={"version"})
    if "speaker" in fields:
        fields["speaker"] = editing.speaker_in(wanted.speaker, editor.incident.register)
    if wanted.text is not None:
        fields["text"] = " ".join(wanted.text.split())
    return editor.edit(number, wanted.version, lambda row: [(row, replace(row.edit, **fields))])


@router.post("/rows/{number}/answer")
def answer(editor: Editor, number: Number, given: Answer) -> Response:
    id = given.id and editing.call_sign_in(given.id, editor.incident.register)

    def answered(row: Row) -> editing.Changes:
        said = next((one.said for one in row.review.settled if one.place == given.index), "")
        if said != given.said:
            raise ConflictError
        if given.restore:
            return editing.unanswered(row, given.index)
        return editing.answered(row, given.index, id or None)

    return editor.edit(number, given.version, answered)


@router.post("/rows/{number}/dismiss")
def dismiss(editor: Editor, number: Number, given: Dismissal) -> Response:
    return editor.edit(
        number, given.version, lambda row: editing.dismissed(row, given.key, given.reason)
    )


@router.post("/rows/{number}/split")
def split(editor: Editor, number: Number, cut: Cut) -> Response:
    return editor.edit(number, cut.version, lambda row: editing.split(row, cut.caret, cut.offset))


@router.post("/rows/{number}/join")
def join(editor: Editor, number: Number, given: Join) -> Response:
    def joined(row: Row) -> editing.Changes:
        following = editor.unchanged(given.next, given.next_version)
        if editor.incident.following(row) is not following:
            raise PhraseologyError(msg("A row can be joined only with the next on its talk group."))
        return editing.joined(row, following)

    return editor.edit(number, given.version, joined)


@router.post("/rows/{number}/draft")
def draft(editor: Editor, number: Number) -> Response:
    """A draft stands beside the text, so it cannot overwrite what was typed while it was made."""
    incident = editor.incident
    words = drafts.draft_of(editor.site.desk.samples(incident, incident.row(number)))

    def save() -> dict[str, Any]:
        row = incident.row(number)
        return {"undo": incident.save([(row, replace(row.edit, draft=words))])}

    return editor.do(save)


@router.post("/undo/{number}")
def undo(editor: Editor, number: Number) -> Response:
    return editor.do(lambda: {"undone": editor.incident.undo(number)})
