"""What a program may rely on. Each line of formats/public-api.txt must stay true.

To pin what has been added: python tests/test_public_api.py > tests/formats/public-api.txt
"""

import argparse
import ast
import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
import textwrap
import typing
from pathlib import Path

import pytest

import phraseology as ph
from phraseology import cli, errors
from phraseology.drills import Session
from phraseology.messages import local
from phraseology.signs import default_grammar
from phraseology.web import Options, create_app

ROOT = Path(__file__).parent.parent
UNITS = str(ROOT / "docs" / "examples" / "units.csv")
# Members that the package's own layers use, and the library guide does not offer.
INTERNAL = {
    "CallSign": {"shape", "values", "parts", "with_role"},
    "Conversation": {"has_lapsed", "sign_of", "exchange", "group", "grammar"},
    "Grade": {"marks"},
    "Mention": {"wording"},
    "Question": {"key", "cues"},
    "Register": {"fitting", "identify", "unit_of", "near", "grammar"},
    "Sound": {"of", "heard", "wordings", "before_end", "audio_left"},
    "Text": {"of"},
}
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


def type_hints(item):
    """A name that is imported only for the type checker, as audio samples are, is left open."""
    unknown = {}
    while True:
        try:
            return typing.get_type_hints(item, localns=unknown or None)
        except NameError as error:
            unknown[error.name] = object


def attributes(cls):
    """The fields of a class, and what its methods assign, each with its type if it has one."""
    found = type_hints(cls)
    if not dataclasses.is_dataclass(cls) and not issubclass(cls, tuple):
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(cls)))):
            for target in getattr(node, "targets", [getattr(node, "target", None)]):
                if isinstance(target, ast.Attribute) and ast.unparse(target.value) == "self":
                    written = ast.unparse(getattr(node, "annotation", ast.Constant(None)))
                    found[target.attr] = eval(written, vars(inspect.getmodule(cls)))
    return found


def members(cls):
    """Each public member by name, with the type that it has or returns."""
    found = attributes(cls)
    for name in vars(cls).keys() - found.keys():
        member = getattr(cls, name)
        function = getattr(member, "fget", None) or getattr(member, "func", member)
        if not name.startswith("_"):
            found[name] = returned_by(function) if inspect.isroutine(function) else None
    hidden = INTERNAL.get(cls.__name__, ())
    return {name: kind for name, kind in found.items() if name[0] != "_" and name not in hidden}


def returned_by(function):
    return type_hints(function).get("return")


def own_classes(annotation):
    """The package's classes in a type such as `list[Finding] | None`."""
    for inner in typing.get_args(annotation):
        yield from own_classes(inner)
    if inspect.isclass(annotation) and annotation.__module__.startswith("phraseology."):
        yield annotation


def public_classes():
    """The exported classes, and every class that a public function or member can hand out."""
    exported = [getattr(ph, name) for name in ph.__all__]
    waiting = [item if inspect.isclass(item) else returned_by(item) for item in exported]
    waiting += (returned_by(Session.answer), returned_by(Session.summary))
    waiting.append(members(Session)["question"])
    with pytest.warns(UserWarning, match="RXX101"):
        faulty = ph.Register.from_bytes(b"id\nRPI101\nRXX101", "units.csv")
    waiting.append(type(faulty.faults[0]))  # the attribute has no annotation to follow
    found = set()
    while waiting:
        for cls in set(own_classes(waiting.pop())) - found:
            found.add(cls)
            waiting += members(cls).values()
    return found


def library():
    yield from (f"errors.{name}" for name in vars(errors) if name.endswith("Error"))
    yield from arguments("messages.local", local)
    yield from arguments("drills.Session", Session)
    yield from arguments("drills.Session.answer", Session.answer)
    yield from arguments("drills.Session.summary", Session.summary)
    yield "drills.Session.question"
    for name in ph.__all__:
        item = getattr(ph, name)
        yield name
        if not inspect.isclass(item) or name in ("Context", "Conversation", "Register"):
            yield from arguments(name, item)
    for cls in public_classes():
        for name in members(cls):
            if inspect.isroutine(getattr(cls, name, None)) and name not in attributes(cls):
                yield from arguments(f"{cls.__name__}.{name}", getattr(cls, name))
            else:
                yield f"{cls.__name__}.{name}"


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
    with tempfile.TemporaryDirectory() as home:
        paths = create_app(Options(home=Path(home))).openapi()["paths"]
    for path, methods in paths.items():
        yield from (f"{method.upper()} {path}" for method in methods)


def surface():
    return {*library(), *flags(), *json_fields(), *routes()}


def test_nothing_released_has_gone_or_changed():
    pinned = (ROOT / "tests" / "formats" / "public-api.txt").read_text("utf-8").splitlines()
    assert len(pinned) > 100
    assert sorted(set(pinned) - surface()) == []


def test_the_types_that_are_only_returned_are_covered_too():
    assert {"Part.meaning", "Text.fi", "Reason.key", "Register.faults"} <= set(library())


def test_a_recogniser_may_ask_for_the_radio_words_of_its_language():
    assert "kuittaa" in default_grammar().radio_words("fi")


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
