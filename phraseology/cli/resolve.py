"""phraseology resolve"""

import argparse

from phraseology.cli import options
from phraseology.traffic import Fact, Mention, Message, read_messages

_FILE_ENDINGS = (".txt", ".log", ".csv", ".tsv")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text",
        nargs="+",
        metavar="TEXT",
        help="the text, or a file with a transmission on each line",
    )
    options.add_units(parser)
    options.add_edition(parser)
    options.add_lang(parser)
    options.add_forget_after(parser)
    options.add_context(parser)
    parser.epilog = "Every edition and language is always understood."


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    text = " ".join(args.text)
    if options.names_file(text) or (text.lower().endswith(_FILE_ENDINGS) and " " not in text):
        text = options.read_text(text)
    context = options.context_from(args, register)
    messages = read_messages(text, register, context, forget_after=args.forget_after)
    if args.json:
        options.print_json(
            {
                "mentions": [m.to_json() for message in messages for m in message.mentions],
                "facts": [fact.to_json() for message in messages for fact in message.facts],
                "transmissions": [message.to_json() for message in messages],
            }
        )
        return 0
    options.print_table([row for message in messages for row in _rows(message)])
    if not any(message.mentions for message in messages):
        options.warn("No call sign found.")
    return 0


def _rows(message: Message) -> list[list[str]]:
    """The call signs and facts, in the order in which they were said."""
    placed = [(mention.start, _mention_row(mention)) for mention in message.mentions]
    placed += [(fact.start, _fact_row(fact)) for fact in message.facts]
    return [row for _, row in sorted(placed)]


def _fact_row(fact: Fact) -> list[str]:
    return [fact.value, fact.kind, "", f'"{fact.text}"', ""]


def _mention_row(mention: Mention) -> list[str]:
    label = "near" if mention.status == "unregistered" else "could be"
    candidates = f"{label}: {', '.join(mention.candidates)}" if mention.candidates else ""
    return [mention.id or "?", mention.status, mention.party or "", f'"{mention.text}"', candidates]
