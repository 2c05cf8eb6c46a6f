"""Steering behaviours and crowd navigation for millions of agents, on any GPU.

>>> import throng_sim as throng
>>> simulation = throng.Simulation(throng.Scene.bundled("doorway"))
>>> simulation.step(60)
>>> simulation.agents()["x"].shape
(200,)
"""

from importlib.metadata import version as _version

from ._errors import (
    ArgumentError,
    DeviceError,
    Error,
    NeedsRestartError,
    NoAdapterError,
    Notice,
    SceneError,
    SnapshotError,
)
from ._scene import Scene
from ._simulation import Simulation
from ._snapshot import Snapshot
from ._verify import Verdict, verify

__version__: str = _version("throng_sim")

__all__ = [
    "ArgumentError",
    "DeviceError",
    "Error",
    "NeedsRestartError",
    "NoAdapterError",
    "Notice",
    "Scene",
    "SceneError",
    "Simulation",
    "Snapshot",
    "SnapshotError",
    "Verdict",
    "verify",
]

# Tracebacks, `help` and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
