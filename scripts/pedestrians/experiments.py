"""The experiments that measured people have been through."""

import math
import statistics
from functools import partial

from . import plots
from .measured import DOOR_FLOW, GAP_FLOW, JUELICH_SPEEDS, speed_band, weidmann_speed
from .report import Session
from .setups import Point, bottleneck, corridor
from .tracks import Tracks, lane_order, longest_pause, steady_flow

DENSITIES = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]
DOOR_WIDTHS = [0.8, 1.0, 1.2, 1.6, 2.0, 2.4]
# In seconds; a longer pause is a clog.
LONGEST_PAUSE = (-math.inf, 6)


def one_way(session: Session) -> None:
    session.heading("One way, in a corridor 1.8 m wide: m/s from second 10 to 30")
    plot = plots.Plot("One way", "people/m²", "m/s")
    for density in DENSITIES:
        setup = partial(corridor, (30, 1.8), density, 30)
        ours, theirs = (
            [statistics.fmean(tracks.speeds(10, 30)) for tracks in runs(setup)]
            for runs in (session.ours, session.theirs)
        )
        low, high = speed_band(density)
        session.row(f"{density}/m²", ours, (round(low - 0.1, 3), round(high + 0.1, 3)), theirs)
        plot.add(density, ours, theirs)
    curve = [(step / 20, weidmann_speed(step / 20)) for step in range(8, 85)]
    plot.draw(session.plots, "one-way", {"Weidmann": curve}, {"Jülich": JUELICH_SPEEDS})


def doors(session: Session) -> None:
    session.heading("150 people leave a room of 10 m by a passage 1 m long")
    plot = plots.Plot("Doors", "width, m", "people/m/s")
    every_run: list[list[list[float]]] = [[], []]
    for width in DOOR_WIDTHS:
        setup = partial(bottleneck, (10, 10), width, 150, 40 + 160 / width)
        both = [
            [it.crossings(0.5) for it in runs(setup)] for runs in (session.ours, session.theirs)
        ]
        ours, theirs = ([steady_flow(times) / width for times in runs] for runs in both)
        session.row(f"{width} m: people/m/s", ours, (1.4, 2.2), theirs)
        plot.add(width, ours, theirs)
        every_run = [earlier + runs for earlier, runs in zip(every_run, both, strict=True)]
    ours, theirs = (list(map(longest_pause, runs)) for runs in every_run)
    session.row("longest pause, s", ours, LONGEST_PAUSE, theirs)
    ours, theirs = ([float(len(times)) for times in runs] for runs in every_run)
    session.row("people through", ours, (150, 150), theirs)
    lines = {name: [(0.8, flow), (2.4, flow)] for name, flow in DOOR_FLOW.items()}
    plot.draw(session.plots, "doors", lines, {})


def gap(session: Session) -> None:
    session.heading("75 people pass a gap 0.5 m wide and 1 m long")
    setup = partial(bottleneck, (6.7, 5.6), 0.5, 75, 120)
    both = session.ours(setup), session.theirs(setup)
    times = [[tracks.crossings(0.5) for tracks in runs] for runs in both]
    for name, measure, bounds in [
        ("people through", len, (75, 75)),
        ("people a second", steady_flow, (0.85, 1.45)),
        ("longest pause, s", longest_pause, LONGEST_PAUSE),
    ]:
        ours, theirs = ([measure(each) for each in runs] for runs in times)
        session.row(name, ours, bounds, theirs)
    ours, theirs = ([it.density((-1.3, -0.4, -0.5, 0.4), 10, 40) for it in runs] for runs in both)
    session.row("people/m² in front", ours, theirs=theirs)
    ours, theirs = ([leaning(tracks) for tracks in runs] for runs in both)
    session.row("the crowd's middle is to the left by, m", ours, theirs=theirs)
    plots.passages(session.plots, "gap", times[0], times[1], GAP_FLOW)


def leaning(tracks: Tracks) -> float:
    return statistics.fmean(
        y for second in range(10, 40) for x, y in tracks.places(second) if x < 0
    )


def two_ways(session: Session) -> None:
    session.heading("Two ways, in a corridor 4 m wide: from second 60 to 70")
    pictures: dict[str, tuple[list[Point], list[int]]] = {}
    for density, bounds, least_order in [(1, (0.85, 1.2), 0.5), (2, (0.3, 0.8), -math.inf)]:
        setup = partial(corridor, (25, 4), density, 70, ways=2)
        ways = [party.direction for party in setup(0).parties for _ in party.starts]
        both = session.ours(setup), session.theirs(setup)
        ours, theirs = ([headway(tracks, ways) for tracks in runs] for runs in both)
        session.row(f"{density}/m²: m/s", ours, bounds, theirs)
        ours, theirs = ([lane_order(tracks.places(70), ways) for tracks in runs] for runs in both)
        session.row(f"{density}/m²: lane order", ours, (least_order, math.inf), theirs)
        for name, runs in zip(["Throng", "JuPedSim"], both, strict=True):
            pictures |= {f"{name}, {density}/m²": (it.places(70), ways) for it in runs[:1]}
    plots.corridors(session.plots, "two-ways", (25, 4), pictures)


def headway(tracks: Tracks, ways: list[int]) -> float:
    speeds = tracks.speeds(60, 70)
    return statistics.fmean(speed * way for speed, way in zip(speeds, ways, strict=True))
