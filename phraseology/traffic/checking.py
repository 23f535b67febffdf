"""Where traffic breaks the guides, and what should have been said."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from phraseology.signs import CallSign, Reason, parse
from phraseology.signs.reading.terms import OLD_WORDING, SPELLED, WHOLE_NUMBER
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.traffic.context import Context
from phraseology.traffic.conversation import FORGET_AFTER, Conversation
from phraseology.traffic.mention import Mention, Wording, is_in_doubt
from phraseology.traffic.register import Units
from phraseology.traffic.saying import Form, forms_in, shortest

Level = Literal["breach", "advice"]
"""Whether a guide requires what was not done, or only recommends it."""


@dataclass(frozen=True)
class Finding:
    """One breach. `right_form` is None where the unit cannot be told from what was said."""

    reason: Reason
    mention: Mention
    right_form: str | None
    line: int | None = None
    level: Level = "breach"

    def to_json(self) -> dict[str, Any]:
        mention = self.mention
        return {
            "line": self.line,
            "start": mention.start,
            "end": mention.end,
            "rule": self.reason.key,
            "level": self.level,
            "problem": str(self.reason),
            "source": self.reason.source,
            "id": mention.id,
            "said": mention.text,
            "right_form": self.right_form,
        }


class Checker:
    """Reviews the transmissions of one talk group in order."""

    def __init__(
        self,
        units: Units | None = None,
        context: Context | None = None,
        *,
        edition: int = 2021,
        forget_after: float = FORGET_AFTER,
    ) -> None:
        self.conversation = Conversation(units, context, forget_after)
        self._stated = context or Context()
        self._style = Style(edition=edition)
        self._introduced: set[CallSign] = set()
        self._has_spoken: set[CallSign] = set()

    def review(
        self,
        text: str,
        mentions: Iterable[Mention],
        at: float | None = None,
        line: int | None = None,
        speaker: str | None = None,
    ) -> list[Finding]:
        """The findings in the next transmission, given the mentions found in it."""
        if self.conversation.has_lapsed(at):
            self._introduced, self._has_spoken = set(), set()
        mentions = list(mentions)
        self.conversation.record(text, mentions, at, speaker)
        signs = [self.conversation.sign_of(mention) for mention in mentions]
        pairs = list(zip(mentions, signs, strict=True))
        has_newcomer = any(m.party and sign and self._is_new(sign, m) for m, sign in pairs)
        findings, seen = [], set()
        for mention, sign in pairs:
            if mention.wording and not is_in_doubt(mention):
                # One newcomer makes the whole call a first contact.
                new = has_newcomer if mention.party else self._is_new(sign, mention)
                first_contact = (new and sign not in seen) or not self._is_established()
                for reason, right in self._breaches(mention, mention.wording, sign, first_contact):
                    findings.append(Finding(reason, mention, right, line))
            seen.add(sign)
        for mention, sign in pairs:
            units = [sign.unit] if sign else self._doubted_units(mention)
            self._introduced.update(units)
            if mention.party == "caller" or not sign:
                self._has_spoken.update(units)
        return findings

    def _doubted_units(self, mention: Mention) -> list[CallSign]:
        """Any of them may have been given in full, so none is held to be new afterwards."""
        ids = mention.candidates if is_in_doubt(mention) else ()
        return [parse(id, self.conversation.grammar).unit for id in ids]

    def _is_established(self) -> bool:
        return bool(self._introduced) or self._stated.established or self._stated.inside_unit

    def _is_new(self, sign: CallSign | None, mention: Mention) -> bool:
        if sign is None or self._stated.established or self._stated.inside_unit:
            return False
        # STM §6: the answer belongs to the handshake, so it is given in full too.
        answers = sign.sector in ("E", "S") and mention.party == "caller"
        return sign.unit not in (self._has_spoken if answers else self._introduced)

    def _breaches(
        self, mention: Mention, wording: Wording, sign: CallSign | None, first_contact: bool
    ) -> Iterator[tuple[Reason, str | None]]:
        to_dispatch = wording.to_dispatch or self._stated.to_dispatch
        in_full = first_contact or to_dispatch
        lone_role = sign is not None and sign.shape.family.lone_role
        if sign is None or lone_role:
            reason = self._unidentified(mention, to_dispatch, first_contact)
            if reason and not wording.after_unheard:
                yield reason, None
            return
        if sign.shape.family.off_air and mention.party:
            yield Reason("reserve-marking"), None
        if not wording.omitted and not wording.flags & (WHOLE_NUMBER | SPELLED | OLD_WORDING):
            return
        forms = self._forms(sign)
        right = forms[0].text if in_full else shortest(forms).text
        reason = self._too_short(sign, wording, forms, to_dispatch, first_contact)
        if reason and not wording.after_unheard:
            yield reason, right
        if wording.flags & WHOLE_NUMBER:
            yield Reason("whole-number"), right
        if wording.flags & SPELLED and (sign.sector != "R" or in_full):
            yield Reason("letters-too-early" if sign.sector == "R" else "letters-forbidden"), right
        if wording.flags & OLD_WORDING and self._style.edition == 2021 and _is_old(sign):
            yield Reason("old-wording"), right

    def _forms(self, sign: CallSign) -> list[Form]:
        group = self.conversation.group
        established, group.established = group.established, True
        try:
            return forms_in(group, sign, self._style)
        finally:
            group.established = established

    def _unidentified(self, mention: Mention, to_dispatch: bool, first: bool) -> Reason | None:
        if mention.wording and "number" in mention.wording.omitted:
            return None
        if to_dispatch or first:
            return Reason("short-to-dispatch" if to_dispatch else "short-at-first-contact")
        named = {sign.id for sign in self.conversation.group.named}
        fitting = [id for id in mention.candidates if id in named]
        if len(fitting) > 1:
            return Reason("fits-several", ", ".join(fitting))
        # It may be a unit whose long form was in doubt.
        excused = mention.id or fitting or self.conversation.group.doubted
        return None if excused else Reason("short-at-first-contact")

    def _too_short(
        self, sign: CallSign, wording: Wording, forms: list[Form], to_dispatch: bool, first: bool
    ) -> Reason | None:
        omitted = wording.omitted
        # A role alone is right inside a unit, and a log does not say where it was heard.
        if not omitted or ("number" in omitted and not to_dispatch):
            return None
        if to_dispatch:
            return Reason("short-to-dispatch")
        # PL 1/2011 prints its long forms with Risto in brackets.
        if first and not (self._style.edition == 2011 and omitted == {"sector"}):
            return Reason("short-at-first-contact")
        form = next((form for form in forms if form.omitted == omitted), None)
        if form is None:
            return Reason("sector-stays")
        return None if form.allowed or form.reason.key == "would-mislead" else form.reason


def _is_old(sign: CallSign) -> bool:
    """Risto is also a suffix letter, and part of the military call signs of today."""
    return "risto" not in " ".join(spoken_parts(sign, Style())).lower()
