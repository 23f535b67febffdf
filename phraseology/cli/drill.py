"""phraseology drill"""

import argparse
import getpass
import sys
from dataclasses import asdict
from pathlib import Path

from phraseology.cli import options
from phraseology.cli.drill_terminal import Terminal
from phraseology.cli.reference import add_spoken
from phraseology.drills import DRILLS, Progress, Session, Tally
from phraseology.drills.grade import wording_in
from phraseology.drills.scenarios.library import Library
from phraseology.drills.scenarios.reading import MAX_SCENARIO_BYTES, scenario_from_bytes
from phraseology.drills.scenarios.scenario import Scenario, in_language
from phraseology.errors import PhraseologyError
from phraseology.files import data_folder, read_bytes, replacing
from phraseology.messages import language, msg
from phraseology.traffic import Register
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES

_ROWS_SHOWN = 5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "drill", nargs="?", choices=DRILLS, help=msg("left out, you pick from a list")
    )
    options.add_units(parser)
    options.add_lang(parser)
    # Finnish is the default on an English system too, as learners there are Finnish.
    parser.set_defaults(lang="sv" if language() == "sv" else "fi")
    add_spoken(parser)
    parser.add_argument(
        "--learner", metavar="NAME", help=msg("whose progress (default: your login)")
    )
    parser.add_argument(
        "--count", type=int, default=10, metavar="N", help=msg("questions (default 10)")
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help=msg("an exam: same N, same questions")
    )
    parser.add_argument("--level", type=int, metavar="1-8", help=msg("fix the speed and the noise"))
    parser.add_argument("--task", metavar="CODE", help=msg("the incident's task code, such as 402"))
    parser.add_argument(
        "--scenario", metavar="NAME", help=msg("the incident's scenario, or its file")
    )
    parser.add_argument("--role", metavar="KEY", help=msg("which of the scenario's units you play"))
    parser.add_argument(
        "--scenarios", action="store_true", help=msg("list the scenarios and roles")
    )
    parser.add_argument("--no-sound", action="store_true", help=msg("show the calls as text"))
    group = parser.add_argument_group(msg("progress")).add_mutually_exclusive_group()
    group.add_argument("--stats", action="store_true", help=msg("show the learner's progress"))
    group.add_argument(
        "--export", metavar="FILE.csv", help=msg("save everyone's answers, or those of --learner")
    )
    group.add_argument(
        "--forget", metavar="NAME", help=msg("erase a learner and all their answers")
    )


def run(args: argparse.Namespace) -> int:
    progress = Progress()
    if args.export:
        _export(progress, args)
    elif args.forget is not None:
        _refuse_unknown(progress, args.forget)
        progress.forget(args.forget)
        _report(args, {"forgotten": args.forget}, msg("Erased {forget}.", forget=args.forget))
    elif args.scenarios:
        _list_scenarios(args)
    elif args.stats:
        _show_statistics(progress, args)
    else:
        _practise(progress, args)
    return 0


def _learner(args: argparse.Namespace) -> str:
    try:
        return getpass.getuser() if args.learner is None else str(args.learner)
    except (KeyError, OSError):
        return "learner"


def _register(args: argparse.Namespace) -> Register | None:
    """The one given, or else the one that was brought in the app."""
    brought = data_folder() / "register"
    if args.units is not None or not brought.is_file():
        return options.register_from(args)
    content = read_bytes(brought, MAX_REGISTER_BYTES)
    return Register.from_bytes(content, str(brought), warn=lambda _: None)


def _scenario(name: str | None, register: Register | None) -> Scenario | str | None:
    if not (name and (Path(name).suffix or Path(name).is_file())):
        return name
    content = read_bytes(name, MAX_SCENARIO_BYTES)
    return scenario_from_bytes(content, name, register.grammar if register else None)


def _list_scenarios(args: argparse.Namespace) -> None:
    register = _register(args)
    found = Library().scenarios(register.grammar if register else None, options.warn)
    titles = {name: in_language(scenario.title, args.lang) for name, scenario in found.items()}
    roles = {name: [role.key for role in scenario.playable] for name, scenario in found.items()}
    if args.json:
        listed = [{"name": name, "title": titles[name], "roles": roles[name]} for name in found]
        options.print_json({"scenarios": listed})
    else:
        options.print_table([[name, titles[name], ", ".join(roles[name])] for name in found])


def _practise(progress: Progress, args: argparse.Namespace) -> None:
    register, terminal = _register(args), Terminal(args.lang, args.json)
    is_incident = args.task or args.scenario
    if not (drill := args.drill or ("incident" if is_incident else terminal.pick_drill())):
        return
    if drill in ("hear", "incident") and not args.no_sound:
        terminal.find_loudspeaker()
    session = Session(
        drill,
        register,
        learner=_learner(args),
        progress=progress,
        lang=args.lang,
        spoken=args.spoken,
        length=args.count,
        seed=args.seed,
        level=args.level,
        task=args.task,
        scenario=_scenario(args.scenario, register),
        role=args.role,
        sound=terminal.sound,
    )
    terminal.run(session)


def _refuse_unknown(progress: Progress, learner: str) -> None:
    if not progress.answers(learner):
        known = ", ".join(progress.learners()) or msg("none yet")
        raise PhraseologyError(
            msg(
                "There is no learner {learner!r}. The learners are: {known}.",
                learner=learner,
                known=known,
            )
        )


def _export(progress: Progress, args: argparse.Namespace) -> None:
    if args.learner is not None:
        _refuse_unknown(progress, args.learner)
    content = progress.export_csv(args.learner, args.lang)
    if args.export == "-":
        sys.stdout.buffer.write(content)
        return
    with replacing(args.export, [progress.path, *filter(None, [args.units])]) as scratch:
        scratch.write_bytes(content)
    _report(args, {"file": args.export}, msg("Saved {export}.", export=args.export))


def _report(args: argparse.Namespace, result: dict[str, str], message: str) -> None:
    if args.json:
        options.print_json(result)
    else:
        print(options.printable(message))


def _show_statistics(progress: Progress, args: argparse.Namespace) -> None:
    found, wording = progress.statistics(_learner(args), args.lang), wording_in(args.lang)
    if args.json:
        options.print_json(asdict(found))
        return
    if not found.answers:
        print(wording("no-answers"))
        return
    print(wording("standing", learner=found.learner, level=found.level, due=found.due))
    tables = {
        "by-drill": found.drills,
        "by-day": found.days[-_ROWS_SHOWN:],
        "weakest-digits": [t for t in found.digits if t.right < t.answers][:_ROWS_SHOWN],
        "weakest-regions": [t for t in found.regions if t.right < t.answers][:_ROWS_SHOWN],
    }
    for title, tallies in tables.items():
        if tallies:
            print(f"\n{wording(title)}")
            options.print_table([_row(tally) for tally in tallies], "  ")


def _row(tally: Tally) -> list[str]:
    seconds = "" if tally.seconds is None else f"{tally.seconds} s"
    return [tally.label, f"{tally.right}/{tally.answers}", f"{tally.accuracy:4.0%}", seconds]
