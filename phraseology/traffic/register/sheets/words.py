"""What the words in headers, headings and sheet names tell, in Finnish, Swedish and English."""

import functools
import re
from enum import IntEnum, auto

from phraseology.signs import default_grammar
from phraseology.tables import header_key


class Role(IntEnum):
    """What a column's header says that it holds."""

    ID = auto()
    NAME = auto()
    STATION = auto()
    ALIASES = auto()
    SPOKEN = auto()
    FORMER = auto()
    SECTOR = auto()
    REGION = auto()
    NUMBER = auto()
    OTHER = auto()


_HEADERS = {
    Role.ID: "id tunnus tunnukset yksikkötunnus yksikkötunnukset kutsutunnus radiotunnus kutsu "
    "yksikkö yksiköt unit units unitid callsign callsigns identifier enhet enheter anrop "
    "anropssignal anropskod beteckning enhetsbeteckning enhetskod signum",
    Role.NAME: "nimi kuvaus selite tyyppi name description type namn beskrivning typ",
    Role.STATION: "asema paloasema asemapaikka station firestation base brandstation stationsplats",
    Role.ALIASES: "alias aliases aliakset muutnimet othernames aliasnamn",
    Role.SPOKEN: "spoken spokenform pronunciation puhuttu puhemuoto puhuttumuoto lausutaan "
    "ääntämys viestiliikenteessä uttal uttalas talform",
    Role.FORMER: "vanhatunnus vanhanimi",
    Role.SECTOR: "toimiala sektori sector sektor bransch",
    Role.REGION: "alue maakunta aluetunnus aluekoodi region area område",
    Role.NUMBER: "numero nro yksikkönumero number no nummer nr",
}
_EXACT = {word: role for role, words in _HEADERS.items() for word in words.split()}
# Parts of longer headers. The first that fits decides: "asematunnus" is a station's.
_STEMS = {
    Role.OTHER: "huom|lisätie|komment|remark|comment|^notes?$|anmärk|^rek(?!r)|^regn|registration"
    "|plate|merkki|malli|^make|model|märke|puheryhm|talkgroup|talgrupp|puhelin|phone|osoite"
    "|address|^issi|korvaa|replace|ersätt",
    Role.STATION: "asema|station|sijoitus|sijainti|toimipai|toimipiste|paikka|^kunta$|location",
    Role.ID: "tunnus|tunnuk|kutsu|callsign|anrop|beteckning",
    Role.NAME: "nimi|tyyppi|kuvaus|selit|ajoneuvo|kalusto|laji|name|type|vehicle|fordon|^auto$",
}

_OLD = re.compile(
    r"\b(?:vanh|entin|entis|ent\b|aiemm|aiemp|aikais|edellin|ennen\b|ex\b|old\b|former|previous"
    r"|was\b|gam(?:mal|la)|tidigare|f\.d\.|korvaa|korvasi|replac|ersätt)",
    re.IGNORECASE,
)
_NEW = re.compile(r"\b(?:uusi|uude|tuleva|new\b|ny(?:tt|a)?\b)", re.IGNORECASE)
_CURRENT = re.compile(r"\b(?:nykyi|current|nuvarande)", re.IGNORECASE)
_JOINS = re.compile(
    r"\b(?:lähte[ev]|tule[ev]|mukaan|mukana|myös|lisäksi|lisät|osallistu|också|även|deltar|kommer"
    r"|also|too\b|join|coming|add\b)",
    re.IGNORECASE,
)
_DENIES = re.compile(r"\b(?:ei|eivät|pois|poissa|huollossa|inte|ej|not|no)\b|n't|\?", re.IGNORECASE)
_RETIRED = re.compile(
    r"\W*(?:(?:käytöstä )?poist(?:etu|ettu|un)|arkisto|myydyt|retired|removed|archive"
    r"|decommissioned|utgång|avförd|(?:vanha|vanhat|old|gamla)"
    r"(?: (?:tunnuk|yksik|list|unit|id|enhet)\w*)?\W*$)",
    re.IGNORECASE,
)
_OTHER_SHEET = re.compile(
    r"\W*(?:kansi|ohje|lueminut|muuto[sk]|historia|henkilö|yhteys|puhelin|puheryhm|selitte|cover"
    r"|readme|instruction|change|history|staff|personnel|contact|talk ?group|personal|kontakt"
    r"|talgrupp|ändring|anvisning)(?!auto|alus|vene)",
    re.IGNORECASE,
)
_FOOTER = re.compile(
    r"\W*(?:(?:\w+ )?(?:yhteensä|yht|totalt?|summa|sammanlagt)|päivitetty|tulostettu|laatija"
    r"|laatinut|sivu|lähde|updated|printed|page|source|uppdaterad|sida)\b",
    re.IGNORECASE,
)
_PLACEHOLDER = re.compile(r"[\W_]*|x|n/a|(?:ei|no|none|ingen)(?: [^\d]*)?", re.IGNORECASE)
_VEHICLE = re.compile(
    r"auto|yksik|ambulans|vene|alus\b|tikas|lava|säiliö|sammutus|raivaus|miehistö|johto|mestari"
    r"|kelkka|mönkijä|kopteri|vaunu|kontti|taso\b|bil(?:ar)?\b|enhet|båt|engine|tanker|ladder"
    r"|truck|boat|unit|vehicle|pump",
    re.IGNORECASE,
)
# Beside the sectors' own names in the lexicon.
_SECTOR_STEMS = {
    "R": ("palokun", "sopimuspalokun", "vpk", "brandkår", "fbk"),
    "E": ("ambulans", "ambulanc", "ensihoi", "ems"),
}
_SECTOR_LETTERS = 6  # of a name, so that its inflected forms fit too


@functools.lru_cache(1000)
def exact_role(header: str) -> Role | None:
    """For one of the usual headers, which a row of data would not hold."""
    return _EXACT.get(header_key(header))


def role_of(header: str) -> Role | None:
    key = header_key(header)
    return _EXACT.get(key) or next((r for r, stem in _STEMS.items() if re.search(stem, key)), None)


def says_old(text: str) -> bool:
    return bool(_OLD.search(text))


def says_new(header: str) -> bool:
    return bool(_NEW.search(header))


def says_current(header: str) -> bool:
    return bool(_CURRENT.search(header))


def says_joins(sentence: str) -> bool:
    """As "Meiltä lähtee RES421 ja neljä miestä" does, and "Tänään RES421 ei lähde" does not."""
    return bool(_JOINS.search(sentence)) and not _DENIES.search(sentence)


def says_denied(sentence: str) -> bool:
    return bool(_DENIES.search(sentence))


def says_retired(heading: str) -> bool:
    return bool(_RETIRED.match(heading))


def names_other_things(sheet: str) -> bool:
    """Whether a sheet is called instructions, changes, staff or the like."""
    return bool(_OTHER_SHEET.match(sheet))


def is_footer(text: str) -> bool:
    """A total, a page number or a signature."""
    return bool(_FOOTER.match(text))


def is_placeholder(cell: str) -> bool:
    """Nothing, a dash or "ei tunnusta"."""
    return bool(_PLACEHOLDER.fullmatch(cell))


@functools.lru_cache(1000)
def is_kind_of_unit(text: str) -> bool:
    """Whether a label is like "säiliöauto", as against the name of a station."""
    return bool(_VEHICLE.search(text))


@functools.lru_cache(1000)
def sectors_named(text: str) -> frozenset[str]:
    """The letters of the sectors that a heading or a description speaks of.

    >>> sorted(sectors_named("Pelastustoimen ja ensihoidon yksiköt"))
    ['E', 'R']
    """
    words = re.findall(r"\w+", text.lower())
    return frozenset(
        letter for letter, stems in _sector_stems() if any(w.startswith(stems) for w in words)
    )


@functools.cache
def _sector_stems() -> list[tuple[str, tuple[str, ...]]]:
    stems = []
    for letter, entry in default_grammar().lists["sector"].items():
        names = [name[:_SECTOR_LETTERS] for name in (entry.fi, entry.sv, entry.en)]
        stems.append((letter, (*names, *_SECTOR_STEMS.get(letter, ()))))
    return stems
