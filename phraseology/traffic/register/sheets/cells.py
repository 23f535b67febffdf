"""One cell read as a list of units: which IDs it lists, and what it says of each."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from phraseology.signs import Grammar
from phraseology.traffic.register.sheets import codes, words
from phraseology.traffic.register.sheets.codes import Found, Kind

_SEPARATOR = r"[,;/&+|•·]|\b(?:ja|sekä|och|and)\b"
_ONLY_SEPARATORS = re.compile(rf"(?:[\s\"'”]|{_SEPARATOR})*")
_ENDS_IN_SEPARATOR = re.compile(rf"(?:{_SEPARATOR})\s*$")
_ARROW = re.compile(r"\s*(?:-+>|=>|→)\s*")
_CASE_ENDING = re.compile(r":[a-zäö]{1,4}\b")
_REST_OF_ID = re.compile(r"(?: \w{1,20}){1,3}(?=$| ?[(:,;/]| [–—-] )")
_NAME_AND_NUMBER = re.compile(r"[^\W\d_][^\d,;:(]{1,40} P?[0-9]{1,4}(?![\w.])")
_EDGES = re.compile(rf"^(?:[\s:=)\]–—-]|{_SEPARATOR})+|(?:[\s:=(\[.–—-]|{_SEPARATOR}){{1,9}}$")
_PART_OF_EVERY_ID = re.compile(r"[\d_]")
_LONGEST_ID = 60


class Item(NamedTuple):
    id: str
    kind: Kind
    description: str = ""


@dataclass(slots=True)
class Listing:
    """`label` stands before a colon, and `others` are call signs that the cell only speaks of."""

    items: tuple[Item, ...] = ()
    others: tuple[str, ...] = ()
    label: str = ""
    leads: bool = False  # whether the first ID opens the cell, or follows the label
    kind: int = field(default=0, init=False)  # that of the surest ID

    def __post_init__(self) -> None:
        for item in self.items:
            self.kind = max(self.kind, item.kind)


class CellReader:
    """Reads each different text once.

    >>> from phraseology.signs import default_grammar
    >>> listing = CellReader(default_grammar()).read("Koivula: RPI741 auto (ent. RPI11), RPI743")
    >>> listing.label, [item.id for item in listing.items], listing.others
    ('Koivula', ['RPI741', 'RPI743'], ('RPI11',))
    """

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._read: dict[str, Listing] = {"": Listing()}

    def read(self, cell: str) -> Listing:
        if cell not in self._read:
            self._read[cell] = self._cell(cell)
        return self._read[cell]

    def has_sign(self, cell: str) -> bool:
        return self.read(cell).kind > Kind.MALFORMED

    def look_alikes(self, cell: str) -> list[str]:
        """What in the cell a user would take for a call sign."""
        listing = self.read(cell)
        if not listing.items:
            return list(listing.others)
        return [i.id for i in listing.items if self._is_code(i.id, i.kind)] + list(listing.others)

    def _is_code(self, text: str, kind: Kind) -> bool:
        if kind == Kind.MALFORMED:
            return codes.is_near_miss(text, self.grammar)
        return kind > Kind.NAMED

    def _cell(self, cell: str) -> Listing:
        if "\n" not in cell:
            return self._line(cell)
        items: list[Item] = []
        others: list[str] = []
        listings = [(line, self._line(line)) for line in cell.splitlines()]
        for line, listing in listings:
            is_remark = bool(items) and line.startswith("(")
            if is_remark:
                others += (item.id for item in listing.items)
            else:
                items += listing.items
            others += listing.others
            if items and not listing.items and not items[-1].description:
                items[-1] = items[-1]._replace(description=line)
        leads = any(listing.leads for _, listing in listings)
        return Listing(tuple(items), tuple(others), listings[0][1].label, leads)

    def _line(self, line: str) -> Listing:
        if not _PART_OF_EVERY_ID.search(line) or codes.is_numbered_heading(line):
            return Listing()
        found = codes.scan(line, self.grammar)
        if len(found) == 1 and found[0].text == line.strip("#*!?. "):
            return Listing((Item(found[0].text, found[0].kind),), leads=True)
        if kind := self._whole(line, found):
            return Listing((Item(line, kind),), leads=True)
        found = [f for f in found if f.start == 0 or self._is_code(f.text, f.kind)]
        if len(found) > 1 and not self._is_code(found[0].text, found[0].kind):
            del found[0]
        found = [self._lengthened(line, code) for code in found] or self._named(line)
        listed, others = _sort_out(line, found)
        listing = _described(line, listed)
        listing.others = tuple(code.text for code in others)
        return listing

    def _whole(self, line: str, found: list[Found]) -> Kind | None:
        """For one ID in words or in an odd spelling, such as "pelastus PI 101"."""
        if len(found) > 1 or len(line) > _LONGEST_ID:
            return None
        if found and found[0].start == 0 and found[0].kind == Kind.CODE:
            return None  # a code and its description
        if found or _NAME_AND_NUMBER.fullmatch(line):
            return codes.kind_of(line, self.grammar)
        return None

    def _lengthened(self, line: str, code: Found) -> Found:
        """With a letter or role that stands apart, as in "RPI 101 B (vara)"."""
        rest = _REST_OF_ID.match(line, code.end)
        if rest and codes.goes_on(code.text, rest[0], self.grammar):
            return code._replace(text=code.text + rest[0], end=rest.end())
        return code

    def _named(self, line: str) -> list[Found]:
        """Call signs in words, as in "Rusko 11, Masku 11 (vara)"."""
        found = []
        for part in re.finditer(r"[^,;/\s][^,;/]*", line):
            name = _NAME_AND_NUMBER.match(part[0])
            kind = name and name[0] != line and codes.kind_of(name[0], self.grammar)
            if not name or not kind:
                break
            found.append(Found(name[0], kind, part.start(), part.start() + name.end()))
        return found


def _sort_out(line: str, found: list[Found]) -> tuple[list[Found], list[Found]]:
    """The IDs that the line lists, and those that it only speaks of."""
    listed: list[Found] = []
    others: list[Found] = []
    end = depth = first_depth = 0
    words_come_first = is_listed = False
    for code in found:
        gap = line[end : code.start]
        depth += gap.count("(") - gap.count(")")
        if _CASE_ENDING.match(line, code.end):  # kysy RPI31:ltä
            is_listed = False
        elif end and _ONLY_SEPARATORS.fullmatch(gap):  # RPI101, RPI103
            pass
        elif listed and _ARROW.fullmatch(gap):  # RPI111 -> RPI101
            others.append(listed.pop())
        elif _refers_back(gap):  # ent. RPI111
            is_listed = False
        elif not listed:
            is_listed, first_depth, words_come_first = True, depth, bool(_trim(gap))
        elif depth > first_depth:  # RPI101 (varalla RPI109)
            is_listed = False
        elif _ENDS_IN_SEPARATOR.search(gap[-10:]):  # RPI101 auto, RPI103
            is_listed = True
        elif code.kind < listed[0].kind:  # RPI101 Volvo FH12 vm. 2019
            is_listed = False
        else:  # auto RPI101 vene RPI108, or RPI101 auto RPI108 vene
            is_listed = words_come_first or words.is_kind_of_unit(line[code.end : code.end + 30])
        (listed if is_listed else others).append(code)
        end = code.end
    return listed, others


def _refers_back(gap: str) -> bool:
    last_words = gap.split()[-2:]
    if len(last_words) == 2 and words.exact_role(last_words[1]) is not words.Role.ID:
        del last_words[0]
    # "Vanhakylä: RPI101" is a station.
    is_label = gap.rstrip().endswith(":") and len(last_words) == 1 and gap.lstrip()[0].isupper()
    return words.says_old(" ".join(last_words)) and not is_label


def _described(line: str, listed: list[Found]) -> Listing:
    if not listed:
        return Listing()
    label, _, before = line[: listed[0].start].rpartition(":")
    if not _trim(before) and before.strip():
        before = ""
    elif not label and before.rstrip().endswith((" -", "–", "—")):
        label, before = before, ""
    edges = [0, *(edge for code in listed for edge in (code.start, code.end)), len(line)]
    gaps = [_trim(line[edges[at] : edges[at + 1]]) for at in range(0, len(edges), 2)]
    leads = not _trim(before)
    if leads:
        descriptions = gaps[1:]
    else:
        descriptions = [_trim(before), *gaps[1:-1]]
        descriptions[-1] = f"{descriptions[-1]} {gaps[-1]}".strip()
    items = (Item(c.text, c.kind, text) for c, text in zip(listed, descriptions, strict=True))
    return Listing(tuple(items), label=_trim(label), leads=leads)


def _trim(text: str) -> str:
    """A description without the punctuation that sets it apart."""
    text = _EDGES.sub("", text)
    if text.startswith("(") and text.find(")") == len(text) - 1:
        return text[1:-1]
    return text if any(map(str.isalnum, text)) else ""
