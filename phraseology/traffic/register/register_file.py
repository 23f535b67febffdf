"""A register's file, once it has been read."""

import csv
import io
from dataclasses import dataclass, field

from phraseology import files
from phraseology.traffic.register.unit import Entry, Fault, Note, Option, PassedOver

MAX_REGISTER_BYTES = 20_000_000


@dataclass
class RegisterFile:
    """What a file holds, and how it was read.

    `options` are the columns that a user could choose. `sectors` are the answers that would
    complete the markings for which the file gives no sector, and empty if there are none.
    """

    entries: list[Entry] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    sectors: list[str] = field(default_factory=list)

    def as_csv(self) -> bytes:
        """The entries as a clean register, which needs no choices to be read the same again."""
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL)
        writer.writerow(("tunnus", "nimi", "asema", "aliakset", "puhuttu", "vanha tunnus"))
        for one in self.entries:
            cells = (one.id, one.name, one.station, one.aliases, one.spoken, one.former)
            writer.writerow(files.spreadsheet_text(cell.replace("\n", ", ")) for cell in cells)
        return text.getvalue().encode("utf-8-sig")
