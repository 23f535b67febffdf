"""The rows of an Excel workbook that are hidden or struck through, which calamine does not tell."""

import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

_LARGEST_INDEX = 5_000_000  # bytes, for the parts that are loaded as trees
_ROW = re.compile(rb"<(?:\w+:)?row\s([^<>]{0,400})>")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>/]{0,200})>")
_ATTRIBUTE = re.compile(rb"""\b(r|s|hidden)=["'][A-Z]{0,3}([0-9]{1,9}|true)["']""")


def marked_lines(archive: ZipFile) -> dict[str, set[int]]:
    """By the name of the sheet."""
    struck = _struck_styles(archive)
    relations = _tree(archive, "xl/_rels/workbook.xml.rels")
    parts = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    names, marked = set(archive.namelist()), {}
    for sheet in _tree(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        id = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        part = posixpath.join("/xl", parts.get(id, "")).lstrip("/")
        if part in names:
            names.remove(part)
            marked[sheet.get("name", "")] = _lines(archive.read(part), struck)
    return marked


def _lines(sheet: bytes, struck: set[bytes]) -> set[int]:
    rows = (dict(_ATTRIBUTE.findall(row[1])) for row in _ROW.finditer(sheet) if b"hidden" in row[1])
    marked = [row for row in rows if row.get(b"hidden") in (b"1", b"true")]
    if struck:
        cells = (dict(_ATTRIBUTE.findall(cell[1])) for cell in _CELL.finditer(sheet))
        marked += (cell for cell in cells if cell.get(b"s") in struck)
    return {int(one[b"r"]) for one in marked if one.get(b"r", b"").isdigit()}


def _struck_styles(archive: ZipFile) -> set[bytes]:
    styles = _tree(archive, "xl/styles.xml")
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in ("1", "true") for strike in font.iterfind("{*}strike"))
    }
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number for number, style in formats if style.get("fontId") in fonts}


def _tree(archive: ZipFile, part: str) -> ElementTree.Element:
    """Empty if the part is missing, huge or damaged: the cells can be read without it."""
    try:
        if archive.getinfo(part).file_size <= _LARGEST_INDEX:
            return ElementTree.fromstring(archive.read(part))
    except (KeyError, ElementTree.ParseError):
        pass
    return ElementTree.Element("none")
