import io
import time
import zipfile

import pytest

from phraseology.reference import Reference, packing


@pytest.fixture
def few_listings(monkeypatch):
    """Speaking every listing takes long, and the site's own tests do it."""
    listings = Reference.listings
    monkeypatch.setattr(Reference, "listings", lambda self, lang="fi": listings(self, lang)[:1])
    monkeypatch.setattr("phraseology.reference.site.pocket_card", lambda *_, **__: "card")


def made(client, kind):
    deadline = time.monotonic() + 60
    while not (state := client.post(f"/api/downloads/{kind}")).json().get("ready", True):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return client.get(f"/api/downloads/{kind}") if state.is_success else state


def test_the_card_is_one_page_of_the_departments_units(connect):
    with connect(units=(b"RLA451", "units.txt")) as client:
        card = client.get("/api/downloads/card?lang=sv")
    assert "pocket-card.html" in card.headers["content-disposition"]
    assert "RLA451" in card.text and "När får man förkorta" in card.text
    assert "index.html" not in card.text


def test_the_site_and_deck_are_made_once_and_follow_the_register(connect, few_listings):
    with connect(units=(b"RLA451", "units.txt")) as client:
        first = made(client, "site")
        with zipfile.ZipFile(io.BytesIO(first.content)) as site:
            assert "RLA451" in site.read("call-signs/index.html").decode()
            assert any(name.endswith(".mp3") for name in site.namelist())
        assert client.post("/api/downloads/site").json()["ready"]

        client.put("/api/units?name=new.txt", content=b"EPI121")
        with zipfile.ZipFile(io.BytesIO(made(client, "site").content)) as site:
            assert "EPI121" in site.read("call-signs/index.html").decode()
        with zipfile.ZipFile(io.BytesIO(made(client, "deck").content)) as deck:
            assert b"EPI121" in deck.read("collection.anki2")


def test_a_failure_is_told_and_the_next_try_begins_afresh(connect, few_listings, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    with connect(units=(b"RLA451", "units.txt")) as client:
        with monkeypatch.context() as patched:
            patched.setattr(packing, "write_deck_alone", full_disk)
            assert "No space" in made(client, "deck").json()["message"]
        assert made(client, "deck").status_code == 200
