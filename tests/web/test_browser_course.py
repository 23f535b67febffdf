"""A recruit's first visit, and an instructor's recording, in a real browser."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from phraseology import audio, voice

PHONE = {"viewport": {"width": 360, "height": 700}, "locale": "fi-FI"}


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("PHRASEOLOGY_HOME", str(tmp_path / "home"))


def assert_usable(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert [found["id"] for found in Axe().run(page).response["violations"]] == []


def answer(page, text):
    page.get_by_label("Vastauksesi").fill(text)
    page.keyboard.press("Enter")


def test_the_course_is_offered_taught_and_resumed(visit, make_app, heard):
    page = visit(app=make_app(units=(b"RLA451\nRLA453", "units.txt")), **PHONE)
    page.get_by_role("link", name="Siirry kurssille").click()
    expect(page.get_by_label("Oma asema")).to_contain_text("Lappi, paloasema 45")
    page.get_by_role("link", name="Aloita kurssi").click()
    expect(page.locator(".example")).to_have_count(10)
    assert_usable(page)
    with heard(page, "speech"):
        page.get_by_role("button", name="Kokeile itse").click()
    answer(page, "415")
    expect(page.locator(".model")).to_contain_text("451")
    page.get_by_role("button", name="Yritä uudelleen").click()
    answer(page, "451")
    page.get_by_role("button", name="Seuraava").click()

    page.goto("/")
    page.get_by_role("link", name="Jatka kurssia").click()
    expect(page.get_by_label("Oma asema")).to_be_visible()
    page.get_by_role("link", name="Jatka kurssia").click()
    page.get_by_role("button", name="Kokeile itse").click()
    for text in ("354", "789"):
        answer(page, text)
        expect(page.locator(".notice.good")).to_be_visible()
        page.get_by_role("button", name="Seuraava").click()
    expect(page.locator("h1")).to_have_text("Radioaakkosten alkupää")


def test_a_word_is_explained_at_a_tap_and_the_page_stays_as_it_was(visit):
    page = visit("course/shorten", **PHONE)
    page.get_by_role("button", name="Kokeile itse").click()
    page.locator("main input").fill("yksi nolla")
    page.get_by_role("link", name="puheryhmässä").click()
    expect(page.get_by_role("dialog", name="puheryhmä")).to_contain_text("Radioverkon kanava")
    assert_usable(page)
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.locator("main input")).to_have_value("yksi nolla")


def test_an_instructor_records_a_word_and_hears_it_back(visit, microphone_file, heard, tmp_path):
    audio.write(microphone_file, audio.join([audio.silence(1), voice.speak("nolla")]))
    page = visit("voice", permissions=["microphone"], **PHONE)
    with heard(page, "speech?part=nolla"):
        page.get_by_role("button", name="Äänitä puuttuvat").click()
    expect(page.locator(".prompt-word")).to_have_text("yksi")
    page.get_by_role("button", name="Tauko").click()
    expect(page.get_by_role("button", name="Äänitä uudelleen: nolla")).to_be_visible()
    assert [file.name for file in (tmp_path / "home/recordings/fi").iterdir()] == ["nolla.wav"]
    assert_usable(page)


def test_a_learner_hears_herself_beside_the_model(visit, microphone_file):
    said = voice.speak(["pelastus", "Pirkanmaa", "yksi nolla kolme"])
    audio.write(microphone_file, audio.join([audio.silence(1), said]))
    page = visit("reference?id=RPI101", permissions=["microphone"], **PHONE)
    page.get_by_role("button", name="Sano", exact=True).click()
    expect(page.locator(".heard-words li").last).to_have_text("yksiei ymmärretty")
    page.get_by_role("button", name="Oma ääni").click()
    expect(page.locator("#player")).not_to_have_js_property("currentTime", 0)
