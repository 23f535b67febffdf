"""Make docs/screenshot.png from the running app: the desk, and the course and a drill on a phone.

Usage: python -m scripts.screenshot   (needs the test extra and Chromium)
"""

import base64
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from phraseology.web import Options, Server, create_app
from scripts import chromium

ROOT = Path(__file__).resolve().parent.parent
HEIGHT = 780
DESKTOP, PHONE, GAP = 1080, 370, 24


def open_page(browser: Browser, url: str, width: int) -> Page:
    page = browser.new_page(
        viewport={"width": width, "height": HEIGHT}, reduced_motion="reduce", locale="fi-FI"
    )
    page.add_init_script("localStorage.setItem('phraseology.lang', '\"en\"')")
    page.goto(url)
    return page


def desk(page: Page) -> bytes:
    page.get_by_role("button", name="example").click()
    page.locator(".title .tag.good").wait_for(timeout=300_000)
    page.evaluate("scrollTo(0, 0)")
    page.wait_for_timeout(1500)
    return page.screenshot()


def course(page: Page) -> bytes:
    page.locator("main .card").first.wait_for()
    page.wait_for_timeout(1500)
    return page.screenshot()


def drill(page: Page) -> bytes:
    page.locator(".talk").wait_for()
    return page.screenshot()


def side_by_side(browser: Browser, pictures: list[bytes]) -> bytes:
    width = DESKTOP + 2 * PHONE + 4 * GAP
    page = browser.new_page(viewport={"width": width, "height": HEIGHT + 2 * GAP})
    frame = "border-radius: 14px; box-shadow: 0 0 0 1px #9aa7b8"
    images = "".join(
        f'<img style="{frame}" src="data:image/png;base64,{base64.b64encode(picture).decode()}">'
        for picture in pictures
    )
    page.set_content(f'<body style="display: flex; gap: {GAP}px; margin: {GAP}px">{images}')
    return page.screenshot(omit_background=True)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as home,
        Server(create_app(Options(home=Path(home)))).in_background() as url,
        sync_playwright() as playwright,
        chromium.launch(playwright) as browser,
    ):
        pictures = [
            desk(open_page(browser, f"{url}#/desk", DESKTOP)),
            course(open_page(browser, f"{url}#/course", PHONE)),
            drill(open_page(browser, f"{url}#/drills/incident?scenario=automatic-alarm", PHONE)),
        ]
        (ROOT / "docs/screenshot.png").write_bytes(side_by_side(browser, pictures))


if __name__ == "__main__":
    main()
