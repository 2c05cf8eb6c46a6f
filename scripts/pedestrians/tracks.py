"""Where people were, and what is measured from that."""

import itertools
import math
import statistics
from dataclasses import dataclass

from .setups import Box, Point

FRAME_SECONDS = 0.2


@dataclass(frozen=True)
class Tracks:
    # For each person in the order of the set-up, a place in each frame until it has left.
    people: list[list[Point]]
    # The length of a corridor whose ends are joined.
    lap: float = math.inf

    def speeds(self, start: float, end: float) -> list[float]:
        """Of each person, along x."""
        frames = slice(round(start / FRAME_SECONDS), round(end / FRAME_SECONDS) + 1)
        moves = (itertools.pairwise(track[frames]) for track in self.people)
        gains = (sum(math.remainder(b[0] - a[0], self.lap) for a, b in each) for each in moves)
        return [gain / (end - start) for gain in gains]

    def crossings(self, x: float) -> list[float]:
        """In order, the second in which each person first passes a line."""

        def first(track: list[Point]) -> float | None:
            for frame, (a, b) in enumerate(itertools.pairwise(track)):
                if a[0] < x <= b[0]:
                    return (frame + (x - a[0]) / (b[0] - a[0])) * FRAME_SECONDS
            return None

        return sorted(time for time in map(first, self.people) if time is not None)

    def duration(self) -> float:
        return max(map(len, self.people)) * FRAME_SECONDS

    def places(self, second: float) -> list[Point]:
        frame = round(second / FRAME_SECONDS)
        return [track[frame] for track in self.people if frame < len(track)]

    def density(self, box: Box, start: int, end: int) -> float:
        """People to a square metre, as the mean over those seconds."""
        places = (self.places(second) for second in range(start, end))
        counts = [sum(is_in(box, place) for place in each) for each in places]
        return statistics.mean(counts) / ((box[2] - box[0]) * (box[3] - box[1]))


def is_in(box: Box, place: Point, margin: float = 0) -> bool:
    return all(box[axis] - margin <= place[axis] <= box[axis + 2] + margin for axis in (0, 1))


def steady_flow(crossings: list[float]) -> float:
    """People a second, without the first and the last tenth."""
    skipped = len(crossings) // 10
    steady = crossings[skipped : len(crossings) - skipped]
    return (len(steady) - 1) / (steady[-1] - steady[0]) if len(steady) > 1 else 0


def longest_pause(crossings: list[float]) -> float:
    return max((b - a for a, b in itertools.pairwise(crossings)), default=math.inf)


def lane_order(places: list[Point], directions: list[int]) -> float:
    """Near 0 if the two ways are mixed, and 1 if each person's row goes one way."""
    rows = (
        [way for (_, y), way in zip(places, directions, strict=True) if abs(y - own) < 0.3]
        for _, own in places
    )
    return statistics.mean(statistics.fmean(row) ** 2 for row in rows)
