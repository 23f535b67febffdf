"""Audacity's label files: a start, an end and a text on each line, parted by tabs."""

import itertools
import re
from pathlib import Path

from phraseology.errors import StorageError
from phraseology.files import decode, read_bytes
from phraseology.listening.tuning.manifest import MAX_MANIFEST_BYTES, ManifestRow, seconds_in
from phraseology.messages import msg
from phraseology.signs import default_grammar
from phraseology.tables.delimited import numbered_lines
from phraseology.traffic import resolve
from phraseology.traffic.log import own_output
from phraseology.traffic.log.labels import Parties
from phraseology.traffic.message import DISPATCH
from phraseology.traffic.register.sheets import codes

_LABEL = re.compile(r"([0-9.,]+)\s+([0-9.,]+)(?:\s+(.*))?")
_CHANNEL = re.compile(r"^\[[^\[\]]*\] ")


def label_file_of(recording: Path) -> Path | None:
    """For call.wav: call.txt, call.labels.txt, or either after the whole name."""
    for ending in (".txt", ".labels.txt"):
        for path in (recording.with_suffix(ending), recording.with_name(recording.name + ending)):
            if path.is_file() and any(_LABEL.fullmatch(line) for _, line in _lines(path)[:3]):
                return path
    return None


def read_label_file(path: Path, recording: str) -> list[ManifestRow]:
    """A label at a point, with no length, reaches to the next label."""
    rows = []
    for number, line in _lines(path):
        try:
            rows.append(_row(number, line, recording))
        except ValueError as error:
            raise StorageError(
                msg("{path}, line {line}: {error}.", path=path, line=number, error=error)
            ) from error
    starts = sorted({row.start or 0 for row in rows})
    next_start = dict(itertools.pairwise(starts))
    return [
        row._replace(end=next_start.get(row.start or 0)) if row.end == row.start else row
        for row in rows
    ]


def _lines(path: Path) -> list[tuple[int, str]]:
    """A line that begins with a backslash gives the frequencies of the label above it."""
    lines = numbered_lines(decode(read_bytes(path, MAX_MANIFEST_BYTES), path))
    return [(number, line.strip()) for number, line in lines if line.strip() and line[0] != "\\"]


def _row(number: int, line: str, recording: str) -> ManifestRow:
    label = _LABEL.fullmatch(line)
    if not label:
        raise ValueError(msg("a label has a start, an end and a text, with tabs between them"))
    start, end = seconds_in(label[1]), seconds_in(label[2])
    if (end or 0) < (start or 0):
        raise ValueError(msg("the end is not after the start"))
    return ManifestRow(number, recording, ";".join(_units(label[3] or "")), "", start, end)


def _units(text: str) -> list[str]:
    """The call signs that a label names, be it a list of IDs, the words said, or our own row."""
    parties = Parties(None)
    listed, colon, _ = _CHANNEL.sub("", text).partition(":")
    if colon and own_output.is_list_of_units(listed, parties):
        if "?" in listed:
            raise ValueError(
                msg("a call sign is still marked not sure. Write the one that was said")
            )
        return listed.replace(" (unregistered)", "").split(", ")
    # A slip or a short form is kept as it stands, so that it is refused rather than left out.
    parts = [part.strip() for part in re.split("[,;]", text)]
    if all(map(parties.party, parts)):
        return [part for part in parts if parties.party(part) != DISPATCH]
    said = [mention.id or mention.text for mention in resolve(text)]
    found = codes.scan(text, default_grammar())
    slips = [code.text for code in found if code.kind == codes.Kind.MALFORMED]
    return said + [slip for slip in slips if codes.is_near_miss(slip, default_grammar())]
