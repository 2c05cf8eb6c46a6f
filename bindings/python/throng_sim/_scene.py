"""Scenes."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from numpy.typing import ArrayLike

from . import _arrays, _native

PathLike = str | os.PathLike[str]
NO_VALUE: Any = object()


def setting(key: str, value: object) -> str:
    return key if value is NO_VALUE else f"{key}={_native.toml_value(key, value)}"


def native(scene: "Scene") -> _native.Scene:
    if not isinstance(scene, Scene):
        raise TypeError(
            f"expected a Scene, not {type(scene).__name__}; "
            "make one with Scene.bundled, Scene.load, Scene.parse or Scene.from_dict"
        )
    return scene._inner


class Scene:
    """Everything that a simulation starts from: the world, the agents and how they steer.

    Make one with `bundled`, `load`, `parse` or `from_dict`. Each raises `SceneError` with the place
    and cause of the first mistake. A scene can be compared, copied and pickled.
    """

    _inner: _native.Scene
    _folder: Path

    def __init__(self, *arguments: object) -> None:
        raise TypeError(
            "make a Scene with Scene.bundled, Scene.load, Scene.parse or Scene.from_dict"
        )

    @classmethod
    def _of(cls, scene: _native.Scene, folder: PathLike = "") -> Self:
        made = object.__new__(cls)
        made._inner, made._folder = scene, Path(folder).absolute()
        return made

    @classmethod
    def bundled(cls, name: str) -> Self:
        """One of the scenes that `bundled_names` lists."""
        return cls._of(_native.Scene.bundled(name))

    @staticmethod
    def bundled_names() -> list[str]:
        """The names of the scenes built into Throng, in alphabetical order."""
        return _native.Scene.bundled_names()

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Reads a scene file. The files that it names are relative to it."""
        return cls._of(_native.Scene.load(path), Path(path).parent)

    @classmethod
    def parse(cls, text: str, *, folder: PathLike = "") -> Self:
        """Reads TOML text. The files that it names are relative to `folder`."""
        return cls._of(_native.Scene.parse_at(text, Path(folder, "scene")), folder)

    @classmethod
    def from_dict(cls, scene: Mapping[str, Any], *, folder: PathLike = "") -> Self:
        """Takes the keys of a scene file. Tuples, NumPy arrays and paths can stand in it."""
        return cls.parse(_native.toml_document(scene), folder=folder)

    def to_toml(self) -> str:
        """The text of a scene file that reads back as this scene."""
        return self._inner.to_toml()

    def to_dict(self) -> dict[str, Any]:
        """What `from_dict` reads back as this scene."""
        return tomllib.loads(self.to_toml())

    @property
    def dt(self) -> float:
        """Seconds in a step."""
        return float(self._inner.dt())

    @property
    def groups(self) -> list[str]:
        """The names of the groups, in the order of their agents' ids."""
        return self._inner.groups()

    def check(self) -> int:
        """Checks all that needs no GPU, and returns the number of agents at the start."""
        return self._inner.check()

    def set(self, key: str, value: object = NO_VALUE) -> None:
        """Changes one key: `set("group.birds.count", 1000)` or `set("group.birds.count=1000")`.

        After a `SceneError` the scene is as it was.
        """
        self._inner = self._inner.with_setting(setting(key, value))

    def scaled(self, agents: int) -> Self:
        """A copy with so many agents at the same density."""
        count = _arrays.whole("agents", agents, _arrays.MAX_ID)
        return self._of(self._inner.scaled(count), self._folder)

    def place_agents(
        self,
        group: str,
        positions: ArrayLike,
        *,
        velocities: ArrayLike | None = None,
        orientations: ArrayLike | None = None,
        goals: ArrayLike | None = None,
        attributes: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        """Starts a group with an agent for each row, in place of its `count` and `spawn`.

        `positions` has shape (n, 2) or (n, 3). Each other array has a row for each agent, or one
        value for all. Orientations are radians; an agent without one faces along its velocity.
        """
        starts = _arrays.starts(positions, velocities, orientations, goals, attributes)
        self._inner = self._inner.with_agents(group, starts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scene) and self._inner == other._inner

    def __deepcopy__(self, memo: object) -> Self:
        return self.__copy__()

    def __copy__(self) -> Self:
        return self._of(self._inner, self._folder)

    def __getstate__(self) -> tuple[str, Path]:
        return self.to_toml(), self._folder

    def __setstate__(self, state: tuple[str, Path]) -> None:
        text, self._folder = state
        self._inner = self.parse(text, folder=self._folder)._inner

    def __repr__(self) -> str:
        return f"<Scene of {', '.join(self.groups)}>"
