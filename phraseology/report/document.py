"""The report as a Word document."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.table import _Cell
from docx.text.paragraph import Paragraph
from PIL import Image, ImageDraw

from phraseology.report.lanes import COLOURS, Mark
from phraseology.report.milestones import STEPS
from phraseology.report.wording import TICKS, Link, Worded

_LOCALES = {"fi": "fi-FI", "en": "en-GB", "sv": "sv-FI"}
_QUIET, _LINK = RGBColor(0x52, 0x60, 0x72), RGBColor(0x14, 0x51, 0xB8)
_LANE_CM, _LANE_PIXELS = 13.5, (1350, 36)
_THINNEST_MARK = 5  # pixels


def write_document(worded: Worded) -> bytes:
    word, document = worded.word, _new_document(worded)
    _small(document.add_paragraph(), word("kind"))
    document.add_heading(worded.title, 0)
    document.add_paragraph(worded.period)
    for warning in worded.warnings:
        document.add_paragraph().add_run(warning).bold = True

    document.add_heading(word("units"))
    headers = map(word, ("unit", "name", *STEPS))
    rows = ((row.unit, row.name, *(link or "–" for link in row.steps)) for row in worded.units)
    _table(document, headers, (2.8, 4.6, 2.4, 2.4, 2.4, 2.4), rows)
    _small(document.add_paragraph(), word("units-hint"))

    document.add_heading(word("timeline"))
    _timeline(document, worded)
    document.add_heading(word("findings"))
    _findings(document, worded)
    document.add_heading(word("statement"))
    for sentence in worded.statement:
        document.add_paragraph(sentence, "List Bullet")
    document.add_heading(word("transcript"))
    _transcript(document, worded)

    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _new_document(worded: Worded) -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10)
    normal.paragraph_format.space_after = Pt(3)
    locale = OxmlElement("w:lang", {qn("w:val"): _LOCALES[worded.lang]})
    normal.element.get_or_add_rPr().append(locale)
    about = document.core_properties
    about.title, about.author, about.comments = worded.title[:255], "", ""
    about.created = about.modified = datetime.now(UTC)
    page_number = OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"})
    page_number.append(OxmlElement("w:r"))
    section.footer.paragraphs[0]._p.append(page_number)
    return document


def _timeline(document: Document, worded: Worded) -> None:
    """The names are text and only the bars are pictures, so that no font has to be shipped."""
    lanes = [(name, "") for name, _ in worded.lanes]
    cells = _table(document, ("", "\t".join(worded.ticks)), (3.1, 13.9), lanes)
    ruler = cells[0][1].paragraphs[0].paragraph_format
    for tick in range(1, TICKS):
        ruler.tab_stops.add_tab_stop(Cm(_LANE_CM * tick / TICKS))
    for (_, cell), (_, marks) in zip(cells[1:], worded.lanes, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph.paragraph_format.space_before = Pt(3)
        picture = paragraph.add_run().add_picture(_bars(marks), width=Cm(_LANE_CM))
        for side in ("distL", "distR"):  # LibreOffice would otherwise leave a margin.
            picture._inline.set(side, "0")
    key = document.add_paragraph()
    for kind, colour in reversed(COLOURS.items()):
        key.add_run("■ ").font.color.rgb = RGBColor.from_string(colour[1:].upper())
        _small(key, f"{worded.word(kind)}    ")


def _bars(marks: Iterable[Mark]) -> io.BytesIO:
    width, height = _LANE_PIXELS
    picture = Image.new("RGB", (width + _THINNEST_MARK, height), "white")
    pen = ImageDraw.Draw(picture)
    for tick in range(TICKS):
        pen.line((width * tick / TICKS, 0, width * tick / TICKS, height), "#dbe1ea", 2)
    for mark in marks:
        left, inset = mark.left * width, height / 4 if mark.kind == "named" else 0
        right = left + max(mark.width * width, _THINNEST_MARK)
        pen.rectangle((left, inset, right, height - inset), COLOURS[mark.kind])
    content = io.BytesIO()
    picture.save(content, "png")
    return content


def _findings(document: Document, worded: Worded) -> None:
    word, findings = worded.word, worded.findings
    if not findings:
        document.add_paragraph(word("no-findings"))
        return
    rows = [(row.when, row.level, f"”{row.said}”: {row.problem}", row.source) for row in findings]
    headers = map(word, ("when", "level", "problem", "source"))
    cells = _table(document, headers, (2.2, 2.4, 9, 3.4), rows)
    for row, own in zip(findings, cells[1:], strict=True):
        own[1].paragraphs[0].runs[0].bold = row.level == word("breach")
        for label, text in (("right_form", row.right_form), ("reason", row.dismissed)):
            if text:
                _small(own[2].add_paragraph(), f"{word(label)}: {text}")


def _transcript(document: Document, worded: Worded) -> None:
    rows = [(row.when, row.speaker, row.text, row.basis) for row in worded.transcript]
    headers = map(worded.word, ("when", "speaker", "text", "basis"))
    cells = _table(document, headers, (2.2, 3, 9.4, 2.4), rows)
    for number, (row, own) in enumerate(zip(worded.transcript, cells[1:], strict=True)):
        place = own[0].paragraphs[0]._p
        id = {qn("w:id"): str(number)}
        place.append(OxmlElement("w:bookmarkStart", id | {qn("w:name"): f"t{number}"}))
        place.append(OxmlElement("w:bookmarkEnd", id))
        if row.talk_group:
            _small(own[0].add_paragraph(), row.talk_group)
        if row.units or row.facts:
            _small(own[2].add_paragraph(), " · ".join(filter(None, (row.units, row.facts))))
        if row.note:
            own[2].add_paragraph().add_run(f"{worded.word('note')}: {row.note}").italic = True


def _table(
    document: Document,
    headers: Iterable[str],
    widths_cm: Sequence[float],
    rows: Iterable[Sequence[str | Link]],
) -> list[Sequence[_Cell]]:
    """Gives the cells, with the headers first."""
    table = document.add_table(0, len(widths_cm), "Light List Accent 1")
    table.autofit = False
    for column, width in zip(table.columns, widths_cm, strict=True):
        column.width = Cm(width)
    cells: list[Sequence[_Cell]] = []
    for values in (list(headers), *rows):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        if not cells:
            row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        cells.append(row.cells)
        for cell, value in zip(cells[-1], values, strict=True):
            _write(cell.paragraphs[0], value)
    return cells


def _write(paragraph: Paragraph, value: str | Link) -> None:
    if isinstance(value, str):
        paragraph.add_run(value)
        return
    run = paragraph.add_run(value.text)
    run.font.color.rgb, run.font.underline = _LINK, True
    link = OxmlElement("w:hyperlink", {qn("w:anchor"): f"t{value.line}"})
    link.append(run._r)
    paragraph._p.append(link)


def _small(paragraph: Paragraph, text: str) -> None:
    font = paragraph.add_run(text).font
    font.size, font.color.rgb = Pt(8.5), _QUIET
