"""Comparing the GPU with the CPU."""

from dataclasses import dataclass

from . import _arrays, _native
from ._scene import Scene, native


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What `verify` found. It is true if it passed, and prints as its report."""

    passed: bool
    """Whether something was compared, and nothing differed."""
    compared: int
    """Agents and projectiles compared, summed over the compared steps."""
    skipped: int
    """Agents that were not, because their custom behaviour has no version for the CPU."""
    report: str
    """What `throng verify` prints of the scene."""

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.report


def verify(scene: Scene, steps: int = 30, *, adapter: str | None = None) -> Verdict:
    """Runs a scene on the GPU, and checks single steps of the run against the CPU.

    A disagreement is no exception. Raises `NoAdapterError` if there is no GPU to check.
    """
    steps = _arrays.whole("steps", steps, _arrays.MAX_STEPS, least=1)
    passed, compared, skipped, report = _native.verify(native(scene), steps, adapter)
    return Verdict(passed=passed, compared=compared, skipped=skipped, report=report)
