"""Prints figures as the rows of Markdown tables, and remembers those that miss their bounds."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .peer import JuPedSim
from .setups import Setup
from .throng import Throng
from .tracks import Tracks

Bounds = tuple[float, float]
ANY: Bounds = (-math.inf, math.inf)


def spread(values: Sequence[float]) -> str:
    if not values:
        return ""
    digits = 0 if all(float(value).is_integer() for value in values) else 2
    low, mean, high = (f"{pick(values):.{digits}f}" for pick in (min, statistics.fmean, max))
    return mean if low == high else f"{mean} ({low} to {high})"


def describe(bounds: Bounds) -> str:
    low, high = (f"{bound:g}" for bound in bounds)
    if bounds[1] == math.inf:
        return "" if bounds == ANY else f"at least {low}"
    if bounds[0] == -math.inf:
        return f"at most {high}"
    return low if low == high else f"{low} to {high}"


@dataclass
class Session:
    throng: Throng
    peer: JuPedSim | None
    seeds: range
    # Where plots go, if they are wanted.
    plots: Path | None
    missed: list[str] = field(default_factory=list)

    def ours(self, setup: Callable[[int], Setup]) -> list[Tracks]:
        """A run for each seed."""
        return [self.throng.run(setup(seed), seed) for seed in self.seeds]

    def theirs(self, setup: Callable[[int], Setup]) -> list[Tracks]:
        return [self.peer.run(setup(seed), seed) for seed in self.seeds] if self.peer else []

    def heading(self, text: str) -> None:
        print(f"\n{text}\n\n| figure | Throng | required | JuPedSim |\n|---|---|---|---|")

    def row(
        self, name: str, ours: Sequence[float], bounds: Bounds = ANY, theirs: Sequence[float] = ()
    ) -> None:
        holds = all(bounds[0] <= value <= bounds[1] for value in ours)
        self.missed += [] if holds else [name]
        required = describe(bounds) + ("" if holds else " MISSED")
        print(f"| {name} | {spread(ours)} | {required} | {spread(theirs)} |", flush=True)
