import shutil
from pathlib import Path

import numpy as np

from phraseology.listening.batch.resuming import heard_before, journal_path

SAMPLE = Path(__file__).parents[2] / "formats" / "resume-1.sqlite"


def test_a_journal_of_version_1_spares_the_work_that_it_holds(tmp_path):
    output = tmp_path / "rows.csv"
    shutil.copyfile(SAMPLE, journal_path(output))
    with heard_before(output, "options", print, redo=False, keep=False) as journal:
        assert journal.answer("text", np.zeros(16, np.float32), lambda: b"again") == b"kohteessa"
