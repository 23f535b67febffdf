import contextlib
import functools
import os
import time

import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import expect, sync_playwright

from phraseology import audio, voice
from phraseology.listening import LetterRecogniser
from phraseology.web import Options, Server, create_app
from phraseology.web.classroom.entrance import Listening
from scripts import chromium

PATIENCE_SECONDS = 60
UNITS = "tunnus;nimi\nRPI101;Sammutusauto\nRPI103;<b>Säiliö</b>\nREP101;\nEPI121;Ambulanssi\n"
# The first call fits two units, and is too short for first contact.
TRAFFIC = (
    ("yksi nolla yksi",),
    ("ensihoito", "Pirkanmaa", "yksi kaksi yksi"),
    ("yksi nolla yksi",),
)

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@pytest.fixture(scope="session")
def load_recogniser():
    return functools.cache(LetterRecogniser)


@pytest.fixture(scope="session")
def units_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("units") / "yksiköt.csv"
    path.write_text(UNITS, encoding="cp1252")
    return path


@pytest.fixture(scope="session")
def recording(tmp_path_factory):
    path = tmp_path_factory.mktemp("recording") / "yövuoro 1.wav"
    audio.write(path, audio.join(map(voice.speak, TRAFFIC), 3))
    return path


@pytest.fixture
def make_app(tmp_path, load_recogniser):
    """Every app of one test has the same data folder, as after a restart."""
    defaults = {"home": tmp_path / "home", "load_recogniser": load_recogniser}
    defaults["class_at"] = Listening("127.0.0.1", 0)
    return lambda **options: create_app(Options(**defaults | options))


@pytest.fixture
def connect(make_app):
    """A client that calls the app in this process, as a browser at `address` would."""

    def client(address="127.0.0.1", host="localhost", **options):
        return TestClient(make_app(**options), f"http://{host}", client=(address, 50000))

    return client


@pytest.fixture
def client(connect):
    with connect() as running:
        yield running


@pytest.fixture
def finished():
    """Waits for a recording's work to end, and gives its transcript."""

    def wait(client, id):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (transcript := client.get(f"/api/desk/recordings/{id}?lang=en").json())["busy"]:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return transcript

    return wait


@pytest.fixture(scope="session")
def microphone_file(tmp_path_factory):
    """What the browser's fake microphone hears when it is next opened."""
    return tmp_path_factory.mktemp("microphone") / "speech.wav"


@pytest.fixture(scope="module")
def browser(microphone_file):
    with sync_playwright() as playwright:
        if not chromium.find(playwright):
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(f"Chromium is not on the PATH, and {chromium.SETTING} does not name it")
        with chromium.launch(playwright, microphone_file) as launched:
            yield launched


@pytest.fixture
def visit(browser, make_app):
    """Serves an app and opens it. A script error, or a request to elsewhere, fails the test."""
    faults = []
    with contextlib.ExitStack() as stack:

        def open_page(route="", app=None, **context):
            url = stack.enter_context(Server(app or make_app()).in_background())
            page = stack.enter_context(
                browser.new_context(base_url=url, **{"locale": "fi-FI"} | context)
            ).new_page()
            page.set_default_timeout(PATIENCE_SECONDS * 1000)
            page.on("pageerror", faults.append)
            page.on("console", lambda said: _is_fault(said) and faults.append(said.text))
            page.on("request", lambda sent: url in sent.url or faults.append(sent.url))
            page.goto(f"/#/{route}")
            return page

        yield open_page
    assert not faults


def _is_fault(said):
    return said.type == "error" and not said.text.startswith("Failed to load resource")


@pytest.fixture
def heard():
    """Waits until the page has played some of the sound that an action asks for."""

    @contextlib.contextmanager
    def listening(page, path):
        before = page.locator("#player").evaluate("player => player.src")
        with page.expect_response(lambda response: path in response.url) as asked:
            yield asked
        assert asked.value.ok
        page.locator("#player").evaluate(
            """(player, before) => new Promise((resolve) => {
                const check = () => player.src !== before && player.currentTime > 0 && resolve();
                player.addEventListener("timeupdate", check);
                check();
                setTimeout(resolve, 30000);
            })""",
            before,
        )
        assert page.locator("#player").evaluate("player => player.currentTime") > 0

    return listening
