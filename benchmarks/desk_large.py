"""An incident of 5,000 transmissions in Chromium, beside one of 60: open, scroll and edit.

    python -m benchmarks.desk_large

The example's synthetic calls are transcribed once, and their rows repeated with their sounds.
"""

import contextlib
import secrets
import statistics
import tempfile
import time
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from phraseology import audio, voice
from phraseology.listening import LetterRecogniser, transcribe
from phraseology.traffic import Register
from phraseology.web import Options, Server, create_app
from phraseology.web.desk import Desk, example
from phraseology.web.desk.records import TO_REVIEW, Entry, IncidentEntry, Row
from phraseology.web.desk.tape import Tape, make_folder
from scripts import chromium

SIZES = (60, 5000)
EDITS = 15

_SCROLL = """async () => {
  const list = document.querySelector(".scroller"), gaps = [];
  for (let last = await new Promise(requestAnimationFrame); gaps.length < 300; ) {
    list.scrollTop += 50;
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}"""
# From the start of the save to the frame in which the row shows the fact that was typed.
_EDIT = """async (crew) => {
  const box = document.querySelector(".editor textarea");
  box.value = `pelastus Pirkanmaa ${crew % 2 ? 101 : 103} matkalla 1+${crew}`;
  box.dispatchEvent(new Event("input"));
  const began = performance.now();
  document.dispatchEvent(new Event("visibilitychange"));
  const facts = () => [...document.querySelectorAll(".selected .fact")];
  while (!facts().some((fact) => fact.textContent.endsWith(`1+${crew}`)))
    await new Promise(requestAnimationFrame);
  return performance.now() - began;
}"""


def make_incidents(home: Path) -> dict[int, tuple[str, int]]:
    """For each size, the incident and its middle row. All is on one talk group, with no lull."""
    tape = Tape(home / "original")
    make_folder(tape.folder)
    spoken = audio.join([voice.speak(parts) for _, parts in example.TRAFFIC], 3)
    tape.upload.write_bytes(audio.encode(spoken))
    with audio.Recording(tape.upload) as recording:
        *_, seconds = tape.decode(recording)
    units = Register.from_bytes(example.UNITS.encode(), "units.csv")
    heard = list(transcribe(tape.upload, units, keep_sound=True))
    made = {}
    with contextlib.closing(Desk(home, LetterRecogniser())) as desk:
        register = desk.store.add_register("units.csv", example.UNITS.encode())
        for size in SIZES:
            id = desk.new_incident(IncidentEntry("", str(size), 0, register))
            for first in range(0, size, len(heard)):
                starts = datetime(2026, 3, 1, 18) + timedelta(seconds=first * 8)
                name = f"{starts:%Y%m%d_%H%M%S}.wav"
                file = Entry(secrets.token_hex(8), id, name, name, time.time(), "done", seconds, 1)
                tape.copy_to(desk.tape(file).folder)
                rows = (Row.of(file.id, one) for one in heard[: size - first])
                desk.store.add(file, [replace(row, pending=TO_REVIEW) for row in rows])
            made[size] = id, desk.settled(id).shown()[size // 2].id
    return made


def measure(page: Page, url: str, id: str, row: int) -> list[str]:
    page.goto(f"{url}#/desk")
    page.locator(".recording").first.wait_for()
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")

    def page_cpu() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(one["value"] for one in metrics if one["name"] == "ThreadTime")

    began, cpu = time.perf_counter(), time.process_time() + page_cpu()
    page.evaluate("(hash) => (location.hash = hash)", f"#/desk/{id}?row={row}")
    page.wait_for_function("() => document.querySelector('.transmission.selected')", polling="raf")
    opened, cpu = time.perf_counter() - began, time.process_time() + page_cpu() - cpu
    edits = []
    for number in range(EDITS):
        edits.append(page.evaluate(_EDIT, number % 8 + 1) / 1000)
        page.wait_for_timeout(600)
    page.evaluate("document.querySelector('.scroller').scrollTop = 0")
    frames = page.evaluate(_SCROLL)
    return [
        f"{opened:.2f} s",
        f"{cpu:.2f} s",
        f"{statistics.median(frames):.0f} ms, {statistics.quantiles(frames, n=20)[-1]:.0f} ms",
        f"{statistics.median(edits):.2f} s, {max(edits):.2f} s",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        made = make_incidents(Path(folder))
        # A new server has nothing in memory.
        with (
            Server(create_app(Options(home=Path(folder)))).in_background() as url,
            sync_playwright() as playwright,
            chromium.launch(playwright) as browser,
        ):
            print("| Rows | Opens | CPU to open | Frame: median, 95% | Edit: median, worst |")
            print("|--:|--:|--:|--:|--:|")
            page = browser.new_page(viewport={"width": 1280, "height": 900})
            for size, (id, row) in made.items():
                print(f"| {size} | {' | '.join(measure(page, url, id, row))} |", flush=True)


if __name__ == "__main__":
    main()
