"""The extent and merged cells of a LibreOffice workbook, which calamine does not tell."""

from xml.parsers import expat
from zipfile import ZipFile

from phraseology.tables.layout import Layout

CONTENT = "content.xml"


def layouts(archive: ZipFile) -> list[Layout]:
    """One for each sheet, in order. One short element may stand for a million equal rows."""
    walk = _Walk()
    parser = expat.ParserCreate()
    parser.StartElementHandler = walk.enter
    with archive.open(CONTENT) as content:
        parser.ParseFile(content)
    return walk.sheets


class _Walk:
    def __init__(self) -> None:
        self.sheets: list[Layout] = []
        self._row = self._next_row = self._column = 0

    def enter(self, element: str, attributes: dict[str, str]) -> None:
        if element == "table:table":
            self.sheets.append(Layout())
            self._next_row = 0
        elif element == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += int(attributes.get("table:number-rows-repeated", 1))
        elif element in ("table:table-cell", "table:covered-table-cell"):
            self._enter_cell(attributes)

    def _enter_cell(self, attributes: dict[str, str]) -> None:
        sheet, column = self.sheets[-1], self._column
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        if "office:value-type" not in attributes:
            return
        sheet.height = self._next_row
        sheet.width = max(sheet.width, self._column)
        down = int(attributes.get("table:number-rows-spanned", 1))
        if down > 1:
            sheet.merges.append(((self._row, column), (self._row + down - 1, column)))
