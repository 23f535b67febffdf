"""The site as the command writes it, opened from file:// in a real browser."""

import contextlib
import io
import json
import os
import re
import shutil
import sqlite3
import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from phraseology import Register, audio
from phraseology.cli import main
from phraseology.reference import Reference

NAME = "</script><img src=x onerror=alert(1)> [sound:x] {{x}}"
UNITS = f"tunnus;nimi\nRPI101;{NAME}\nRPI103;Säiliö\nRPI31;\nEPI121;\n"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sivusto ä #")
    (folder / "units.csv").write_text(UNITS, "utf-8")
    arguments = ["--units", str(folder / "units.csv"), "-o", str(folder), "--voice", "espeak"]
    assert main(["reference", *arguments]) == 0
    return folder


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")) and not os.environ.get("CI"):
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser, site):
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
    page.goto((site / "index.html").as_uri())
    yield page
    page.close()
    assert problems == []


def played(page, sound):
    page.get_by_label(sound, exact=True).check()
    page.get_by_role("button", name="Kuuntele: pelastus Pirkanmaa yksi nolla yksi").first.click()
    page.wait_for_function("document.querySelector('audio').currentTime > 0")
    return page.evaluate(
        "(a => [a.src, a.playbackRate, a.duration])(document.querySelector('audio'))"
    )


def test_a_lookup_shows_the_parts_and_plays_three_ways(page):
    page.get_by_role("searchbox").fill("rpi 101")
    expect(page.locator(".entry .part .code")).to_have_text(["R", "PI", "10", "1"])
    expect(page.locator(".entry")).to_contain_text(NAME)
    normal, slow, radio = (played(page, sound) for sound in ("Tavallinen", "Hidas", "Radio"))
    assert (normal[1], slow[1], radio[1]) == (1, 0.7, 1)
    assert normal[0] == slow[0] != radio[0]
    assert 1.5 < normal[2] < 6


def test_the_page_finds_what_the_library_finds(page):
    index = Reference(Register.from_bytes(UNITS.encode(), "units")).index
    queries = ["säiliöauto", "PI121", "pirkanmaa yks nolla kolme", "rpi p31", "40", "ambulans", "b"]
    queries += ["ensiyhteys", "puheryhmässä"]
    for query in [*queries, "constructor", "…"]:
        found = page.evaluate(
            "q => find(q).map(({listing, row}) => "
            "[data.listings.indexOf(listing), listing.rows.indexOf(row)])",
            query,
        )
        assert found == [[record.listing, record.row] for record in index.find(query)]
        assert bool(found) == (query in queries)


def test_browsing_on_a_phone_is_accessible(page):
    page.set_viewport_size({"width": 360, "height": 700})
    for link in ("Alueet", "Pelastusyksiköt", "3"):
        page.get_by_role("link", name=link, exact=True).click()
        expect(page.locator("main h2")).to_contain_text("REP103" if link == "3" else link)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert [found["id"] for found in Axe().run(page).response["violations"]] == []
    page.go_back()
    expect(page.locator("main h2")).to_contain_text("Pelastusyksiköt")


def test_the_pocket_card_prints_on_the_two_sides_of_one_sheet(page):
    page.get_by_role("link", name="Taskukortti").click()
    expect(page.locator(".back")).to_contain_text(NAME)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 2


def test_every_sound_that_the_page_names_is_there(site):
    named = set(re.findall(r"phraseology-\w+\.mp3", (site / "index.html").read_text("utf-8")))
    assert named == {path.name for path in (site / "audio").iterdir()}


def test_the_deck_holds_each_unit_both_ways_with_its_sounds(site, tmp_path):
    with zipfile.ZipFile(site / "call-signs.apkg") as package:
        media = {name: package.read(at) for at, name in json.loads(package.read("media")).items()}
        collection = package.extract("collection.anki2", tmp_path)
    with contextlib.closing(sqlite3.connect(collection)) as db:
        notes = db.execute(
            "SELECT flds, count(*) FROM notes n JOIN cards ON nid = n.id GROUP BY nid"
        )
        cards = dict(notes)
    assert set(re.findall(r"\[sound:(.*?)]", " ".join(cards))) == set(media)
    (fields,) = (fields for fields in cards if fields.startswith("RPI101\x1f"))
    assert cards[fields] == 2
    assert "<img" not in fields
    sound = media[re.findall(r"\[sound:(.*?)]", fields)[0]]
    assert len(audio.read(io.BytesIO(sound))) > 1.5 * audio.RATE
