import pickle
from pathlib import Path

import numpy as np
import pytest
import throng_sim as throng


@pytest.fixture
def simulation(walkers, backend):
    return throng.Simulation(walkers, backend=backend)


def places(simulation):
    agents = simulation.agents()
    return np.stack([agents.x, agents.y], axis=1).round(3).tolist()


def test_numbers_and_goals_change_while_it_runs(simulation):
    simulation.step(2)
    assert places(simulation) == [[11, 10], [11, 20]]
    simulation.set("group.walkers.max_speed", 4)
    simulation.set_goals([1], (11, 90))
    simulation.step()
    assert places(simulation) == [[13, 10], [11, 22]]
    slower = simulation.scene
    slower.set("dt", 0.25)
    simulation.update(slower)
    simulation.step()
    assert (places(simulation), simulation.steps_done) == ([[14, 10], [11, 23]], 4)


def test_a_change_that_needs_a_restart_is_not_passed_over(simulation, walkers):
    with pytest.raises(throng.NeedsRestartError, match="`seed=5` needs"):
        simulation.set("seed", 5)
    with pytest.raises(throng.NeedsRestartError):
        simulation.update(throng.Scene.bundled("seek"))
    assert simulation.scene == walkers


def test_agents_come_go_and_are_moved(simulation):
    new = simulation.spawn("walkers", [[50, 50], [60, 60]], goals=(0, 0), attributes={"energy": 9})
    assert new.tolist() == [2, 3]
    simulation.remove(np.int64([0, 3]))
    simulation.remove([])
    simulation.set_agents([1], [[30, 40]], velocities=[[0, 1]])
    simulation.set_attribute("energy", [1], 7)
    assert places(simulation) == [[30, 40], [50, 50]]
    assert simulation.agents().orientation[0] == pytest.approx(np.pi / 2)
    assert simulation.attributes().tolist() == [(1, 7, ""), (2, 9, "")]
    events = simulation.take_events()
    assert sorted(events[["kind", "id"]].tolist()) == [
        ("remove", 0),
        ("remove", 3),
        ("spawn", 2),
        ("spawn", 3),
    ]
    simulation.remove([1, 2])
    assert (len(simulation.agents()), len(simulation.attributes())) == (0, 0)


def test_agents_follow_a_marker(walkers, backend):
    walkers.set("group.walkers.steer.seek.target", {"marker": "flag"})
    simulation = throng.Simulation(walkers, backend=backend)
    simulation.set_marker("flag", np.array([10, 50]))
    simulation.step(2)
    assert simulation.markers() == {"flag": (10, 50, 0)}
    assert places(simulation) == [[10, 11], [10, 21]]


def test_a_resumed_run_goes_on_to_the_same_bytes(simulation, walkers, backend):
    simulation.step(3)
    simulation.snapshot().save("early.snapshot")
    pickled = pickle.dumps(simulation.snapshot())
    simulation.step(4)
    for snapshot in throng.Snapshot.load("early.snapshot"), pickle.loads(pickled):
        other = throng.Simulation(walkers, backend=backend)
        other.resume(snapshot)
        other.step(4)
        assert other.agents().tobytes() == simulation.agents().tobytes()
    assert [path.name for path in Path().iterdir()] == ["early.snapshot"]


def test_bad_calls_are_messages_and_change_nothing(simulation):
    other = throng.Simulation(throng.Scene.bundled("seek"), backend="cpu").snapshot()
    before = bytes(simulation.snapshot())
    for call, kind, message in [
        (lambda: simulation.step(-1), throng.ArgumentError, "`steps` is -1"),
        (lambda: simulation.step(1.5), throng.ArgumentError, "whole number, not 1.5"),
        (lambda: simulation.remove([0.0]), throng.ArgumentError, "`ids` has dtype float64"),
        (lambda: simulation.remove([True]), throng.ArgumentError, "`ids` has dtype bool"),
        (lambda: simulation.remove([0, -1]), throng.ArgumentError, r"`ids\[1\]` is -1"),
        (lambda: simulation.remove([2**32]), throng.ArgumentError, "is 4294967296"),
        (lambda: simulation.remove([[0]]), throng.ArgumentError, r"shape \(1, 1\)"),
        (lambda: simulation.remove([99]), throng.ArgumentError, "99"),
        (lambda: simulation.set_goals([0, 1], [[1, 2]]), throng.ArgumentError, r"be \(2, 2\)"),
        (lambda: simulation.set_attribute("enrgy", 0, 1), throng.ArgumentError, "enrgy"),
        (lambda: simulation.set_marker("flag", (1, 2)), throng.ArgumentError, "flag"),
        (lambda: simulation.set("dt", "fast"), throng.SceneError, "dt"),
        (lambda: simulation.picture(0, 5), throng.ArgumentError, "`width` is 0"),
        (lambda: simulation.picture(60000, 5), throng.ArgumentError, "60000x5"),
        (lambda: simulation.resume(other), throng.SnapshotError, "cannot resume"),
        (lambda: simulation.resume("a.snapshot"), TypeError, "Snapshot.load"),
        (lambda: simulation.snapshot().save("no/a"), FileNotFoundError, "'no/a'"),
        (lambda: throng.Snapshot(before[:-9]), throng.SnapshotError, "cut off"),
        (lambda: throng.Simulation("doorway"), TypeError, "Scene.bundled"),
    ]:
        with pytest.raises(kind, match=message):
            call()
    assert bytes(simulation.snapshot()) == before
