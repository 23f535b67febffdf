"""What is said in the benchmark of whole incidents, and by whom. The speech is still clean."""

import csv
import hashlib
import random
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.signs import parse
from phraseology.signs.number_words import digit_names, say_digits
from phraseology.traffic import Register, say
from training import backgrounds, kokoro, takes, trials, voices

REGISTERED, UNREGISTERED = "registered newcomers", "unregistered newcomers"
_BRISK = (1.1, 1.25)  # times Kokoro's own pace
_CALLS_IN_DIGIT_INCIDENT = 36
_NEWCOMERS = (REGISTERED, UNREGISTERED) * 2


class Turn(NamedTuple):
    """One transmission. `group` sets newcomers apart from the units that are present."""

    text: str
    expected: list[str]
    samples: Samples
    group: str = ""


class Scene(NamedTuple):
    """One recording, to be heard against the register `units` and counted in the table's `row`."""

    row: str
    name: str
    units: list[str]
    turns: list[Turn]
    has_background: bool = False


def spoken_scripts(folder: Path) -> list[Path]:
    """The other scripts are typed logs, with numbers in figures."""
    scripts = sorted(folder.glob("*.tsv"))
    return [path for path in scripts if not any(re.search(r"\d", r["text"]) for r in _rows(path))]


def scripted(row: str, script: Path, voice_names: Sequence[str]) -> Scene:
    """Each speaker has a voice and a pace. Newcomers join in the second half."""
    rng = random.Random(script.stem)
    order = rng.sample(list(voice_names), len(voice_names))
    cast: dict[str, tuple[str, float]] = {}

    def spoken(text: str, speaker: str) -> Samples:
        if speaker not in cast:
            cast[speaker] = order[len(cast) % len(order)], round(rng.uniform(*_BRISK), 2)
        return _kokoro(text, *cast[speaker])

    turns = []
    for line in _rows(script):
        expected = [label for label in line["expected"].split(",") if label != "none"]
        # A caller names itself last.
        speaker = line.get("speaker") or (expected[-1] if expected else "?")
        turns.append(Turn(line["text"], expected, spoken(line["text"], speaker)))
    units = [unit.id for unit in Register.load(script.with_name("units.csv"))]
    said = {label for turn in turns for label in turn.expected}
    present = sorted(label for label in said if re.fullmatch(r"[A-Z]+\d{3,}", label))
    taken = {parse(unit).number for unit in [*units, *present]}
    for index, group in enumerate(_NEWCOMERS):
        newcomer = _neighbour(rng.choice(present), taken, "0123456789", rng)
        sign = parse(newcomer)
        in_full = index < len(_NEWCOMERS) / 2
        name = say(sign) if in_full else say_digits(sign.number, "fi")
        text = f"{name} {rng.choice(['matkalla', 'kohteessa'])}"
        if group == REGISTERED:
            units.append(newcomer)
        turn = Turn(text, [newcomer], spoken(text, newcomer), group)
        turns.insert(rng.randint(len(turns) // 2, len(turns)), turn)
    return Scene(row, script.stem, units, turns, has_background=True)


def synthetic_digits(voice: str) -> dict[str, Samples]:
    return {word: _kokoro(word, voice, 1.0) for word in digit_names("fi")}


def digits_alone(row: str, speaker: str, words: dict[str, Samples], count: int) -> Iterator[Scene]:
    """Each number is a recording of its own, against 300 units."""
    rng = random.Random(f"{speaker} alone")
    fleet = trials.fleet(300, rng.randrange(1000))
    for index in range(count):
        script = trials.bare_number(fleet, rng, _digits_of(words))
        samples = trials.joined(words, script, rng).samples
        turn = Turn(" ".join(script.parts), list(script.said), samples)
        yield Scene(row, f"{speaker}-alone-{index}", [unit.id for unit in fleet], [turn])


def digit_incident(row: str, speaker: str, words: dict[str, Samples], number: int) -> Scene:
    """Twelve units of three neighbouring stations, and newcomers one digit from them."""
    rng, digits = random.Random(f"{speaker} incident {number}"), _digits_of(words)
    fleet = trials.fleet(300, rng.randrange(1000))
    area = next(unit.sign.area for unit in fleet if unit.sign.sector == "R")
    town, kinds = rng.choice("123456789"), rng.sample("123456789", 4)
    present = [f"R{area}{town}{s}{kind}" for s in rng.sample(digits, 3) for kind in kinds]
    taken = {parse(unit).number for unit in present}
    calls = [(unit, "") for unit in rng.choices(present, k=_CALLS_IN_DIGIT_INCIDENT - len(present))]
    calls += [(unit, "") for unit in present]
    rng.shuffle(calls)
    for group in _NEWCOMERS * 2:
        newcomer = _neighbour(rng.choice(present), taken, digits, rng)
        calls.insert(rng.randint(len(calls) // 2, len(calls)), (newcomer, group))
    units = [unit.id for unit in fleet if unit.sign.number not in taken]
    units += sorted({unit for unit, group in calls if group != UNREGISTERED})
    turns = []
    for unit, group in calls:
        text = say_digits(parse(unit).number, "fi")
        samples = trials.joined(words, trials.Script(tuple(text.split()), ()), rng).samples
        turns.append(Turn(text, [unit], samples, group))
    return Scene(row, f"{speaker}-incident-{number}", units, turns)


def talk(row: str, speech: Path) -> Scene:
    """The sentences of people who are not in the training speech."""
    trained = {path.name for path in (speech / "training").glob("fi/clips/*")}
    turns = [
        Turn(line["sentence"], [], audio.read(speech / "other-talk" / line["file"]))
        for line in _rows(speech / "other-talk" / "sentences.tsv")
        if line["file"] not in trained
    ]
    return Scene(row, "talk", [unit.id for unit in trials.fleet(300, 0)], turns)


def noise_and_silence(row: str, noises: list[Samples], seed: str, count: int) -> Scene:
    rng = random.Random(seed)
    generator = np.random.default_rng(rng.randrange(2**32))
    turns = []
    for _ in range(count // 3):
        length = rng.randint(RATE, 4 * RATE)
        recorded = audio.normalise(backgrounds.excerpt(noises, length, generator))
        hush = generator.normal(0, 1e-4, length).astype(np.float32)
        turns += [Turn("", [], sound) for sound in (recorded, trials.noise(rng).samples, hush)]
    return Scene(row, "noise", [unit.id for unit in trials.fleet(300, 0)], turns)


def _kokoro(text: str, voice: str, pace: float) -> Samples:
    key = hashlib.sha256(f"{voice} {pace} {text}".encode()).hexdigest()[:20]
    return takes.kept(
        kokoro.CACHE / "said" / key,
        lambda: voices.tidy(kokoro.say(text, kokoro.voice(voice), pace), kokoro.RATE),
    )


def _neighbour(unit: str, taken: set[str], digits: str, rng: random.Random) -> str:
    """A unit one digit from `unit`, with a number that is not `taken`. It then is."""
    number = parse(unit).number
    places = range(1, len(number))
    near = {number[:at] + digit + number[at + 1 :] for at in places for digit in digits}
    chosen = rng.choice(sorted(near - taken))
    taken.add(chosen)
    return unit.removesuffix(number) + chosen


def _digits_of(words: dict[str, Samples]) -> str:
    return "".join(digit for digit in "0123456789" if say_digits(digit, "fi") in words)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
