"""The recordings of the benchmark of whole incidents: a set for tuning, and one for reporting.

The two share no voice, script or noise, with each other or with training.
"""

import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs

from benchmarks import incidents_scenes as scenes
from benchmarks.incidents_scenes import Scene
from phraseology import audio
from phraseology.audio import RATE, Samples
from training import backgrounds, kokoro, trials

FOLDER = platformdirs.user_cache_path("phraseology") / "incidents"
SHARED = Path("../shared")
_SCRIPTS = Path(__file__).with_name("scripts")
_SNRS = (20, 10)
_BACKGROUND_SHARE, _BACKGROUND_DECIBELS_UNDER = 0.5, (15, 25)
_GAP_SECONDS, _MARGIN_SECONDS = (2, 4), 0.2


class Line(NamedTuple):
    start: float
    end: float
    text: str
    expected: list[str]
    group: str


class Recording(NamedTuple):
    row: str
    snr: int
    path: Path
    units: list[str]
    lines: list[Line]


def recordings(name: str, shared: Path = SHARED, folder: Path = FOLDER) -> list[Recording]:
    """The set "tuning" or "report". It is made once, and then kept in `folder`."""
    index = folder / name / "index.json"
    if not index.exists():
        index.parent.mkdir(parents=True, exist_ok=True)
        noises = backgrounds.recordings(shared / "speech" / "noise", name)
        chosen = _tuning(noises) if name == "tuning" else _report(shared, noises)
        made = [record(scene, snr, noises, index.parent) for scene in chosen for snr in _SNRS]
        stored = {"codec": audio.radio_codec().name, "recordings": made}
        index.write_text(json.dumps(stored, default=lambda path: path.name), "utf-8")
    return [
        Recording(row, snr, index.with_name(file), units, [Line(*line) for line in lines])
        for row, snr, file, units, lines in json.loads(index.read_bytes())["recordings"]
    ]


def codec(name: str, folder: Path = FOLDER) -> str:
    return str(json.loads((folder / name / "index.json").read_bytes())["codec"])


def record(scene: Scene, snr: int, noises: list[Samples], folder: Path) -> Recording:
    """Each turn goes over the radio by itself, and the channel is silent between them."""
    rng = np.random.default_rng(zlib.crc32(scene.name.encode()))
    margin = audio.silence(_MARGIN_SECONDS)
    pieces, lines = [margin], []
    for turn in scene.turns:
        samples = np.concatenate([margin, turn.samples, margin])
        if scene.has_background and rng.random() < _BACKGROUND_SHARE:
            noise = backgrounds.excerpt(noises, len(samples), rng)
            samples = backgrounds.behind(samples, noise, rng.uniform(*_BACKGROUND_DECIBELS_UNDER))
        start = sum(map(len, pieces)) / RATE
        lines.append(Line(start, start + len(samples) / RATE, turn.text, turn.expected, turn.group))
        pieces.append(audio.radio(samples, snr, int(rng.integers(2**31))))
        pieces.append(audio.silence(rng.uniform(*_GAP_SECONDS)))
    path = folder / f"{scene.name}-{snr}.wav"
    audio.write(path, np.concatenate(pieces))
    return Recording(scene.row, snr, path, scene.units, lines)


def tuning_scripts() -> Iterator[Scene]:
    for script in scenes.spoken_scripts(_SCRIPTS / "tuning"):
        yield scenes.scripted("Whole incidents, synthetic", script, kokoro.TUNING)


def _tuning(noises: list[Samples]) -> Iterator[Scene]:
    yield from tuning_scripts()
    for voice in kokoro.TUNING[:4]:
        words = scenes.synthetic_digits(voice)
        yield from scenes.digits_alone("Joined digits alone, synthetic", voice, words, 15)
        yield scenes.digit_incident("Joined digits in an incident, synthetic", voice, words, 0)
    yield scenes.noise_and_silence("Noise and silence", noises, "tuning", 30)


def _report(shared: Path, noises: list[Samples]) -> Iterator[Scene]:
    scripts = scenes.spoken_scripts(shared / "cases" / "traffic")
    for script in scripts + scenes.spoken_scripts(_SCRIPTS / "report")[:2]:
        yield scenes.scripted("Whole incidents, synthetic", script, kokoro.REPORTING)
    for script in scenes.spoken_scripts(_SCRIPTS / "unseen"):
        yield scenes.scripted(
            "Whole incidents, synthetic, unseen scripts", script, kokoro.REPORTING
        )
    for person in ("speaker-a", "speaker-b"):
        words = trials.recorded_digits(shared / "speech" / person)
        yield from scenes.digits_alone(f"Joined digits alone, {person}", person, words, 50)
        for number in range(2):
            row = f"Joined digits in an incident, {person}"
            yield scenes.digit_incident(row, person, words, number)
    yield scenes.talk("People's talk, no call sign", shared / "speech")
    yield scenes.noise_and_silence("Noise and silence", noises, "report", 60)
