import re

import pytest
from playwright.sync_api import expect

from phraseology import audio


@pytest.fixture
def transcribe(visit, units_file):
    def start(*files):
        page = visit("desk")
        page.get_by_label("Pudota tallenne").set_input_files([*files, units_file])
        page.get_by_role("button", name="Aloita litterointi").click()
        return page

    return start


def test_upload_to_correction_to_export(transcribe, recording, visit, heard):
    page = transcribe(recording)
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    expect(page.locator(".lanes button")).to_have_text(["Epävarmat", "EPI121"])
    expect(page.locator(".finding").first).to_contain_text("ensiyhteydessä")
    expect(page.get_by_text("2 jäljellä")).to_be_visible()

    choices = page.locator(".queue .choice .code").all_inner_texts()
    page.keyboard.press(str(1 + choices.index("REP101")))
    expect(page.locator(".lanes button")).to_have_text(["EPI121", "REP101"])
    expect(page.locator(".queue")).to_contain_text("Ei ratkaistavaa")
    with heard(page, "audio?start"):
        page.keyboard.press("z")
    expect(page.get_by_text("2 jäljellä")).to_be_visible()
    page.keyboard.press("e")
    page.keyboard.type("rpi 101\n")
    expect(page.locator(".mention").first).to_contain_text("korjattu")

    restarted = visit("desk")
    restarted.get_by_role("link", name=recording.name).click()
    restarted.get_by_role("button", name="Raportti").click()
    with restarted.expect_download() as download:
        restarted.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename == "yövuoro 1.csv"
    lines = download.value.path().read_text("utf-8-sig").splitlines()
    assert [line.split(";")[5] for line in lines] == ["units", "RPI101", "EPI121", "RPI101"]


def test_play_filter_and_zoom_then_strike_out_a_unit_and_add_a_missed_one(
    transcribe, recording, heard
):
    page = transcribe(recording)
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    with heard(page, "audio?start"):
        page.locator(".lane", has_text="EPI121").locator(".track").click()
    expect(page.locator(".transmission.selected")).to_contain_text("EPI121")
    page.locator(".lanes").get_by_role("button", name="EPI121").click()
    expect(page.locator(".transmission")).to_have_count(1)
    page.get_by_label("Lähennä").click()
    expect(page.get_by_label("Kohta aikajanalla")).to_be_visible()
    page.locator(".mention").press("Enter")
    page.keyboard.press("0")
    expect(page.locator(".mention.removed")).to_be_focused()
    expect(page.locator(".transmission")).to_have_count(3)
    row = page.locator(".transmission").nth(1)
    row.get_by_label("Lisää puuttuva").click()
    page.get_by_label("Sanottiin ennen").check()
    page.get_by_label("Muu tunnus").fill("rpi103")
    page.keyboard.press("Enter")
    expect(row.locator(".mention .code")).to_have_text(["RPI103", re.compile("ensihoito")])


def test_cancel_and_continue(transcribe, recording, tmp_path):
    audio.write(tmp_path / "long.wav", audio.join([audio.read(recording)] * 60, 3))
    page = transcribe(tmp_path / "long.wav")
    expect(page.locator(".transmission").first).to_be_visible()
    page.get_by_role("button", name="Keskeytä").click()
    expect(page.locator(".notice")).to_contain_text("jäi kesken")
    everything = page.get_by_label("Näytä").locator("option").first
    found = everything.inner_text()
    page.get_by_role("button", name="Jatka").click()
    expect(everything).not_to_have_text(found)


def test_a_bad_file_is_named_and_the_rest_are_done(transcribe, recording, tmp_path):
    (tmp_path / "rikki.wav").write_bytes(b"not audio" * 100)
    page = transcribe(tmp_path / "rikki.wav", recording)
    expect(page.locator(".notice.bad")).to_contain_text("rikki.wav")
    expect(page.locator(".recording")).to_contain_text("Valmis")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_label(f"Poista {recording.name}").click()
    expect(page.locator(".recording")).to_have_count(0)


def first_held(page, held):
    """The page goes on without waiting for a request, so it may not have reached us yet."""
    for _ in range(1200):
        if held:
            return held.pop()
        page.wait_for_timeout(50)
    pytest.fail("The page sent no request.")


def test_keys_pressed_before_the_queue_is_shown_settle_nothing(transcribe, recording):
    page = transcribe(recording)
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    held, saves = [], []
    page.route("**/peaks*", lambda route: held.append(route))
    page.on("request", lambda sent: "/answer?" in sent.url and saves.append(sent.url))
    page.reload()
    waveform = first_held(page, held)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("1")
    waveform.continue_()
    expect(page.locator(".queue .choice").first).to_be_visible()
    assert not saves


def test_a_key_during_a_slow_save_settles_nothing_and_a_failed_save_shows(transcribe, recording):
    page = transcribe(recording)
    expect(page.locator(".title .tag")).to_have_text("Valmis")
    held = []
    page.route("**/rows/*/answer*", lambda route: held.append(route))
    page.keyboard.press("1")
    first_held(page, held).abort()
    expect(page.locator(".queue")).to_contain_text("ei saada yhteyttä")
    expect(page.get_by_text("2 jäljellä")).to_be_visible()
    page.keyboard.press("1")
    page.keyboard.press("0")
    first_held(page, held).continue_()
    expect(page.locator(".mention.match")).to_have_count(3)
    assert not held
