"""Runs a set-up in JuPedSim, with its collision-free speed model and its defaults."""

import importlib
import math
import statistics
import timeit
from dataclasses import dataclass, replace
from typing import Any

from .setups import RADIUS, SPEED, Party, Setup, outline
from .tracks import FRAME_SECONDS, Tracks

# Metres a second at which the end of a crowd makes itself felt within it, at most.
WAVE_SPEED = 1.0


def unrolled(setup: Setup) -> Setup:
    """JuPedSim joins no ends, so it gets copies of the corridor in a row, the middle one first."""
    length, width = setup.size
    copies = math.ceil(WAVE_SPEED * setup.seconds / length)
    end = (copies + 1) * length + 4 * SPEED * setup.seconds
    exits = {1: (end - 2, 0, end, width), -1: (-end, 0, 2 - end, width)}
    parties = [
        Party([(x + copy * length, y) for x, y in party.starts], [exits[party.direction]])
        for copy in sorted(range(-copies, copies + 1), key=abs)
        for party in setup.parties
    ]
    return replace(setup, rings=[outline((-end, 0, end, width))], parties=parties, wraps=False)


@dataclass(frozen=True)
class JuPedSim:
    dt: float

    def start(self, setup: Setup) -> tuple[Any, list[int]]:
        """The simulation, and the ids of its people."""
        jupedsim = importlib.import_module("jupedsim")
        floor = importlib.import_module("shapely").Polygon(setup.rings[0], setup.rings[1:])
        model = jupedsim.CollisionFreeSpeedModel()
        simulation = jupedsim.Simulation(model=model, geometry=floor, dt=self.dt)
        ids = []
        for party in setup.parties:
            (box,) = party.exits
            stage = simulation.add_exit_stage(outline(box))
            journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
            person = jupedsim.CollisionFreeSpeedModelAgentParameters(
                journey_id=journey, stage_id=stage, radius=RADIUS, desired_speed=SPEED
            )
            for person.position in party.starts:
                ids.append(simulation.add_agent(person))
        return simulation, ids

    def run(self, setup: Setup, _seed: int) -> Tracks:
        simulation, ids = self.start(unrolled(setup) if setup.wraps else setup)
        tracks = Tracks([[] for _ in range(setup.people)])
        by_id = dict(zip(ids, tracks.people, strict=False))
        for _ in range(round(setup.seconds / FRAME_SECONDS) + 1):
            for person in simulation.agents():
                by_id.get(person.id, []).append(person.position)
            simulation.iterate(round(FRAME_SECONDS / self.dt))
        return tracks

    def mean_milliseconds(self, setup: Setup, warm_up: int, steps: int) -> float:
        simulation, _ = self.start(setup)
        seconds = timeit.repeat(simulation.iterate, number=1, repeat=warm_up + steps)
        return statistics.fmean(seconds[warm_up:]) * 1e3
