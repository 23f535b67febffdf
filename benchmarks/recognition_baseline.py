"""What a user would otherwise do: transcribe with faster-whisper, and match with rapidfuzz."""

import functools
import re

from rapidfuzz import fuzz, process

from phraseology.audio import Samples
from phraseology.listening.recognisers.full_text import FullText
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Mention, Register, say

_LEAST_SCORE = 80


class Baseline:
    def __init__(self, name: str, threads: int) -> None:
        self.transcribe = FullText(name, threads=threads)

    def __call__(self, samples: Samples, register: Register) -> list[Mention]:
        text = self.transcribe(samples).lower()
        text = re.sub("[0-9]", lambda digit: f" {say_digits(digit[0], 'fi')} ", text)
        text = " ".join(re.findall(r"\w+", text))
        phrases = _phrases(register)
        found = process.extract(
            text, list(phrases), scorer=fuzz.partial_ratio, score_cutoff=_LEAST_SCORE, limit=None
        )
        if not found:
            return []
        # The phrase that explains the most letters: a bare number is part of many long forms.
        best = max(found, key=lambda hit: (hit[1] - 70) * min(len(hit[0]), len(text)) - len(hit[0]))
        return [Mention(phrases[best[0]], None, text, "match")]


@functools.cache
def _phrases(register: Register) -> dict[str, str]:
    """Each unit's number, its long form, and its leader's and crew's as the benchmark says them."""
    phrases = {say_digits(unit.sign.number, "fi"): unit.id for unit in register}
    for unit in register:
        sign = unit.sign
        roles = [f"R{sign.area} P{sign.number}", f"{sign} pari 1", f"{sign} konemies"]
        for said in [unit.id, *roles * (sign.sector == "R")]:
            phrases[" ".join(re.findall(r"\w+", say(said).lower()))] = said
    return phrases
