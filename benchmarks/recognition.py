"""Accuracy, speed and memory of recognition, beside faster-whisper with rapidfuzz.

    python -m benchmarks.recognition [--only accuracy|speed|adapt]

It needs the benchmark extra, Festival with the voice hy_fi_mv_diphone, and the human speech.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise, repeat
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
_BANDS = (0, 0.3, 0.5, 0.7, 0.9, 0.97, 1)


class Row(NamedTuple):
    name: str
    clips: Sequence[Trial]
    snr: int | None
    register: Register | None
    compared: bool = False


def rows(speech: Path, count: int) -> Iterator[Row]:
    """Rows that a target rests on have `count` clips, and the others half as many."""
    rng, fleet, half = random.Random(SEED), trials.fleet(300, SEED), count // 2

    def spoken(write: trials.Writer, clips: int) -> list[Trial]:
        return list(trials.synthetic("mv", [write(fleet, rng) for _ in range(clips)], rng))

    def at_each_level(name: str, clips: list[Trial], compared: set[int | None]) -> Iterator[Row]:
        for snr in (None, 20, 10, 5):
            yield Row(
                name, clips if snr in (None, 10) else clips[:half], snr, fleet, snr in compared
            )

    yield from at_each_level("synthetic, inside talk", spoken(trials.in_talk, count), {None, 10})
    yield Row("synthetic, two call signs", spoken(trials.two_signs, half), 10, fleet)
    yield Row("synthetic, short forms", spoken(trials.short_form, half), 10, fleet)
    yield Row("synthetic, every family, no register", spoken(trials.any_family, count), 10, None)
    yield Row("synthetic, unregistered neighbour", spoken(trials.near_miss, count), 10, fleet, True)
    for speaker, digits in (("speaker-a", "0123456789"), ("speaker-b", "123456789")):
        words = trials.recorded_digits(speech / speaker)
        known, unknown = (
            [trials.joined(words, write(fleet, rng, digits), rng) for _ in range(count)]
            for write in (trials.bare_number, trials.bare_near_miss)
        )
        yield from at_each_level(speaker, known, {10} if speaker == "speaker-a" else {None, 10})
        yield Row(f"{speaker}, unregistered neighbour", unknown, 10, fleet)
    talk = trials.recorded_talk(speech / "other-talk")[1::2]
    yield Row("human talk, no call sign", talk, None, fleet)
    for snr in (20, 10, 5):
        yield Row("human talk, no call sign", talk * 3, snr, fleet)
    yield Row("synthetic talk, no call sign", spoken(trials.no_sign, count), 10, fleet)
    yield Row("noise and tones", [trials.noise(rng) for _ in range(count)], 20, fleet)


def accuracy(speech: Path, count: int, compared: dict[str, int]) -> None:
    recogniser = LetterRecogniser(head=SHIPPED, threads=1)
    baselines = {name: Baseline(name, 1) for name, limit in compared.items() if limit}
    judged: list[tuple[float, bool]] = []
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
            for clip, mentions in zip(clips, heard, strict=True):
                judged += _judged(clip, mentions)
        for row, name, first, found in waiting:
            _print_row(row, name, first, list(found))
    print("\n| Confidence | Mentions | Mean confidence | Right |\n|---|--:|--:|--:|")
    for low, high in pairwise(_BANDS):
        if band := [pair for pair in judged if low <= pair[0] < high]:
            mean, right = (sum(column) / len(band) for column in zip(*band, strict=True))
            print(f"| {low:.2f}-{high:.2f} | {len(band)} | {mean:.1%} | {right:.1%} |")


def _over_channel(clip: Trial, snr: int | None, seed: int) -> Trial:
    return clip if snr is None else replace(clip, samples=audio.radio(clip.samples, snr, seed))


def _mentions(clip: Trial, units: Register | None, recogniser: LetterRecogniser) -> list[Mention]:
    """By the whole path that a recording takes, splitting included."""
    found = follow([clip.samples[None]], units, clip.script.context, recogniser=recogniser)
    return [mention for transmission in found for mention in transmission.mentions]


def _judged(clip: Trial, mentions: list[Mention]) -> Iterator[tuple[float, bool]]:
    """The confidence in each mention's call sign or first candidate, and whether that was said."""
    for mention in mentions:
        doubted = mention.reason.key == "unclear-audio" and mention.candidates
        if sign := mention.candidates[0] if doubted else mention.id:
            yield mention.confidence or 0.0, sign in clip.script.said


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
    parser.add_argument("--clips", type=int, default=200)
    parser.add_argument("--base-clips", type=int, default=20, help="for each compared row")
    parser.add_argument("--small-clips", type=int, default=8, help="for each compared row")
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
