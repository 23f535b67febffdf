"""phraseology units"""

import argparse
import itertools

from phraseology.cli import options
from phraseology.messages import language, local, msg, tr
from phraseology.signs import explain
from phraseology.traffic import Register, confusable_pairs
from phraseology.traffic.register.confusable import Confusion
from phraseology.traffic.register.register import register_of

_MAX_PAIRS = 10_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=msg("a register: a workbook, CSV or a list"))
    options.add_register_choices(parser)


def run(args: argparse.Namespace) -> int:
    file, name = options.register_file(args.file, args)
    register = register_of(file, name)
    pairs = list(itertools.islice(confusable_pairs(register), _MAX_PAIRS))
    if len(pairs) == _MAX_PAIRS:
        options.warn(
            msg("Only the first {limit:,} easily confused pairs are listed.", limit=_MAX_PAIRS)
        )
    if args.json:
        options.print_json(
            {
                "units": [unit.to_json() for unit in register],
                "faults": [fault.to_json() for fault in register.faults],
                "notes": [note._asdict() for note in register.notes],
                "passed_over": [cell._asdict() for cell in file.passed_over],
                "columns": [option._asdict() for option in file.options],
                "confusable": [
                    {"units": [first, second], "kind": reason.key, "reason": str(reason)}
                    for first, second, reason in pairs
                ],
            }
        )
    else:
        _show(register, pairs)
    return 1 if register.faults else 0


def _show(register: Register, pairs: list[Confusion]) -> None:
    print(tr("Units: {count}", count=len(register)))
    lang = "sv" if language() == "sv" else "fi"  # an English reader needs the Finnish terms too
    rows = [
        [u.id, explain(u.sign).kind.get(lang), u.name, u.station, ", ".join(u.aliases)]
        for u in register
    ]
    options.print_table(rows, "  ")
    if pairs:
        print(tr("\nEasily confused: {count}", count=len(pairs)))
        options.print_table([[first, second, str(why)] for first, second, why in pairs], "  ")
    print(tr("\nHow the file was read:"))
    for note in register.notes:
        text = tr("Check: {note}", note=note.text) if note.doubt else local(note.text)
        print(f"  {options.printable(text)}")
    if register.faults:
        print(tr("\nFaults: {count}", count=len(register.faults)))
        options.print_table([[str(fault)] for fault in register.faults], "  ")
