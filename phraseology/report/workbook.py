"""The report as an Excel workbook. Every cell is written as text, so none can be a formula."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from phraseology.report.lanes import COLOURS
from phraseology.report.milestones import STEPS
from phraseology.report.wording import TICKS, Link, Worded

_A4 = 9
_COLUMNS_A_TICK = 20
_SUMMARY_WIDTHS = (14, 28, 19, 19, 19, 19)
_LINE_POINTS = 15


def write_workbook(worded: Worded) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": worded.title})
        _Writer(book, worded).write()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, worded: Worded) -> None:
        self._book, self._worded, self._word = book, worded, worded.word
        self._plain = book.add_format({"valign": "top", "text_wrap": True})
        self._link = book.add_format({"valign": "top", "font_color": "#1451b8", "underline": 1})
        self._header = book.add_format({"bold": True, "bottom": 2, "bg_color": "#e5eefc"})
        self._heading = book.add_format({"bold": True, "font_size": 14})

    def write(self) -> None:
        self._summary()
        self._timeline()
        headers = ("when", "level", "said", "problem", "right_form", "source", "reason")
        self._list("findings", headers, (18, 12, 28, 50, 34, 20, 30), self._worded.findings)
        headers_of_transcript = (
            *("when", "talk_group", "speaker", "text"),
            *("call-signs", "facts", "note", "basis"),
        )
        widths = (18, 13, 19, 60, 24, 24, 30, 16)
        self._list("transcript", headers_of_transcript, widths, self._worded.transcript)

    def _summary(self) -> None:
        worded, word = self._worded, self._word
        sheet = self._sheet("summary", _SUMMARY_WIDTHS)
        sheet.hide_gridlines(2)
        _text(sheet, 0, 0, worded.title, self._heading)
        at = self._sentences(sheet, 1, [word("kind"), worded.period, *worded.warnings])
        sheet.write_string(at + 1, 0, word("units"), self._heading)
        rows = [(row.unit, row.name, *(link or "–" for link in row.steps)) for row in worded.units]
        self._table(sheet, at + 2, ("unit", "name", *STEPS), rows)
        at = self._sentences(sheet, at + 3 + len(rows), [word("units-hint")])
        sheet.write_string(at + 1, 0, word("statement"), self._heading)
        self._sentences(sheet, at + 2, worded.statement)

    def _sentences(self, sheet: Any, first: int, sentences: Sequence[str]) -> int:
        for at, sentence in enumerate(sentences, first):
            sheet.merge_range(at, 0, at, len(_SUMMARY_WIDTHS) - 1, "", self._plain)
            _text(sheet, at, 0, sentence, self._plain)
            # Excel does not fit the height of merged cells by itself.
            sheet.set_row(at, _LINE_POINTS * (1 + len(sentence) // sum(_SUMMARY_WIDTHS)))
        return first + len(sentences)

    def _timeline(self) -> None:
        worded, columns = self._worded, TICKS * _COLUMNS_A_TICK
        sheet = self._sheet("timeline", (16, *[0.8] * columns))
        sheet.hide_gridlines(2)
        fills = {
            kind: self._book.add_format({"bg_color": colour, "border": 1, "border_color": "white"})
            for kind, colour in COLOURS.items()
        }
        for tick, text in enumerate(worded.ticks):
            sheet.write_string(0, 1 + tick * _COLUMNS_A_TICK, text)
        for at, (name, marks) in enumerate(worded.lanes, 1):
            _text(sheet, at, 0, name)
            for mark in marks:
                last = min(int((mark.left + mark.width) * columns), columns - 1)
                for column in range(int(mark.left * columns), last + 1):
                    sheet.write_blank(at, 1 + column, None, fills[mark.kind])
        for at, kind in enumerate(reversed(COLOURS), len(worded.lanes) + 2):
            sheet.write_blank(at, 1, None, fills[kind])
            sheet.write_string(at, 3, self._word(kind))

    def _list(
        self,
        name: str,
        headers: Sequence[str],
        widths: Sequence[float],
        rows: Sequence[Sequence[str | Link]],
    ) -> None:
        sheet = self._sheet(name, widths)
        self._table(sheet, 0, headers, rows)
        sheet.autofilter(0, 0, len(rows), len(headers) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def _sheet(self, name: str, widths: Sequence[float]) -> Any:
        sheet = self._book.add_worksheet(self._word(name))
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return sheet

    def _table(
        self, sheet: Any, first: int, headers: Iterable[str], rows: Iterable[Sequence[str | Link]]
    ) -> None:
        for column, header in enumerate(headers):
            sheet.write_string(first, column, self._word(header), self._header)
        for at, row in enumerate(rows, first + 1):
            for column, value in enumerate(row):
                if isinstance(value, Link):
                    target = f"internal:'{self._word('transcript')}'!A{value.line + 2}"
                    sheet.write_url(at, column, target, self._link, value.text)
                elif value:
                    _text(sheet, at, column, value, self._plain)


def _text(sheet: Any, row: int, column: int, text: str, format: Any = None) -> None:
    # XlsxWriter takes a string of this shape for its own markup, and would not escape it.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    sheet.write_string(row, column, text, format)
