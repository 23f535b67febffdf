from concurrent.futures import ThreadPoolExecutor

import pytest

OPENINGS = {"fi": "'RPI' ei ole", "sv": "'RPI' är ingen", "en": "'RPI' is not"}


def refused(client, browser="", **query):
    headers = {"Accept-Language": browser} if browser else {}
    return client.get("/api/entry", params={"id": "RPI", **query}, headers=headers).json()


@pytest.mark.parametrize(
    ("browser", "query", "lang"),
    [
        ("", {}, "en"),
        ("fi-FI,fi;q=0.9,en;q=0.8", {}, "fi"),
        ("de,en;q=0.3,sv;q=0.7", {}, "sv"),
        ("*;q=x,,", {}, "en"),
        ("fi", {"lang": "sv"}, "sv"),
    ],
)
def test_the_pages_choice_comes_before_the_browsers(client, browser, query, lang):
    answer = refused(client, browser, **query)
    assert answer["error"] == "call-sign" and answer["message"].startswith(OPENINGS[lang])


def test_requests_at_the_same_time_keep_their_own_languages(client):
    languages = [*OPENINGS] * 5
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda lang: refused(client, lang)["message"], languages))
    assert all(map(str.startswith, answers, map(OPENINGS.get, languages)))


@pytest.mark.parametrize(
    ("path", "english", "finnish"),
    [
        ("/api/nothing", "Not Found", "Tässä osoitteessa ei ole mitään."),
        ("/api/entry", "id: Field required.", "id: arvo puuttuu."),
    ],
)
def test_the_frameworks_own_refusals_are_translated(client, path, english, finnish):
    assert client.get(path).json()["message"] == english
    assert client.get(path, headers={"Accept-Language": "fi"}).json()["message"] == finnish


def test_a_registers_faults_and_notes_are_in_the_readers_language(client):
    upload = {"params": {"name": "a.csv", "lang": "sv"}, "content": b"id\nRPI101\nRXX101\n"}
    answer = client.put("/api/units", **upload).json()
    assert answer["faults"][0].startswith("rad 3: 'RXX101' är ingen anropssignal")
    assert answer["notes"][0] == {
        "text": 'Beteckningarna lästes från kolumn A "id".',
        "doubt": False,
    }
