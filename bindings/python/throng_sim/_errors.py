"""The exceptions, and the one kind of warning."""


class Error(Exception):
    """Anything that Throng refuses or fails to do. The wording of a message may change."""


class SceneError(Error, ValueError):
    """The scene, or a file that it names, cannot be used as written."""

    line: int | None
    """The line of the scene's text, counted from 1, where the mistake has one."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class ArgumentError(Error, ValueError):
    """An argument has the wrong shape or dtype, is out of range, or names something unknown."""


class NeedsRestartError(Error):
    """A running simulation cannot take this change, and is as it was. Start a new one."""


class SnapshotError(Error, ValueError):
    """A snapshot is missing, damaged, or not of this scene."""


class NoAdapterError(Error, RuntimeError):
    """No adapter can run compute shaders, or the chosen one cannot be opened."""


class DeviceError(Error, RuntimeError):
    """The GPU was lost, ran out of memory or refused a shader."""


class Notice(UserWarning):
    """Throng goes on, but perhaps not as you expect."""
