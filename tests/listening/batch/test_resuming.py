import contextlib
import sqlite3

import pytest

from phraseology import audio
from phraseology.errors import StorageError
from phraseology.listening.batch.resuming import VERSION, heard_before, journal_path


def ask(output, answer, options="", redo=False):
    with heard_before(output, options, len, redo=redo, keep=True) as journal:
        return journal.answer("text", audio.silence(0.1), lambda: answer)


def test_an_answer_is_kept_until_an_option_changes_or_it_is_redone(tmp_path):
    output = tmp_path / "a.csv"
    assert ask(output, b"first") == ask(output, b"second") == b"first"
    assert ask(output, b"third", options="another head") == b"third"
    assert ask(output, b"fourth", redo=True) == b"fourth"


def test_a_damaged_journal_is_started_afresh(tmp_path):
    journal_path(tmp_path / "a.csv").write_bytes(b"not a database" * 100)
    assert ask(tmp_path / "a.csv", b"heard") == b"heard"


def test_a_later_versions_journal_and_a_missing_folder_are_refused(tmp_path):
    with contextlib.closing(sqlite3.connect(journal_path(tmp_path / "a.csv"))) as database:
        database.execute(f"PRAGMA user_version = {VERSION + 1}")
    with pytest.raises(StorageError, match="later version"):
        ask(tmp_path / "a.csv", b"")
    with pytest.raises(StorageError, match="its folder exists"):
        ask(tmp_path / "gone/a.csv", b"")
