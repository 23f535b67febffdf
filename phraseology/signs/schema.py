"""Check a table of a lexicon file against the fields of a record, so that a slip is named."""

import functools
import types
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from phraseology.errors import LexiconError
from phraseology.messages import msg

Record = TypeVar("Record")
Test = Callable[[Any], bool]


def load(record: type[Record], table: Any, where: str) -> Record:
    """The table as a record. `where` names it in the error, as "grammar.toml: families.lane"."""
    if not isinstance(table, dict):
        raise LexiconError(msg("{where} must be a table of keys and values.", where=where))
    tests = _tests(record)  # type: ignore[arg-type]
    for key, value in table.items():
        if key not in tests:
            raise LexiconError(msg("{where} has the unknown key {key!r}.", where=where, key=key))
        if not tests[key](value):
            raise LexiconError(
                msg(
                    "{where} has the wrong kind of value for {key!r}: {value!r}.",
                    where=where,
                    key=key,
                    value=value,
                )
            )
    try:
        return record(**table)
    except TypeError:
        missing = next(key for key in tests if key not in table)
        raise LexiconError(
            msg("{where} lacks the key {missing!r}.", where=where, missing=missing)
        ) from None


@functools.cache
def _tests(record: type) -> Mapping[str, Test]:
    return {key: _test_for(annotation) for key, annotation in get_type_hints(record).items()}


def _test_for(annotation: Any) -> Test:
    """Whether a TOML value is of the annotated type. A tuple stands for an array of that length."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation is float:
        return lambda value: isinstance(value, int | float)
    if origin is None:
        return lambda value: isinstance(value, annotation)
    if origin is Literal:
        return lambda value: value in arguments
    tests = [_test_for(argument) for argument in arguments]
    if origin in (Union, types.UnionType):
        return lambda value: any(test(value) for test in tests)
    if issubclass(origin, Mapping):
        return lambda value: isinstance(value, dict) and all(map(tests[1], value.values()))
    if origin is tuple:
        return lambda value: (
            isinstance(value, list)
            and len(value) == len(tests)
            and all(test(item) for test, item in zip(tests, value, strict=True))
        )
    return lambda value: isinstance(value, list) and all(map(tests[0], value))
