"""Decide which call sign some words mean: by the talk group first, then by the register."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phraseology.signs import CallSign, Reason
from phraseology.signs.reading.patterns import Reading
from phraseology.traffic.context import TalkGroup
from phraseology.traffic.register import Register

Fits = dict[CallSign, Reading]

_IN_FULL = Reason("in-full")
_FROM_CONTEXT = Reason("from-context")
_ONLY_REGISTERED = Reason("only-registered")
_ONLY_READING = Reason("only-reading")
_SEVERAL_FIT = Reason("several-fit")
_NOT_COMPLETED = Reason("not-completed")


class Verdict(NamedTuple):
    """`sign` is None when undecided. `known` means that a registered or named unit fits."""

    sign: CallSign | None
    reading: Reading
    reason: Reason
    known: bool
    candidates: tuple[CallSign, ...] = ()


class Completer:
    """`stated` says that the user gave the talk group as fact, and it was not merely overheard."""

    def __init__(self, group: TalkGroup, register: Register | None, stated: bool = True) -> None:
        self.group = group
        self.register = register
        self.stated = stated

    def decide(self, readings: list[Reading]) -> Verdict:
        full = [r for r in readings if not r.pattern.omitted and not r.loose]
        if len(readings) == 1 and full:
            return self._in_full(full[0])
        if named := self._named(readings, bool(full)):
            return self._one_of(named | self._rivals(readings), None, True)
        registered = self._registered(readings)
        if self.group.established and (inferred := self._inferred(readings, full)):
            return self._by_context(inferred, registered)
        if registered:
            return self._one_of(registered, _ONLY_REGISTERED, True)
        if full:
            return self._in_full(min(full, key=_is_secondary))
        possible = _distinct((reading.sign(), reading) for reading in readings if not reading.loose)
        if len(possible) == 1 and all(r.sign() or r.pattern.family.lookalike for r in readings):
            return self._one_of(possible, _ONLY_READING, False)
        return Verdict(None, readings[0], _NOT_COMPLETED, False, tuple(possible))

    def _in_full(self, reading: Reading) -> Verdict:
        sign = reading.sign()
        assert sign
        if self.register and (real := self.register.identify(sign)):
            reason = _IN_FULL if real is sign else Reason("alias", sign.id)
            return Verdict(real, reading, reason, True)
        return Verdict(sign, reading, _IN_FULL, sign.unit in self.group.named)

    def _one_of(self, fits: Fits, reason: Reason | None, known: bool) -> Verdict:
        sign, reading = next(iter(fits.items()))
        if len(fits) > 1:
            return Verdict(None, reading, _SEVERAL_FIT, known, self._ranked(fits))
        if not reading.pattern.omitted and not reading.loose:
            return self._in_full(reading)
        return Verdict(sign, reading, reason or Reason("on-talk-group", sign.id), known)

    def _ranked(self, signs: Iterable[CallSign]) -> tuple[CallSign, ...]:
        areas, sectors = self.group.areas, self.group.sectors
        if not areas:
            return tuple(signs)
        return tuple(sorted(signs, key=lambda s: (s.area not in areas, s.sector not in sectors)))

    def _named(self, readings: list[Reading], has_full: bool) -> Fits:
        named = self.group.named
        if not named:
            return {}
        fits = {}
        for reading in readings:
            if "number" not in reading.pattern.omitted:
                signs = named.fitting(reading) or named.lettered(reading)
            elif has_full and not self.group.inside_unit:
                signs = [sign for sign in named.crews(reading) if sign in named]
            else:
                signs = named.crews(reading)
            for sign in signs:
                fits[sign] = reading
        return fits

    def _rivals(self, readings: list[Reading]) -> Fits:
        doubted = self.group.doubted
        if not doubted:
            return {}
        return {sign: reading for reading in readings for sign in doubted.fitting(reading)}

    def _registered(self, readings: list[Reading]) -> Fits:
        register = self.register
        if register is None:
            return {}
        return {sign: reading for reading in readings for sign in register.fitting(reading)}

    def _inferred(self, readings: list[Reading], full: list[Reading]) -> Fits:
        """The call signs that this talk group would shorten to these words."""
        # Only a lone role is both whole and short: "ilmailu 101" is AR101 in any region.
        if any(not reading.pattern.family.lone_role for reading in full):
            return {}
        short = [reading for reading in readings if reading.pattern.omitted]
        return _distinct(pair for reading in short for pair in self._fillings(reading))

    def _fillings(self, reading: Reading) -> Iterator[tuple[CallSign, Reading]]:
        group, omitted = self.group, reading.pattern.omitted
        if reading.loose or ("area" in omitted and len(group.areas) != 1):
            return
        sign = reading.sign(next(iter(group.sectors), ""), next(iter(group.areas), ""))
        if sign and not group.objection(sign, omitted):
            yield sign, reading

    def _by_context(self, inferred: Fits, registered: Fits) -> Verdict:
        if agreed := {sign: inferred[sign] for sign in inferred if sign in registered}:
            return self._one_of(agreed, _FROM_CONTEXT, True)
        if registered and not self.stated:
            # Either a newcomer skipped its long form, or the register lacks a local unit.
            return self._one_of(registered | inferred, _FROM_CONTEXT, True)
        verdict = self._one_of(inferred, _FROM_CONTEXT, False)
        return verdict._replace(candidates=(*verdict.candidates, *registered))


def _is_secondary(reading: Reading) -> bool:
    return reading.pattern.family.secondary


def _distinct(pairs: Iterable[tuple[CallSign | None, Reading]]) -> Fits:
    """Of call signs that differ only in how they are written, keep the usual one."""
    by_values: dict[tuple[str, ...], tuple[CallSign, Reading]] = {}
    for sign, reading in pairs:
        if sign and (sign.values not in by_values or _is_secondary(by_values[sign.values][1])):
            by_values[sign.values] = sign, reading
    return dict(by_values.values())
