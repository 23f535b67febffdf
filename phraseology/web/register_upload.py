"""A register that comes in through the app, with the choices that its reading may need."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from fastapi import Depends, Query

from phraseology.messages import local
from phraseology.signs import default_grammar
from phraseology.traffic.register.reading import read_file
from phraseology.traffic.register.register import register_of

_SHOWN = 100


@dataclass(frozen=True)
class _Choices:
    """With `ask`, a file of markings alone is answered with the sectors to choose from."""

    sector: Annotated[str, Query(max_length=50)] = ""
    column: Annotated[str, Query(max_length=500)] = ""
    ask: bool = False


Choices = Annotated[_Choices, Depends()]


class Upload(NamedTuple):
    """`content` is what to store, and None while a choice is awaited."""

    content: bytes | None
    described: dict[str, Any]


def read_upload(content: bytes, name: str, choices: _Choices) -> Upload:
    """What the register holds, its faulty rows, and how it was read."""
    grammar = default_grammar()
    file = read_file(content, name, grammar, choices.sector, choices.column)
    sectors = [grammar.lists["sector"][letter] for letter in file.sectors]
    described: dict[str, Any] = {
        "name": name,
        "columns": [option._asdict() for option in file.options[:_SHOWN]],
        "sectors": [{"letter": s.code, "fi": s.fi, "en": s.en, "sv": s.sv} for s in sectors],
    }
    if choices.ask and sectors and not file.entries:
        return Upload(None, described | {"units": 0, "faulty": 0, "faults": [], "notes": []})
    register = register_of(file, name)
    described |= {
        "units": len(register),
        "faulty": len(register.faults),
        "faults": [local(fault) for fault in register.faults[:_SHOWN]],
        "notes": [{"text": local(text), "doubt": doubt} for text, doubt in register.notes[:_SHOWN]],
    }
    # Stored as it was read, the register needs no choices when it is opened again.
    return Upload(file.as_csv() if choices.sector or choices.column else content, described)
