"""The `crowd` scene in RVO2, through pyrvo."""

import importlib
import math
import random
from collections.abc import Callable

DT = 0.1
SIGHT = 2.0
NEIGHBOURS = 10
HORIZON = 2.0
RADIUS = 0.25
SPEED = 1.4
JITTER = 0.2


def prepare(agents: int) -> Callable[[], None]:
    """Returns a function that runs one step."""
    crowd = importlib.import_module("pyrvo").RVOSimulator()
    crowd.set_time_step(DT)
    crowd.set_agent_defaults(SIGHT, NEIGHBOURS, HORIZON, HORIZON, RADIUS, SPEED)
    rng, across = random.Random(1), math.ceil(math.sqrt(agents))
    for agent in range(agents):
        row, column = divmod(agent, across)
        crowd.add_agent(tuple(at + rng.uniform(-JITTER, JITTER) for at in (column, row)))
        crowd.set_agent_pref_velocity(agent, (0, SPEED) if (row + column) % 2 else (SPEED, 0))
    step: Callable[[], None] = crowd.do_step
    return step
