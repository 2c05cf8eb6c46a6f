"""The time of a step, and whether PedPy opens the output."""

import importlib
import math
import statistics
import tempfile
from dataclasses import replace
from pathlib import Path

from .report import Session
from .setups import Party, Setup, bottleneck, outline, scatter
from .tracks import FRAME_SECONDS

ROUNDS, WARM_UP, STEPS = 5, 4, 100
BACKENDS = ["cpu", "gpu"]


def square(people: int) -> Setup:
    """One person to a square metre, all on their way to one side of a square."""
    side = math.sqrt(people)
    party = Party(scatter((0, 0, side, side), people, 0), [(side + 8, 0, side + 10, side)])
    return Setup([outline((0, 0, side + 10, side))], [party], 0)


def hall(people: int, density: float) -> Setup:
    side = math.sqrt(people / density)
    return bottleneck((side, side), 10, people, 0, 0)


def against_the_peer(session: Session) -> None:
    if not session.peer:
        return
    session.heading("10,000 people, in alternating rounds")
    floors = {
        "open square, 1/m²": square(10_000),
        "hall with a door, 1/m²": hall(10_000, 1),
        "hall with a door, 2/m²": hall(10_000, 2),
    }
    for name, setup in floors.items():
        theirs = []
        ours: dict[str, list[float]] = {backend: [] for backend in BACKENDS}
        for _ in range(ROUNDS):
            for backend, times in ours.items():
                throng = replace(session.throng, backend=backend)
                times.append(throng.mean_milliseconds(setup, WARM_UP, STEPS))
            theirs.append(session.peer.mean_milliseconds(setup, WARM_UP, STEPS))
        for backend, times in ours.items():
            ratios = [their / our for our, their in zip(times, theirs, strict=True)]
            median = [statistics.median(ratios)]
            session.row(f"{name}, {backend}: ms a step", times, theirs=theirs)
            session.row(f"{name}, {backend}: times as fast, the median", median, (5, math.inf))


def growth(session: Session) -> None:
    session.heading("From 100,000 people to 1,000,000, in alternating rounds")
    setups = [square(100_000), square(1_000_000)]
    for backend in BACKENDS:
        throng = replace(session.throng, backend=backend)
        rounds = [[throng.median_milliseconds(it, 2, 3) for it in setups] for _ in range(3)]
        session.row(f"{backend}: ms a step of 100,000", [few for few, _ in rounds])
        session.row(f"{backend}: ms a step of 1,000,000", [many for _, many in rounds])
        ratios = sorted(many / few / 10 for few, many in rounds)
        session.row(f"{backend}: ratio for a person, the median", [ratios[1]], (-math.inf, 1.3))


def pedpy_opens_the_output(session: Session) -> None:
    session.heading("What PedPy finds in a run of 30 people through a door")
    pedpy = importlib.import_module("pedpy")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trajectories.txt"
        path.write_text(session.throng.trajectories(bottleneck((5, 5), 1, 30, 40, 0), 0))
        loaded = pedpy.load_trajectory(trajectory_file=path)
    session.row("frames a second", [loaded.frame_rate], (1 / FRAME_SECONDS, 1 / FRAME_SECONDS))
    door = pedpy.MeasurementLine([(0.5, -0.5), (0.5, 0.5)])
    _, crossings = pedpy.compute_n_t(traj_data=loaded, measurement_line=door)
    session.row("people through", [len(crossings)], (30, 30))
