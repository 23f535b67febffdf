"""What a program may rely on. Each line of formats/public-api.txt must stay true.

To pin what has been added: python tests/test_public_api.py > tests/formats/public-api.txt
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
from pathlib import Path

import phraseology as ph
from phraseology import cli, errors
from phraseology.drills import Session
from phraseology.signs import default_grammar
from phraseology.web.routes import desk, drills, progress, reference

ROOT = Path(__file__).parent.parent
UNITS = str(ROOT / "docs" / "examples" / "units.csv")
# Members that the package's own layers use, and the library guide does not offer.
INTERNAL = {"shape", "values", "parts", "with_role", "wording", "fitting", "identify", "unit_of"}
INTERNAL |= {"near", "has_lapsed", "sign_of"}
JSON_COMMANDS = [
    ["say", "RPI101"],
    ["explain", "1RLU2115"],
    ["explain", "KU553"],
    ["explain", "402"],
    ["resolve", "RPI101"],
    ["check", str(ROOT / "docs" / "examples" / "log.txt")],
    ["units", UNITS],
    ["transcribe", str(ROOT / "audio_fixtures" / "rescue.flac")],
]


def arguments(name, function):
    yield name
    for at, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else at
        need = "required" if parameter.default is parameter.empty else "optional"
        if parameter.name not in ("self", "wording"):
            yield f"{name}({parameter.name}: {place}, {need})"


def library():
    yield from (f"errors.{name}" for name in vars(errors) if name.endswith("Error"))
    yield from arguments("drills.Session", Session)
    yield from arguments("drills.Session.answer", Session.answer)
    for name in ph.__all__:
        item = getattr(ph, name)
        if not inspect.isclass(item) or name in ("Context", "Conversation", "Register"):
            yield from arguments(name, item)
        if not inspect.isclass(item) or issubclass(item, Exception):
            yield name
            continue
        fields = (
            [f.name for f in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
        )
        for member in {*fields, *vars(item)} - (INTERNAL if name != "Form" else set()):
            if inspect.isroutine(getattr(item, member, None)) and member[0] != "_":
                yield from arguments(f"{name}.{member}", getattr(item, member))
            elif member[0] != "_":
                yield f"{name}.{member}"


def flags():
    parser = cli.build_parser(list(cli.COMMANDS))
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        for action in command._actions:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"phraseology {name} {flag}"
                yield from (f"phraseology {name} {flag} {value}" for value in action.choices or ())


def keys(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[]")


def json_fields():
    for command in JSON_COMMANDS:
        with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO())) as printed:
            cli.main([*command, "--json"])
        yield from keys(json.loads(printed.buffer.getvalue().splitlines()[0]), f"json {command[0]}")


def routes():
    for module in (desk, drills, progress, reference):
        for route in module.router.routes:
            yield from (f"{method} /api{route.path}" for method in route.methods)


def surface():
    return {*library(), *flags(), *json_fields(), *routes()}


def test_nothing_released_has_gone_or_changed():
    pinned = (ROOT / "tests" / "formats" / "public-api.txt").read_text("utf-8").splitlines()
    assert len(pinned) > 100
    assert sorted(set(pinned) - surface()) == []


def test_a_recogniser_may_ask_for_the_radio_words_of_its_language():
    assert "kuittaa" in default_grammar().radio_words("fi")


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
