"""Gather the cells and paragraphs of HTML into rows."""

import re
from html.parser import HTMLParser

from phraseology.tables.table import MAX_COLUMNS, Row, clean

_BLOCKS = {"p", "div", "li", "br", "caption", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}


class Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._cells: list[str] = []
        self._pieces: list[str] = []
        self._cell_spans: tuple[int, int] | None = None  # rows and columns of the open cell
        self._reaching_down: dict[int, tuple[int, str]] = {}  # by column: rows left, and the text
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN
        if tag in ("td", "th"):
            self._end_cell()
            given = dict(attrs)
            self._cell_spans = _span(given.get("rowspan")), _span(given.get("colspan"))
        else:
            self._break_at(tag)

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        if tag in ("td", "th"):
            self._end_cell()
        else:
            self._break_at(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._pieces.append(re.sub(r"\s", " ", data))

    def end_row(self) -> None:
        self._end_cell()
        if self._cells:
            self._take_cells_from_above()
            self.rows.append(Row(len(self.rows) + 1, self._cells))
        self._cells = []

    def _break_at(self, tag: str) -> None:
        if tag in ("tr", "table") or (tag in _BLOCKS and not self._cell_spans):
            self.end_row()
        elif tag in _BLOCKS:
            self._pieces.append("\n")

    def _end_cell(self) -> None:
        text = clean("".join(self._pieces))
        if self._cell_spans and len(self._cells) < MAX_COLUMNS:
            self._take_cells_from_above()
            down, across = self._cell_spans
            self._reaching_down[len(self._cells)] = down - 1, text
            self._cells += [text] + [""] * (across - 1)
        elif text:
            self._cells.append(text)
        self._pieces, self._cell_spans = [], None

    def _take_cells_from_above(self) -> None:
        while True:
            rows_left, text = self._reaching_down.get(len(self._cells), (0, ""))
            if not rows_left:
                return
            self._reaching_down[len(self._cells)] = rows_left - 1, text
            self._cells.append(text)


def _span(value: str | None) -> int:
    if value and re.fullmatch("[1-9][0-9]{0,2}", value):
        return int(value)
    return 1
