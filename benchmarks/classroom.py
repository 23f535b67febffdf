"""Thirty learners answer a scenario aloud every 10 s, and the server is killed among them.

Usage: python -m benchmarks.classroom   (needs the test extra)

The baseline is one learner alone, on the same server just before.
"""

import contextlib
import json
import os
import random
import ssl
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import httpx

from phraseology import audio, voice
from phraseology.drills import Session
from phraseology.drills.classroom.sitting import settings_for
from phraseology.drills.classroom.store import Store
from phraseology.listening.recognisers.model_store import FAST_MODEL, model_folder

LEARNERS = 30
EVERY_SECONDS = 10
KILLED_AFTER_SECONDS = 55
TARGET_SECONDS = 0.5
PLAN = {"drill": "incident", "scenario": "automatic-alarm"}


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    verdicts: Counter[str] = field(default_factory=Counter)
    acknowledged: Counter[str] = field(default_factory=Counter)

    def report(self, name: str) -> None:
        high = statistics.quantiles(self.waits, n=20, method="inclusive")[-1]
        in_time = sum(wait <= TARGET_SECONDS for wait in self.waits) / len(self.waits)
        figures = f"{statistics.median(self.waits):6.2f} {high:6.2f} {max(self.waits):6.2f}"
        print(f"{name:14} {len(self.waits):4} {figures} {in_time:8.0%}  {dict(self.verdicts)}")


@contextlib.contextmanager
def server(home: Path) -> Iterator[tuple[subprocess.Popen[bytes], dict[str, str]]]:
    command = [sys.executable, "-m", "phraseology", "serve", "--classroom", "--json"]
    command += ["--port", "0", "--class-host", "127.0.0.1", "--class-port", "0"]
    command += ["--fast", "--model", str(model_folder(FAST_MODEL))]
    environment = os.environ | {"PHRASEOLOGY_HOME": str(home)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        try:
            assert process.stdout
            yield process, json.loads(process.stdout.readline())
        finally:
            process.kill()


def model_answers(home: Path) -> list[tuple[str, bytes]]:
    """Each turn's right answer, typed and as synthetic speech."""
    (assignment,) = Store(home / "classes.sqlite").assignments(1)
    session, answers = Session(**settings_for(assignment.plan, None, assignment.seed)), []
    while session.question:
        text = session.answer("").expected
        answers.append((text, audio.encode(voice.speak(text.split(", ")), "ogg")))
    return answers


class Learner:
    def __init__(self, name: str, served: dict[str, str], trusted: ssl.SSLContext) -> None:
        self.name = name
        self._client = httpx.Client(
            base_url=f"{served['class_url']}api/", verify=trusted, timeout=120, trust_env=False
        )
        self._client.post("class/join", json={"code": served["class_code"], "name": name})
        self._session = self._client.post("class/assignments/1/attempt").json()["session"]

    def play(self, answers: list[tuple[str, bytes]], tally: Tally, every: float) -> None:
        """Until the end or the kill. An answer that is asked for again is then typed."""
        due = time.monotonic() + random.Random(self.name).uniform(0, every)
        with contextlib.closing(self._client) as client, contextlib.suppress(httpx.TransportError):
            for number, (text, speech) in enumerate(answers, 1):
                time.sleep(max(due - time.monotonic(), 0))
                due += every
                place = {"session": self._session, "number": number}
                reply = client.post("drills/spoken-answer", params=place, content=speech)
                verdict = reply.raise_for_status().json()["grade"]["verdict"]
                tally.waits.append(reply.elapsed.total_seconds())
                tally.verdicts[verdict] += 1
                if verdict == "again":
                    client.post("drills/answer", json=place | {"text": text}).raise_for_status()
                tally.acknowledged[self.name] += 1


def load() -> str:
    return f"{os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else "unknown"


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    """Known on Linux only."""
    try:
        fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return float("nan")
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main() -> int:
    alone, together = Tally(), Tally()
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        with server(home) as (process, served):
            assign = f"{served['url']}api/classes/1/assignments"
            httpx.post(assign, json=PLAN, timeout=120, trust_env=False).raise_for_status()
            answers = model_answers(home)
            trusted = ssl.create_default_context(cafile=home / "class.pem")
            Learner("warming up", served, trusted).play(answers, Tally(), every=0)
            Learner("alone", served, trusted).play(answers, alone, every=0)
            learners = [Learner(f"learner {n}", served, trusted) for n in range(LEARNERS)]
            load_before, cpu = load(), [cpu_seconds(process)]

            def kill() -> None:
                cpu.append(cpu_seconds(process))
                process.kill()

            killer = threading.Timer(KILLED_AFTER_SECONDS, kill)
            killer.start()
            with ThreadPoolExecutor(LEARNERS) as pool:
                list(pool.map(lambda one: one.play(answers, together, EVERY_SECONDS), learners))
            killer.join()
        print(f"{os.cpu_count()} cores, load {load_before} before the class and {load()} after.")
        with server(home) as (_, served):
            table = httpx.get(f"{served['url']}api/classes/1", timeout=120, trust_env=False).json()
    print(f"{'Seconds':14}    n median    95%  worst  in {TARGET_SECONDS} s")
    alone.report("one learner")
    together.report(f"{LEARNERS} learners")
    print(f"Server CPU for each answer: {(cpu[1] - cpu[0]) / len(together.waits):.3f} s")
    stored = Counter({m["name"]: m["results"][0]["answered"] for m in table["members"]})
    lost = (together.acknowledged - stored).total()
    print(f"Answers acknowledged: {together.acknowledged.total()}. Lost in the kill: {lost}.")
    return int(lost > 0)


if __name__ == "__main__":
    sys.exit(main())
