"""Time and peak memory on dense speech. Each system runs in a process of its own."""

import multiprocessing
import random
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.recognition_baseline import Baseline
from phraseology import audio
from phraseology.audio import RATE, Samples
from phraseology.listening import LetterRecogniser, Transcriber
from phraseology.listening.pipeline import follow
from phraseology.listening.recognisers.builtin.head import SHIPPED, SHIPPED_FAST
from phraseology.traffic import Conversation
from training import trials

_CLIPS = 20
_HEADS = {"phraseology": SHIPPED, "phraseology --fast": SHIPPED_FAST}


def report(seed: int, threads: int) -> None:
    rng, fleet = random.Random(seed), trials.fleet(300, seed)
    writers = [trials.in_talk, trials.two_signs, trials.short_form, trials.near_miss]
    scripts = [write(fleet, rng) for _ in range(_CLIPS // len(writers)) for write in writers]
    clips = [audio.radio(trial.samples, 15) for trial in trials.synthetic("mv", scripts, rng)]
    whole = [audio.join(clips, 0.5)]
    runs = [
        ("phraseology", 300, clips),
        ("phraseology", 5000, clips),
        ("phraseology --fast", 300, clips),
        ("whisper-base", 300, clips),
        ("phraseology", 300, whole),
        ("phraseology --fast", 300, whole),
        ("whisper-base", 300, whole),
    ]
    print("\n| System | Units | Given | Seconds for a minute of audio | Of CPU | Peak memory |")
    print("|---|--:|---|--:|--:|--:|")
    for system, units, given in runs:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            seconds, cpu, megabytes = pool.submit(
                _measure, system, units, given, seed, threads
            ).result()
        minutes = sum(map(len, given)) / RATE / 60
        kind = "one recording" if given is whole else f"{len(given)} clips"
        times = f"{seconds / minutes:.2f} | {cpu / minutes:.2f}"
        print(f"| {system} | {units} | {kind} | {times} | {megabytes} MB |", flush=True)


def _measure(
    system: str, units: int, given: list[Samples], seed: int, threads: int
) -> tuple[float, float, int]:
    hear = _system(system, units, len(given) == 1, seed, threads)
    hear(given[0][: 2 * RATE])
    start, cpu_start = time.perf_counter(), time.process_time()
    for samples in given:
        hear(samples)
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu_start
    # getrusage would count the memory of the parent process too.
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return seconds, cpu, int(peak[0]) // 1024


def _system(
    system: str, units: int, whole: bool, seed: int, threads: int
) -> Callable[[Samples], object]:
    register = trials.fleet(units, seed)
    if system not in _HEADS:
        baseline = Baseline(system, threads)
        return baseline.transcribe if whole else lambda samples: baseline(samples, register)
    recogniser = LetterRecogniser(head=_HEADS[system], threads=threads)
    if whole:
        return lambda samples: list(follow([samples[None]], register, recogniser=recogniser))
    return lambda samples: Transcriber(recogniser).transcribe(samples, Conversation(register))
