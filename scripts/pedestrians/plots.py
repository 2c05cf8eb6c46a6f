"""The plots in the docs. With no folder, nothing is drawn."""

import importlib
import statistics
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .setups import Point

COLORS = {"Throng": "#0b6fd6", "JuPedSim": "#e07b00"}


@contextmanager
def figure(folder: Path, name: str, size: Point = (4.6, 3.3)) -> Iterator[Any]:
    drawing = importlib.import_module("matplotlib.figure").Figure(size, layout="constrained")
    yield drawing
    folder.mkdir(parents=True, exist_ok=True)
    drawing.savefig(folder / f"pedestrians-{name}.png", dpi=90, metadata={"Software": None})


def label(axes: Any, title: str, x: str, y: str) -> None:
    axes.set(title=title, xlabel=x, ylabel=y, ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


@dataclass
class Plot:
    """Means over the seeds, with bars from the least to the most."""

    title: str
    x: str
    y: str
    series: dict[str, dict[float, Sequence[float]]] = field(default_factory=dict)

    def add(self, x: float, ours: Sequence[float], theirs: Sequence[float] = ()) -> None:
        for name, values in zip(COLORS, (ours, theirs), strict=True):
            if values:
                self.series.setdefault(name, {})[x] = values

    def draw(
        self,
        folder: Path | None,
        name: str,
        lines: Mapping[str, Sequence[Point]],
        points: Mapping[str, Sequence[Point]],
    ) -> None:
        if not folder:
            return
        with figure(folder, name) as drawing:
            axes = drawing.subplots()
            for (source, line), style in zip(lines.items(), ["--", ":"], strict=False):
                axes.plot(*zip(*line, strict=True), style, color="black", label=source)
            for source, each in points.items():
                axes.plot(*zip(*each, strict=True), "s", color="black", label=source, zorder=3)
            for source, at in self.series.items():
                means = [statistics.fmean(values) for values in at.values()]
                axes.plot(list(at), means, "o-", color=COLORS[source], label=source, markersize=4)
                ends = (list(map(pick, at.values())) for pick in (min, max))
                axes.vlines(list(at), *ends, color=COLORS[source])
            label(axes, self.title, self.x, self.y)


def passages(
    folder: Path | None, name: str, ours: list[list[float]], theirs: list[list[float]], flow: float
) -> None:
    """How many have passed by each second, a line for each run."""
    if not folder:
        return
    with figure(folder, name) as drawing:
        axes, people, end = drawing.subplots(), len(ours[0]), 1.3 * ours[0][-1]
        for source, runs in zip(COLORS, (ours, theirs), strict=True):
            for number, times in enumerate(runs):
                style = {"color": COLORS[source], "label": None if number else source}
                axes.step([0, *times, max([end, *times])], [0, *range(len(times) + 1)], **style)
        axes.plot([0, people / flow], [0, people], "--", color="black", label="Jülich")
        axes.set(xlim=(0, end))
        label(axes, "A gap of 0.5 m", "seconds", "people through")


def corridors(
    folder: Path | None,
    name: str,
    size: Point,
    pictures: Mapping[str, tuple[list[Point], list[int]]],
) -> None:
    """People from above, as arrowheads that point their ways."""
    if not folder:
        return
    with figure(folder, name, (4.6, 1.0 * len(pictures))) as drawing:
        for row, (title, (places, ways)) in enumerate(pictures.items()):
            axes = drawing.add_subplot(len(pictures), 1, row + 1)
            for (x, y), way in zip(places, ways, strict=True):
                mark, color = (">", "#1b7837") if way > 0 else ("<", "#9b3fb5")
                axes.plot(x % size[0], y, mark, color=color, markersize=3.5)
            axes.set(xlim=(0, size[0]), ylim=(0, size[1]), xticks=[], yticks=[], aspect="equal")
            axes.set_title(title, fontsize="small")
