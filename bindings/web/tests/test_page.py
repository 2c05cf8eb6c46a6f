import base64
import re
import tomllib
import zlib
from pathlib import Path

import numpy as np
import pytest

SCENES = Path(__file__).parents[3] / "scenes"
NAMES = sorted(path.stem for path in SCENES.glob("*.toml"))
DOT = """\
world.size = [40, 40]
marker.flag = [10, 30]

[[group]]
name = "dot"
agents = [{ position = [10, 30] }]
radius = 2
max_speed = 100
motor = { type = "kinematic" }
color = "#ff0000"
steer = [{ type = "arrive", target = { marker = "flag" } }]
"""


def link_to(text):
    return "#text=" + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def middle_of(picture, channel):
    """Where the pixels of a pure colour are, from the picture's middle, in its shorter sides."""
    rows, columns = np.nonzero(2 * picture[..., channel] - picture.sum(axis=2) > 0.7)
    if rows.size < 100:
        return None
    middle = np.array([columns.mean(), rows.mean()]) - np.array(picture.shape[1::-1]) / 2
    return tuple(middle / min(picture.shape[:2]))


def test_a_visitor_switches_scenes_and_verifies_and_times_one(page):
    page.open("#scene=seek")
    page.run_to(5)
    assert page["scenes"].text.split() == NAMES
    page.choose("doorway")
    assert page.text() == (SCENES / "doorway.toml").read_text()
    page.run_to(5)
    picture = page.picture()
    # The crowd is in the room, which is the left half.
    coloured = np.ptp(picture, axis=2) > 0.25
    left, right = np.array_split(coloured, [coloured.shape[1] * 6 // 10], axis=1)
    assert left.mean() > 0.03 > 5 * right.mean()

    verified = page.result_of("verify")
    assert re.match(r"verify doorway\nok: \d+ compared, 0 differ", verified)
    assert re.search(r"adapter .*swiftshader.*a software driver", verified)
    page["copy"].click()
    page.wait(lambda: page.clipboard() == verified)
    timed = re.match(r"bench doorway\n(\d+) agents, ([\d.]+) ms a step", page.result_of("bench"))
    assert 0 < int(timed[1]) <= 200
    assert float(timed[2]) > 0


def test_edits_show_at_once_and_a_mistake_is_marked_while_the_scene_goes_on(page):
    page.open(link_to(DOT))
    page.run_to(30)
    assert middle_of(page.picture(), 0) == pytest.approx((-0.24, -0.24), abs=0.02)

    page["text"].send_keys("max_sped = 3")
    page.wait(lambda: "max_sped" in page["error"].text)
    assert "max_speed" in page["error"].text
    assert page["lines"].find_element("tag name", "mark").text == "12"
    page.run_to(page.step() + 3)

    page["pause"].click()
    page.edit(DOT.replace("#ff0000", "#00ff00"))
    page.wait(lambda: middle_of(page.picture(), 1))
    assert page["error"].text == ""
    assert page.step() >= 30, "a new colour is no restart"
    page.edit(DOT.replace("[10, 30]", "[30, 10]"))
    page.wait(lambda: page.step() == 0)
    assert middle_of(page.picture(), 0) == pytest.approx((0.24, 0.24), abs=0.02)

    page["pause"].click()
    page["picture"].click()
    page.wait(lambda: middle_of(page.picture(), 0) == pytest.approx((0, 0), abs=0.02))


def test_a_copied_link_carries_the_text_and_text_stays_text(page):
    markup = "<img src=x onerror=document.title='ran'> é 鳥"
    text = f'description = "{markup}"\n{DOT}'
    page.open("#scene=seek")
    page.run_to(1)
    page.edit(text)
    page["share"].click()
    page.wait(lambda: "#text=" in page.clipboard())
    page.open(page.clipboard().removeprefix(page.address))
    page.run_to(1)
    assert (page.text(), page["description"].text) == (text, markup)
    page.edit(f'"{markup}" = 1')
    page.wait(lambda: markup in page["error"].text)
    assert (page.browser.title, page.browser.find_elements("tag name", "img")) == ("Throng", [])


def test_a_links_wgsl_runs_only_once_the_visitor_agrees(page):
    text = (SCENES / "epidemic.toml").read_text().replace("3000", "300")
    # Neither mending a link's mistake nor restarting is agreeing.
    page.open(link_to(f"mistake\n{text}"))
    page.wait(lambda: page["error"].text)
    page.edit(text)
    page.wait(page["consent"].is_displayed)
    page["restart"].click()
    page.wait(lambda: page["status"].text == "Not started")
    assert not page["verify"].is_enabled()
    assert not page["bench"].is_enabled()
    page["agree"].click()
    page.run_to(2)
    assert not page["consent"].is_displayed()

    page.browser.execute_script("location.hash = arguments[0]", link_to(f"seed = 2\n{text}"))
    page.wait(page["consent"].is_displayed)
    assert page.step() == -1
    page.choose("custom")
    page.run_to(1)


@pytest.mark.parametrize(
    ("link", "place", "message"),
    [
        (link_to(DOT)[:-20], "trouble", "damaged or cut off"),
        ("#text=%%%", "trouble", "damaged or cut off"),
        (link_to("#" * 3_000_000), "trouble", "limit of 1 MiB"),
        ("#scene=flok", "trouble", "flock"),
        (link_to(f'world.map = "a.png"\n{DOT}'), "error", "cannot name files"),
        (link_to('[[group]]\nname = "a"\ncount = 2000000000'), "error", "agents"),
    ],
    ids=["cut off", "not base64", "too large", "unknown", "a file", "too many"],
)
def test_a_bad_link_is_a_message_and_the_page_works_on(page, link, place, message):
    page.open(link)
    page.wait(lambda: page["trouble"].text or page["error"].text)
    assert message in page[place].text
    page.choose("seek")
    page.run_to(1)


def test_without_webgpu_it_says_so(page_without_webgpu):
    page = page_without_webgpu
    page.open("")
    page.wait(lambda: page["trouble"].text)
    assert "has no WebGPU" in page["trouble"].text


@pytest.mark.parametrize("name", NAMES)
def test_every_bundled_scene_is_drawn_and_passes_verify(page, name):
    page.open(f"#scene={name}")
    page.run_to(1)
    page["pause"].click()
    assert page["description"].text == tomllib.loads(page.text())["description"]
    assert page.picture().std(axis=(0, 1)).max() > 0.005
    verified = page.result_of("verify")
    assert verified.startswith(f"verify {name}\nok: "), verified
