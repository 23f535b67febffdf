import os
import shutil
from pathlib import Path

import pytest

from phraseology.errors import StorageError
from phraseology.listening.batch.results import JOURNAL, ResultFolder

STORED = Path(__file__).parents[2] / "formats" / "results-1"


def test_a_journal_of_the_first_version_still_resumes(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "results")
    recording = tmp_path / "shift.wav"
    recording.write_bytes(b"audio")
    os.utime(recording, (1_700_000_000, 1_700_000_000))

    def is_done(options):
        return ResultFolder(folder, [str(recording)], ".txt", options).is_done(str(recording))

    assert is_done("options")
    assert not is_done("other options")
    (folder / "shift.wav.txt").unlink()
    assert not is_done("options")


def test_a_journal_of_a_later_version_is_refused(tmp_path):
    (tmp_path / JOURNAL).write_text('{"version": 2}')
    with pytest.raises(StorageError, match="later version"):
        ResultFolder(tmp_path, ["shift.wav"], ".txt", "")
