"""Figures of real people.

They are from Forschungszentrum Jülich's pedestrian experiments, as PedPy ships them, and from
Weidmann (1993).
"""

import itertools
import math

# People to a square metre, and their m/s, one way in a corridor 1.8 m wide.
JUELICH_SPEEDS = [(0.5, 1.34), (1.14, 1.20), (2.0, 0.64), (3.0, 0.30)]
# People to a metre and a second, at any width.
DOOR_FLOW = {"experiments": 1.9, "design codes": 1.3}
# People a second through a gap of 0.5 m.
GAP_FLOW = 1.15


def weidmann_speed(density: float) -> float:
    return 1.34 * max(1 - math.exp(-1.913 * (1 / density - 1 / 5.4)), 0)


def speed_band(density: float) -> tuple[float, float]:
    """From the lower to the higher of the two sources. Jülich's points are joined by lines."""
    speeds = [weidmann_speed(density)]
    for (low, fast), (high, slow) in itertools.pairwise(JUELICH_SPEEDS):
        if low <= density <= high:
            speeds.append(fast + (slow - fast) * (density - low) / (high - low))
    return min(speeds), max(speeds)
