import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from phraseology import audio

PHONE = {"viewport": {"width": 360, "height": 640}, "locale": "fi-FI", "ignore_https_errors": True}


def assert_usable(page):
    violations = Axe().run(page).response["violations"]
    assert [(v["id"], [node["target"] for node in v["nodes"]]) for v in violations] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


@pytest.fixture
def join(browser):
    contexts, faults = [], []

    def on_a_phone(url, code, name):
        contexts.append(browser.new_context(**PHONE))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.set_default_timeout(60_000)
        page.goto(url)
        page.get_by_label("Nimesi").fill(name)
        page.get_by_label("Luokan koodi").fill(code)
        page.get_by_role("button", name="Liity luokkaan").click()
        expect(page.get_by_text("Olet mukana")).to_be_visible()
        return page

    yield on_a_phone
    for context in contexts:
        context.close()
    assert not faults


def answer(page, site, number, text=None):
    expect(page.get_by_text(f"Kysymys {number} /")).to_be_visible()
    question = site.session(page.url.split("session=")[1]).question
    page.locator(".stage input").fill(text or question.key.grade("", "fi").expected)
    page.keyboard.press("Enter")


def test_an_instructor_and_three_learners_sit_an_exam(visit, make_app, join):
    app = make_app(units=(b"RPI101\nRPI31", "units.txt"))
    site, teacher = app.state.site, visit("class", app)
    teacher.on("dialog", lambda dialog: dialog.accept())
    teacher.get_by_role("button", name="Avaa luokka").click()
    url, code = (teacher.locator(f".class-{what}").inner_text() for what in ("address", "code"))
    phones = [join(url, code, name) for name in ("Aino", "Aino", "<b>Eino</b>")]
    assert phones[0].evaluate("isSecureContext && location.protocol") == "https:"
    expect(teacher.locator(".live tbody th")).to_have_text(["<b>Eino</b>", "Aino", "Aino (2)"])
    assert teacher.locator(".qr").evaluate("picture => picture.naturalWidth") > 0

    teacher.get_by_label("Koe: yksi yritys").check()
    teacher.get_by_label("Läpäisyraja").fill("20")
    teacher.get_by_label("Aikaraja").fill("30")
    teacher.get_by_role("button", name="Anna luokalle").click()
    for phone in phones:
        phone.get_by_role("link", name="Aloita").click()
    aino, namesake, _ = phones
    expect(aino.get_by_role("timer")).to_be_visible()
    # The alert and the place to answer it are on one screen.
    for part in (".log li", ".talk-button", ".stage input"):
        expect(aino.locator(part).first).to_be_in_viewport(ratio=1)
    assert_usable(aino)
    answer(aino, site, 1)
    answer(namesake, site, 1, "hätäkeskus, pelastus Pirkanmaa 101, kohteessa")
    expect(namesake.get_by_text("Kysymys 2 /")).to_be_visible()
    expect(namesake.locator(".feedback")).to_have_count(0)
    answer(aino, site, 2)
    expect(aino.get_by_text("Kysymys 3 /")).to_be_visible()
    aino.reload()
    expect(aino.get_by_text("Kysymys 3 /")).to_be_visible()
    expect(teacher.locator(".live tbody tr").nth(1)).to_contain_text("oikein 2")
    expect(teacher.locator(".mistakes")).to_contain_text("Tilatieto")
    assert_usable(teacher)

    teacher.get_by_role("button", name="Sulje koe").click()
    for phone, verdict in ((aino, "Hyväksytty"), (namesake, "Hylätty")):
        phone.get_by_role("link", name="Edellinen").click()
        phone.get_by_role("link", name="Näytä tulos").click()
        expect(phone.locator(".sheet .tag")).to_have_text(verdict)
    assert_usable(namesake)
    with teacher.expect_download() as download:
        teacher.get_by_role("link", name="Excel").click()
    assert download.value.suggested_filename.endswith(".xlsx")
    teacher.get_by_role("link", name="Tulokset").click()
    teacher.emulate_media(media="print")
    expect(teacher.locator(".sheet")).to_have_count(3)
    expect(teacher.locator(".top")).to_be_hidden()


def test_an_instructor_writes_hears_shares_and_prints_a_scenario(visit, heard):
    page = visit("scenarios/edit")
    page.get_by_label("Nimi").fill("Oma <i>palo</i>")
    page.get_by_role("button", name="Lisää vuoro").click()
    turn = page.locator(".turn").last
    turn.get_by_label("Kenelle").select_option("unit-2")
    turn.get_by_label("Muu viesti").fill("katolta tulee savua")
    turn.get_by_label("Avainsanat").fill("liekki")
    expect(page.locator(".editor-bar")).to_contain_text("Vuoro 4: Avainsanaa 'liekki'")
    turn.get_by_label("Avainsanat").fill("savu")
    expect(turn.locator(".worded")).to_contain_text("pee kolme")
    with heard(page, "scenarios/audio"):
        turn.get_by_role("button", name="Kuuntele").click()
    assert_usable(page)
    page.get_by_role("button", name="Tallenna").click()

    own = page.locator(".scenario", has_text="Oma <i>palo</i>")
    with page.expect_download() as shared:
        own.get_by_role("link", name="Jaa tiedostona").click()
    assert json.loads(shared.value.path().read_text("utf-8"))["turns"][3]["keywords"] == "savu"
    page.get_by_label("Tuo skenaario").set_input_files(shared.value.path())
    expect(own).to_have_count(2)
    own.first.get_by_role("link", name="Käsikirjoitus").click()
    expect(page.locator(".role-card")).to_have_count(2)
    assert_usable(page)
    with page.expect_download() as sound:
        page.get_by_role("button", name="Tallenna äänenä").click()
    assert len(audio.read(sound.value.path())) > 10 * audio.RATE
