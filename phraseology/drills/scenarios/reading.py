"""Read a scenario from its file or from the editor, and name each fault by its unit or turn."""

import dataclasses
import json
import unicodedata
from collections.abc import Iterator
from typing import Any, TypeVar

from phraseology import files
from phraseology.drills.free_words import holds_keyword, keywords_in
from phraseology.drills.scenarios import casting
from phraseology.drills.scenarios.scenario import (
    DISPATCH,
    EVERYONE,
    FORMAT,
    VERSION,
    Role,
    Scenario,
    Turn,
    Words,
    in_language,
)
from phraseology.errors import CallSignError, LimitError, PhraseologyError
from phraseology.messages import joined, msg
from phraseology.signs import Grammar, Text, lexicon, parse
from phraseology.signs.tasks import outcome_codes, task_codes

MAX_SCENARIO_BYTES = 300_000
MAX_UNITS = 30
MAX_TURNS = 200
MAX_WORDS_LENGTH = 300
HARDEST = 3

_Record = TypeVar("_Record", Role, Turn, Scenario)


class ScenarioError(PhraseologyError):
    """A scenario that cannot be played."""


def scenario_from_bytes(content: bytes, name: str, grammar: Grammar | None = None) -> Scenario:
    if len(content) > MAX_SCENARIO_BYTES:
        raise LimitError(msg("{name} is too large to be a scenario.", name=name))
    try:
        data = json.loads(files.decode(content, name))
    except (ValueError, RecursionError) as error:
        raise ScenarioError(msg("{name} is not a scenario file.", name=name)) from error
    return read_scenario(data, name, grammar)


def read_scenario(data: Any, name: str, grammar: Grammar | None = None) -> Scenario:
    is_ours = isinstance(data, dict) and data.get("format") == FORMAT
    if not is_ours or not isinstance(data.get("version"), int):
        raise ScenarioError(msg("{name} is not a scenario file.", name=name))
    if data["version"] > VERSION:
        raise ScenarioError(
            msg("{name} was saved by a later version of phraseology. Update to open it.", name=name)
        )
    tasks, units, turns = (data.get(key) for key in ("tasks", "units", "turns"))
    if not (_is_list(tasks) and _is_list(units) and _is_list(turns)):
        raise ScenarioError(msg("A scenario needs a task code, a unit and a turn."))
    if len(units) > MAX_UNITS or len(turns) > MAX_TURNS:
        raise LimitError(
            msg(
                "A scenario has at most {units} units and {turns} turns.",
                units=MAX_UNITS,
                turns=MAX_TURNS,
            )
        )
    given = {key: data[key] for key in data.keys() - {"format", "version"}}
    scenario = _record(
        Scenario,
        given,
        name,
        tasks=tuple(str(code).strip().upper() for code in tasks),
        units=tuple(_record(Role, unit, _unit(at)) for at, unit in enumerate(units, 1)),
        turns=tuple(_record(Turn, turn, _turn(at)) for at, turn in enumerate(turns, 1)),
    )
    if faults := list(_faults(scenario, grammar)):
        raise ScenarioError(joined("\n", faults))
    return scenario


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple) and bool(value)


def _unit(number: int) -> str:
    return msg("Unit {number}", number=number)


def _turn(number: int) -> str:
    return msg("Turn {number}", number=number)


def _at(place: str, fault: str) -> str:
    return joined(": ", [place, fault])


def _record(kind: type[_Record], given: Any, place: str, **ready: Any) -> _Record:
    """A record whose fields have their declared types. Those that are `ready` are read already."""
    fields = {field.name: field for field in dataclasses.fields(kind)}
    given = given if isinstance(given, dict) else {}
    required = {name for name, field in fields.items() if field.default is dataclasses.MISSING}
    values = dict(ready)
    for name in sorted((given.keys() | required) - ready.keys()):
        values[name] = _value(given.get(name), fields[name].type) if name in fields else None
        if values[name] is None:
            fault = msg("The field {field!r} is missing, unknown or of the wrong kind.", field=name)
            raise ScenarioError(_at(place, fault))
        if any(len(text) > MAX_WORDS_LENGTH for text in _texts(values[name])):
            fault = msg("A text has at most {most} characters.", most=MAX_WORDS_LENGTH)
            raise ScenarioError(_at(place, fault))
    return kind(**values)


def _value(value: Any, declared: object) -> Any:
    """None if the value is not of the declared type."""
    if isinstance(value, str) and declared in (str, Words):
        value = unicodedata.normalize("NFC", value)
        return " ".join("".join(c if c.isprintable() else " " for c in value).split())
    if declared == Words and _is_list(value) and len(value) == len(Text._fields):
        texts = tuple(_value(text, str) for text in value)
        return None if None in texts else texts
    return value if type(value) is declared else None


def _texts(value: object) -> tuple[str, ...]:
    if isinstance(value, str):
        return (value,)
    return value if isinstance(value, tuple) else ()


def _faults(scenario: Scenario, grammar: Grammar | None) -> Iterator[str]:
    if not all(_texts(scenario.title)):
        yield msg("The scenario has no title.")
    if not 1 <= scenario.difficulty <= HARDEST:
        yield msg("The difficulty is from 1 to {most}.", most=HARDEST)
    for code in scenario.tasks:
        if casting.split_task(code)[0] not in task_codes():
            yield msg("There is no task code {code!r}.", code=code)
    for at, role in enumerate(scenario.units):
        for fault in _unit_faults(role, scenario.units[:at], grammar):
            yield _at(_unit(at + 1), fault)
    keys = {DISPATCH, *(role.key for role in scenario.units)}
    for at, turn in enumerate(scenario.turns):
        before = scenario.turns[at - 1] if at else None
        for fault in (*_party_faults(turn, before, keys), *_message_faults(turn, before)):
            yield _at(_turn(at + 1), fault)
    if not scenario.playable:
        yield msg("No unit speaks, so there is no part for a learner.")


def _unit_faults(role: Role, earlier: tuple[Role, ...], grammar: Grammar | None) -> Iterator[str]:
    if role.key in ("", DISPATCH, EVERYONE, *(other.key for other in earlier)):
        yield msg("Its key {key!r} is empty or already taken.", key=role.key)
    if role.id:
        try:
            parse(role.id, grammar)
        except CallSignError:
            yield msg("{id!r} is not a call sign.", id=role.id)
    elif role.kind not in casting.kinds():
        yield msg("Choose what kind of unit it is, or give its call sign.")
    elif (of := casting.kinds()[role.kind].crew_of) and of not in (r.kind for r in earlier):
        yield msg("A smoke-diving pair needs a fire engine above it in the list.")


def _party_faults(turn: Turn, before: Turn | None, keys: set[str]) -> Iterator[str]:
    if turn.speaker not in keys:
        yield msg("The speaker is not one of the scenario's units.")
    if turn.to and turn.to not in (*keys, EVERYONE):
        yield msg("The one called is not one of the scenario's units.")
    if turn.to == turn.speaker:
        yield msg("A unit cannot call itself.")
    if not turn.to and (before is None or before.speaker == turn.speaker):
        yield msg("A reply must follow someone else's turn. Choose who is called.")
    if turn.garbled and turn.to in ("", EVERYONE):
        yield msg("Only a call to one unit can be garbled.")


def _message_faults(turn: Turn, before: Turn | None) -> Iterator[str]:
    if turn.status and turn.status not in lexicon.table("drills")["statuses"]:
        yield msg("There is no status {status!r}.", status=turn.status)
    if turn.outcome and turn.outcome not in outcome_codes():
        yield msg("There is no X code {code!r}.", code=turn.outcome)
    if turn.read_back and not (before and before.has_message):
        yield msg("There is nothing to read back: the turn before has no message.")
    unsaid = (
        keyword
        for lang in Text._fields
        for keyword in keywords_in(in_language(turn.keywords, lang))
        if not holds_keyword(in_language(turn.say, lang), keyword)
    )
    if keyword := next(unsaid, None):
        yield msg("The key word {word!r} is not in what is said.", word=keyword)
