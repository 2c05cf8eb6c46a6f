"""Snapshots."""

import os
import secrets
from pathlib import Path
from typing import Self

from . import _native
from ._scene import PathLike


class Snapshot:
    """All that a simulation needs to go on as if it had never stopped, given the same scene.

    `Simulation.snapshot` takes one. Its bytes are those of the program's snapshot files.
    """

    def __init__(self, data: bytes) -> None:
        """Reads what `bytes(snapshot)` gave. Raises `SnapshotError` if it is damaged."""
        self._inner = _native.Snapshot.from_bytes(data)

    @classmethod
    def _of(cls, snapshot: _native.Snapshot) -> Self:
        made = object.__new__(cls)
        made._inner = snapshot
        return made

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Reads a file. Raises `SnapshotError` if it is missing or damaged."""
        return cls._of(_native.Snapshot.load(path))

    def save(self, path: PathLike) -> None:
        """Writes a file. One that is there already is replaced only by a whole new one."""
        target = Path(path).resolve()
        if target.exists() and not target.is_file():
            target.write_bytes(bytes(self))
            return
        draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
        try:
            with draft.open("xb") as file:
                file.write(bytes(self))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            draft.unlink(missing_ok=True)

    def __bytes__(self) -> bytes:
        return self._inner.to_bytes()

    def __reduce__(self) -> tuple[type[Self], tuple[bytes]]:
        return type(self), (bytes(self),)
