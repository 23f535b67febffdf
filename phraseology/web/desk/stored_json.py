"""The parts of a row as they are stored in JSON. Reasons are kept by key, not in words."""

import json
from dataclasses import asdict
from typing import Any

from phraseology.listening import Transmission
from phraseology.messages import in_languages, translations
from phraseology.signs import Reason
from phraseology.traffic import Fact, Finding, Mention
from phraseology.web.desk.records import Answer, Edit, Review, Settled

_UNEDITED = Edit()


def dump_message(message: str) -> str:
    """In every language, since nobody knows yet in which it will be read."""
    return json.dumps(translations(message)) if message else ""


def load_message(text: str) -> str:
    is_in_languages = text.startswith('{"fi": ')  # Version 1 stored only the English.
    return in_languages(**json.loads(text)) if is_in_languages else text


def dump_heard(heard: Transmission) -> str:
    return json.dumps(heard.to_json() | {"mentions": [*map(_mention_fields, heard.mentions)]})


def load_heard(text: str) -> Transmission:
    fields = json.loads(text)
    fields["mentions"] = tuple(map(_mention, fields["mentions"]))
    fields["facts"] = tuple(Fact(**fact) for fact in fields.get("facts", ()))
    return Transmission(**fields)


def dump_edit(edit: Edit) -> str:
    return "{}" if edit == _UNEDITED else json.dumps(asdict(edit))


def load_edit(text: str) -> Edit:
    if not (fields := json.loads(text)):
        return _UNEDITED
    return Edit(**fields | {"answers": tuple(Answer(*answer) for answer in fields["answers"])})


def dump_review(review: Review) -> str:
    settled = [
        [one.place, one.said, one.mention and _mention_fields(one.mention), *one[3:]]
        for one in review.settled
    ]
    findings = [
        [one.reason.key, one.reason.about, _mention_fields(one.mention), one.right_form, one.level]
        for one in review.findings
    ]
    facts = [fact.to_json() for fact in review.facts]
    return json.dumps([settled, facts, review.speaker, review.speaker_basis, review.lane, findings])


def load_review(text: str) -> Review:
    settled, facts, speaker, basis, lane, findings = json.loads(text)
    return Review(
        tuple(
            Settled(place, said, mention and _mention(mention), corrected, tuple(choices))
            for place, said, mention, corrected, choices in settled
        ),
        tuple(Fact(**fact) for fact in facts),
        speaker,
        basis,
        lane,
        tuple(
            Finding(Reason(key, about), _mention(mention), right_form, None, level)
            for key, about, mention, right_form, level in findings
        ),
    )


def _mention_fields(mention: Mention) -> dict[str, Any]:
    return mention.to_json() | {"reason": [mention.reason.key, mention.reason.about]}


def _mention(fields: dict[str, Any]) -> Mention:
    fields["candidates"], fields["reason"] = tuple(fields["candidates"]), Reason(*fields["reason"])
    return Mention(**fields)
