"""The tests of the RiMEA guideline for evacuation analysis that one floor allows."""

import itertools
import math
import statistics
from collections.abc import Callable, Sequence
from functools import partial

from . import plots
from .measured import speed_band, weidmann_speed
from .report import Session
from .setups import RADIUS, SPEED, Box, Party, Point, Setup, corridor, outline, scatter
from .throng import box_keys
from .tracks import FRAME_SECONDS, Tracks, is_in, steady_flow

CONGESTION = "[routes]\ncongestion = true\n"


def finished(session: Session, setup: Callable[[int], Setup]) -> list[Tracks]:
    """The runs of a set-up that everyone must leave in time."""
    runs = session.ours(setup)
    if any(tracks.duration() > setup(0).seconds for tracks in runs):
        session.row("runs that nobody is left in", [0], (1, 1))
    return runs


def walk(session: Session, name: str, length: float, share: float, bounds: Point) -> None:
    """One person's seconds for a stretch on which the speed is a share of 1.33 m/s."""

    def setup(seed: int) -> Setup:
        walker = Party(
            scatter((-3, 0, -2, 2), 1, seed), [(length + 2, 0, length + 4, 2)], speed="1.33"
        )
        zone = f"[[zone]]\nspeed = {share}\n{box_keys((0, 0, length, 2))}"
        return Setup([outline((-3, 0, length + 4, 2))], [walker], 60, tables=zone)

    times = [it.crossings(length)[0] - it.crossings(0)[0] for it in finished(session, setup)]
    session.row(name, times, bounds)


def corridor_and_stairs(session: Session) -> None:
    walk(session, "1: seconds for 40 m of corridor at 1.33 m/s", 40, 1, (26, 34))
    walk(session, "2: seconds for 10 m of stairs up, at 0.61 m/s", 10, 0.61 / 1.33, (16, 16.8))
    walk(session, "3: seconds for 10 m of stairs down, at 0.69 m/s", 10, 0.69 / 1.33, (14.1, 14.9))


def fundamental_diagram(session: Session) -> None:
    plot = plots.Plot("RiMEA 4: a corridor 10 m wide", "people/m²", "m/s")
    for density in [0.5, 1, 2, 3, 4, 5, 6]:
        runs = session.ours(partial(corridor, (20, 10), density, 70))
        speeds = [statistics.fmean(tracks.speeds(10, 70)) for tracks in runs]
        low, high = speed_band(density)
        bounds = (round(low - 0.1, 3), round(high + 0.1, 3))
        session.row(f"4: m/s at {density}/m², in a corridor 10 m wide", speeds, bounds)
        plot.add(density, speeds)
    curve = [(step / 10, weidmann_speed(step / 10)) for step in range(4, 61)]
    plot.draw(session.plots, "rimea-4", {"Weidmann": curve}, {})


def reaction_times(session: Session) -> None:
    floor = [(0, 0), (8, 0), (8, 2), (11, 2), (11, 3), (8, 3), (8, 5), (0, 5)]
    errors = []
    for seed in session.seeds:
        party = Party(scatter((0, 0, 8, 5), 10, seed), [(10, 2, 11, 3)], reaction=(10, 100))
        setup = Setup([floor], [party], 115)
        table = session.throng.output("run", setup, seed, "--steps 0 --attributes --out -")
        reactions = [float(row.split(",")[-2]) for row in table.splitlines()[1:]]
        for track, reaction in zip(session.throng.run(setup, seed).people, reactions, strict=True):
            # One who only makes way for another goes back again.
            last = max(frame for frame, at in enumerate(track) if math.dist(at, track[0]) < 0.1)
            errors.append(abs(last * FRAME_SECONDS - reaction))
    name = "5: seconds between a reaction time of 10 to 100 s and setting off"
    session.row(name, errors, (-math.inf, 0.5))


def corner(session: Session) -> None:
    floor = [(0, 0), (12, 0), (12, 12), (10, 12), (10, 2), (0, 2)]

    def setup(seed: int) -> Setup:
        return Setup([floor], [Party(scatter((0, 0, 6, 2), 20, seed), [(10, 11, 12, 12)])], 60)

    def clearance(x: float, y: float) -> float:
        return min(x, y, 12 - x, math.hypot(max(x - 10, 0), max(2 - y, 0))) - RADIUS

    runs = finished(session, setup)
    least = [min(clearance(*at) for track in it.people for at in track) * 1000 for it in runs]
    session.row("6: least mm between a body and a wall, as 20 round a corner", least, (0, math.inf))


def speeds_of_a_population(session: Session) -> None:
    def setup(seed: int) -> Setup:
        starts = scatter((0, 0, 1, 250), 50, seed)
        speed = f"{{ mean = {SPEED}, deviation = 0.26 }}"
        exits = [(45, y - 2, 47, y + 2) for _, y in starts]
        return Setup([outline((0, -3, 47, 253))], [Party(starts, exits, speed=speed)], 15)

    speeds = [speed for tracks in session.ours(setup) for speed in tracks.speeds(5, 15)]
    # Three standard errors.
    error = 3 * 0.26 / math.sqrt(len(speeds))
    for name, measure, given, margin in [
        ("mean", statistics.fmean(speeds), SPEED, error),
        ("deviation", statistics.stdev(speeds), 0.26, error / math.sqrt(2)),
    ]:
        bounds = (round(given - margin, 2), round(given + margin, 2))
        session.row(f"7: {name} of the speeds of 50 people, given {given}", [measure], bounds)


def hall(
    below: Sequence[float], above: Sequence[float], crowd: Box, tables: str, seed: int
) -> Setup:
    """1,000 people in a room of 30 by 20 m, with doors of 1 m that start at those x."""
    ring: list[Point] = [(0, 0)]
    ring += [at for x in below for at in [(x, 0), (x, -2), (x + 1, -2), (x + 1, 0)]]
    ring += [(30, 0), (30, 20)]
    ring += [at for x in above[::-1] for at in [(x + 1, 20), (x + 1, 22), (x, 22), (x, 20)]]
    exits = [(x, -2.0, x + 1, -1.0) for x in below] + [(x, 21.0, x + 1, 22.0) for x in above]
    return Setup([[*ring, (0, 20)]], [Party(scatter(crowd, 1000, seed), exits)], 480, tables=tables)


def closing_doors(session: Session) -> None:
    four, two = (
        [
            it.duration()
            for it in finished(session, partial(hall, below, [7, 22], (0, 0, 30, 20), ""))
        ]
        for below in ([7, 22], [])
    )
    session.row("9: seconds for 1,000 to leave by four doors", four)
    ratios = [slow / fast for slow, fast in zip(two, four, strict=True)]
    session.row("9: times as long by two", ratios, (1.8, 2.2))


def assigned_exits(session: Session) -> None:
    """Twelve rooms along a corridor. The main exit is between the third and fourth above."""
    ring: list[Point] = [(0, 5)]
    rooms: list[Box] = []

    def room(left: float, wall: float, outward: int) -> list[Point]:
        near, far, door = wall + 0.1 * outward, wall + 5 * outward, left + 1
        rooms.append((left, min(near, far), left + 2.9, max(near, far)))
        xs = [door, door, left, left, left + 2.9, left + 2.9, door + 0.9, door + 0.9]
        return list(zip(xs, [wall, near, near, far, far, near, near, wall], strict=True))

    upper = [at for left in (0, 3, 6) for at in room(left, 6.2, 1)]
    upper += [(9, 6.2), (9, 13), (10.2, 13), (10.2, 6.2)]
    upper += [at for left in (10.3, 13.3, 16.3) for at in room(left, 6.2, 1)]
    ring += [at for left in (0, 3, 6, 9, 12, 15) for at in room(left, 5, -1)]
    ring += [(22, 5), (22, 6.2), *upper[::-1], (0, 6.2)]
    exits = [(9, 12, 10.2, 13), (21, 5, 22, 6.2)]

    def setup(seed: int) -> Setup:
        parties = [
            Party(scatter(box, 1 if number == 2 else 2, seed + number), [exits[number % 6 >= 4]])
            for number, box in enumerate(rooms)
        ]
        return Setup([ring], parties, 90)

    assigned = [party.exits[0] for party in setup(0).parties for _ in party.starts]
    right = [
        sum(is_in(box, track[-1], 0.3) for box, track in zip(assigned, it.people, strict=True))
        for it in finished(session, setup)
    ]
    session.row("10: of 23 in twelve rooms, those who take their assigned exit", right, (23, 23))


def choice_of_exit(session: Session) -> None:
    setup = partial(hall, [], [22, 27], (0, 0, 13, 20), CONGESTION)
    further = [sum(track[-1][0] > 25 for track in it.people) for it in finished(session, setup)]
    session.row(
        "11: of 1,000, those who take the further door, with congestion", further, (50, 499)
    )


def two_bottlenecks(session: Session) -> None:
    half = [(0, -5), (10, -5), (10, -0.5), (15, -0.5), (15, -5), (25, -5), (25, -0.5), (28, -0.5)]

    def setup(seed: int) -> Setup:
        party = Party(scatter((0, -5, 5, 5), 150, seed), [(27, -0.5, 28, 0.5)])
        return Setup([half + [(x, -y) for x, y in reversed(half)]], [party], 200)

    runs = finished(session, setup)
    for name, x, bounds in [("first", 10, (3, math.inf)), ("second", 25, (-math.inf, 1.5))]:
        densities = [tracks.density((x - 2, -1, x, 1), 30, 70) for tracks in runs]
        session.row(f"12: people/m² before the {name} of two bottlenecks", densities, bounds)
    flows = [steady_flow(it.crossings(25.5)) / steady_flow(it.crossings(12)) for it in runs]
    session.row("12: flow through the second, as a share of the first's", flows, (0.95, 1.05))


def large_corner(session: Session) -> None:
    """The straight ways are as long as the inside and the outside of the corner."""

    def seconds(floor: Sequence[Point], exits: Sequence[Box], tables: str = "") -> list[float]:
        def setup(seed: int) -> Setup:
            party = Party(scatter((0, 0, 10, 20), 500, seed), exits)
            return Setup([floor], [party], 120, tables=tables)

        return [tracks.duration() for tracks in finished(session, setup)]

    def straight(end: float) -> list[float]:
        return seconds(outline((0, 0, end + 1, 20)), [(end, y, end + 1, y + 1) for y in range(20)])

    bend = [(0, 0), (54, 0), (54, 31), (34, 31), (34, 20), (0, 20)]
    short, long = straight(44), straight(75.4)
    session.row("15: seconds for 500 to walk 44 m straight", short)
    session.row("15: the same for 75.4 m", long)
    # The guideline asks only for a comparison. Ideally the corner lies between the two.
    exits = [(x, 30.0, x + 1.0, 31.0) for x in range(34, 54)]
    session.row("15: the same round a corner", seconds(bend, exits))
    session.row("15: round a corner, with congestion", seconds(bend, exits, CONGESTION))


def single_file(session: Session) -> None:
    plot, speeds = plots.Plot("RiMEA 16: single file", "people/m", "m/s"), []
    for density in [0.5, 1, 1.5, 2]:
        runs = session.ours(partial(corridor, (30, 0.5), density / 0.5, 70))
        speeds.append([statistics.fmean(tracks.speeds(10, 70)) for tracks in runs])
        session.row(f"16: m/s in single file at {density}/m", speeds[-1])
        plot.add(density, speeds[-1])
    falls = [min(sparse) - max(dense) for sparse, dense in itertools.pairwise(speeds)]
    session.row("16: m/s less at each next density", falls, (0.05, math.inf))
    plot.draw(session.plots, "rimea-16", {}, {})


def every_test(session: Session) -> None:
    session.heading("RiMEA")
    for test in [
        corridor_and_stairs,
        fundamental_diagram,
        reaction_times,
        corner,
        speeds_of_a_population,
        closing_doors,
        assigned_exits,
        choice_of_exit,
        two_bottlenecks,
        large_corner,
        single_file,
    ]:
        test(session)
