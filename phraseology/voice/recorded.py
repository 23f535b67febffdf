"""An instructor's recordings. A file named after a word or phrase replaces the synthetic one."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from phraseology.audio import Samples, join, normalise, read, silence, trim
from phraseology.audio.samples import change_tempo
from phraseology.audio.sources import recordings_in
from phraseology.errors import VoiceError
from phraseology.messages import msg
from phraseology.voice.base import PAUSE_SECONDS, Voice
from phraseology.voice.pronunciation import plain

_MAX_SECONDS = 30
_WORD_GAP_SECONDS = 0.04
_PUNCTUATION = ",.?!"
_NOT_IN_A_NAME = str.maketrans("-", " ", _PUNCTUATION + ":")


@dataclass(frozen=True)
class RecordedVoice:
    """Speaks from the files in `folder`, and in the `fallback` voice where there is no file."""

    folder: Path
    fallback: Voice
    name: str = "recordings"

    @property
    def lang(self) -> str:
        return self.fallback.lang

    def synthesise(self, text: str, speed: float) -> Samples:
        pieces = []
        for words, file in self._stretches(text.split()):
            if file:
                sound = change_tempo(trim(read(file, max_seconds=_MAX_SECONDS)), speed)
                if not len(sound):
                    raise VoiceError(
                        msg("The recording {file} is silent. Record it again.", file=file)
                    )
            else:
                sound = trim(self.fallback.synthesise(" ".join(words), speed))
            ends_a_part = words[-1][-1] in _PUNCTUATION
            gap = PAUSE_SECONDS if ends_a_part else _WORD_GAP_SECONDS
            pieces += [normalise(sound), silence(gap / speed)]
        return join(pieces)

    def _stretches(self, words: list[str]) -> Iterator[tuple[list[str], Path | None]]:
        """The words in runs, each with its recording or none. The longest recording wins."""
        files = recorded_files(self.folder)
        longest = max((key.count(" ") + 1 for key in files), default=0)
        unrecorded: list[str] = []
        while words:
            for count in range(min(longest, len(words)), 0, -1):
                if file := files.get(key_of(" ".join(words[:count]))):
                    if unrecorded:
                        yield unrecorded, None
                    yield words[:count], file
                    unrecorded, words = [], words[count:]
                    break
            else:  # No recording starts with this word.
                unrecorded.append(words[0])
                words = words[1:]
        if unrecorded:
            yield unrecorded, None


def recorded_files(folder: Path) -> dict[str, Path]:
    return {key_of(file.stem): file for file in recordings_in(folder)}


def key_of(text: str) -> str:
    """What a text has in common with the name of its recording. Any system takes it as a name.

    >>> key_of("Etelä-Savo, S:t Michel?")
    'etelä savo st michel'
    """
    return " ".join(plain(text).translate(_NOT_IN_A_NAME).split())
