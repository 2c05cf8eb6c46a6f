"""The built page, served on localhost and opened in Chromium."""

import functools
import http.server
import io
import os
import shutil
import threading
from pathlib import Path

import matplotlib.image
import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import Select, WebDriverWait

SITE = Path(__file__).parents[3] / "target/web/site"
SWIFTSHADER = [
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    "--enable-unsafe-swiftshader",
    "--use-angle=swiftshader",
    "--use-vulkan=swiftshader",
    "--enable-features=Vulkan",
]
# Only there to end a test that would hang.
PATIENCE_SECONDS = 600


class Page:
    def __init__(self, browser, address):
        self.browser, self.address = browser, address

    def __getitem__(self, name):
        return self.browser.find_element("id", name)

    def open(self, link):
        self.browser.get("about:blank")
        self.browser.get(self.address + link)

    def wait(self, condition):
        WebDriverWait(self.browser, PATIENCE_SECONDS, 0.05).until(lambda _: condition())

    def step(self):
        assert self["trouble"].text == ""
        word, _, number = self["status"].text.partition(" ")
        return int(number) if word == "step" else -1

    def run_to(self, step):
        self.wait(lambda: self.step() >= step)

    def text(self):
        return self["text"].get_property("value")

    def edit(self, text):
        script = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))"
        self.browser.execute_script(script, self["text"], text)

    def choose(self, name):
        Select(self["scenes"]).select_by_visible_text(name)
        self.wait(lambda: self.browser.current_url.endswith(f"#scene={name}"))

    def result_of(self, button):
        self.browser.execute_script("arguments[0].textContent = ''", self["result"])
        self[button].click()
        self.wait(lambda: self["result"].text)
        return self["result"].text

    def clipboard(self):
        return self.browser.execute_script("return navigator.clipboard.readText()")

    def picture(self):
        """What the visitor sees, as RGB from 0 to 1."""
        return matplotlib.image.imread(io.BytesIO(self["picture"].screenshot_as_png))[..., :3]


@pytest.fixture(scope="session")
def address():
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://localhost:{server.server_port}/"
        server.shutdown()


def chromium(flags):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    # Chromium refuses to start its sandbox as root.
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    quiet = ["--disable-background-networking", "--disable-component-update"]
    for flag in ["--headless", "--window-size=1100,750", *quiet, *as_root, *flags]:
        options.add_argument(flag)
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


@pytest.fixture(scope="session")
def browser():
    with chromium(SWIFTSHADER) as browser:
        permissions = ["clipboardReadWrite", "clipboardSanitizedWrite"]
        browser.execute_cdp_cmd("Browser.grantPermissions", {"permissions": permissions})
        yield browser


@pytest.fixture
def page(browser, address):
    yield Page(browser, address)
    browser.get("about:blank")
    assert [entry["message"] for entry in browser.get_log("browser")] == []


@pytest.fixture
def page_without_webgpu(address):
    with chromium(["--disable-gpu", "--disable-features=WebGPU"]) as browser:
        yield Page(browser, address)
