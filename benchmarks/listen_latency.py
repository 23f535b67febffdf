"""Seconds from the end of a transmission to its row in `listen`, fed through a pipe in real time.

Beside it, the wait for the pause alone, which no faster recogniser could shorten.

Usage: python benchmarks/listen_latency.py
"""

import json
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from operator import length_hint
from pathlib import Path
from typing import IO

from phraseology import audio
from phraseology.audio.samples import to_pcm16
from phraseology.listening.tuning.labelled import read_labels

FIXTURES = Path(__file__).parent.parent / "audio_fixtures"
ROUNDS = 3
BLOCK = audio.RATE // 50


def feed(pipe: IO[bytes], samples: audio.Samples, began: float) -> None:
    with pipe:
        for start in range(0, len(samples), BLOCK):
            time.sleep(max(began + (start + BLOCK) / audio.RATE - time.perf_counter(), 0))
            pipe.write(to_pcm16(samples[start : start + BLOCK]))
            pipe.flush()


def row_times(samples: audio.Samples) -> list[tuple[float, float]]:
    """Where in the audio each row ends, and when it was printed."""
    command = [sys.executable, "-m", "phraseology", "listen", "-", "--raw", str(audio.RATE)]
    command += ["--json", "--units", str(FIXTURES / "units.csv")]
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        assert process.stdin and process.stdout and process.stderr
        next(line for line in process.stderr if b"Listening" in line)
        began = time.perf_counter()
        pool.submit(feed, process.stdin, samples, began)
        return [(json.loads(line)["end"], time.perf_counter() - began) for line in process.stdout]


def clip_times(samples: audio.Samples) -> list[tuple[float, float]]:
    """Where in the audio each clip ends, and how much had been heard when it was cut."""
    starts = iter(range(0, len(samples), BLOCK))
    clips = audio.split(samples[start : start + BLOCK] for start in starts)
    return [(c.end, (len(samples) - length_hint(starts) * BLOCK) / audio.RATE) for c in clips]


def main() -> None:
    exchange = audio.read(FIXTURES / "exchange.ogg")
    ends = [label.end for label in read_labels(FIXTURES) if label.end]
    ends = [end + turn * len(exchange) / audio.RATE for turn in range(ROUNDS) for end in ends]
    samples = audio.join([exchange] * ROUNDS)
    for name, times in (("the pause alone", clip_times(samples)), ("listen", row_times(samples))):
        delays = [min(times, key=lambda row: abs(row[0] - end))[1] - end for end in ends]
        print(
            f"{name:16} {len(times)} rows for {len(ends)} transmissions   "
            f"median {statistics.median(delays):.2f} s   longest {max(delays):.2f} s"
        )


if __name__ == "__main__":
    main()
