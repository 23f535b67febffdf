"""The reference as files for an intranet or a memory stick: it needs no server."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import jinja2

from phraseology.errors import LimitError
from phraseology.files import StrPath
from phraseology.messages import msg
from phraseology.reference import sounds
from phraseology.reference.book import Reference
from phraseology.reference.deck import write_deck
from phraseology.reference.entries import Entry
from phraseology.reference.listings import Listing, listing_specs
from phraseology.reference.publishing import CARD, DECK, FRONT_PAGE, SOUNDS, publishing
from phraseology.reference.sounds import Sounds, Words
from phraseology.reference.wording import Wording, cite
from phraseology.signs import Reason, lexicon
from phraseology.voice import Voice, voices

MAX_UNITS = 10_000


@dataclass(frozen=True)
class Site:
    """Where the site's parts were written, and how much it holds."""

    page: Path
    card: Path
    deck: Path
    entries: int
    sounds: int


def write_site(
    reference: Reference,
    folder: StrPath,
    *,
    lang: str = "fi",
    voice: Voice | None = None,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> Site:
    """Write the page with its sounds, the pocket card and the Anki deck, whole or not at all."""
    refuse_too_large(reference)
    with publishing(folder) as stage:
        listings = reference.listings(lang)
        rows = ((listing, row) for listing in listings for row in listing.rows)
        ids = dict.fromkeys(row.example for listing, row in rows if listing.is_sign(row))
        entries = {id: reference.entry(id, lang=lang) for id in ids}
        sound_folder, speaker = stage / SOUNDS, voice or voices(reference.spoken)[0]
        made = sounds.record(_phrases(listings, entries), speaker, sound_folder, progress)
        data = _page_data(reference, listings, entries, made, lang)
        (stage / FRONT_PAGE).write_text(_render(FRONT_PAGE, lang, data=data), "utf-8")
        (stage / CARD).write_text(pocket_card(reference, lang, in_site=True), "utf-8")
        write_deck(stage / DECK, listings, made, sound_folder, lang)
    page, card, deck = (Path(folder, name) for name in (FRONT_PAGE, CARD, DECK))
    return Site(page, card, deck, len(entries), len(set().union(*made.values())))


def refuse_too_large(reference: Reference) -> None:
    if len(reference.register) > MAX_UNITS:
        raise LimitError(
            msg("A site holds at most {limit:,} units. Divide the register.", limit=MAX_UNITS)
        )


def pocket_card(reference: Reference, lang: str, in_site: bool = False) -> str:
    """The card as one HTML page. In a site it links to the front page."""
    refuse_too_large(reference)
    content = _card_content(reference, reference.listings(lang), lang)
    return _render(CARD, lang, in_site=in_site, **content)


def _phrases(listings: Sequence[Listing], entries: Mapping[str, Entry]) -> Iterator[Words]:
    yield from (form.parts for entry in entries.values() for form in entry.forms)
    for listing in listings:
        spec = listing_specs().get(listing.key)
        if not (spec and spec.silent):
            yield from (row.spoken for row in listing.rows if row.spoken)


def _page_data(
    reference: Reference,
    listings: Sequence[Listing],
    entries: Mapping[str, Entry],
    made: Mapping[Words, Sounds],
    lang: str,
) -> dict[str, Any]:
    def entry_data(entry: Entry) -> dict[str, Any]:
        forms = [(f.text, f.when, f.when_source, made[f.parts]) for f in entry.forms]
        return asdict(entry) | {"forms": forms}

    def listing_data(listing: Listing) -> dict[str, Any]:
        rows = [
            asdict(row) | {"sounds": made.get(row.spoken), "sign": listing.is_sign(row)}
            for row in listing.rows
        ]
        return vars(listing) | {"rows": rows}

    index, wording = reference.index, Wording("reference", lang)
    texts = lexicon.table("reference")["text"]
    return {
        "entries": [entry_data(entry) for entry in entries.values()],
        "listings": [listing_data(listing) for listing in listings],
        "records": index.records,
        "digits": list(index.digits.items()),
        "synonyms": list(index.synonyms.items()),
        "stems": index.stems,
        "spoken": reference.spoken,
        "text": {key: wording(key) for key, versions in texts.items() if "{" not in versions[0]},
    }


def _card_content(reference: Reference, listings: Sequence[Listing], lang: str) -> dict[str, Any]:
    on_card = {key for key, spec in listing_specs().items() if spec.card}
    units = listings[0].rows
    candidates = (reference.entry(row.code, lang=lang) for row in units[:200])
    # The unit that shows the most rules, and of those the first with a station in its number.
    example = max(candidates, key=lambda entry: (min(len(entry.forms), 4), len(entry.id) == 6))
    rules = [Reason(key) for key in ("first-contact", "dispatch", "sector-stays", "inside-unit")]
    return {
        "listings": {x.key: x for x in listings if x.key in on_card},
        "units": listings[0],
        "example": example,
        "rules": [(rule.text(lang), cite(rule.source, lang)) for rule in rules],
    }


def _render(name: str, lang: str, **content: object) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("phraseology.reference"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    links = {"front_page": FRONT_PAGE, "card": CARD, "deck": DECK, "sounds": SOUNDS}
    template = templates.get_template(name)
    return template.render(lang=lang, t=Wording("reference", lang), links=links, **content)
