"""Accuracy on single clips, speed and memory, beside faster-whisper with rapidfuzz.

    python -m benchmarks.recognition [--only accuracy|speed|adapt]

It needs the benchmark extra, Festival with the voice hy_fi_mv_diphone, and the human speech.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

from benchmarks import recognition_adapt, recognition_speed
from benchmarks.recognition_baseline import Baseline
from phraseology import audio
from phraseology.listening import LetterRecogniser
from phraseology.listening.pipeline import follow
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.listening.tuning.evaluate import Result
from phraseology.listening.tuning.labelled import Label
from phraseology.traffic import Mention, Register
from training import trials
from training.trials import Trial

SEED = 2  # Calibration has another.


class Row(NamedTuple):
    name: str
    clips: Sequence[Trial]
    snr: int | None
    register: Register | None
    compared: bool = False


def rows(speech: Path, count: int) -> Iterator[Row]:
    """What the benchmark of whole incidents lacks: rare families, and clean or very poor sound."""
    rng, fleet = random.Random(SEED), trials.fleet(300, SEED)

    def spoken(write: trials.Writer) -> list[Trial]:
        return list(trials.synthetic("mv", [write(fleet, rng) for _ in range(count)], rng))

    in_talk = spoken(trials.in_talk)
    yield Row("synthetic, inside talk", in_talk, None, fleet, True)
    yield Row("synthetic, inside talk", in_talk, 10, fleet, True)
    yield Row("synthetic, two call signs", spoken(trials.two_signs), 10, fleet)
    yield Row("synthetic, short forms", spoken(trials.short_form), 10, fleet)
    yield Row("synthetic, every family, no register", spoken(trials.any_family), 10, None)
    yield Row("synthetic, unregistered neighbour", spoken(trials.near_miss), 10, fleet, True)
    for speaker, digits in (("speaker-a", "0123456789"), ("speaker-b", "123456789")):
        words = trials.recorded_digits(speech / speaker)
        scripts = [trials.bare_number(fleet, rng, digits) for _ in range(count)]
        clips = [trials.joined(words, script, rng) for script in scripts]
        yield Row(speaker, clips, None, fleet)
        yield Row(speaker, clips, 5, fleet)


def accuracy(speech: Path, count: int, compared: dict[str, int]) -> None:
    recogniser = LetterRecogniser(head=SHIPPED, threads=1)
    baselines = {name: Baseline(name, 1) for name, limit in compared.items() if limit}
    waiting = []
    print("| Speech | Channel | System | Clips | Right | Wrong | Not sure | Missed |")
    print("|---|---|---|--:|--:|--:|--:|--:|")
    with ThreadPoolExecutor(1) as second_core:
        for row in rows(speech, count):
            clips = [_over_channel(clip, row.snr, seed) for seed, clip in enumerate(row.clips)]
            for name, baseline in baselines.items() if row.compared else ():
                first = clips[: compared[name]]
                found = second_core.map(baseline, [c.samples for c in first], repeat(row.register))
                waiting.append((row, name, first, found))
            heard = [_mentions(clip, row.register, recogniser) for clip in clips]
            _print_row(row, "phraseology", clips, heard)
        for row, name, first, found in waiting:
            _print_row(row, name, first, list(found))


def _over_channel(clip: Trial, snr: int | None, seed: int) -> Trial:
    return clip if snr is None else replace(clip, samples=audio.radio(clip.samples, snr, seed))


def _mentions(clip: Trial, units: Register | None, recogniser: LetterRecogniser) -> list[Mention]:
    """By the whole path that a recording takes, splitting included."""
    found = follow([clip.samples[None]], units, clip.script.context, recogniser=recogniser)
    return [mention for transmission in found for mention in transmission.mentions]


def _print_row(row: Row, system: str, clips: list[Trial], heard: list[list[Mention]]) -> None:
    total: Counter[str] = Counter()
    for clip, mentions in zip(clips, heard, strict=True):
        total.update(Result(Label(Path(), ()), clip.script.said, tuple(mentions)).counts)
    said = sum(len(clip.script.said) for clip in clips)
    right, unsure, missed = (
        f"{total[outcome] / said:.1%}" if said else ""
        for outcome in ("right", "not_sure", "missed")
    )
    wrong = f"{total['wrong'] / (said or len(clips)):.1%}"
    channel = "clean" if row.snr is None else f"{row.snr} dB"
    cells = (row.name, channel, system, str(len(clips)), right, wrong, unsure, missed)
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["accuracy", "speed", "adapt"])
    parser.add_argument("--speech", type=Path, default=Path("../shared/speech"))
    parser.add_argument("--clips", type=int, default=40)
    parser.add_argument("--base-clips", type=int, default=10, help="for each compared row")
    parser.add_argument("--small-clips", type=int, default=0, help="for each compared row")
    parser.add_argument("--threads", type=int, default=2, help="when timing")
    args = parser.parse_args()
    if args.only in (None, "accuracy"):
        print(f"Radio codec: {audio.radio_codec().name}\n")
        compared = {"whisper-base": args.base_clips, "whisper-small": args.small_clips}
        accuracy(args.speech, args.clips, compared)
    if args.only in (None, "speed"):
        recognition_speed.report(SEED, args.threads)
    if args.only in (None, "adapt"):
        recognition_adapt.report(SEED)


if __name__ == "__main__":
    main()
