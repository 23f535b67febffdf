"""Rows followed as a conversation, with a person's edits applied and the findings of `check`."""

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import replace

from phraseology.errors import CallSignError
from phraseology.listening.decoding.corrections import Correction, corrected
from phraseology.signs import parse
from phraseology.traffic import Checker, Conversation, Mention, Register, Speaker
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.mention import is_in_doubt
from phraseology.web.desk.records import UNKNOWN_SPEAKER, Answer, Review, Row, Settled, choices_in

Timed = tuple[float, Row]
"""A row, and when it starts on the incident's clock."""

FROM_INCIDENT = "from-incident"
# To show an edit at once, its conversation is recalled from this many earlier rows at most.
_LATEST_ROWS, _MOST_RECALLED = 6, 60


class _Noting(Conversation):
    """Keeps the speaker that the checker has it work out."""

    speaker = Speaker()

    def record(
        self,
        text: str,
        mentions: Iterable[Mention],
        at: float | None = None,
        speaker: str | None = None,
    ) -> Speaker:
        self.speaker = super().record(text, mentions, at, speaker)
        return self.speaker


class Reviewer:
    """Reviews the rows of one talk group in order."""

    def __init__(self, register: Register | None, edition: int) -> None:
        self._checker = Checker(register, edition=edition)
        self._checker.conversation = self._conversation = _Noting(register)
        self._has_met_edits = False

    def recall(self, earlier: Sequence[Timed]) -> None:
        """Catch up quickly, from the latest rows and the latest to name each unit or task."""
        self._has_met_edits = any(row.edit.settles_words for _, row in earlier)
        recalled: list[tuple[float | None, Row]] = []
        known: set[tuple[str | None, str | None]] = set()
        following = earlier[-1][0] if earlier else 0.0
        for at, row in reversed(earlier):
            if following - at > FORGET_AFTER or len(recalled) == _MOST_RECALLED:
                break
            following = at
            told: set[tuple[str | None, str | None]]
            told = {(mention.id, mention.party) for mention in row.review.mentions}
            told |= {(fact.value, None) for fact in row.review.facts if fact.kind == "task"}
            if len(recalled) < _LATEST_ROWS:
                recalled.append((at, row))
            elif not told <= known:
                recalled.append((None, row))  # The gaps between these are no silences.
            known |= told
        for when, row in reversed(recalled):
            self._checker.review(row.text, row.review.mentions, when, speaker=_label(row))

    def review(self, at: float, row: Row, is_log: bool) -> Review:
        heard, label = row.heard, _label(row)
        message = self._conversation.interpret(row.text, at, label)
        facts = heard.facts
        if is_log or row.edit.text is not None:
            found = [_as_typed(mention, row) for mention in message.mentions]
            facts = tuple(replace(f, start=heard.start, end=heard.end) for f in message.facts)
        else:
            found = [self._followed(mention, message.mentions, row) for mention in heard.mentions]
        settled = self._with_answers(found, row)
        self._has_met_edits |= row.edit.settles_words

        mentions = [one.mention for one in settled if one.mention]
        findings = self._checker.review(row.text, mentions, at, speaker=label)
        speaker, basis = self._conversation.speaker
        if row.edit.speaker:
            speaker, basis = label, "corrected"
        return Review(settled, facts, speaker, basis, self._lane(speaker), tuple(findings))

    def _followed(self, mention: Mention, reread: list[Mention], row: Row) -> Mention:
        """The stored mention with its wording. Doubt about the audio stays until it is settled."""
        fresh = next((other for other in reread if other.text == mention.text), None)
        if fresh is None:
            return mention
        reread.remove(fresh)
        if is_in_doubt(mention):
            return mention
        # Decoding also looks ahead, so it may know a unit that the earlier rows do not give.
        decoding_knows_more = row.has_sound and (
            not fresh.id or mention.reason.key == FROM_INCIDENT
        )
        if self._has_met_edits and not decoding_knows_more:
            start, end, confidence = mention.start, mention.end, mention.confidence
            return replace(fresh, start=start, end=end, confidence=confidence)
        return replace(mention, wording=fresh.wording)

    def _with_answers(self, found: list[Mention], row: Row) -> tuple[Settled, ...]:
        # What was heard comes first, so that a key keeps its meaning while the rows are reviewed.
        heard = {mention.text: mention for mention in row.heard.mentions}
        settled = {
            place: Settled(place, one.text, one, False, choices_in(heard.get(one.text), one))
            for place, one in enumerate(found)
        }
        for answer in sorted(row.edit.answers, key=lambda answer: not answer.said):
            place = _place_of(answer, settled, row)
            if place is None:
                continue
            before = settled.get(place) or Settled(place, "", None)
            mention = self._answered(before.mention, answer.id, row) if answer.id else None
            settled[place] = before._replace(mention=mention, corrected=True)
        return tuple(settled[place] for place in sorted(settled))

    def _answered(self, mention: Mention | None, id: str, row: Row) -> Mention:
        signs = Correction([id]).signs(self._conversation)
        span = row.heard.start, row.heard.end
        (answered,) = corrected([mention] if mention else [], signs, self._conversation, span)
        # Words that turn out to mean another unit were misheard, and are no ground for findings.
        if mention and mention.id is None and id in mention.candidates:
            answered.wording = mention.wording
        return replace(answered, confidence=None)

    def _lane(self, speaker: str | None) -> str | None:
        register = self._conversation.register
        with contextlib.suppress(CallSignError):
            if speaker:
                sign = self._conversation.group.present.get(speaker)
                sign = sign or parse(speaker, self._conversation.grammar)
                unit = register.unit_of(sign) if register else None
                return unit.id if unit else sign.unit.id
        return speaker


def _label(row: Row) -> str | None:
    """The speaker, if a person or a log has said who it is."""
    if row.edit.speaker:
        return None if row.edit.speaker == UNKNOWN_SPEAKER else row.edit.speaker
    return row.heard.speaker if row.heard.speaker_basis == "label" else None


def _as_typed(mention: Mention, row: Row) -> Mention:
    """Words that were left as the machine wrote them keep its doubt, and what it knew of them."""
    for heard in row.heard.mentions:
        if heard.text.casefold() != mention.text.casefold():
            continue
        if is_in_doubt(heard):
            return replace(heard, party=mention.party)
        if heard.id and not mention.id:
            return replace(heard, party=mention.party, wording=mention.wording)
    return replace(mention, start=row.heard.start, end=row.heard.end)


def _place_of(answer: Answer, settled: dict[int, Settled], row: Row) -> int | None:
    """Typing moves mentions about, so an answer follows its words. None if they are gone."""
    if answer.said:
        same = [
            place
            for place, one in settled.items()
            if one.said.casefold() == answer.said.casefold() and not one.corrected
        ]
        return answer.place if answer.place in same else next(iter(same), None)
    typed = (one.mention.id for one in settled.values() if one.mention and one.said)
    if row.edit.text is not None and answer.id in typed:
        return None
    return max(settled) + 1 if answer.place in settled else answer.place
