"""JSON Lines, or one JSON list of transmissions, as a table with the keys for its header."""

import json
import re
from typing import Any

from phraseology.errors import StorageError
from phraseology.messages import msg
from phraseology.tables import Row
from phraseology.tables.delimited import numbered_lines
from phraseology.tables.table import MAX_COLUMNS, clean

_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"]{1,100}"\s*:')
_LISTS = ("transmissions", "segments", "messages", "rows")


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def rows(text: str, name: str) -> list[Row]:
    """The header is row 0."""
    objects = _objects(text, name)
    keys = list(dict.fromkeys(k for _, one in objects for k in one if _is_cell(one[k])))
    del keys[MAX_COLUMNS:]
    table = [Row(0, keys)]
    for number, one in objects:
        values = (one.get(key) for key in keys)
        table.append(Row(number, [clean(str(v)) if _is_cell(v) else "" for v in values]))
    return table


def _is_cell(value: object) -> bool:
    return isinstance(value, str | int | float)


def _objects(text: str, name: str) -> list[tuple[int, dict[str, Any]]]:
    try:
        values = [(1, json.loads(text))]
    except (ValueError, RecursionError):
        values = [(n, _parse(line, n, name)) for n, line in numbered_lines(text) if line.strip()]
    objects: list[tuple[int, Any]] = []
    for number, value in values:
        if isinstance(value, dict):
            value = next((value[key] for key in _LISTS if isinstance(value.get(key), list)), value)
        objects += (
            enumerate(value, len(objects) + 1) if isinstance(value, list) else [(number, value)]
        )
    if not all(isinstance(value, dict) for _, value in objects):
        raise StorageError(msg("{name} is JSON, but not a list of transmissions.", name=name))
    return objects


def _parse(line: str, number: int, name: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        raise StorageError(
            msg("{name}, line {number}: this is not valid JSON.", name=name, number=number)
        ) from error
