"""phraseology explain"""

import argparse
import contextlib
from typing import Any

from phraseology.cli import options
from phraseology.errors import AmbiguousCallSignError, CallSignError
from phraseology.messages import language, local, msg, tr
from phraseology.signs import Explanation, Text, explain
from phraseology.signs.sources import cited
from phraseology.signs.task_parsing import GivenCode, parse_code
from phraseology.signs.tasks import notes_on, urgencies
from phraseology.traffic import Form, Register, forms


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "id", nargs="+", metavar="ID", help=msg("a call sign, marking, task code or X code")
    )
    options.add_units(parser)
    options.add_edition(parser)
    options.add_lang(parser)


def run(args: argparse.Namespace) -> int:
    register = options.register_from(args)
    text = options.read_text("-").strip() if args.id == ["-"] else " ".join(args.id)
    if code := _find_code(text, register, args.edition):
        if args.json:
            options.print_json(_code_to_json(code))
        else:
            _show_code(code, args.lang)
        return 0
    try:
        readings = [_explain(text, register, args)]
    except AmbiguousCallSignError as error:
        readings = [_explain(id, register, args) for id in error.readings]
        options.warn(error)
    if args.json:
        told = [_to_json(*reading) for reading in readings]
        options.print_json(told[0] if len(told) == 1 else {"id": None, "readings": told})
        return 0
    for at, reading in enumerate(readings):
        if at:
            print()
        _show(*reading, args.lang)
    return 0


def _explain(
    text: str, register: Register | None, args: argparse.Namespace
) -> tuple[Explanation, list[Form]]:
    sign = options.sign_from(text, register)
    # The text itself where it can be, for the note on an unspoken prefix.
    given = text if text.upper().endswith(sign.id) else sign
    told = explain(given, edition=args.edition, lang=args.lang, grammar=sign.shape.family.grammar)
    return told, forms(sign, edition=args.edition, lang=args.lang)


def _to_json(told: Explanation, listed: list[Form]) -> dict[str, Any]:
    when = [{"text": f.text, "when": str(f.when), "source": f.when.source} for f in listed]
    return {**told.to_json(), "forms": when}


def _glossed(meaning: Text, lang: str) -> str:
    """The Finnish term is followed by that of the reader's own language."""
    text, gloss = meaning.get(lang), meaning.get(language())
    return f"{text} / {gloss}" if lang == "fi" and gloss != text else text


def _show(told: Explanation, listed: list[Form], lang: str) -> None:
    print(f"{told.id}: {_glossed(told.kind, lang)}\n")
    parts = [
        [p.written, p.spoken + "*" * p.ours, _glossed(p.meaning, lang), cited(p.source)]
        for p in told.parts
    ]
    options.print_table(parts, "  ")
    if any(part.ours for part in told.parts):
        print(tr("  * Our decision: no guide fixes this wording."))
    print()
    for form in listed:
        print(f"  {form.text}\n      {options.with_source(form.when)}")
    if told.sign.marking:
        print(tr("\n  On the vehicle: {marking}", marking=told.sign.marking))
    for note in told.notes:
        print(f"  {local(note)}")


def _find_code(text: str, register: Register | None, edition: int) -> GivenCode | None:
    """A task code or X code, unless the register has a unit that is so named, as "103B"."""
    code = parse_code(text, edition)
    if code and register and not text.isdigit():
        with contextlib.suppress(CallSignError):
            register.parse(text)
            return None
    return code


def _code_to_json(code: GivenCode) -> dict[str, Any]:
    task, notes = code.task, notes_on(code.task)
    urgency = None
    if code.urgency:
        known = urgencies()[code.urgency]
        meaning = known.meaning(task)._asdict()
        urgency = {"letter": code.urgency, "meaning": meaning, "source": known.source_for(task)}
    return {
        "id": task.code,
        **vars(task),
        "family": "outcome-code" if code.is_outcome else "task-code",
        "source": task.citation,
        "note": " ".join(map(str, notes)),
        "urgency": urgency,
    }


def _show_code(code: GivenCode, lang: str) -> None:
    task = code.task
    print(f"{task.code}: {task.title}")
    if code.urgency:
        urgency = urgencies()[code.urgency]
        meaning = _glossed(urgency.meaning(task), lang)
        print(
            tr(
                "  Urgency {urgency}: {meaning} ({source})",
                urgency=code.urgency,
                meaning=meaning,
                source=urgency.source_for(task),
            )
        )
    if code.is_outcome:
        print(tr("  An X code: why the ambulance took no patient away."))
    elif task.authority:
        print(tr("  Responsible: {authority}", authority=task.authority))
    if task.response:
        print(tr("  Suggested response in 2008: {response}", response=", ".join(task.response)))
    for note in notes_on(task):
        print(f"  {local(note)}")
