"""The deck and the site, each as one file to download."""

import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from phraseology.reference import sounds
from phraseology.reference.book import Reference
from phraseology.reference.deck import studied, write_deck
from phraseology.reference.publishing import DECK
from phraseology.reference.site import refuse_too_large, write_site
from phraseology.voice import voices

Progress = Callable[[int, int], object]


def write_deck_alone(reference: Reference, path: Path, lang: str, progress: Progress) -> None:
    refuse_too_large(reference)
    listings = reference.listings(lang)
    phrases = (row.spoken for listing in studied(listings) for row in listing.rows)
    with tempfile.TemporaryDirectory(dir=path.parent) as name:
        folder = Path(name)
        made = sounds.record(phrases, voices(reference.spoken)[0], folder, progress)
        write_deck(folder / DECK, listings, made, folder, lang)
        (folder / DECK).replace(path)


def write_zipped_site(reference: Reference, path: Path, lang: str, progress: Progress) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as name:
        write_site(reference, name, lang=lang, progress=progress)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for file in sorted(Path(name).rglob("*")):
                archive.write(file, Path("call-signs", file.relative_to(name)))
