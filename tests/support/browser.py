"""Chromium, with the base map mocked and every other outside request counted as a fault."""

import re
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from tests.support.street_tiles import street_tile_at

_TIMEOUT_MS = 60_000  # for a busy machine; speed is never what a test checks
expect.set_options(timeout=_TIMEOUT_MS)

_BLANK_TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
# Any host but 127.0.0.1. A pattern and not a function, for which Playwright would pass every request through Python.
_OUTSIDE_URL = re.compile(r"^\w+://(?!127\.0\.0\.1[:/]|/)")
# The headless shell is Chromium without its windows and menus, and takes about half the time.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def launch_chromium(playwright):
    installed = filter(None, map(shutil.which, _PROGRAMS))
    return playwright.chromium.launch(executable_path=next(installed, None), args=["--disable-background-networking"])


@contextmanager
def chromium_page(streets=False, **options):
    """Yield a page. Its base map is blank, which is quicker, unless `streets` asks for an invented street map."""
    faults = []

    def outside(route):
        is_base_map = urlsplit(route.request.url).hostname == "cyberjapandata.gsi.go.jp"
        if is_base_map and streets:
            route.fulfill(body=street_tile_at(route.request.url), content_type="image/png")
        elif is_base_map:
            route.fulfill(body=_BLANK_TILE, content_type="image/svg+xml")
        else:
            faults.append(f"request to {route.request.url}")
            route.abort()

    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        context = browser.new_context(**{"locale": "ja-JP", "viewport": {"width": 1280, "height": 800}} | options)
        context.set_default_timeout(_TIMEOUT_MS)
        context.route(_OUTSIDE_URL, outside)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "console", lambda message: message.type == "error" and faults.append(f"{message.text} {message.location}")
        )
        page.on("dialog", lambda dialog: (faults.append(f"dialog {dialog.message}"), dialog.dismiss()))
        yield page
        browser.close()
    assert not faults, faults


def sign_in(page, password):
    page.get_by_label("ユーザー名").fill("admin")
    page.get_by_label("パスワード").fill(password)
    page.get_by_role("button", name="ログイン").click()


def wait_for_colour(page, rgb):
    """Until a zone or a mark of this colour has been drawn on the map."""
    for _ in range(300):
        if page.evaluate(_HAS_COLOUR, list(rgb)):
            return
        page.wait_for_timeout(100)
    raise AssertionError(f"nothing was drawn in {rgb}")


_HAS_COLOUR = """([r, g, b]) => [...document.querySelectorAll("canvas, .leaflet-tint-pane img")].some((tile) => {
    const context = new OffscreenCanvas(256, 256).getContext("2d");
    if (tile.complete !== false && tile.naturalWidth !== 0) context.drawImage(tile, 0, 0, 256, 256);
    const { data } = context.getImageData(0, 0, 256, 256);
    for (let i = 0; i < data.length; i += 4) if (data[i] === r && data[i + 1] === g && data[i + 2] === b) return true;
    return false;
})"""


def wait_for_mark(page, position, middle, body):
    """Until a mark has been drawn at a latitude and longitude, with one colour in its middle and one around it."""
    for _ in range(300):
        if page.evaluate(_HAS_MARK, [position, middle, body]):
            return
        page.wait_for_timeout(100)
    raise AssertionError(f"no mark of {body} was drawn at {position}")


_HAS_MARK = """([position, middle, body]) => [...document.querySelectorAll("canvas")].some((tile) => {
    const frame = map_frame.getContainer().getBoundingClientRect();
    const box = tile.getBoundingClientRect();
    const { x, y } = map_frame.latLngToContainerPoint(position);
    const scale = tile.width / box.width;
    const column = (frame.left + x - box.left) * scale;
    const row = (frame.top + y - box.top) * scale;
    function has(colour, reach) {
        const { data } = tile.getContext("2d").getImageData(column - reach, row - reach, 2 * reach, 2 * reach);
        for (let i = 0; i < data.length; i += 4) if (colour.every((value, n) => data[i + n] === value)) return true;
        return false;
    }
    return has(middle, 2) && has(body, 12);
})"""
