"""What a person can do to a row. Each gives the rows to save, with their new edits."""

from dataclasses import replace

from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.signs import parse
from phraseology.traffic import Fact, Mention, Register
from phraseology.traffic.message import DISPATCH
from phraseology.web.desk.records import UNKNOWN_SPEAKER, Answer, Edit, Row, finding_key

Changes = list[tuple[Row, Edit]]

_HIDDEN = Edit(hidden=True)


def call_sign_in(text: str, register: Register | None) -> str:
    return (register.parse(text) if register else parse(text)).id


def speaker_in(text: str | None, register: Register | None) -> str | None:
    """None leaves it to be worked out."""
    if not text or text in (DISPATCH, UNKNOWN_SPEAKER):
        return text or None
    return call_sign_in(text, register)


def answered(row: Row, place: int, id: str | None) -> Changes:
    """Settle a mention, or add one at a place that has none. None strikes it out."""
    said = next((one.said for one in row.review.settled if one.place == place), "")
    answers = (*_other_answers(row, place), Answer(place, said, id))
    return [(row, replace(row.edit, answers=tuple(sorted(answers))))]


def unanswered(row: Row, place: int) -> Changes:
    return [(row, replace(row.edit, answers=_other_answers(row, place)))]


def _other_answers(row: Row, place: int | None = None) -> tuple[Answer, ...]:
    return tuple(
        Answer(one.place, one.said, one.mention.id if one.mention else None)
        for one in row.review.settled
        if one.corrected and one.place != place
    )


def dismissed(row: Row, key: str, reason: str | None) -> Changes:
    """Dismiss a finding. With None, it stands again."""
    reasons = {other: why for other, why in row.edit.dismissed.items() if other != key}
    if reason is not None:
        if not reason.strip():
            raise PhraseologyError(msg("Give a reason for dismissing the finding."))
        if key not in map(finding_key, row.review.findings):
            raise PhraseologyError(msg("The transmission no longer has that finding."))
        reasons[key] = reason.strip()
    return [(row, replace(row.edit, dismissed=reasons))]


def split(row: Row, caret: int, offset: float | None) -> Changes:
    """Part the text at `caret`, and the sound at `offset` in its file or else in proportion."""
    heard, texts = row.heard, (row.text[:caret].strip(), row.text[caret:].strip())
    is_inside_sound = offset is not None and heard.start < offset < heard.end
    if not all(texts) and not is_inside_sound:
        raise PhraseologyError(
            msg("Put the cursor between two words, where the row is to be split.")
        )
    if offset is None or not is_inside_sound:
        offset = heard.start + (heard.end - heard.start) * caret / len(row.text)
    if row.line is not None:
        offset = heard.start  # A log gives one time for the line.

    mentions: tuple[list[Mention], list[Mention]] = [], []
    answers: tuple[list[Answer], list[Answer]] = [], []
    facts: tuple[list[Fact], list[Fact]] = [], []
    for mention, side in zip(
        heard.mentions, _sides([one.text for one in heard.mentions], row, caret), strict=True
    ):
        mentions[side].append(mention)
    sides = _sides([one.said for one in row.review.settled], row, caret)
    in_first = {one.place for one, side in zip(row.review.settled, sides, strict=True) if not side}
    for answer in _other_answers(row):
        if answer.place in in_first:
            answers[0].append(answer)
        else:
            answers[1].append(answer._replace(place=answer.place - len(mentions[0])))
    for fact, side in zip(
        heard.facts, _sides([fact.text for fact in heard.facts], row, caret), strict=True
    ):
        facts[side].append(fact)

    changes = [(row, replace(row.edit, hidden=True))]
    first_end = heard.end if row.line is not None else offset
    for side, (start, end) in enumerate(((heard.start, first_end), (offset, heard.end))):
        part = replace(heard, start=round(start, 2), end=round(end, 2), text=texts[side])
        part = replace(part, mentions=tuple(mentions[side]), facts=tuple(facts[side]))
        edit = replace(row.edit, answers=tuple(answers[side]), draft="")
        if row.edit.text is not None:
            edit = replace(edit, text=texts[side])
        if side:
            part = replace(part, speaker=None, speaker_basis=None)
            edit = replace(edit, speaker=None, note="")
        changes.append((replace(Row.of(row.recording, part, row.line), edit=_HIDDEN), edit))
    return changes


def _sides(phrases: list[str], row: Row, caret: int) -> list[int]:
    """For phrases in the order of the text: 0 for those before the caret, and 1 for the rest."""
    sides, reached = [], 0
    for phrase in phrases:
        found = row.text.lower().find(phrase.lower(), reached) if phrase else -1
        if found >= 0:
            reached = found + len(phrase)
        if 0 <= found < caret < reached:
            raise PhraseologyError(
                msg("A row cannot be split in the middle of a call sign or a report.")
            )
        sides.append(int(reached > caret))
    return sides


def joined(first: Row, second: Row) -> Changes:
    if (first.recording, first.heard.channel) != (second.recording, second.heard.channel):
        raise PhraseologyError(msg("Only rows of the same file and channel can be joined."))
    heard = replace(
        first.heard,
        end=max(first.heard.end, second.heard.end),
        text=f"{first.heard.text} {second.heard.text}",
        mentions=first.heard.mentions + second.heard.mentions,
        facts=first.heard.facts + second.heard.facts,
    )
    answers = _other_answers(first)
    for answer in _other_answers(second):
        answers += (answer._replace(place=answer.place + len(first.heard.mentions)),)
    is_typed = first.edit.text is not None or second.edit.text is not None
    edit = Edit(
        text=f"{first.text} {second.text}" if is_typed else None,
        speaker=first.edit.speaker or second.edit.speaker,
        note=" ".join(filter(None, (first.edit.note, second.edit.note))),
        checked=first.edit.checked and second.edit.checked,
        answers=answers,
        dismissed=first.edit.dismissed | second.edit.dismissed,
    )
    whole = replace(Row.of(first.recording, heard, first.line), edit=_HIDDEN)
    return [*((row, replace(row.edit, hidden=True)) for row in (first, second)), (whole, edit)]
