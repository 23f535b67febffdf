"""The forms of a call sign from long to shortest, and which of them a context allows."""

from dataclasses import dataclass, replace
from typing import Any

from phraseology.signs import CallSign, Reason, parse
from phraseology.signs.callsign import without_command_letter
from phraseology.signs.grammar import NOTHING, Omission
from phraseology.signs.reading.reader import reader_for
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.traffic.context import Context, TalkGroup, permission
from phraseology.traffic.reading.completing import Completer

_LETTER: Omission = frozenset({"suffix"})


@dataclass(frozen=True)
class Form:
    """One way to say a call sign. `parts` holds the words of each part, to pause between.

    `reason` says why the form is allowed or not in the context; `when`, where it is in general.
    """

    parts: tuple[str, ...]
    omitted: frozenset[str]
    allowed: bool
    reason: Reason
    when: Reason

    @property
    def text(self) -> str:
        return " ".join(self.parts)

    def to_json(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "omitted": sorted(self.omitted),
            "allowed": self.allowed,
            "reason": str(self.reason),
            "source": self.reason.source,
            "when": str(self.when),
        }


def say(
    sign: str | CallSign,
    context: Context | None = None,
    *,
    letters: bool = False,
    edition: int = 2021,
    lang: str = "fi",
) -> str:
    """The shortest form that the context permits.

    >>> say("RPI P31")
    'pelastus Pirkanmaa pee kolme yksi'
    >>> say("RPI P31", Context(others=["RPI101"], established=True))
    'pee kolme yksi'
    """
    return shortest_form(sign, context, letters=letters, edition=edition, lang=lang).text


def shortest_form(
    sign: str | CallSign,
    context: Context | None = None,
    *,
    letters: bool = False,
    edition: int = 2021,
    lang: str = "fi",
) -> Form:
    """What `say` gives, with the reason why it is no shorter or why it may be so short."""
    return shortest(forms(sign, context, letters=letters, edition=edition, lang=lang))


def shortest(listed: list[Form]) -> Form:
    best = [form for form in listed if form.allowed][-1]
    refused = [f for f in listed if not f.allowed and f.omitted > best.omitted]
    clash = [f for f in refused if f.reason.key in ("would-fit-two", "would-mislead")]
    # Say why the form is no shorter.
    if clash:
        return replace(best, reason=clash[-1].reason)
    if refused and best.reason.key == "always-allowed":
        return replace(best, reason=refused[0].reason)
    return best


def forms(
    sign: str | CallSign,
    context: Context | None = None,
    *,
    letters: bool = False,
    edition: int = 2021,
    lang: str = "fi",
) -> list[Form]:
    """Every form that some context allows, from the long one to the shortest."""
    context = context or Context()
    stm_speaker = context.speaker is not None and context.speaker.sector in ("E", "S")
    parsed, group = parse(sign), TalkGroup(context)
    if context.inside_unit or parsed.shape.family.facility:
        # Nothing in these short forms could tell a listener who had not heard the long one.
        group.name(parsed)
    return forms_in(group, parsed, Style(lang, edition, letters, stm_speaker))


def forms_in(group: TalkGroup, sign: CallSign, style: Style) -> list[Form]:
    # STM §2: a health or social speaker never spells a region, not even a rescue unit's.
    among_rescue = sign.sector == "R" and not style.stm_speaker
    may_spell = among_rescue and group.established and not group.to_dispatch
    style = replace(style, letters=style.letters and may_spell)
    possible = [omitted for omitted in sign.shape.omissions if _ever_allowed(sign, omitted)]
    shorter = [_short_form(group, sign, style, omitted) for omitted in possible[1:]]
    if plain := without_command_letter(sign):
        shorter += [_letterless_form(group, sign, plain, style, omitted) for omitted in possible]
        shorter.sort(key=lambda form: possible.index(form.omitted - _LETTER))
    when = Reason("always-allowed" if shorter else "no-short-form")
    twin = _twin(group, sign)
    parts = spoken_parts(sign, replace(style, clear=twin is not None))
    return [
        Form(parts, NOTHING, True, Reason("qualifier", twin.id) if twin else when, when),
        *shorter,
    ]


def _ever_allowed(sign: CallSign, omitted: Omission) -> bool:
    """Some short forms are only understood: no talk group makes them right."""
    return not TalkGroup(Context([sign], inside_unit=True)).objection(sign, omitted)


def _twin(group: TalkGroup, sign: CallSign) -> CallSign | None:
    """An ambulance unit that the bare word for an airport or factory could also mean."""
    if not sign.shape.vocabularies[0].entry(sign.values[0]).as_clear:
        return None
    namesakes = group.named.namesakes(sign.unit)
    return next((o for o in namesakes if o.sector == sign.sector and o.area != sign.area), None)


def _short_form(group: TalkGroup, sign: CallSign, style: Style, omitted: Omission) -> Form:
    parts, when = spoken_parts(sign, style, omitted), permission(sign, omitted)
    objection = group.objection(sign, omitted)
    if not objection and not group.inside_unit:
        objection = _misunderstanding(group, sign, " ".join(parts))
    return Form(parts, omitted, not objection, objection or when, when)


def _letterless_form(
    group: TalkGroup, sign: CallSign, plain: CallSign, style: Style, omitted: Omission
) -> Form:
    """An officer's letter is said only to tell two apart: "pee kolme yksi" for RPI P31B."""
    parts, when = spoken_parts(plain, style, omitted), Reason("command-letter")
    objection = group.objection(sign, omitted | _LETTER)
    if not objection and (namesake := _with_same_number(group, sign)):
        objection = Reason("would-fit-two", namesake.id)
    if not objection and not omitted:
        objection = Reason("would-mislead")  # these words are the whole of another call sign
    if not objection:
        objection = _misunderstanding(group, sign, " ".join(parts), plain)
    return Form(parts, omitted | _LETTER, not objection, objection or when, when)


def _with_same_number(group: TalkGroup, sign: CallSign) -> CallSign | None:
    """A unit that only the letter tells from this one."""
    own = (sign.sector, sign.area, sign.number)
    same = (other for other in group.named if (other.sector, other.area, other.number) == own)
    return next((other for other in same if other.unit != sign.unit), None)


def _misunderstanding(
    group: TalkGroup, sign: CallSign, words: str, plain: CallSign | None = None
) -> Reason | None:
    """Listen to the short form as the talk group would, to see that it names this unit alone.

    `plain` is the same call sign without its command letter, which names it just as well.
    """
    readings = reader_for(sign.shape.family.grammar).whole(words)
    verdict = Completer(group, None).decide(readings) if readings else None
    if verdict and verdict.sign:
        unwritten = verdict.sign.values == sign.values and not verdict.known
        if verdict.sign in (sign, plain) or unwritten:
            return None
    fits = (verdict.sign, *verdict.candidates) if verdict and verdict.known else ()
    other = next((fit for fit in fits if fit and fit != sign), None)
    if other:
        return Reason("would-fit-two", other.id)
    return Reason("would-mislead" if group.areas else "nobody-known")
