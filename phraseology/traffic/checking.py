"""Where traffic breaks the guides, and what should have been said."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phraseology.errors import CallSignError
from phraseology.signs import CallSign, Reason, parse
from phraseology.signs.reading.terms import OLD_WORDING, SPELLED, WHOLE_NUMBER
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.traffic.context import CARE_SECTORS, Context
from phraseology.traffic.conversation import FORGET_AFTER, Conversation
from phraseology.traffic.finding import Finding, Level
from phraseology.traffic.mention import Mention, Wording, is_in_doubt
from phraseology.traffic.register import Units
from phraseology.traffic.saying import Form, forms_in, shortest

_AT_FIRST_CONTACT = Reason("short-at-first-contact")
_TO_DISPATCH = Reason("short-to-dispatch")


class _Situation(NamedTuple):
    """What the rules ask about one mention."""

    to_dispatch: bool
    first_contact: bool
    # The unit itself has not been heard on the talk group.
    is_new: bool
    # A health or social unit is speaking, whose guide is the stricter one.
    by_care_unit: bool


class _Fault(NamedTuple):
    reason: Reason
    level: Level = "breach"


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
        """The findings in the next transmission, given the mentions found in it.

        `speaker` is who a log says is talking.
        """
        if self.conversation.has_lapsed(at):
            self._introduced, self._has_spoken = set(), set()
        mentions = list(mentions)
        talker = self._sign_of_speaker(self.conversation.record(text, mentions, at, speaker).id)
        pairs = [(mention, self.conversation.sign_of(mention)) for mention in mentions]
        # One newcomer makes the whole call a first contact.
        has_newcomer = any(
            mention.party and self._is_new(sign, mention) and not _is_task_at_scene(sign)
            for mention, sign in pairs
        )
        findings, seen = [], set()
        for mention, sign in pairs:
            if mention.wording and not is_in_doubt(mention):
                is_first = (has_newcomer and sign not in seen) or not self._is_established()
                situation = _Situation(
                    to_dispatch=mention.wording.to_dispatch or self._stated.to_dispatch,
                    # To speak of a unit is to make no contact with it.
                    first_contact=is_first and mention.party is not None,
                    is_new=self._is_new(sign, mention),
                    by_care_unit=talker is not None and talker.sector in CARE_SECTORS,
                )
                for fault, right in self._faults(mention, mention.wording, sign, situation):
                    findings.append(Finding(fault.reason, mention, right, line, fault.level))
            seen.add(sign)
        self._introduce(pairs, talker)
        return findings

    def _sign_of_speaker(self, speaker: str | None) -> CallSign | None:
        if speaker is None:
            return self._stated.speaker
        if present := self.conversation.group.present.get(speaker):
            return present
        try:
            return parse(speaker, self.conversation.grammar)
        except CallSignError:
            return None  # the dispatch centre, or a person's name in a log

    def _introduce(
        self, pairs: list[tuple[Mention, CallSign | None]], talker: CallSign | None
    ) -> None:
        for mention, sign in pairs:
            if sign and not mention.party:
                continue
            units = [sign.unit] if sign else self._doubted_units(mention)
            self._introduced.update(units)
            if mention.party == "caller" or not sign:
                self._has_spoken.update(units)
        if talker:
            self._has_spoken.add(talker.unit)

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
        answers = sign.sector in CARE_SECTORS and mention.party == "caller"
        return sign.unit not in (self._has_spoken if answers else self._introduced)

    def _faults(
        self, mention: Mention, wording: Wording, sign: CallSign | None, situation: _Situation
    ) -> Iterator[tuple[_Fault, str | None]]:
        """Each fault with the right form, which is None where the unit cannot be told."""
        if sign is None or sign.shape.family.lone_role:
            fault = self._unidentified(mention, wording, situation)
            if fault and not wording.after_unheard:
                yield fault, None
            return
        if sign.shape.family.off_air and mention.party:
            yield _Fault(Reason("reserve-marking")), None
        if not wording.omitted and not wording.flags & (WHOLE_NUMBER | SPELLED | OLD_WORDING):
            return
        forms = self._forms(sign)
        in_full = situation.first_contact or situation.to_dispatch
        right = forms[0].text if in_full else shortest(forms).text
        fault = self._too_short(sign, wording, forms, situation)
        if fault and not wording.after_unheard:
            yield fault, right
        if wording.flags & WHOLE_NUMBER:
            yield _Fault(Reason("whole-number")), right
        if wording.flags & SPELLED and (sign.sector != "R" or situation.by_care_unit):
            yield _Fault(Reason("letters-forbidden")), right
        elif wording.flags & SPELLED and in_full:
            yield _Fault(Reason("letters-too-early")), right
        if wording.flags & OLD_WORDING and self._style.edition == 2021 and _is_old(sign):
            yield _Fault(Reason("old-wording")), right

    def _forms(self, sign: CallSign) -> list[Form]:
        """The forms that the talk group would allow once first contact is done."""
        group = self.conversation.group
        established, group.established = group.established, True
        try:
            return forms_in(group, sign, self._style)
        finally:
            group.established = established

    def _unidentified(
        self, mention: Mention, wording: Wording, situation: _Situation
    ) -> _Fault | None:
        group = self.conversation.group
        if "number" in wording.omitted or mention.party is None:
            return None
        if situation.to_dispatch:
            return _Fault(_TO_DISPATCH)
        named = {sign.id for sign in group.named}
        fitting = [id for id in mention.candidates if id in named]
        if len(fitting) > 1 and not situation.first_contact:
            return _Fault(Reason("fits-several", ", ".join(fitting)))
        # It may be a unit whose long form was in doubt.
        is_excused = mention.id or fitting or group.doubted
        if is_excused and not situation.first_contact:
            return None
        is_required = situation.by_care_unit or wording.sign is not None or len(group.sectors) > 1
        return _Fault(_AT_FIRST_CONTACT, "breach" if is_required else "advice")

    def _too_short(
        self, sign: CallSign, wording: Wording, forms: list[Form], situation: _Situation
    ) -> _Fault | None:
        omitted = wording.omitted
        # A role alone is right inside a unit, and a log does not say where it was heard.
        if not omitted or ("number" in omitted and not situation.to_dispatch):
            return None
        if situation.to_dispatch:
            return _Fault(_TO_DISPATCH)
        needed = _why_needed(forms, omitted)
        # PL 1/2011 prints its long forms with Risto in brackets.
        is_long_in_2011 = self._style.edition == 2011 and omitted == {"sector"}
        if not situation.first_contact or is_long_in_2011:
            return _Fault(needed) if needed else None
        # STM §6 requires the long form at first contact, and SM 2021:35 §3 only recommends it.
        if needed or situation.by_care_unit or sign.sector in CARE_SECTORS:
            return _Fault(_AT_FIRST_CONTACT)
        group = self.conversation.group
        is_one_department = len(group.sectors) < 2 and len(group.areas) < 2
        if is_one_department and not situation.is_new:
            return None
        return _Fault(_AT_FIRST_CONTACT, "advice")


def _is_task_at_scene(sign: CallSign | None) -> bool:
    """A call such as "vesihuolto" names someone who is already there."""
    return (
        sign is not None
        and sign.shape.family.by_role
        and not sign.area
        and not sign.shape.family.distinctive
    )


def _why_needed(forms: list[Form], omitted: frozenset[str]) -> Reason | None:
    """Why these parts could not be left out even after first contact."""
    form = next((form for form in forms if form.omitted == omitted), None)
    if form is None:
        return Reason("sector-stays")
    # Neither is a guide's rule: they only make `say` careful.
    is_permitted = form.allowed or form.reason.key in ("would-mislead", "nobody-known")
    return None if is_permitted else form.reason


def _is_old(sign: CallSign) -> bool:
    """Risto is also a suffix letter, and part of the military call signs of today."""
    return "risto" not in " ".join(spoken_parts(sign, Style())).lower()
