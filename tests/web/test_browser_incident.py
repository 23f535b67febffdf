import pytest
from playwright.sync_api import expect

from phraseology import audio, voice

CALLS = {
    "TG1_20260301_080500.wav": ("hätäkeskus", "pelastus Pirkanmaa yksi nolla yksi", "matkalla"),
    "TG1_20260301_080900.wav": ("hätäkeskus", "yksi nolla yksi"),
    "TG2_20260301_080700.wav": ("ensihoito Pirkanmaa yksi kaksi yksi",),
}


@pytest.fixture
def folder(tmp_path, units_file):
    folder = tmp_path / "yövuoro"
    folder.mkdir()
    for name, parts in CALLS.items():
        audio.write(folder / name, audio.join([voice.speak(parts), audio.silence(1)]))
    (folder / "TG1_20260301_080500.json").write_text("{}")
    (folder / units_file.name).write_bytes(units_file.read_bytes())
    return folder


def drop(page, path):
    """As from a file manager, so that the page has to read the folder itself."""
    box = page.locator(".drop").first.bounding_box()
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        event = {"type": kind, "x": box["x"] + 20, "y": box["y"] + 20, "data": data}
        session.send("Input.dispatchDragEvent", event)


def test_from_dropping_a_folder_to_opening_the_report(visit, folder, heard, tmp_path):
    page = visit("desk")
    drop(page, folder)
    expect(page.locator(".notice.good")).to_contain_text("yksiköt.csv")
    page.get_by_role("button", name="Aloita litterointi").click()
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    expect(page.locator(".speaker")).to_have_count(3)
    page.get_by_label("Puheryhmä", exact=True).select_option("TG1")
    expect(page.locator(".lanes button")).to_have_text(["RPI101"])

    with heard(page, "audio?start"):
        page.locator("button.words").first.click()
    with heard(page, "audio?start"):
        page.keyboard.press("Control+Enter")
    page.keyboard.press("F3")
    page.keyboard.press("Control+a")
    page.keyboard.type("hätäkeskus, 101 kohteessa <i>1+3")
    expect(page.locator(".selected .fact")).to_have_text(["tila kohteessa", "vahvuus 1+3"])
    assert page.locator("#player").evaluate("player => player.playbackRate") == 0.75
    page.get_by_role("button", name="Hylkää").click()
    page.keyboard.type("Alku leikkautui\n")
    expect(page.locator(".finding.dismissed")).to_contain_text("Alku leikkautui")
    page.get_by_label("Hae", exact=True).fill("8:05")
    expect(page.locator(".transmission")).to_have_count(1)

    page.get_by_role("button", name="Raportti").click()
    page.get_by_label("Raportin kieli").select_option("en")
    page.get_by_label("Ääni mukaan").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="HTML").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    report = page.context.new_page()
    report.goto((tmp_path / "yövuoro.html").as_uri())
    times = report.locator("#units tr", has_text="RPI101").locator("td")
    expect(times).to_have_text(["Sammutusauto", "–", "08:05:00", "08:09:00", "–"])
    times.get_by_role("link").last.click()
    expect(report.locator("tr:target")).to_contain_text("kohteessa <i>1+3")
    expect(report.locator("#statement")).to_contain_text("Marked as checked by a person: 1.")
    expect(report.locator("#statement")).to_contain_text("Heard only by the machine: 1.")
    sound = report.locator("tr:target audio")
    assert sound.evaluate("sound => sound.play().then(() => sound.duration)") > 1


def test_two_tabs_do_not_overwrite_each_other(visit, tmp_path):
    (tmp_path / "loki.txt").write_text("8:05:00 RPI101 matkalla\n8:06:00 RPI103 matkalla\n")
    first = visit("desk")
    first.get_by_label("Pudota tallenne").set_input_files(tmp_path / "loki.txt")
    first.get_by_role("button", name="Aloita litterointi").click()
    expect(first.locator(".speaker")).to_have_text(["RPI101", "RPI103"])
    second = first.context.new_page()
    second.goto(first.url)

    # What the second tab types cannot reach the server until the first has saved.
    second.route("**/rows/*", lambda route: route.abort())
    second.get_by_label("Viesti", exact=True).fill("RPI101 vapaa")
    expect(second.locator(".saving")).to_have_text("Ei tallennettu")
    first.get_by_label("Viesti", exact=True).fill("RPI101 kohteessa")
    expect(first.locator(".saving")).to_have_text("Tallennettu")
    second.unroute("**/rows/*")
    expect(second.locator(".editor .notice")).to_contain_text("RPI101 kohteessa")
    expect(second.get_by_label("Viesti", exact=True)).to_have_value("RPI101 vapaa")
    second.get_by_role("button", name="Tallenna oma versioni").click()
    expect(first.get_by_label("Viesti", exact=True)).to_have_value("RPI101 vapaa")

    second.get_by_label("Viesti", exact=True).press("Alt+j")
    expect(second.locator("button.words")).to_have_text(["RPI101 vapaa RPI103 matkalla"])
    second.keyboard.press("Alt+z")
    expect(second.locator("button.words")).to_have_count(2)
    second.keyboard.press("Alt+z")
    expect(second.get_by_label("Viesti", exact=True)).to_have_value("RPI101 kohteessa")


def test_the_empty_desk_offers_an_example(visit):
    page = visit("desk")
    page.get_by_role("button", name="Kokeile esimerkillä").click()
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    expect(page.locator(".title")).to_contain_text("synteettinen puhe")
    expect(page.locator(".lanes")).to_contain_text("EPI121")
