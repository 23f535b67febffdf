"""phraseology say"""

import argparse

from phraseology.cli import options, speech
from phraseology.messages import msg
from phraseology.traffic import shortest_form


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "id", nargs="+", metavar="ID", help=msg("a call sign, such as EPI121 or RPI P31")
    )
    parser.add_argument("--why", action="store_true", help=msg("also say why this form is the one"))
    parser.add_argument(
        "--letters", action="store_true", help=msg("the region as letters, where that is allowed")
    )
    options.add_units(parser)
    options.add_edition(parser)
    options.add_lang(parser)
    options.add_context(parser)
    speech.add_speech(parser)


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    text = options.read_text("-") if args.id == ["-"] else " ".join(args.id)
    sign, context = options.sign_from(text, register), options.context_from(args, register)
    form = shortest_form(sign, context, letters=args.letters, edition=args.edition, lang=args.lang)
    if args.json:
        told = {key: form.to_json()[key] for key in ("text", "omitted", "reason", "source")}
        options.print_json({"id": sign.id, **told})
    else:
        print(form.text, flush=True)
        if args.why:
            print(options.with_source(form.reason))
    speech.perform(form.parts, args)
    return 0
