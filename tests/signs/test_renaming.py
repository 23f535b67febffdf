"""No behaviour hangs on the name of a family or a vocabulary: rename them all, and compare.

Each side runs in a process of its own, since grammars and their readers are cached.
"""

import contextlib
import itertools
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import phraseology as ph
from phraseology.drills.situations import with_some_role
from phraseology.reference.fleet import on_air
from phraseology.signs import default_grammar, lexicon

NUMBERS = ["101", "121", "31", "70", "3", "1", "01"]
TALK = [
    "pelastus Helsinki yksi nolla yksi, Helsinki yksi yksi",
    "pelastuspirkanmaa pee kolmonen, sata kunta yksi nolla yksi",
    "pelastus Pirkanma yksi nolla yksi Bertalle",
    "Pirkanmaa, yksi nolla kolme, pari yksi",
    "ensihoito Jokilaaksot yksi kaksi yksi",
    "Norja Satakunta yksi nolla yksi",
    "pelastusjohto Kurikka Pitkämön tehtävä, lauri neljä",
    "Kurika yksi yksi, K5 101, RPI 101, E 121",
    "REP Res1, hätäkeskus",
]


def rename_everything():
    rules = lexicon.table("grammar")
    new = {name: f"v{at}" for at, name in enumerate(rules["vocabularies"])}

    def template(text):
        return re.sub(r"\{(.+?)\}", lambda name: f"{{{new[name[1]]}}}", text)

    def order(text):
        return " ".join(new[name] for name in text.split())

    for family in rules["families"].values():
        family["written"] = template(family["written"])
        family["also_heard"] = [order(text) for text in family.get("also_heard", ())]
        for key in ("spoken", "spoken_2011", "short_needs"):
            family[key] = order(family.get(key, ""))
    rules["pieces"] = {name: template(text) for name, text in rules["pieces"].items()}
    rules["vocabularies"] = {new[name]: table for name, table in rules["vocabularies"].items()}
    rules["families"] = {f"f{at}": table for at, table in enumerate(rules["families"].values())}


def some_value(vocabulary):
    if vocabulary.digits:
        return next(filter(vocabulary.holds, NUMBERS))
    return next(iter(vocabulary.entries))


def results_for(sign):
    told = ph.explain(sign)
    yield sign.id, sign.sector, sign.area, sign.marking, told.kind, told.parts, told.notes
    yield on_air(sign), with_some_role(sign, random.Random(1))
    with contextlib.suppress(ph.PhraseologyError):
        yield ph.parse(sign.id)
    for others in ([sign], [sign, "EPI121"]):
        context = ph.Context(others, established=True)
        for form in ph.forms(sign, context):
            yield form, [m.to_json() for m in ph.resolve(form.text, context=context)]
    log = "\n".join(f"{form.text}, RPI103" for form in reversed(ph.forms(sign)))
    yield [finding.to_json() for finding in ph.check(log)]


def results():
    for shape in default_grammar().shapes():
        yield from results_for(ph.CallSign(shape, tuple(map(some_value, shape.vocabularies))))
    among_ambulances = ph.Context(["EPI121"], established=True)
    for text, context in itertools.product(TALK, (None, among_ambulances)):
        yield text, [mention.to_json() for mention in ph.resolve(text, context=context)]
    for text in ("EJO121", "RPP101", "PXX101"):
        try:
            ph.parse(text)
        except ph.PhraseologyError as error:
            yield error


def run(*arguments):
    root = str(Path(ph.__file__).parent.parent)
    environment = os.environ | {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1", "PYTHONPATH": root}
    command = [sys.executable, __file__, *arguments]
    printed = subprocess.check_output(command, env=environment, encoding="utf-8")
    return printed.splitlines()


def test_renaming_every_family_and_vocabulary_changes_nothing():
    (family, *as_named), (renamed_family, *renamed) = run(), run("renamed")
    assert (family, renamed_family) == ("rescue-unit", "f0")
    assert len(as_named) > 500
    for before, after in zip(as_named, renamed, strict=True):
        assert after == before


if __name__ == "__main__":
    if sys.argv[1:]:
        rename_everything()
    print(ph.parse("RPI101").family, *results(), sep="\n")
