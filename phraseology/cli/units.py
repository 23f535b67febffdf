"""phraseology units"""

import argparse
import itertools

from phraseology.cli import options
from phraseology.signs import explain
from phraseology.traffic import Register, confusable_pairs
from phraseology.traffic.register.confusable import Confusion
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES

_MAX_PAIRS = 10_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a register: CSV, TSV, XLSX or a plain list")


def run(args: argparse.Namespace) -> int:
    content, name = options.read_input(args.file, MAX_REGISTER_BYTES)
    register = Register.from_bytes(content, name, warn=lambda _: None)
    pairs = list(itertools.islice(confusable_pairs(register), _MAX_PAIRS))
    if len(pairs) == _MAX_PAIRS:
        options.warn(f"Only the first {_MAX_PAIRS:,} easily confused pairs are listed.")
    if args.json:
        options.print_json(
            {
                "units": [unit.to_json() for unit in register],
                "faults": [fault.to_json() for fault in register.faults],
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
    print(f"Units: {len(register)}")
    rows = [
        [u.id, explain(u.sign).kind.fi, u.name, u.station, ", ".join(u.aliases)] for u in register
    ]
    options.print_table(rows, "  ")
    if pairs:
        print(f"\nEasily confused: {len(pairs)}")
        options.print_table([[first, second, str(why)] for first, second, why in pairs], "  ")
    if register.faults:
        print(f"\nFaults: {len(register.faults)}")
        options.print_table([[str(fault)] for fault in register.faults], "  ")
