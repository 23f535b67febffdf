"""Text pasted from a web page or a chat: bullets, emphasis, code fences and tables of bars."""

import re
from collections.abc import Iterator

from phraseology.tables.delimited import numbered_lines
from phraseology.tables.table import Row, clean

_FENCE = re.compile(r"^[ \t]*(?:```|~~~)[\w-]*[ \t]*(?=\r|$)", re.MULTILINE)
_RULE = re.compile(r"[\s|:+=_*─-╿-]+")
_BARS = re.compile(r"(?<!\\)[|│┃║]")
_BULLET = re.compile(r"\s*(?:>\s*)*(?:[-*+–—]\s+|[•◦▪▫‣·●○■□✓✔]\s*|\d{1,3}[.)]\s+)(?:\[[ xX]\] )?")
_HEADING = re.compile(r"\s*(?:#{2,6} |> )")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()\s]*\)")
_EMPHASIS = re.compile(r"\*+|`+|(?<!\w)_+|(?<!_)_+(?!\w)")
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)


def without_fences(text: str) -> str:
    """The text with its code fences blanked, so that every character keeps its place."""
    return _FENCE.sub(lambda fence: " " * len(fence[0]), text)


def has_table(text: str) -> bool:
    """Whether some line is ruled as a table's is, or two are framed with bars."""
    framed = 0
    for _, line in numbered_lines(text):
        line = line.strip()
        if _BARS.search(line) and "--" in line and _RULE.fullmatch(line):
            return True
        framed += len(line) > 2 and bool(_BARS.match(line) and _BARS.match(line[-1]))
    return framed > 1


def is_bulleted(line: str) -> bool:
    return bool(_BULLET.match(line))


def table_rows(text: str) -> Iterator[Row]:
    """The rows of the tables, and each line between them as a row of one cell."""
    for number, line in numbered_lines(text):
        if _RULE.fullmatch(line):
            continue
        cells = _BARS.split(line.strip())
        if len(cells) > 1 and not cells[0]:
            cells = cells[1:]
        yield Row(number, [plain(cell).replace("\\|", "|") for cell in cells])


def list_rows(text: str) -> Iterator[Row]:
    """Each line as a row of one cell."""
    for number, line in numbered_lines(text):
        if not _RULE.fullmatch(line):
            yield Row(number, [plain(line)])


def plain(text: str) -> str:
    """The words without their markup.

    >>> plain("- **RPI101**: [auto](cars.html)"), plain("1. _RPI_TIKE_")
    ('RPI101: auto', 'RPI_TIKE')
    """
    if text.isalnum() and text.isascii():
        return text
    if opening := _BULLET.match(text) or _HEADING.match(text):
        text = text[opening.end() :]
    return clean(_EMPHASIS.sub("", _BREAK.sub("\n", _LINK.sub(r"\1", text))))
