"""`--help` and the complaints about a command line, in the user's language."""

import argparse
import contextlib
import io
from collections.abc import Iterator, Sequence

from phraseology.messages import language, local, msg

# argparse's own words, which Python ships no translations for, and our names for values.
WORDS = {
    english: english
    for english in (
        msg("usage: "),
        msg("positional arguments"),
        msg("options"),
        msg("show this help message and exit"),
        msg("show program's version number and exit"),
        msg("%(prog)s: error: %(message)s\n"),
        msg("argument %(argument_name)s: %(message)s"),
        msg("the following arguments are required: %s"),
        msg("one of the arguments %s is required"),
        msg("unrecognized arguments: %s"),
        msg("not allowed with argument %s"),
        msg("ignored explicit argument %r"),
        msg("ambiguous option: %(option)s could match %(matches)s"),
        msg("expected one argument"),
        msg("expected at most one argument"),
        msg("expected at least one argument"),
        msg("invalid %(type)s value: %(value)r"),
        msg("invalid choice: %(value)r (choose from %(choices)s)"),
        *(msg("COMMAND"), msg("ID"), msg("ID,ID"), msg("TEXT"), msg("FILE"), msg("DIR")),
        *(msg("AUDIO"), msg("LOG_OR_AUDIO"), msg("PIPE"), msg("RATE"), msg("TIME")),
        *(msg("SECONDS"), msg("LETTER"), msg("COLUMN"), msg("NAME"), msg("PORT"), msg("HOST")),
        *(msg("INPUT"), msg("KEY"), msg("TITLE")),
        *(msg("ADDRESS"), msg("CODE"), msg("VOICE"), msg("FILE.csv"), msg("FILE.wav")),
    )
}


def parse(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> argparse.Namespace:
    """`parser.parse_args`, which reads the translations only if it has something to say."""
    if language() == "en":
        return parser.parse_args(arguments)
    with (
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.suppress(SystemExit),
    ):
        return parser.parse_args(arguments)
    _translate(parser)
    with _argparse_translated():
        return parser.parse_args(arguments)


def value_name(action: argparse.Action) -> str | None:
    """The word that stands for the action's value in the help, such as FILE."""
    if isinstance(action.metavar, str):
        return action.metavar
    if action.option_strings and action.nargs != 0 and not action.choices:
        return action.dest.upper()
    return None


def _worded(english: str) -> str:
    return local(WORDS.get(english, english))


def _translate(parser: argparse.ArgumentParser) -> None:
    parser.epilog = parser.epilog and _worded(parser.epilog)
    parser.description = parser.description and _worded(parser.description)
    for group in parser._action_groups:
        group.title = group.title and _worded(group.title)
        group.description = group.description and _worded(group.description)
    for action in parser._actions:
        _translate_action(action)


def _translate_action(action: argparse.Action) -> None:
    if action.help and action.help != argparse.SUPPRESS:
        action.help = _worded(action.help)
    if name := value_name(action):
        action.metavar = _worded(name)
    if isinstance(action, argparse._SubParsersAction):
        for summary in action._choices_actions:
            summary.help = summary.help and _worded(summary.help)
        for command in action.choices.values():
            _translate(command)


@contextlib.contextmanager
def _argparse_translated() -> Iterator[None]:
    """argparse passes each of its words through gettext's `_`."""
    names = vars(argparse)
    gettext = names["_"]
    names["_"] = _worded
    try:
        yield
    finally:
        names["_"] = gettext
