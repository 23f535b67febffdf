"""Every message is in Finnish, Swedish and English, wherever it is kept."""

import argparse
import json
import re
import tomllib
from pathlib import Path

import pytest

from phraseology.cli import COMMANDS, build_parser, usage
from phraseology.messages.phrase import Phrase
from tests.messages import audit

LEXICONS = Path(__file__).parents[2] / "lexicons"
# Tables whose every entry lists its Finnish, English and Swedish.
WORD_TABLES = [
    *sorted((audit.PACKAGE / "web/static/words").glob("*.json")),
    audit.PACKAGE / "report/words.toml",
    *(LEXICONS / f"{name}.toml" for name in ("reference", "drills", "course")),
]
PLACEHOLDER = re.compile(r"\{\w*\}")


@pytest.fixture(scope="module")
def sources():
    return list(audit.sources([audit.PACKAGE]))


def test_every_message_in_the_code_goes_through_a_catalogue(sources):
    assert [fault for source in sources for fault in source.faults] == []


def test_every_entry_has_both_translations_with_the_same_placeholders():
    assert list(audit.entry_faults(audit.catalogues())) == []


def test_no_entry_is_left_over(sources):
    used = {message for source in sources for message in source.messages}
    assert {english for entries in audit.catalogues().values() for english in entries} <= used


def is_whole(texts):
    placeholders = {tuple(sorted(PLACEHOLDER.findall(text))) for text in texts}
    return len(texts) == 3 and all(texts) and len(placeholders) == 1


@pytest.mark.parametrize("path", WORD_TABLES, ids=lambda path: path.name)
def test_the_tables_of_words_have_three_languages(path):
    parse = json.loads if path.suffix == ".json" else tomllib.loads
    table = parse(path.read_text("utf-8"))
    if path.parent == LEXICONS:
        table = table["text"]
    assert table and [key for key, texts in table.items() if not is_whole(texts)] == []


def test_every_reason_has_three_languages():
    reasons = tomllib.loads((LEXICONS / "reasons.toml").read_text("utf-8"))
    wordings = {
        key: [reason.get(lang, "") for lang in ("fi", "en", "sv")]
        for key, reason in reasons.items()
    }
    assert [key for key, texts in wordings.items() if not is_whole(texts)] == []


def test_every_word_that_a_page_asks_for_exists():
    words = {key for path in WORD_TABLES if path.suffix == ".json" for key in _keys(path)}
    scripts = (path.read_text("utf-8") for path in (audit.PACKAGE / "web/static").rglob("*.js"))
    asked = {key for script in scripts for key in re.findall(r'\bt\(\s*"([^"]+)"', script)}
    assert asked and asked <= words


def _keys(path):
    return json.loads(path.read_text("utf-8")).keys()


def test_every_help_text_and_name_of_a_value_can_be_translated():
    (commands,) = build_parser(list(COMMANDS))._subparsers._group_actions
    actions = [action for command in commands.choices.values() for action in command._actions]
    texts = {action.help for action in actions} | {usage.value_name(action) for action in actions}
    worded = [text for text in texts - {None, argparse.SUPPRESS} if re.search("[A-Za-z]{2}", text)]
    assert [t for t in worded if not isinstance(t, Phrase) and t not in usage.WORDS] == []


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ('raise StorageError(f"Cannot read {path}.")', "outside msg()"),
        ('raise StorageError("empty")', "outside msg()"),
        ('print(f"Total {count}")', "outside msg()"),
        ('notes.append("the row has no ID")', "outside msg()"),
        ('parser.add_argument("--fast", help="quicker")', "outside msg()"),
        ('warn(msg("Something new."))', "in no catalogue"),
        ('msg("Known {a}.", b=1)', "placeholders and values differ"),
        ('msg(f"Known {a}.")', "plain literal"),
        ('warn(name + msg("Known {a}.", a=1))', "glued"),
        ('warn(f"{name}: {error}")', "keeps a message or an error English"),
        ('print(msg("Known {a}.", a=1))', "use tr()"),
        ('raise StorageError(tr("Known {a}.", a=1))', "must stay English"),
    ],
)
def test_the_audit_finds_each_way_round_the_catalogues(code, fault):
    (found,) = audit.Source(code, "example.py", {"Known {a}."}).faults
    assert fault in found


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        ({"fi": "Ei {a}."}, "no sv"),
        ({"fi": "Ei {b}.", "sv": "Inte {a}."}, "other placeholders in fi"),
        ({"fi": "Ei {a}.", "sv": "There is no {a}."}, "sv is still English"),
    ],
)
def test_the_audit_finds_a_faulty_entry(entry, fault):
    (found,) = audit.entry_faults({Path("example.toml"): {"There is no {a}.": entry}})
    assert fault in found
