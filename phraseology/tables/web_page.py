"""A saved web page. Many programs also export one under the name of an Excel file."""

import re

from phraseology.tables.table import Row

_OPENING = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|meta|body|table|div|ul|ol|h\d)\b", re.I
)


def is_web_page(text: str) -> bool:
    return bool(_OPENING.match(text))


def rows(text: str) -> list[Row]:
    """The rows of the tables, and each paragraph outside them as a row of one cell."""
    from phraseology.tables.html_rows import Page  # late, as few files need the parser

    page = Page()
    page.feed(text)
    page.close()
    page.end_row()
    return page.rows
