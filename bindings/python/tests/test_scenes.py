import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
import throng_sim as throng

TEXT = '[world]\nsize = [30, 20]\n\n[[group]]\nname = "ants"\ncount = 7\n'


def test_a_file_text_and_a_dict_give_the_same_scene():
    Path("ants.toml").write_text(TEXT)
    group = {"name": "ants", "count": np.int16(7)}
    scene = throng.Scene.from_dict({"world": {"size": np.array([30.0, 20])}, "group": (group,)})
    assert scene == throng.Scene.parse(TEXT) == throng.Scene.load(Path("ants.toml"))
    assert (scene.check(), scene.groups, scene.scaled(70).check()) == (7, ["ants"], 70)
    assert scene != throng.Scene.bundled("flock")


@pytest.mark.parametrize("name", throng.Scene.bundled_names())
def test_a_bundled_scene_reads_back_from_its_dict(name):
    scene = throng.Scene.bundled(name)
    assert throng.Scene.from_dict(scene.to_dict()) == scene


def test_a_pickled_scene_finds_its_files_from_another_folder(monkeypatch):
    Path("maps").mkdir()
    Path("maps/ants.csv").write_text("x,y\n1,2\n3,4\n")
    group = {"name": "ants", "spawn": {"type": "file", "path": Path("ants.csv")}}
    stored = pickle.dumps(throng.Scene.from_dict({"group": [group]}, folder="maps"))
    monkeypatch.chdir("maps")
    assert throng.Simulation(pickle.loads(stored), backend="cpu").agents().y.tolist() == [2, 4]


def test_set_takes_text_or_a_value_and_leaves_copies_alone():
    scene = throng.Scene.parse(TEXT)
    copies = copy.copy(scene), copy.deepcopy(scene)
    scene.set("dt=0.05")
    scene.set("group.ants.max_speed", np.float32([1, 3]))
    scene.set("group.ants.avoidance", {"type": "orca"})
    scene.set("group.ants.name", 'the "ants"')
    [group] = scene.to_dict()["group"]
    assert (scene.dt, group["max_speed"], group["name"]) == (0.05, [1, 3], 'the "ants"')
    assert group["avoidance"]["type"] == "orca"
    assert copies[0] == copies[1] == throng.Scene.parse(TEXT)


def test_a_mistake_has_the_place_and_cause_that_the_program_gives(program):
    Path("bad.toml").write_text(TEXT + "max_sped = 3\n")
    with pytest.raises(throng.SceneError) as caught:
        throng.Scene.load("bad.toml")
    assert program("check bad.toml", status=2).stderr == f"error: {caught.value}\n"
    assert "max_speed" in str(caught.value)
    assert caught.value.line == pickle.loads(pickle.dumps(caught.value)).line == 7


def holding_itself():
    scene = {}
    scene["world"] = scene
    return scene


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        ({"group": [{"name": "a", "count": None}]}, r"NoneType\n --> scene group.0.count"),
        ({"group": [{"name": "a", "count": -1}]}, r"group.0.count"),
        ({"seed": 2**70}, "too large\n --> scene seed"),
        ({"dt": float("nan"), "group": [{"name": "a", "count": 1}]}, "dt"),
        ({"dt": np.complex64(1)}, "complex"),
        ({"marker": {3: [1, 2]}}, "the key 3 is not a string\n --> scene marker"),
        (holding_itself(), "nest more than"),
    ],
)
def test_a_bad_dict_is_refused_with_its_place(scene, message):
    with pytest.raises(throng.SceneError, match=message):
        throng.Scene.from_dict(scene)


def test_agents_start_as_arrays_of_any_layout_say(walkers, backend):
    positions = np.asfortranarray([[3, 4], [5, 6], [7, 8]], dtype=">i2")[::-1]
    walkers.place_agents(
        "walkers",
        positions,
        velocities=(0, 0.5),
        orientations=[0, 1, 2],
        goals=positions + [0, 10],
        attributes={"energy": np.arange(6.0)[::2]},
    )
    simulation = throng.Simulation(walkers, backend=backend)
    rows = simulation.agents()[["x", "y", "vy", "orientation"]].tolist()
    assert rows == [(7, 8, 0.5, 0), (5, 6, 0.5, 1), (3, 4, 0.5, 2)]
    assert simulation.attributes().energy.tolist() == [0, 2, 4]
    simulation.step(2)
    assert simulation.agents().y == pytest.approx([9, 7, 5])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"positions": np.zeros((3, 4))}, r"`positions` has shape \(3, 4\); it must be \(n, 2\)"),
        ({"positions": np.zeros((2, 2, 2))}, r"has shape \(2, 2, 2\)"),
        ({"positions": 5}, r"has shape \(\)"),
        ({"positions": [[1, 2], [3]]}, "`positions` is not an array"),
        ({"positions": [["a", "b"]]}, "has dtype <U1"),
        ({"positions": np.ones((2, 2), complex)}, "has dtype complex128"),
        ({"positions": np.ones((2, 2), bool)}, "has dtype bool"),
        ({"positions": None}, "has dtype object"),
        ({"positions": np.ma.masked_equal([[1, 2]], 2)}, "masked"),
        ({"positions": [[1, 2], [3, np.nan]]}, r"`positions\[1\]\[1\]` is nan"),
        ({"positions": [[1e300, 2]]}, r"`positions\[0\]\[0\]` is 1e\+300"),
        ({"positions": [[1, 2, 3]]}, "z"),
        ({"velocities": np.zeros((3, 2))}, r"`velocities` has shape \(3, 2\); it must be \(2, 2\)"),
        ({"orientations": [1]}, r"`orientations` has shape \(1,\)"),
        ({"attributes": {"energy": [1, 2, 3]}}, r"attributes\['energy'\]"),
        ({"attributes": {"enrgy": 1}}, "energy"),
        ({"attributes": [1, 2]}, "must be a dict"),
        ({"group": "runners"}, "no group `runners`; the scene has `walkers`"),
    ],
)
def test_bad_arrays_are_messages_and_change_nothing(walkers, arguments, message):
    before = copy.copy(walkers)
    with pytest.raises(throng.Error, match=message):
        walkers.place_agents(**{"group": "walkers", "positions": [[1, 2], [3, 4]], **arguments})
    assert walkers == before
