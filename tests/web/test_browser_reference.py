from playwright.sync_api import expect


def test_a_lookup_with_audio_by_keyboard(visit, heard):
    page = visit()
    page.get_by_role("searchbox").fill("pelastus pirkanmaa pee kolme yks")
    expect(page.locator(".part .written")).to_have_text(["R", "PI", "P", "3", "1"])
    expect(page.locator(".anatomy")).to_contain_text("SM 2021:35")
    lengths = []
    for switch in (None, "Hitaasti", "Radion kautta"):
        if switch:
            page.get_by_label(switch).press("Space")
        with heard(page, "speech") as sound:
            page.get_by_label("Kuuntele: pelastus Pirkanmaa pee kolme yksi").press("Enter")
        lengths.append(page.locator("#player").evaluate("player => player.duration"))
    assert lengths[1] > 1.2 * lengths[0] > 1
    assert "slow=true&radio=true" in sound.value.url


def test_the_talk_group_changes_the_form_and_says_why(visit):
    page = visit("reference?id=RPI+P31")
    verdict, others = page.locator(".verdict strong"), page.get_by_label("Keitä muita")
    expect(verdict).to_have_text("pelastus Pirkanmaa pee kolme yksi")
    page.get_by_label("Ensiyhteys on otettu").check()
    for unit, form in (("rpi 101", "pee kolme yksi"), ("EPI121", "pelastus pee kolme yksi")):
        others.fill(unit)
        others.press("Enter")
        expect(verdict).to_have_text(form)
    expect(page.locator(".saying.refused").last).to_contain_text("EPI121")
    others.fill("RXX101")
    others.press("Enter")
    expect(page.locator(".notice")).to_contain_text("Tämä ei ole kutsutunnus")
    page.get_by_label("Poista EPI121").click()
    expect(verdict).to_have_text("pee kolme yksi")


def test_search_by_meaning_browse_and_change_language(visit):
    page = visit()
    page.get_by_role("link", name="säiliöauto").click()
    page.get_by_role("link", name="RPI103", exact=True).click()
    expect(page.locator(".anatomy")).to_contain_text("säiliö")
    for language, meaning in (("en", "water tanker"), ("sv", "tank")):
        page.locator("header select").select_option(language)
        expect(page.locator(".anatomy")).to_contain_text(meaning)
        expect(page.locator("html")).to_have_attribute("lang", language)
    page.get_by_role("searchbox").fill("<img src=x>")
    expect(page.get_by_role("heading", name="Inga sökresultat")).to_be_visible()
    page.goto("/#/reference?list=alphabet")
    expect(page.locator(".term").first).to_contain_text("Aarne")


def test_a_register_brought_in_the_browser_is_shown_as_text(visit, units_file):
    page = visit("units")
    page.get_by_label("Tuo oma yksikkörekisteri").set_input_files(units_file)
    expect(page.locator(".notice")).to_contain_text("yksiköt.csv luettu. Yksiköitä: 4")
    page.get_by_role("link", name="Selaa yksiköitä").click()
    expect(page.locator(".term", has_text="RPI103")).to_contain_text("<b>Säiliö</b>")


def test_the_sector_and_the_column_of_a_register_are_chosen_in_the_browser(visit, tmp_path):
    (tmp_path / "fleet.csv").write_text("Tunnus;Kutsutunnus\nPI741;PI101\nPI743;PI103\n")
    page = visit("units")
    page.get_by_label("Tuo oma yksikkörekisteri").set_input_files(tmp_path / "fleet.csv")
    expect(page.locator(".notice")).to_contain_text("tunnuksista puuttuu toimiala")
    page.get_by_label("Toimiala tunnuksille").select_option("R")
    expect(page.locator(".notice")).to_contain_text('vain A "Tunnus" luettiin')
    page.get_by_label("Tunnusten sarake").select_option("B")
    expect(page.locator(".notice")).to_contain_text('sarakkeesta B "Kutsutunnus"')
    page.get_by_role("link", name="Selaa yksiköitä").click()
    expect(page.locator(".term", has_text="RPI103")).to_be_visible()
