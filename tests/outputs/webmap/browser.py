"""Drives a web map in Chromium as a reader would. No request can leave the machine."""

import shutil
from contextlib import contextmanager
from io import BytesIO

import pytest
from PIL import Image

PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"]  # the quickest first
DESKTOP = {"viewport": {"width": 1000, "height": 620}}
PHONE = {"viewport": {"width": 360, "height": 680}, "is_mobile": True, "has_touch": True}


@contextmanager
def chromium():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, PROGRAMS)), None) or pytest.skip("Chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        # Without a graphics card, Chromium would emulate one at great cost.
        flags = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-gpu", "--disable-software-rasterizer"]
        yield driver.chromium.launch(executable_path=program, args=flags)


class OpenMap:
    def __init__(self, browser, path, device):
        self.errors, self.requests = [], []
        self.page = browser.new_context(offline=True, **device).new_page()
        self.page.route(lambda url: not url.startswith("file:"), lambda route: route.abort())
        self.page.on("request", lambda request: request.url == path.as_uri() or self.requests.append(request.url))
        self.page.on("console", lambda message: self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))
        self.page.goto(path.as_uri())
        self.settle()

    def settle(self):
        self.page.wait_for_selector("body[aria-busy=false]")

    def text(self, selector):
        return self.page.inner_text(selector).replace("\u00a0", " ").replace("\u202f", " ")

    def number(self, selector):
        return float(self.text(selector).replace(",", "."))

    def choose(self, layer, month=None):
        self.page.select_option("#layer", layer)
        if month is not None:
            self.page.check(f"#months input[value='{month}']")
        self.settle()

    def go_to(self, longitude, latitude, zoom):
        self.page.keyboard.press("Escape")
        self.page.evaluate(
            "([at, zoom]) => void map.setView(at, zoom, {animate: false})", [[latitude, longitude], zoom]
        )
        self.settle()

    def on_screen(self, longitude, latitude):
        x, y = self.page.evaluate("at => Object.values(map.latLngToContainerPoint(at))", [latitude, longitude])
        frame = self.page.locator("#map").bounding_box()
        return frame["x"] + x, frame["y"] + y

    def click(self, longitude, latitude, zoom=12):
        self.go_to(longitude, latitude, zoom)
        self.page.mouse.click(*self.on_screen(longitude, latitude))
        self.settle()

    def picture(self):
        return Image.open(BytesIO(self.page.screenshot())).convert("RGB")

    def search(self, text):
        """The names that the search box offers."""
        self.page.fill("#search-text", text)
        return self.page.locator("#matches bdi").all_text_contents()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()
