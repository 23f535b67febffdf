"""Finnish words as timed, pitched and stressed phones, for Festival voices of any language."""

import itertools
import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phraseology.audio import RATE
from phraseology.listening.recognisers.builtin.symbols import as_spoken

# For each phone set, the phones nearest to the letters that are not its own names for them.
FINNISH = {"ä": "@", "ö": "7", "ŋ": "N", "_": "#"}
CZECH = {"y": "i u", "ä": "e a", "ö": "e", "h": "h ch", "ŋ": "n*", "_": "#"}
ITALIAN = {
    "a": "a a1", "e": "e e1", "i": "i i1", "o": "o o1", "u": "u u1", "y": "i u", "ä": "E1 a",
    "ö": "e", "h": "", "ŋ": "ng", "_": "#",
}  # fmt: skip
ENGLISH = {
    "a": "aa ah", "e": "eh", "i": "iy ih", "o": "ao", "u": "uh uw", "y": "uw", "ä": "ae",
    "ö": "er", "h": "hh", "j": "y", "ŋ": "ng", "_": "pau",
}  # fmt: skip

_VOWELS, _STOPS = "aeiouyäö", "ptkd"
_SECONDS = dict.fromkeys(_VOWELS, 0.075) | dict.fromkeys("ptks", 0.08) | {"d": 0.04, "v": 0.05}
_OTHER_SECONDS = 0.055
_DOUBLED = 1.9  # times the length of a single letter
_HIGHEST_HERTZ = 450


class Phone(NamedTuple):
    name: str
    seconds: float
    hertz: float
    decibels: float


def plan(phrase: str, phones: dict[str, str], hertz: float, rng: random.Random) -> list[Phone]:
    """One way to say the phrase."""
    words = as_spoken(phrase).replace("nk", "ŋk").replace("ng", "ŋŋ").split()
    pace, drawl = rng.uniform(0.75, 1.6 if len(words) == 1 else 1.3), rng.uniform(0.9, 2.2)
    accent, ending = rng.uniform(0, 0.4), rng.uniform(-0.35, 0.35)
    stress = rng.uniform(0, 9)
    silence = Phone(phones["_"], 0.1, hertz, 0)
    spoken = [silence]
    for number, word in enumerate(words, 1):
        runs = [(letter, len(list(run))) for letter, run in itertools.groupby(word)]
        first_vowel = next((at for at, (letter, _) in enumerate(runs) if letter in _VOWELS), 0)
        weight = rng.uniform(0.3, 1.3)
        for place, (letter, length) in enumerate(runs):
            last = number == len(words) and place >= len(runs) - 2
            # Finnish stresses the first syllable, and the pitch sinks along the phrase.
            stressed = place <= first_vowel + 1
            seconds = _SECONDS.get(letter, _OTHER_SECONDS) * pace * rng.lognormvariate(0, 0.2)
            if length > 1:
                seconds *= _DOUBLED
            if last and letter not in _STOPS:
                seconds *= drawl
            if place == first_vowel + 1 and place + 1 < len(runs):
                # A consonant that closes the first syllable is held: "yk-si", "kol-me".
                closing = letter not in _VOWELS and runs[place + 1][0] not in _VOWELS
                if closing:
                    seconds *= rng.uniform(1, 1.7)
            pitch = 1 - 0.15 * number / len(words)
            if stressed:
                pitch += accent * weight
            if last:
                pitch += ending
            pitch = min(hertz * pitch * rng.uniform(0.97, 1.03), _HIGHEST_HERTZ)
            if choices := phones.get(letter, letter).split():
                decibels = 0 if stressed else -stress * weight
                spoken.append(Phone(rng.choice(choices), seconds, pitch, decibels))
    return [*spoken, silence]


def segments(spoken: Sequence[Phone]) -> str:
    """A Festival utterance."""
    timed = (f"({p.name} {p.seconds:.3f} ({p.seconds / 2:.3f} {p.hertz:.0f}))" for p in spoken)
    return f"Segments ({' '.join(timed)})"


def loudness(spoken: Sequence[Phone], samples: int) -> NDArray[np.float64]:
    """The gain for each sample. A diphone voice by itself says every syllable equally loud."""
    seconds = np.array([phone.seconds for phone in spoken])
    middles = (seconds.cumsum() - seconds / 2) * RATE
    return np.interp(np.arange(samples), middles, [10 ** (p.decibels / 20) for p in spoken])
