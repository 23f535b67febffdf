"""How soon the browser shows a grade, and whether a class at once loses answers.

Usage: python benchmarks/web_drills.py   (needs the test extra and Chromium)
"""

import contextlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
from playwright.sync_api import Page, sync_playwright

from phraseology import audio, voice
from phraseology.drills import Progress
from phraseology.listening.recognisers.model_store import FAST_MODEL, model_folder
from phraseology.reference import example_fleet
from phraseology.traffic import forms
from scripts import chromium

ANSWERS_IN_BROWSER = 20
LEARNERS = 30
ANSWERS_EACH = 6
THINKING_SECONDS = 10

# Timed in the page: from the key event that ends an answer to the frame that shows its grade.
STOPWATCH = """(ending) => {
    window.waited = new Promise((resolve) => addEventListener(ending, (event) => {
        new MutationObserver(() => document.querySelector(".feedback, .notice") &&
            requestAnimationFrame(() => resolve((performance.now() - event.timeStamp) / 1000))
        ).observe(document.body, { childList: true, subtree: true });
    }, { once: true, capture: true }));
}"""


@contextlib.contextmanager
def server(home: Path) -> Iterator[str]:
    """`phraseology serve`, which is killed at the end with no chance to save anything."""
    command = [sys.executable, "-m", "phraseology", "serve", "--port", "0", "--json"]
    command += ["--fast", "--model", str(model_folder(FAST_MODEL))]
    environment = os.environ | {"PHRASEOLOGY_HOME": str(home)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        try:
            assert process.stdout
            yield json.loads(process.stdout.readline())["url"]
        finally:
            process.kill()


def report(name: str, seconds: Sequence[float], remark: str = "") -> None:
    high = statistics.quantiles(seconds, n=20, method="inclusive")[-1]
    figures = f"{statistics.median(seconds):6.2f} {high:6.2f} {max(seconds):6.2f}"
    print(f"{name:44} {len(seconds):4} {figures}  {remark}", flush=True)


def answer_in_browser(page: Page, microphone: Path | None) -> float:
    parts = forms(page.locator(".shown").inner_text())[0].parts
    if microphone:
        speech = audio.join([audio.silence(0.3), voice.speak(parts)])
        audio.write(microphone, speech)
        page.locator(".talk-button").focus()
        page.keyboard.down("Space")
        page.locator("[data-state=recording]").wait_for()
        page.wait_for_timeout(1000 * len(speech) / audio.RATE + 200)
        page.evaluate(STOPWATCH, "keyup")
        page.keyboard.up("Space")
    else:
        page.locator(".stage input").fill(" ".join(parts))
        page.evaluate(STOPWATCH, "keydown")
        page.keyboard.press("Enter")
    return float(page.evaluate("window.waited"))


def one_learner(url: str, microphone: Path) -> None:
    with sync_playwright() as playwright, chromium.launch(playwright, microphone) as browser:
        page = browser.new_context(permissions=["microphone"], locale="fi-FI").new_page()
        for name, source in (("typed (baseline)", None), ("spoken", microphone)):
            waits, verdicts = [], Counter[str]()
            for exam in range(ANSWERS_IN_BROWSER):
                page.goto(f"{url}#/drills/say?exam={exam}&length=1")
                page.locator(".setup input").first.fill("browser")
                page.locator("[data-drill]").click()
                waits.append(answer_in_browser(page, source))
                verdicts[page.locator(".feedback h3, .notice strong").inner_text()] += 1
            report(f"Chromium, one learner, {name}", waits, str(dict(verdicts)))


def a_class(url: str, name: str, thinking: float, speech: dict[str, bytes]) -> dict[str, int]:
    """Every answer is spoken, and typed if it is asked for again. Gives each learner's count."""
    waits: list[float] = []

    def learn(learner: str) -> int:
        rng, graded = random.Random(learner), 0
        with httpx.Client(base_url=f"{url}api/drills/", timeout=120, trust_env=False) as client:
            settings = {"drill": "say", "learner": learner, "length": ANSWERS_EACH}
            step = client.post("session", json=settings).json()
            session = step["session"]
            while question := step.get("question"):
                time.sleep(rng.uniform(0, 2 * thinking))
                place = {"session": session, "number": question["number"]}
                said = speech.get(question["shown"]) or rng.choice([*speech.values()])
                reply = client.post("spoken-answer", params=place, content=said)
                waits.append(reply.elapsed.total_seconds())
                step = reply.raise_for_status().json()
                if step["grade"]["verdict"] == "again":
                    step = client.post("answer", json=place | {"text": ""}).json()
                graded += 1
        return graded

    learners = [f"{name} {number}" for number in range(LEARNERS)]
    with ThreadPoolExecutor(LEARNERS) as pool:
        given = dict(zip(learners, pool.map(learn, learners), strict=True))
    report(f"HTTP, {LEARNERS} learners, spoken, {name}", waits)
    return given


def main() -> int:
    speech = {
        unit.id: audio.encode(voice.speak(forms(unit.sign)[0].parts), "ogg")
        for unit in example_fleet()
    }
    load = f", load {os.getloadavg()[0]:.1f} at the start" if hasattr(os, "getloadavg") else ""
    print(f"{os.cpu_count()} cores{load}. Seconds from the end of an answer to its grade:")
    print(f"{'':44}    n median    95%  worst")
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        with server(home) as url:
            one_learner(url, home / "microphone.wav")
            given = a_class(url, f"{THINKING_SECONDS} s to think", THINKING_SECONDS, speech)
            given |= a_class(url, "no pause", 0, speech)
        progress = Progress(home / "progress.sqlite")
        stored = {learner: progress.statistics(learner).answers for learner in given}
        progress.close()
    print(f"Answers given: {sum(given.values())}. On disk after a kill: {sum(stored.values())}.")
    return int(stored != given)


if __name__ == "__main__":
    sys.exit(main())
