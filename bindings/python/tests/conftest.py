"""These tests run against the installed wheel."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
import throng_sim as throng


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["gpu", "cpu"])
def backend(request):
    return request.param


@pytest.fixture
def program():
    def run(arguments, status=0):
        command = [Path(sysconfig.get_path("scripts"), "throng"), *arguments.split()]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def python():
    """Runs a script in a process of its own, and returns what it printed."""

    def run(*arguments, env=None):
        command = [sys.executable, *arguments]
        done = subprocess.run(
            command, capture_output=True, text=True, env=env, timeout=600, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def walkers():
    """Two agents that seek their goals at one unit a second, with room for more."""
    group = {
        "name": "walkers",
        "agents": [
            {"position": [10, 10], "goal": [90, 10]},
            {"position": [10, 20], "goal": [90, 20]},
        ],
        "attributes": {"energy": 5},
        "max_speed": 1,
        "motor": {"type": "kinematic"},
        "steer": [{"type": "seek", "target": "goal"}],
    }
    return throng.Scene.from_dict({"dt": 0.5, "max_agents": 10, "group": [group]})
