"""The facts of a talk group, and what SM 2021:35 §3 and STM §6 let a speaker leave out there."""

from collections.abc import Iterable
from dataclasses import dataclass

from phraseology.signs import CallSign, Reason, parse
from phraseology.signs.grammar import Omission
from phraseology.traffic.fleet import Fleet

CARE_SECTORS = ("E", "S")
"""The sectors that follow the STM guide."""


@dataclass(frozen=True, init=False)
class Context:
    """What is true when a call sign is said. With no arguments it is first contact.

    `others` are on the talk group. `speaker` is too, and decides the word for sector M.
    """

    others: tuple[CallSign, ...]
    established: bool
    to_dispatch: bool
    inside_unit: bool
    speaker: CallSign | None

    def __init__(
        self,
        others: Iterable[str | CallSign] = (),
        established: bool = False,
        to_dispatch: bool = False,
        inside_unit: bool = False,
        speaker: str | CallSign | None = None,
    ) -> None:
        if isinstance(others, str):
            others = [id for id in others.split(",") if id]
        # The class is frozen, so its fields cannot be assigned.
        vars(self).update(
            others=tuple(map(parse, others)),
            established=established,
            to_dispatch=to_dispatch,
            inside_unit=inside_unit,
            speaker=parse(speaker) if speaker else None,
        )


FIRST_CONTACT = Context()


class TalkGroup:
    """A context that can change: who is present, who has been named, and what may be dropped."""

    def __init__(self, context: Context) -> None:
        self.established = context.established or context.inside_unit
        self.to_dispatch = context.to_dispatch
        self.inside_unit = context.inside_unit
        self.named = Fleet()
        # Units that may have been named. They complete nothing, but they rival those that were.
        self.doubted = Fleet()
        self.present: dict[str, CallSign] = {}
        # One unit of each sector and area is enough to say why a part is needed.
        self.sectors: dict[str, CallSign] = {}
        self.areas: dict[str, CallSign] = {}
        for sign in context.others:
            self.join(sign)
        if context.speaker:
            self.join(context.speaker)

    def name(self, sign: CallSign) -> None:
        """Remember a call sign, so that its short form can be completed."""
        if sign not in self.named:
            self.named.add(sign)
            if (unit := sign.unit) is not sign:
                self.named.add(unit)

    def join(self, sign: CallSign) -> None:
        if sign.id in self.present:
            return
        self.name(sign)
        self.present[sign.id] = sign
        if sector := sign.sector:
            self.sectors.setdefault(sector, sign)
        if area := sign.area:
            self.areas.setdefault(area, sign)

    def objection(self, sign: CallSign, omitted: Omission) -> Reason | None:
        """Why the guides do not let these parts be left out, or None if they do."""
        if not omitted:
            return None
        if self.to_dispatch:
            return Reason("dispatch")
        if not self.established:
            return Reason("first-contact")
        if "number" in omitted:
            return None if self.inside_unit else Reason("outside-unit")
        if sign.shape.family.short_for_all:
            return None
        if not self.present and not self.inside_unit:
            return Reason("nobody-known")
        if "area" in omitted and (reason := self._area_needed(sign)):
            return reason
        return self._sector_needed(sign, omitted) if "sector" in omitted else None

    def _area_needed(self, sign: CallSign) -> Reason | None:
        family = sign.shape.family
        if sign.values[-1] in family.long_levels:
            return Reason("hospital-l3")
        # A hospital whose region is not listed is taken to be the local one.
        if family.facility and not sign.area and len(self.areas) < 2:
            return None
        if other := _other_than(sign.area, self.areas):
            return Reason("other-area", other.id)
        return None

    def _sector_needed(self, sign: CallSign, omitted: Omission) -> Reason | None:
        if other := _other_than(sign.sector, self.sectors):
            return Reason("other-sector", other.id)
        if sign.sector not in ("R", "E", "S"):
            return Reason("own-guide")
        return None if sign.sector == "R" or "area" in omitted else Reason("sector-stays")


def _other_than(own: str, groups: dict[str, CallSign]) -> CallSign | None:
    return next((sign for key, sign in groups.items() if key != own), None)


def permission(sign: CallSign, omitted: Omission) -> Reason:
    """The rule that lets these parts be left out, given that nothing objects."""
    if "number" in omitted:
        return Reason("inside-unit")
    if sign.shape.family.short_after_handshake:
        return Reason("handshake-done")
    if "area" in omitted:
        return Reason("one-service" if "sector" in omitted else "same-area")
    return Reason("rescue-only")
