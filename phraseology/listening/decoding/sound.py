"""What is kept of a clip, so that it can be decoded again without the model."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Sequence

from phraseology.audio import Samples
from phraseology.errors import StorageError
from phraseology.listening.recognisers.base import Hypothesis, Recogniser, Word
from phraseology.listening.recognisers.letters import Letters, letters_of
from phraseology.listening.recognisers.search.wordings import wordings
from phraseology.messages import msg
from phraseology.signs import CallSign, Grammar

FORMAT = 1


class Sound:
    """A clip's letters, or the wordings of a recogniser that has no letters.

    The audio stops `audio_left` seconds after the clip, perhaps before the speaker did.
    """

    def __init__(self, heard: Letters | Sequence[Hypothesis], audio_left: float = math.inf) -> None:
        self.heard = heard
        self.audio_left = audio_left
        self._searched: dict[tuple[Grammar, frozenset[CallSign]], list[Hypothesis]] = {}

    @classmethod
    def of(cls, samples: Samples, recogniser: Recogniser, grammar: Grammar) -> Sound:
        return cls(letters_of(recogniser, samples) or recogniser.recognise(samples, grammar))

    def before_end(self, audio_left: float) -> Sound:
        sound = Sound(self.heard, audio_left)
        sound._searched = self._searched
        return sound

    def wordings(
        self, grammar: Grammar, expected: frozenset[CallSign] = frozenset()
    ) -> list[Hypothesis]:
        """Those of the open search and of a search for the `expected` call signs, best first."""
        if not isinstance(self.heard, Letters):
            return list(self.heard)
        searched = {
            key: self._searched.get(key) or wordings(self.heard, *key)
            for key in dict.fromkeys([(grammar, frozenset[CallSign]()), (grammar, expected)])
        }
        # The latest search for expected call signs is kept, beside the open one.
        self._searched = searched if expected else self._searched | searched
        found = sorted((h for some in searched.values() for h in some), key=lambda h: -h.score)
        by_text: dict[str, Hypothesis] = {}
        for hypothesis in found:
            by_text.setdefault(hypothesis.text, hypothesis)
        return list(by_text.values())

    def to_bytes(self) -> bytes:
        """A line of JSON, and then the letters: about 2.6 kB for each second."""
        header: dict[str, object] = {"format": FORMAT, "audio_left": self.audio_left}
        letters = b""
        if isinstance(self.heard, Letters):
            letters = self.heard.to_bytes()
        else:
            header["wordings"] = [dataclasses.asdict(hypothesis) for hypothesis in self.heard]
        return json.dumps(header).encode() + b"\n" + letters

    @classmethod
    def from_bytes(cls, content: bytes) -> Sound:
        line, _, letters = content.partition(b"\n")
        try:
            header = json.loads(line)
            if header["format"] > FORMAT:
                raise StorageError(
                    msg("A clip's sound was stored by a later version. Update phraseology.")
                )
            audio_left = float(header["audio_left"])
            if "wordings" not in header:
                return cls(Letters.from_bytes(letters), audio_left)
            heard = [
                Hypothesis(tuple(Word(**word) for word in wording["words"]), wording["score"])
                for wording in header["wordings"]
            ]
        except (ValueError, LookupError, TypeError) as error:
            raise StorageError(msg("What was kept of a clip's sound is damaged.")) from error
        return cls(heard, audio_left)
