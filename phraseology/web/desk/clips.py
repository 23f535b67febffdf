"""A labelled clip for `adapt` of each corrected transmission that has no doubt left in it."""

from collections.abc import Callable, Iterable
from pathlib import Path

from phraseology.audio import Samples
from phraseology.listening.tuning import labelled
from phraseology.web.desk.records import Row
from phraseology.web.desk.row_store import Clip, RowStore


class Clips:
    def __init__(self, store: RowStore, folder: Path) -> None:
        self._store, self._folder = store, folder

    def keep_only(
        self, incident: str, rows: Iterable[Row], samples_of: Callable[[Row], Samples]
    ) -> None:
        """Hand over those of `rows` that qualify, and take back the incident's other clips."""
        handed, stale = self._store.clips(incident), set()
        for row in rows:
            is_corrected = any(one.corrected for one in row.review.settled)
            if not is_corrected or row.line is not None or row.edit.hidden:
                continue
            if any(one.is_unsure for one in row.review.settled):
                continue
            units = [mention.id for mention in row.review.mentions if mention.id]
            before = handed.pop(row.id, None)
            if before is None or before.units != units:
                label = labelled.add_clip(self._folder, samples_of(row), units)
                self._store.set_clip(row.id, Clip(label.file.name, units))
        for id, clip in handed.items():
            self._store.drop_clip(id)
            stale.add(clip.file)
        self._withdraw({file for file in stale if not self._store.uses_clip(file)})

    def _withdraw(self, files: set[str]) -> None:
        folder = self._folder
        if files and (folder / labelled.MANIFEST).exists():
            labels = labelled.read_labels(folder)
            labelled.write_labels(folder, [one for one in labels if one.file.name not in files])
            for file in files:
                (folder / file).unlink(missing_ok=True)
