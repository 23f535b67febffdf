"""Time and memory of `transcribe --incident` on a logger's folder, with a file for each call.

Time: calls of about 3 s as 8 kHz WAV files, beside the same calls in one file, a second apart.
Memory: a folder beside one a tenth as large. One file in 100 holds a call, and the rest half a
second of silence, so it shows what each file costs and not what the recogniser does.

    python -m benchmarks.logger_folder [--calls N] [--files N]     (Linux and macOS)
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
import wave
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np

from phraseology import audio, say, voice
from phraseology.audio.samples import to_pcm16

LOGGER_RATE = 8000
SECONDS_APART = 10
UNITS = [f"{area}{number}" for area in ("RPI", "EPI") for number in range(111, 311, 10)]


class Cost(NamedTuple):
    cpu_seconds: float
    megabytes: float
    rows: int


def sound(samples: audio.Samples) -> bytes:
    return to_pcm16(audio.resample(samples, audio.RATE, LOGGER_RATE))


def distinct_calls() -> Iterator[bytes]:
    """Each with faint noise of its own, since a sound that comes again is not heard again."""
    chance = np.random.default_rng(0)
    for call in itertools.cycle(voice.speak(say(unit), voice="espeak") for unit in UNITS):
        yield sound(call + chance.normal(0, 0.001, len(call)).astype(np.float32))


def write(path: Path, pieces: Iterable[bytes]) -> None:
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, LOGGER_RATE, 0, "NONE", ""))
        for piece in pieces:
            file.writeframes(piece)


def write_folder(folder: Path, calls: Iterable[bytes]) -> Path:
    folder.mkdir()
    for number, call in enumerate(calls):
        time = datetime(2026, 3, 1, 8) + timedelta(seconds=number * SECONDS_APART)
        write(folder / f"TG1_{time:%Y%m%d_%H%M%S}.wav", [call])
    return folder


def measure(source: Path, *flags: str) -> Cost:
    units, output = source.parent / "units.txt", source.with_suffix(".jsonl")
    command = ["-m", "phraseology", "transcribe", source, "--units", units, "-o", output, *flags]
    process = subprocess.Popen([sys.executable, *map(str, command)], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"transcribe failed on {source}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    rows = len(output.read_bytes().splitlines())
    return Cost(usage.ru_utime + usage.ru_stime, megabytes, rows)


def report(name: str, cost: Cost) -> None:
    print(
        f"| {name} | {cost.rows} | {cost.cpu_seconds:.1f} s | {cost.megabytes:.0f} MB |", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=2000, help="for the time; 0 skips it")
    parser.add_argument("--files", type=int, default=20_000, help="for the memory; 0 skips it")
    args = parser.parse_args()
    calls = distinct_calls()
    print("| Input | Rows | CPU time | Peak memory |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        (root / "units.txt").write_text("\n".join(UNITS))
        if args.calls:
            chosen = list(itertools.islice(calls, args.calls))
            pause = sound(audio.silence(1))
            write(root / "whole.wav", (call + pause for call in chosen))
            whole = measure(root / "whole.wav")
            report(f"{args.calls} calls in one file", whole)
            apart = measure(write_folder(root / "calls", chosen), "--incident")
            report(f"{args.calls} files: {apart.cpu_seconds / whole.cpu_seconds:.2f} times", apart)
        quiet = sound(audio.silence(0.5))
        for count in filter(None, (args.files // 10, args.files)):
            mostly_quiet = (quiet if n % 100 else next(calls) for n in range(count))
            folder = write_folder(root / f"quiet{count}", mostly_quiet)
            report(f"{count} files, mostly silent", measure(folder, "--incident"))


if __name__ == "__main__":
    main()
