"""The speech that confidence is fitted on, as one recogniser hears it.

No voice in it is trained on or reported on, except for people's sentences with no call sign.
"""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs
from scipy.signal import butter, lfilter

from benchmarks import incidents_scenes, incidents_sets
from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.listening import Recogniser, Sound, Transmission
from phraseology.listening.pipeline import Listener
from phraseology.signs import default_grammar
from phraseology.signs.number_words import digit_names
from phraseology.traffic import Context
from training import conditions, kokoro, takes, trials, voices

FOLDER = platformdirs.user_cache_path("phraseology") / "calibration"
SEED = 1  # The benchmarks have others.
_ROUNDS_OF_CLIPS = 20
_MUFFLED_CLIPS_EACH = 25
_GAP_SECONDS = 3.0


class Said(NamedTuple):
    start: float
    end: float
    text: str
    expected: list[str]
    group: str = ""


class Scene(NamedTuple):
    """An incident or a lone clip: what is said in it, and the stored sound of each clip."""

    kind: str
    units: list[str] | None
    context: Context | None
    said: list[Said]
    clips: list[tuple[float, float, bytes]]

    def rows(self) -> list[Transmission]:
        return [
            Transmission(start, end, "", sound=Sound.from_bytes(sound))
            for start, end, sound in self.clips
        ]


class _Spoken(NamedTuple):
    """A scene that is yet to be heard, with the samples of all that is said."""

    scene: Scene
    samples: list[Samples]


def scenes(recogniser: Recogniser, name: str, shared: Path) -> list[Scene]:
    """The recogniser's work is kept under `name`, and the speech is synthesised only once."""
    return [
        *takes.kept(FOLDER / f"{name}.recordings", lambda: list(_recordings(recogniser, shared))),
        *takes.kept(FOLDER / f"{name}.clips", lambda: list(_clips(recogniser, shared))),
    ]


def _recordings(recogniser: Recogniser, shared: Path) -> Iterator[Scene]:
    """The tuning set of the benchmark of whole incidents, cut into clips as a user's would be."""
    for recording in incidents_sets.recordings("tuning", shared):
        listener = Listener(recording.units, recogniser=recogniser)
        with audio.Recording(recording.path) as opened:
            clips = [
                (clip.start, clip.end, listener.sound(clip).to_bytes())
                for clip in listener.clips(opened.blocks())
            ]
        said = [Said(*line) for line in recording.lines]
        yield Scene(f"{recording.row}, {recording.snr} dB", recording.units, None, said, clips)


def _clips(recogniser: Recogniser, shared: Path) -> Iterator[Scene]:
    def spoken() -> list[_Spoken]:
        incidents = [*_hard_digit_incidents(), *_hard_scripts()]
        return [*_lone_clips(), *incidents, *_muffled(), *_talk(shared / "speech")]

    for scene, samples in takes.kept(FOLDER / "speech", spoken):
        clips = [
            (said.start, said.end, Sound.of(clip, recogniser, default_grammar()).to_bytes())
            for said, clip in zip(scene.said, samples, strict=True)
        ]
        yield scene._replace(clips=clips)


def _lone_clips() -> Iterator[_Spoken]:
    """Every family of call signs, in the one Finnish voice that is kept out of training."""
    rng, generator = random.Random(SEED), np.random.default_rng(SEED)
    fleet = trials.fleet(300, SEED)
    writers = [trials.among_words, trials.any_family, trials.near_miss] * 2
    writers += [trials.two_signs, trials.short_form, trials.no_sign]
    scripts = [write(fleet, rng) for _ in range(_ROUNDS_OF_CLIPS) for write in writers]
    for trial in trials.synthetic("mv", scripts, rng):
        script, samples = trial.script, conditions.transmission([trial.samples], generator)
        units = [unit.id for unit in fleet] if script.with_register else None
        said = Said(0, len(samples) / RATE, ", ".join(script.parts), list(script.said))
        yield _Spoken(Scene("Lone clips", units, script.context, [said], []), [samples])


def _hard_digit_incidents() -> Iterator[_Spoken]:
    """Joined digits with poor microphones and endings that trail off, as people's do."""
    rng, generator = random.Random(SEED), np.random.default_rng(SEED)
    names = digit_names("fi")
    speakers = [
        dict(zip(names, voices.ENGINES[engine](names, rng), strict=True))
        for engine in ["cori", "mv"] * 2
    ]
    speakers += map(incidents_scenes.synthetic_digits, kokoro.TUNING[:3])
    for number, words in enumerate(speakers):
        scene = incidents_scenes.digit_incident("", "calibration", words, number)
        pieces = [[words[word] for word in turn.text.split()] for turn in scene.turns]
        yield _in_hard_conditions("Joined digits, hard conditions", scene, pieces, generator)


def _hard_scripts() -> Iterator[_Spoken]:
    """The tuning scripts once more. Each line is as from a speaker of another size."""
    generator = np.random.default_rng(SEED)
    for scene in incidents_sets.tuning_scripts():
        pieces = [[turn.samples] for turn in scene.turns]
        yield _in_hard_conditions("Whole incidents, hard conditions", scene, pieces, generator)


def _in_hard_conditions(
    kind: str, scene: incidents_scenes.Scene, pieces: list[list[Samples]], rng: np.random.Generator
) -> _Spoken:
    """`pieces` has the speech of each turn."""
    said, clips, start = [], [], 0.0
    for turn, speech in zip(scene.turns, pieces, strict=True):
        clips.append(conditions.transmission(speech, rng))
        end = start + len(clips[-1]) / RATE
        said.append(Said(start, end, turn.text, turn.expected, turn.group))
        start = end + _GAP_SECONDS
    return _Spoken(Scene(kind, scene.units, None, said, []), clips)


def _muffled() -> Iterator[_Spoken]:
    """Bare numbers that are barely heard, so that the fit has seen the head at its worst."""
    rng, fleet = random.Random(SEED), trials.fleet(300, SEED)
    units = [unit.id for unit in fleet]
    names = digit_names("fi")
    speakers = [dict(zip(names, voices.ENGINES["mv"](names, rng), strict=True)) for _ in range(3)]
    speakers += map(incidents_scenes.synthetic_digits, kokoro.TUNING[:3])
    for words in speakers * _MUFFLED_CLIPS_EACH:
        write = rng.choices([trials.bare_number, trials.bare_near_miss], [9, 1])[0]
        trial = trials.joined(words, write(fleet, rng), rng)
        muffled = lfilter(*butter(2, rng.uniform(600, 1500), fs=RATE), trial.samples)
        samples = audio.radio(muffled.astype(np.float32), rng.uniform(0, 10), rng.randrange(2**31))
        said = Said(0, len(samples) / RATE, " ".join(trial.script.parts), list(trial.script.said))
        yield _Spoken(Scene("Joined digits, muffled", units, None, [said], []), [samples])


def _talk(speech: Path) -> Iterator[_Spoken]:
    """The benchmarks report on the other sentences, whose speakers are not trained on."""
    units = [unit.id for unit in trials.fleet(300, SEED)]
    with (speech / "training" / "fi" / "validated.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for seed, row in enumerate(rows[::2]):
        samples = audio.read(speech / "training" / "fi" / "clips" / row["path"])
        said = Said(0, len(samples) / RATE, row["sentence"], [])
        scene = Scene("People's talk", units, None, [said], [])
        yield _Spoken(scene, [audio.radio(samples, 10, seed)])
