"""Clips with known answers, against an invented register: for calibration and for benchmarks."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.errors import CallSignError
from phraseology.signs import CallSign, default_grammar, parse
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Context, Register, forms, resolve, say
from training import conditions, phrases, voices

_CLIPS_FOR_A_MANNER = 10
_MESSAGES = (
    "olemme perillä noin viiden minuutin päästä",
    "rakennuksen katolta tulee savua",
    "tarvitaan lisää vettä",
    "potilas on hereillä ja hengittää",
    "ajakaa pihaan pohjoisen puolelta",
    "tie on poikki sillan kohdalta",
    "siirtykää toiseen puheryhmään",
    "tilanne on hallinnassa",
    "kolarissa on mukana henkilöauto ja rekka",
    "voitte palata asemalle",
    "ovi on lukossa",
    "aloitamme sammutuksen",
)


@dataclass(frozen=True)
class Script:
    """What to say, part by part, and the call signs that are said in it."""

    parts: tuple[str, ...]
    said: tuple[str, ...]
    context: Context | None = None
    with_register: bool = True


@dataclass(frozen=True)
class Trial:
    script: Script
    samples: Samples


Writer = Callable[[Register, random.Random], Script]


def fleet(size: int, seed: int) -> Register:
    """Rescue, ambulance and social units. Like real ones, their numbers lie close together."""
    rng = random.Random(seed)
    rescue, care = (default_grammar().areas_of(sector).entries for sector in "RE")
    shared = [region for region in rescue if region in care]
    regions = rng.sample(shared, min(max(size // 100, 3), len(shared)))
    units: dict[str, None] = {}
    while len(units) < size:
        sector = rng.choices("RES", [6, 3, 1])[0]
        number = rng.randrange(100, 1000) if rng.random() < 0.85 else rng.randrange(1000, 10000)
        if sector == "R" and rng.random() < 0.08:
            number = rng.randrange(10, 100)
        units[f"{sector}{rng.choice(regions)}{number}"] = None
    return Register(units)


def in_talk(register: Register, rng: random.Random) -> Script:
    """A long form before, after or between other words."""
    sign = _any_sign(register, rng)
    before, after = rng.sample(_MESSAGES, 2)
    return _framed(sign, before, after, f"{before} ja {{}} on matkalla", rng)


def among_words(register: Register, rng: random.Random) -> Script:
    """As `in_talk`, with words drawn at random, so that tuning never meets the messages."""
    sign = _any_sign(register, rng)
    while True:
        before, after = (" ".join(phrases.common_words(rng.randint(1, 4), rng)) for _ in "ab")
        if not resolve(f"{before}, {after}"):
            return _framed(sign, before, after, f"{before} {{}} {after}", rng)


def two_signs(register: Register, rng: random.Random) -> Script:
    signs = [unit.sign for unit in rng.sample(list(register), 2)]
    return Script(tuple(map(say, signs)), tuple(sign.id for sign in signs))


def short_form(register: Register, rng: random.Random) -> Script:
    """The shortest form that a talk group of three allows, after first contact."""
    sign = _any_sign(register, rng)
    near = [unit.sign for unit in register if unit.sign.area == sign.area]
    context = Context([sign, *rng.sample(near, 2)], established=True)
    return Script((say(sign, context) + rng.choice(["", " kuulee"]),), (sign.id,), context)


def any_family(_: Register, rng: random.Random) -> Script:
    """Any family of the grammar, long or short. To be heard with no register."""
    grammar = default_grammar()
    while True:
        family = rng.choice(sorted({shape.family.name for shape in grammar.shapes()}))
        shape = rng.choice([shape for shape in grammar.shapes() if shape.family.name == family])
        values = []
        for vocabulary in shape.vocabularies:
            lengths = rng.choices([1, 2, 3, 3], k=200)
            numbers = (str(rng.randrange(10**length)).zfill(length) for length in lengths)
            fitting = [n for n in numbers if vocabulary.digits and vocabulary.digits.fullmatch(n)]
            values.append(rng.choice(fitting or list(vocabulary.entries)))
        sign = CallSign(shape, tuple(values))
        context = Context([sign], established=True)
        text = rng.choice([form.text for form in forms(sign, context) if form.allowed])
        if [mention.id for mention in resolve(text, None, context)] == [sign.id]:
            return Script((text,), (sign.id,), context, with_register=False)


def near_miss(register: Register, rng: random.Random) -> Script:
    """An unregistered unit, one digit from a registered one."""
    while True:
        sign = rng.choice(list(register)).sign
        try:
            other = parse(sign.id.removesuffix(sign.number) + _one_digit_off(sign.number, rng))
        except CallSignError:
            continue
        if other not in register:
            return Script((say(other),), (other.id,))


def no_sign(_: Register, rng: random.Random) -> Script:
    while True:
        text = " ".join(phrases.common_words(rng.randint(1, 6), rng))
        parts = (rng.choice(_MESSAGES), text) if rng.random() < 0.3 else (text,)
        if not resolve(", ".join(parts)):
            return Script(parts, ())


def bare_number(register: Register, rng: random.Random, digits: str = "0123456789") -> Script:
    """A number that only one unit has, a digit at a time."""
    number, unit = rng.choice(_lone_numbers(register, digits))
    return Script(tuple(say_digits(number, "fi").split()), (unit,))


def bare_near_miss(register: Register, rng: random.Random, digits: str = "0123456789") -> Script:
    taken, lone = {unit.sign.number for unit in register}, _lone_numbers(register, digits)
    while True:
        number = _one_digit_off(rng.choice(lone)[0], rng)
        if number not in taken and set(number) <= set(digits):
            return Script(tuple(say_digits(number, "fi").split()), ())


def synthetic(engine: str, scripts: Sequence[Script], rng: random.Random) -> Iterator[Trial]:
    for first in range(0, len(scripts), _CLIPS_FOR_A_MANNER):
        group = scripts[first : first + _CLIPS_FOR_A_MANNER]
        waves = iter(voices.ENGINES[engine]([p for script in group for p in script.parts], rng))
        for script in group:
            yield Trial(script, _joined([next(waves) for _ in script.parts], rng))


def recorded_digits(folder: Path) -> dict[str, Samples]:
    """A person's digit words, from files named by their digits."""
    return {say_digits(f.stem, "fi"): speech_of(audio.read(f)) for f in folder.glob("[0-9].*")}


def joined(words: dict[str, Samples], script: Script, rng: random.Random) -> Trial:
    return Trial(script, _joined([words[word] for word in script.parts], rng))


def noise(rng: random.Random) -> Trial:
    generator = np.random.default_rng(rng.randrange(2**32))
    return Trial(
        Script((), ()), audio.normalise(conditions.noise(rng.randint(RATE, 4 * RATE), generator))
    )


def _framed(sign: CallSign, before: str, after: str, between: str, rng: random.Random) -> Script:
    frames = [("{}", after), (before, "{}"), (between,), (f"{{}} {after}",)]
    return Script(tuple(part.format(say(sign)) for part in rng.choice(frames)), (sign.id,))


def _any_sign(register: Register, rng: random.Random) -> CallSign:
    sign = rng.choice(list(register)).sign
    if sign.sector == "R" and rng.random() < 0.25:
        leader = f"R{sign.area} P{sign.number}"
        return parse(rng.choice([leader, leader, f"{sign} pari 1", f"{sign} konemies"]))
    return sign


def _lone_numbers(register: Register, digits: str) -> list[tuple[str, str]]:
    units: dict[str, list[str]] = {}
    for unit in register:
        units.setdefault(unit.sign.number, []).append(unit.id)
    return [(n, ids[0]) for n, ids in units.items() if len(ids) == 1 and set(n) <= set(digits)]


def _one_digit_off(number: str, rng: random.Random) -> str:
    at = rng.randrange(len(number))
    return number[:at] + rng.choice("0123456789".replace(number[at], "")) + number[at + 1 :]


def speech_of(samples: Samples) -> Samples:
    """Without the quiet at either end, which would make a given noise level easier."""
    power = np.convolve(samples**2, np.ones(RATE // 20), "same")
    loud = np.flatnonzero(power > power.max() / 300)
    return audio.normalise(samples[max(loud[0] - RATE // 20, 0) : loud[-1] + RATE // 20])


def _joined(pieces: Sequence[Samples], rng: random.Random) -> Samples:
    margin = audio.silence(0.25)
    return audio.normalise(audio.join([margin, audio.join(pieces, rng.uniform(0.1, 0.3)), margin]))
