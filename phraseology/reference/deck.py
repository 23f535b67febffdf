"""An Anki deck of the register's units and of the lists worth knowing by heart."""

import contextlib
import html
import itertools
import json
import sqlite3
import time
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import genanki

from phraseology.reference.listings import Listing, Row, listing_specs
from phraseology.reference.sounds import Sounds, Words
from phraseology.reference.wording import Wording

_STYLE = """
.card { font: 22px system-ui, sans-serif; text-align: center; }
.ask { font-size: 15px; opacity: .7; margin: 1em; }
.code { font: bold 42px ui-monospace, Consolas, monospace; }
"""


def write_deck(
    path: Path, listings: Sequence[Listing], sounds: Mapping[Words, Sounds], folder: Path, lang: str
) -> None:
    """`folder` holds the sounds. Notes keep their identity, so importing again keeps progress."""
    wording = Wording("reference", lang)
    unit_model, fact_model = _models(wording)
    decks, media = [], set()
    for listing in studied(listings):
        name = f"{wording('title')}::{listing.title}"
        deck = genanki.Deck(_identity(name), name)
        for row in listing.rows:
            made = sounds[row.spoken]
            if listing.key == "units":
                model, files = unit_model, [made.normal, made.radio]
            else:
                model, files = fact_model, [made.normal]
            media.update(files)
            fields = [
                *map(_as_text, _facts(listing, row, wording)),
                *(f"[sound:{f}]" for f in files),
            ]
            guid = genanki.guid_for("phraseology", lang, listing.key, row.code)
            deck.add_note(genanki.Note(model, fields, guid=guid))
        decks.append(deck)
    _write_package(path, decks, [folder / name for name in sorted(media)])


def studied(listings: Sequence[Listing]) -> Iterator[Listing]:
    in_deck = {"units", *(key for key, spec in listing_specs().items() if spec.deck)}
    return (listing for listing in listings if listing.key in in_deck)


def _facts(listing: Listing, row: Row, wording: Wording) -> tuple[str, ...]:
    """A bare type digit means little, so those rows are asked through their example."""
    code = row.example if listing.is_sign(row) else row.code
    mark, note = ("*", f" {wording('ours')}") if row.ours else ("", "")
    return code, " ".join(row.spoken) + mark, row.meaning + note, listing.title


def _as_text(text: str) -> str:
    """Anki acts on "[sound:…]" as well as on HTML."""
    return html.escape(text).replace("[", "(").replace("]", ")")


def _identity(name: str) -> int:
    return (1 << 30) + zlib.crc32(f"phraseology {name}".encode()) % (1 << 30)


def _models(wording: Wording) -> tuple[genanki.Model, genanki.Model]:
    code, told = '<div class="code">{{Code}}</div>', "<p><b>{{Spoken}}</b></p><p>{{Meaning}}</p>"
    back = f"{{{{FrontSide}}}}<hr id=answer>{told}{{{{Sound}}}}"
    say = {
        "name": "Say",
        "qfmt": f'<div class="ask">{wording("ask-say")}</div>{code}',
        "afmt": back,
    }
    hear = {
        "name": "Hear",
        "qfmt": f'<div class="ask">{wording("ask-hear")}</div>{{{{Radio}}}}',
        "afmt": f"{code}<hr id=answer>{told}{{{{Sound}}}}",
    }
    know = {"name": "Know", "qfmt": f'<div class="ask">{{{{List}}}}</div>{code}', "afmt": back}

    def model(kind: str, extra: list[str], templates: list[dict[str, str]]) -> genanki.Model:
        name = f"phraseology {kind} ({wording.lang})"
        fields = [{"name": f} for f in ("Code", "Spoken", "Meaning", "List", "Sound", *extra)]
        return genanki.Model(_identity(name), name, fields, templates, _STYLE)

    return model("unit", ["Radio"], [say, hear]), model("list", [], [know])


def _write_package(path: Path, decks: list[genanki.Deck], media: list[Path]) -> None:
    """genanki's own write_to_file leaves a copy of the deck in the temporary folder."""
    collection, now = path.with_suffix(".anki2"), time.time()
    with contextlib.closing(sqlite3.connect(collection)) as db, db:
        genanki.Package(decks).write_to_db(db.cursor(), now, itertools.count(int(now * 1000)))
    with zipfile.ZipFile(path, "w") as package:
        package.write(collection, "collection.anki2", zipfile.ZIP_DEFLATED)
        package.writestr("media", json.dumps({at: file.name for at, file in enumerate(media)}))
        for at, file in enumerate(media):
            package.write(file, str(at))
    collection.unlink()
