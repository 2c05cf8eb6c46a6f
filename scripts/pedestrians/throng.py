"""Runs a set-up in Throng."""

import json
import math
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .setups import RADIUS, SPEED, Box, Party, Setup, middle
from .tracks import FRAME_SECONDS, Tracks


class Failure(Exception):
    """An experiment could not be run."""


def box_keys(box: Box) -> str:
    return f'type = "box"\nmin = {list(box[:2])}\nmax = {list(box[2:])}\n'


def group_tables(name: str, party: Party) -> str:
    steer = f'{{ type = "velocity_match", velocity = [{party.direction * SPEED}, 0] }}'
    if party.exits:
        steer = f'{{ type = "navigate", exits = {[list(middle(box)) for box in party.exits]} }}'
    attributes = ""
    if party.reaction:
        attributes = f"attributes = {{ reaction = {list(party.reaction)} }}"
        after = '{ type = "after", seconds = { attribute = "reaction" }, to = "walk" }'
        wait = f'{{ name = "wait", transitions = [{after}] }}'
        steer = f'{{ type = "states", of = [{wait}, {{ name = "walk", steer = [{steer}] }}] }}'
    sinks = "".join(f'[[sink]]\ngroups = ["{name}"]\n{box_keys(box)}' for box in party.exits)
    return f"""
[[group]]
name = "{name}"
spawn = {{ type = "file", path = "{name}.csv" }}
radius = {RADIUS}
max_speed = {party.speed}
avoidance = {{ type = "pedestrian" }}
steer = [{steer}]
{attributes}
{sinks}"""


def world_tables(setup: Setup, folder: Path) -> str:
    if setup.wraps:
        length, width = setup.size
        walls = [(-1, -2, length + 1, 0), (-1, width, length + 1, width + 2)]
        world = f'[world]\norigin = [0, -3]\nsize = [{length}, {width + 6}]\nedges = "wrap"\n'
        return world + "".join(f"[[obstacle]]\n{box_keys(wall)}" for wall in walls)
    rings = (", ".join(f"{x} {y}" for x, y in [*ring, ring[0]]) for ring in setup.rings)
    (folder / "floor.wkt").write_text(f"POLYGON (({'), ('.join(rings)}))")
    return '[world]\nwalkable = "floor.wkt"\n'


@dataclass(frozen=True)
class Throng:
    program: Path
    backend: str
    dt: float

    @contextmanager
    def scene(self, setup: Setup, seed: int) -> Iterator[Path]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            text = f"dt = {self.dt}\nseed = {seed}\n{world_tables(setup, folder)}{setup.tables}"
            for number, party in enumerate(setup.parties):
                rows = "".join(f"{x},{y}\n" for x, y in party.starts)
                (folder / f"party{number}.csv").write_text(f"x,y\n{rows}")
                text += group_tables(f"party{number}", party)
            (folder / "scene.toml").write_text(text)
            yield folder / "scene.toml"

    def call(
        self, command: str, setup: Setup, seed: int, options: str
    ) -> subprocess.CompletedProcess[str]:
        with self.scene(setup, seed) as scene:
            words = [self.program, command, scene, "--backend", self.backend, *options.split()]
            ran = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)
        if ran.returncode:
            raise Failure(ran.stderr)
        return ran

    def output(self, command: str, setup: Setup, seed: int, options: str) -> str:
        return self.call(command, setup, seed, options).stdout

    def trajectories(self, setup: Setup, seed: int) -> str:
        steps, every = round(setup.seconds / self.dt), round(FRAME_SECONDS / self.dt)
        options = f"--steps {steps} --every {every} --format pedpy --out -"
        return self.output("run", setup, seed, options)

    def run(self, setup: Setup, seed: int) -> Tracks:
        tracks = Tracks(
            [[] for _ in range(setup.people)], setup.size[0] if setup.wraps else math.inf
        )
        for row in self.trajectories(setup, seed).splitlines()[2:]:
            person, _, x, y, _ = row.split()
            tracks.people[int(person)].append((float(x), float(y)))
        return tracks

    def mean_milliseconds(self, setup: Setup, warm_up: int, steps: int) -> float:
        """The mean of a step. A median would leave out those in which routes are looked up."""

        def seconds(count: int) -> float:
            summary = self.call("run", setup, 0, f"--steps {count}").stderr
            return float(summary.split(" steps in ")[1].split()[0])

        return (seconds(warm_up + steps) - seconds(warm_up)) / steps * 1e3

    def median_milliseconds(self, setup: Setup, warm_up: int, steps: int) -> float:
        options = f"--warm-up {warm_up} --steps {steps} --json"
        (row,) = json.loads(self.output("bench", setup, 0, options))
        return float(row["ms_per_step"])
