"""phraseology reference"""

import argparse
from dataclasses import asdict

from tqdm import tqdm

from phraseology.cli import options
from phraseology.messages import msg, tr
from phraseology.reference import Reference
from phraseology.signs.lexicon import LANGUAGES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help=msg("the site's folder")
    )
    options.add_units(parser)
    options.add_edition(parser)
    options.add_lang(parser)
    add_spoken(parser)
    parser.add_argument(
        "--voice",
        help=msg("a name that `phraseology doctor` lists, a Piper file or a folder of recordings"),
    )


def add_spoken(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--spoken", choices=LANGUAGES, default="fi", help=msg("language on the radio (default fi)")
    )


def run(args: argparse.Namespace) -> int:
    from phraseology.reference.site import write_site
    from phraseology.voice import find_voice

    reference = Reference(options.register_from(args), edition=args.edition, spoken=args.spoken)
    voice = find_voice(args.voice, args.spoken) if args.voice else None
    with tqdm(desc=tr("Speaking"), unit=tr(" phrases"), disable=None, leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        site = write_site(reference, args.output, lang=args.lang, voice=voice, progress=advance)
    if args.json:
        paths = {"page": str(site.page), "card": str(site.card), "deck": str(site.deck)}
        options.print_json(asdict(site) | paths)
        return 0
    page = msg(
        "{entries} call signs, {sounds} sounds: open it in a browser",
        entries=site.entries,
        sounds=site.sounds,
    )
    rows = [
        (site.page, page),
        (site.card, msg("to print")),
        (site.deck, msg("to import into Anki")),
    ]
    options.print_table([[str(path), what] for path, what in rows])
    return 0
