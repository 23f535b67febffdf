"""From a written ID to a CallSign, or to a message that says what is wrong with it."""

import re
import unicodedata
from collections.abc import Iterator

from phraseology.errors import AmbiguousCallSignError, CallSignError
from phraseology.messages import either, msg
from phraseology.signs.callsign import CallSign
from phraseology.signs.grammar import Grammar, Vocabulary, default_grammar
from phraseology.signs.reading.coded_ids import PREFIX, coded_ids_for
from phraseology.signs.reading.reader import reader_for

MAX_ID_LENGTH = 200

_CODE = re.compile(r"([^\W\d_]+?)(P?)([0-9]*)([^\W\d_]*)")


def parse(text: str | CallSign, grammar: Grammar | None = None) -> CallSign:
    """Read one call sign, in any case and spacing and from any edition of the guides.

    >>> [parse(text).id for text in ("e pi 121", "REPP31", "FinnHEMS 70", "1RLU211")]
    ['EPI121', 'REP P31', 'EFH70', 'RLU211']
    """
    if isinstance(text, CallSign):
        return text
    if len(text) > MAX_ID_LENGTH:
        raise CallSignError(msg("A call sign has at most {limit} characters.", limit=MAX_ID_LENGTH))
    grammar = grammar or default_grammar()
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    text = re.sub(r"^\((\w+)\)", r"\1", text).strip("\"'”“ .,;")
    for attempt in _spellings(text):
        signs = _signs(attempt, grammar)
        if len(signs) == 1:
            return signs[0]
        if signs:
            raise AmbiguousCallSignError(text, [sign.id for sign in signs])
    raise CallSignError(
        msg("{text!r} is not a call sign: {fault}", text=text, fault=_fault(text, grammar))
    )


def _spellings(text: str) -> Iterator[str]:
    yield text
    # Scanners and typists put a small L for a capital I, and a letter O for a zero.
    mended = re.sub(r"(?<=[A-Z])l(?=[A-Z]? ?P?[0-9_])", "I", text)
    yield re.sub(r"(?<=[0-9])O(?=[0-9])", "0", mended)
    yield re.sub(r"(?<=[^\W\d])[ .-]+|(?<=[0-9])[ .-]+(?=[^\W\d])", "", mended)


def _signs(text: str, grammar: Grammar) -> list[CallSign]:
    coded = coded_ids_for(grammar).match(text, 0)
    if not coded or coded.end < len(text):
        return _read(text, grammar)
    if not coded.sign.shape.family.lookalike:
        return [coded.sign]
    read = _read(text, grammar)
    # In talk "PEE631" begins with the letter P, but an ID as we write it must mean itself.
    rivals = [sign for sign in read if sign.id.replace(" ", "").upper() == text]
    if rivals:
        return rivals
    return [coded.sign] if coded.sign.id == text else read


def _read(text: str, grammar: Grammar) -> list[CallSign]:
    readings = [reading for reading in reader_for(grammar).whole(text) if not reading.loose]
    complete = [reading for reading in readings if not reading.pattern.omitted]
    if complete:
        readings = [min(complete, key=lambda reading: reading.pattern.family.secondary)]
    elif any(reading.pattern.omitted != {"sector"} for reading in readings):
        return []
    return list(dict.fromkeys(filter(None, (reading.sign() for reading in readings))))


def _fault(text: str, grammar: Grammar) -> str:
    if not text:
        return msg("it is empty. Give an ID such as RPI101.")
    bare = text[prefix.end() :] if (prefix := PREFIX.match(text)) else text
    code = _CODE.fullmatch(re.sub(r"[ _.-]", "", bare.upper()))
    letters = re.match(r"[^\W\d_]*", bare.upper().replace(" ", ""))
    head = letters[0] if letters else ""
    sector, area = head[:1], head[1:3]
    if not head:
        return msg("it has no sector or region. Give the whole ID, such as RPI101.")
    if head == "K" and code and code[3]:
        return _municipality_fault(code[3], grammar)
    if (len(head) > 4 and "_" not in bare and " " not in bare[:4]) or len(area) < 2:
        return msg("no rule of the guides fits it. An ID looks like RPI101, RPI P31 or EPI121.")
    sectors = grammar.lists["sector"]
    if sector not in sectors:
        return msg(
            "there is no sector {sector}. The sectors are {sectors}.",
            sector=sector,
            sectors=", ".join(sectors),
        )
    areas = grammar.areas_of(sector)
    if area not in areas.entries and sector + area != "EFH":
        return _area_fault(area, areas, grammar)
    if code and not code[3] and len(code[0]) <= 4:
        return msg("it has no number. Add one, as in {sector}{area}121.", sector=sector, area=area)
    if sector == "R":
        return msg(
            "the part after the region does not follow the guides. A rescue number has two to "
            "four digits and may be followed by a letter or a crew role."
        )
    return msg(
        "the part after the region does not follow the guides. The number has three or four "
        "digits (two for FinnHEMS), and a role is L1-L5 or S1-S5."
    )


def _area_fault(area: str, areas: Vocabulary, grammar: Grammar) -> str:
    if entry := grammar.lists["region"].get(area):
        if entry.service == "rescue":
            return msg("{area} ({name}) is a rescue area only.", area=area, name=entry.fi)
        return msg("{area} ({name}) is a health and social area only.", area=area, name=entry.fi)
    from rapidfuzz.distance import OSA

    known = areas.entries
    shared = {code: (OSA.distance(area, code), -len(set(area) & set(code))) for code in known}
    nearest = ", ".join(f"{c} ({known[c].fi})" for c in sorted(known, key=shared.__getitem__)[:3])
    return msg("there is no region {area}. The nearest are {nearest}.", area=area, nearest=nearest)


def _municipality_fault(digits: str, grammar: Grammar) -> str:
    towns = grammar.lists["municipality"]
    splits = [
        f"K{digits[:at]} {digits[at:]} ({towns[digits[:at]].fi})"
        for at in range(1, len(digits) - 1)
        if digits[:at] in towns
    ]
    if not splits:
        return msg("there is no municipality number {digits}.", digits=digits)
    return msg(
        "a municipality number and a unit number need a separator between them, or a "
        "register that lists the unit. Did you mean {splits}?",
        splits=either(splits),
    )
