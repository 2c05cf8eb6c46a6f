"""What Python reads is what the program writes."""

import csv
import io
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import throng_sim as throng


@pytest.mark.parametrize("name", ["doorway", "arrive", "epidemic"])
def test_agents_attributes_and_snapshots_equal_the_programs(program, backend, name):
    run = f"run {name} --steps 60 --backend {backend}"
    program(f"{run} --out agents.npy --save end.snapshot")
    program(f"{run} --out all.npy --attributes")
    simulation = throng.Simulation(throng.Scene.bundled(name), backend=backend)
    simulation.step(60)

    agents, written = simulation.agents(), np.load("agents.npy")
    assert isinstance(agents, np.recarray)
    assert agents.dtype.descr == written.dtype.descr
    assert agents.tobytes() == written.tobytes()
    attributes, written = simulation.attributes(), np.load("all.npy")
    assert attributes.dtype.names == ("id", *written.dtype.names[11:])
    assert attributes.tolist() == written[list(attributes.dtype.names)].tolist()
    assert bytes(simulation.snapshot()) == Path("end.snapshot").read_bytes()


def test_events_equal_the_programs(program, backend):
    program(f"run artillery --steps 400 --backend {backend} --events events.csv --shooters")
    simulation = throng.Simulation(throng.Scene.bundled("artillery"), backend=backend)
    events = simulation.step_with_events(400)
    header, *rows = csv.reader(Path("events.csv").read_text().splitlines())
    assert list(events.dtype.names) == header
    assert {"fire", "hit"} <= set(events.kind)
    assert events.tolist() == [
        (int(step), kind, int(who), *map(np.float32, place), int(shooter or -1))
        for step, kind, who, *place, shooter in rows
    ]
    assert len(simulation.take_events()) == 0
    assert set(simulation.projectiles().shooter) <= set(events.id[events.kind == "fire"])


def test_lost_events_are_a_notice(walkers):
    walkers.set("max_events", 1)
    simulation = throng.Simulation(walkers, backend="cpu")
    simulation.step(200)
    with pytest.warns(throng.Notice, match="1 events were lost"):
        assert simulation.take_events().kind.tolist() == ["arrive"]


def test_states_have_their_names():
    simulation = throng.Simulation(throng.Scene.bundled("states"), backend="cpu")
    text = simulation.scene.to_toml()
    named = set(simulation.attributes().state) - {""}
    assert named
    assert all(f'name = "{state}"' in text for state in named)


def test_a_picture_with_trails_equals_the_programs(program):
    program("render arrive --steps 90 --size 200x120 --out arrive.png")
    simulation = throng.Simulation(throng.Scene.bundled("arrive"))
    simulation.picture(16, 16)
    simulation.step(90)
    picture = simulation.picture(200, 120)
    assert (picture.shape, picture.dtype) == ((120, 200, 3), np.uint8)
    assert np.array_equal(picture, np.rint(matplotlib.image.imread("arrive.png") * 255))


def test_a_notebook_shows_the_agents_where_they_are(walkers, backend):
    simulation = throng.Simulation(walkers, backend=backend)
    before = simulation.picture().astype(int)
    simulation.set_agents(0, (90, 90))
    shown = np.rint(matplotlib.image.imread(io.BytesIO(simulation._repr_png_())) * 255)
    rows, columns = np.nonzero((shown - before).max(axis=2) > 30)
    assert rows.size
    assert rows.max() < 540 / 4
    assert columns.min() > 960 / 2


def test_verify_passes_and_says_so(program):
    verdict = throng.verify(throng.Scene.bundled("custom").scaled(300), steps=5)
    assert verdict
    assert (verdict.compared >= 300, verdict.skipped) == (True, 0)
    assert str(verdict).startswith("ok: ")


def test_the_command_is_the_whole_program(program):
    assert program("--version").stdout == f"throng {throng.__version__}\n"
    assert len(program("scenes").stdout.splitlines()) == len(throng.Scene.bundled_names())
    assert "view" in program("--help").stdout
    report = program("verify seek --steps 2").stdout
    assert "verify seek --steps 2" in report
    assert any(line.split()[1].startswith("30.") for line in report.splitlines() if "wgpu" in line)
