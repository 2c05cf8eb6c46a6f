"""Running a scene."""

import warnings
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._errors import ArgumentError, NeedsRestartError, NoAdapterError, Notice
from ._scene import NO_VALUE, Scene, native, setting
from ._snapshot import Snapshot

Records = np.recarray[Any, np.dtype[np.record]]
RESTART = "needs other shaders or other agents; start a new Simulation with it"


class Simulation:
    """A running scene.

    Every call lets other Python threads run. A change that is refused leaves the simulation as it
    was. The same scene and calls give the same bytes on the same back end and adapter.
    """

    def __init__(
        self,
        scene: Scene,
        *,
        backend: Literal["gpu", "cpu"] | None = None,
        adapter: str | None = None,
    ) -> None:
        """Starts a scene at step 0.

        With neither `backend` nor `adapter` it runs on the best GPU or, with a `Notice`, on the CPU
        if there is none. `adapter` is an index, a back end or part of a name from the command
        `throng adapters`.
        """
        if backend not in ("gpu", "cpu", None):
            raise ArgumentError(f"`backend` is {backend!r}; it must be 'gpu', 'cpu' or None")
        start = native(scene)
        try:
            self._inner = _native.Simulation(start, backend != "cpu", adapter)
        except NoAdapterError as cause:
            if backend is not None or adapter is not None:
                raise
            warnings.warn(f"using the CPU, because {cause}", Notice, stacklevel=2)
            self._inner = _native.Simulation(start, False, None)
        for notice in start.notices():
            warnings.warn(notice, Notice, stacklevel=2)
        self._folder = scene._folder
        self._dropped_events = 0

    @property
    def backend(self) -> Literal["gpu", "cpu"]:
        """Where it runs."""
        return "cpu" if self.adapter is None else "gpu"

    @property
    def adapter(self) -> str | None:
        """The name of the GPU, which says so if it is a software driver; None on the CPU."""
        return self._inner.adapter

    @property
    def steps_done(self) -> int:
        """Steps run so far."""
        return self._inner.steps_done()

    @property
    def scene(self) -> Scene:
        """A copy of the running scene, as `set` and `update` have changed it."""
        return Scene._of(self._inner.scene(), self._folder)

    def step(self, steps: int = 1) -> None:
        """Runs so many steps. Ctrl-C stops it between two, and `steps_done` tells where."""
        self._inner.step(_arrays.whole("steps", steps, _arrays.MAX_STEPS), False)

    def step_with_events(self, steps: int = 1) -> Records:
        """Like `step` and then `take_events`, but no event is lost however long it runs.

        After Ctrl-C, `take_events` gives those so far.
        """
        self._inner.step(_arrays.whole("steps", steps, _arrays.MAX_STEPS), True)
        return self._take_events()

    def take_events(self) -> Records:
        """The events since they were last taken, by step and then id.

        The columns are step, kind, id, x, y, z and shooter, which is -1 but for a hit. A `Notice`
        says if more than the scene's `max_events` were waiting, so that some were lost.
        """
        return self._take_events()

    def _take_events(self) -> Records:
        dropped = int(self.counters()["dropped_events"])
        lost, self._dropped_events = dropped - self._dropped_events, dropped
        if lost > 0:
            advice = "use step_with_events, or raise the scene's `max_events`"
            warnings.warn(f"{lost} events were lost; {advice}", Notice, stacklevel=3)
        return self._inner.take_events()

    def agents(self) -> Records:
        """A copy of every agent, in the order of their ids.

        The columns are step, id, group, x, y, z, vx, vy, vz, orientation and rotation, with the
        types and bytes of the program's .npy table.
        """
        return self._inner.agents()

    def attributes(self) -> Records:
        """A row for each row of `agents`: id, a column for each attribute, and state."""
        return self._inner.attributes()

    def projectiles(self) -> Records:
        """The projectiles in flight: shooter, x, y and z."""
        return self._inner.projectiles()

    def counters(self) -> dict[str, int | float]:
        """What has been counted over the run, such as `arrived`, `stuck` and `worst_overlap`."""
        return self._inner.counters()

    def set(self, key: str, value: object = NO_VALUE) -> None:
        """Changes one number of the running scene, written as for `Scene.set`.

        Raises `NeedsRestartError` for a key that cannot change while it runs.
        """
        change = setting(key, value)
        if not self._inner.set(change):
            raise NeedsRestartError(f"`{change}` {RESTART}")

    def update(self, scene: Scene) -> None:
        """Goes on with the same agents in `scene`.

        Raises `NeedsRestartError` if it differs in more than its numbers.
        """
        if not self._inner.update(native(scene)):
            raise NeedsRestartError(f"the scene {RESTART}")

    def markers(self) -> dict[str, tuple[float, float, float]]:
        """The place of each marker, by name."""
        return {name: (x, y, z) for name, (x, y, z) in self._inner.markers()}

    def set_marker(self, name: str, place: ArrayLike) -> None:
        """Moves a marker to (x, y) or (x, y, z)."""
        self._inner.set_marker(name, _arrays.points("place", place, 1)[0].tolist())

    def set_goals(self, ids: ArrayLike, goals: ArrayLike) -> None:
        """Gives agents new goals: a point for each id, or one for all."""
        chosen = _arrays.ids(ids)
        self._inner.set_goals(chosen, _arrays.points("goals", goals, len(chosen)))

    def set_attribute(self, name: str, ids: ArrayLike, values: ArrayLike) -> None:
        """Sets one attribute of agents: a value for each id, or one for all."""
        chosen = _arrays.ids(ids)
        self._inner.set_attribute(name, chosen, _arrays.numbers("values", values, len(chosen)))

    def set_agents(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        *,
        velocities: ArrayLike | None = None,
        orientations: ArrayLike | None = None,
    ) -> None:
        """Moves agents. By default they are at rest, and face along their velocity."""
        chosen = _arrays.ids(ids)
        starts = _arrays.starts(positions, velocities, orientations, rows=len(chosen))
        self._inner.set_agents(chosen, starts)

    def spawn(
        self,
        group: str,
        positions: ArrayLike,
        *,
        velocities: ArrayLike | None = None,
        orientations: ArrayLike | None = None,
        goals: ArrayLike | None = None,
        attributes: Mapping[str, ArrayLike] | None = None,
    ) -> NDArray[np.uint32]:
        """Adds agents, given as for `Scene.place_agents`, and returns their ids.

        The scene needs a `max_agents` above its number of agents at the start.
        """
        starts = _arrays.starts(positions, velocities, orientations, goals, attributes)
        return np.arange(*self._inner.spawn(group, starts), dtype=np.uint32)

    def remove(self, ids: ArrayLike) -> None:
        """Removes agents. The scene needs `max_agents`, as for `spawn`."""
        self._inner.remove(_arrays.ids(ids))

    def snapshot(self) -> Snapshot:
        """The whole state. Events that are waiting are not in it."""
        return Snapshot._of(self._inner.snapshot())

    def resume(self, snapshot: Snapshot) -> None:
        """Goes on from a snapshot. Raises `SnapshotError` if it is of another scene."""
        if not isinstance(snapshot, Snapshot):
            kind = type(snapshot).__name__
            raise TypeError(f"expected a Snapshot, not {kind}; Snapshot.load reads a file")
        self._inner.resume(snapshot._inner)
        self._dropped_events = int(self.counters()["dropped_events"])

    def picture(self, width: int = 960, height: int = 540) -> NDArray[np.uint8]:
        """Draws the scene, as RGB with shape (height, width, 3) and the top row first.

        Drawing needs an adapter on either back end. Trails start at the first picture.
        """
        width = _arrays.whole("width", width, 2**16, least=1)
        height = _arrays.whole("height", height, 2**16, least=1)
        return self._inner.picture((width, height)).reshape(height, width, 3)

    def png(self, width: int = 960, height: int = 540) -> bytes:
        """`picture` as a PNG file. A notebook shows this for a simulation that ends a cell."""
        return _native.png(self.picture(width, height))

    def _repr_png_(self) -> bytes | None:
        try:
            return self.png()
        except NoAdapterError:
            return None

    def __repr__(self) -> str:
        return f"<Simulation at step {self.steps_done} on {self.adapter or 'the CPU'}>"
