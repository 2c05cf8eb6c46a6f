"""The rooms and the people of an experiment, in a form that both simulators can run."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

RADIUS = 0.2
SPEED = 1.34

Point = tuple[float, float]
# Least x and y, then greatest.
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Party:
    """People who go to the nearest of some exits or, with none, along x for ever."""

    starts: Sequence[Point]
    exits: Sequence[Box] = ()
    direction: int = 1
    # These are for Throng alone: a value for `max_speed`, and a range of seconds before moving.
    speed: str = str(SPEED)
    reaction: tuple[float, float] | None = None


@dataclass(frozen=True)
class Setup:
    # The outline of the floor, then those of its holes.
    rings: Sequence[Sequence[Point]]
    parties: Sequence[Party]
    seconds: float
    # Whether the floor is a corridor from 0 0 whose two ends are joined.
    wraps: bool = False
    # Further tables of Throng's scene.
    tables: str = ""

    @property
    def size(self) -> Point:
        return max(x for x, _ in self.rings[0]), max(y for _, y in self.rings[0])

    @property
    def people(self) -> int:
        return sum(len(party.starts) for party in self.parties)


def outline(box: Box) -> list[Point]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def scatter(box: Box, count: int, seed: int) -> list[Point]:
    """Places in random order, clear of each other and of the sides: a shaken lattice."""
    left, bottom, right, top = box
    rng, width, height = random.Random(seed), right - left, top - bottom

    def least_side(rows: int) -> float:
        return min(height / rows, width / math.ceil(count / rows))

    rows = max(range(1, count + 1), key=least_side)
    columns = math.ceil(count / rows)

    def shaken(cell: int, side: float) -> float:
        return (cell + 0.5) * side + rng.uniform(-1, 1) * max(side / 2 - RADIUS - 0.005, 0)

    return [
        (left + shaken(site // rows, width / columns), bottom + shaken(site % rows, height / rows))
        for site in rng.sample(range(rows * columns), count)
    ]


def corridor(size: Point, density: float, seconds: float, seed: int, ways: int = 1) -> Setup:
    box = (0, 0, *size)
    starts = scatter(box, round(density * size[0] * size[1]), seed)
    parties = [Party(starts[way::ways], direction=1 - 2 * way) for way in range(ways)]
    return Setup([outline(box)], parties, seconds, wraps=True)


def bottleneck(room: Point, width: float, count: int, seconds: float, seed: int) -> Setup:
    """A room that ends at x = 0 in a passage 1 m long, with a hall behind it."""
    depth, side = room[0], room[1] / 2
    half = [(-depth, -side), (0, -side), (0, -width / 2), (1, -width / 2), (1, -side), (7, -side)]
    party = Party(scatter((-depth, -side, 0, side), count, seed), exits=[(5, -side, 7, side)])
    return Setup([half + [(x, -y) for x, y in reversed(half)]], [party], seconds)
