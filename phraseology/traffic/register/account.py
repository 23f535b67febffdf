"""Tell the user how a register's file was read, and what was passed over."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from phraseology.messages import msg
from phraseology.tables import Row
from phraseology.traffic.register.sheets.blocks import Block
from phraseology.traffic.register.sheets.cells import CellReader
from phraseology.traffic.register.sheets.columns import Column
from phraseology.traffic.register.unit import Note, Option, PassedOver, some

_LONGEST_QUOTE = 40


def option(block: Block, column: Column, is_read: bool) -> Option:
    letter = block.letter(column.index)
    key = f"{block.sheet}!{letter}" if block.sheet else letter
    samples = (row.cell(column.index) for row in block.rows)
    example = next((cell for cell in samples if any(map(str.isdigit, cell))), "")
    return Option(key, _short(column.title), _short(example), is_read)


def columns_read(block: Block, columns: list[Column]) -> Note:
    named = _named(block, columns)
    if block.turned_lines:
        return _on(block.sheet, msg("The IDs were read from row {named}.", named=named))
    if len(columns) > 1:
        return _on(block.sheet, msg("The IDs were read from columns {named}.", named=named))
    return _on(block.sheet, msg("The IDs were read from column {named}.", named=named))


def parts_joined(block: Block, columns: list[Column]) -> Note:
    return _on(
        block.sheet,
        msg("Each ID was put together from columns {named}.", named=_named(block, columns)),
    )


def rivals(block: Block, taken: list[Column], others: list[Column]) -> Note:
    text = msg(
        "Call signs stand in {others} too, but only {taken} was read. If that is "
        "wrong, choose the column with --column, or in the app.",
        others=_named(block, others),
        taken=_named(block, taken),
    )
    return _on(block.sheet, text, doubt=True)


def unlabelled_lists(block: Block, taken: list[Column]) -> Note:
    text = msg(
        "No header tells columns {taken} apart, so all were read as units. If one "
        "holds old IDs, choose the other with --column, or in the app.",
        taken=_named(block, taken),
    )
    return _on(block.sheet, text, doubt=True)


def rows_left(block: Block) -> Note:
    first, last = block.rows[0].line, block.rows[-1].line
    text = msg(
        "Lines {first}-{last} have call signs, but do not seem to be a list of units.",
        first=first,
        last=last,
    )
    return _on(block.sheet, text, doubt=True)


def loose_codes(sheet: str, texts: list[str]) -> Note:
    text = msg(
        "These were read as units of another country or sector. Check that they are: {ids}.",
        ids=some(texts),
    )
    return _on(sheet, text, doubt=True)


def marked_rows(sheet: str, ids: list[str]) -> Note:
    text = msg(
        "These are on hidden or struck-through rows, and were read. Delete any that is out of "
        "use: {ids}.",
        ids=some(ids),
    )
    return _on(sheet, text, doubt=True)


def remarks(sheet: str, rows: list[Row]) -> Note:
    quoted = some([f'{row.line} "{_short(" ".join(row.filled))}"' for row in rows])
    return _on(sheet, msg("These lines list no unit: {quoted}.", quoted=quoted))


def passed_over(
    sheet: str, rows: Iterable[Row], used: set[tuple[int, str]], cells: CellReader
) -> Iterator[PassedOver]:
    """Everything in the rows that looks like a call sign and was not taken."""
    for row in rows:
        for cell in row.filled:
            for text in cells.look_alikes(cell):
                if (row.line, text) not in used:
                    yield PassedOver(sheet, row.line, text)


def not_taken(passed: list[PassedOver]) -> Iterator[Note]:
    by_sheet = defaultdict(list)
    for sheet, line, text in passed:
        by_sheet[sheet].append(msg("{text} (line {line})", text=text, line=line))
    for sheet, texts in by_sheet.items():
        yield _on(
            sheet,
            msg("These look like call signs, and were not taken: {texts}.", texts=some(texts)),
        )


def _named(block: Block, columns: list[Column]) -> str:
    names = []
    for column in columns:
        letter = block.letter(column.index)
        names.append(f'{letter} "{_short(column.title)}"' if column.title else letter)
    return some(names)


def _on(sheet: str, text: str, doubt: bool = False) -> Note:
    if sheet:
        text = msg('Sheet "{sheet}": {text}', sheet=sheet, text=text)
    return Note(text, doubt)


def _short(text: str) -> str:
    text = text.replace("\n", " ")
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"
