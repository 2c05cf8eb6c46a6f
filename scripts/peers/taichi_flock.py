"""The `flock` scene in Taichi: a counting sort into unit cells, then one sweep of nine cells.

Unlike Throng's, its order within a cell, and so its result, differs from run to run.
"""

import importlib
import math
from collections.abc import Callable

NEIGHBOURS = 20
DT = 1 / 60
SEPARATION = 0.5


def prepare(agents: int, arch: str) -> Callable[[], None]:
    """Returns a function that runs one step and waits for it."""
    ti = importlib.import_module("taichi")
    ti.init(arch=getattr(ti, arch), enable_fallback=False, random_seed=1)
    side = math.sqrt(agents * math.pi / NEIGHBOURS)
    across = math.ceil(side)

    # Each bird is x, y, vx, vy.
    birds, by_cell = (ti.Vector.field(4, ti.f32, agents) for _ in range(2))
    ranks = ti.field(ti.i32, agents)
    counts, starts = (ti.field(ti.i32, across * across + 1) for _ in range(2))
    row_starts = ti.field(ti.i32, across + 1)

    # Taichi cannot compile a kernel that is declared to return None.
    def scatter() -> int:
        for bird in birds:
            x, y = ti.random() * side, ti.random() * side
            birds[bird] = [x, y, ti.random() - 0.5, ti.random() - 0.5]
        return agents

    def advance() -> int:
        for bird in range(agents):
            cell = ti.min(ti.cast(birds[bird].xy, ti.i32), across - 1)
            ranks[bird] = ti.atomic_add(counts[cell.y * across + cell.x], 1)
        for row in range(across):
            in_row = 0
            for column in range(across):
                in_row += counts[row * across + column]
            row_starts[row + 1] = in_row
        ti.loop_config(serialize=True)
        for row in range(across):
            row_starts[row + 1] = row_starts[row + 1] + row_starts[row]
        for row in range(across):
            before = row_starts[row]
            for index in range(row * across, (row + 1) * across):
                starts[index] = before
                before += counts[index]
                counts[index] = 0
        for bird in range(agents):
            cell = ti.min(ti.cast(birds[bird].xy, ti.i32), across - 1)
            by_cell[starts[cell.y * across + cell.x] + ranks[bird]] = birds[bird]

        for bird in range(agents):
            me = by_cell[bird]
            cell = ti.min(ti.cast(me.xy, ti.i32), across - 1)
            left, right = ti.max(cell.x - 1, 0), ti.min(cell.x + 2, across)
            push, pull, seen = ti.math.vec2(0), ti.math.vec2(0), 0.0
            for row in range(ti.max(cell.y - 1, 0), ti.min(cell.y + 2, across)):
                for other in range(starts[row * across + left], starts[row * across + right]):
                    offset = by_cell[other].xy - me.xy
                    squared = offset.norm_sqr()
                    if 0 < squared < 1:
                        push -= offset / ti.max(squared, 1e-6)
                        # Cohesion and alignment have one radius and one weight, so share a sum.
                        pull += offset + by_cell[other].zw
                        seen += 1
            velocity = me.zw + (SEPARATION * push + pull / ti.max(seen, 1) - me.zw) * DT
            velocity /= ti.max(velocity.norm(), 1)
            birds[bird] = ti.math.vec4((me.xy + velocity * DT) % side, velocity)
        return agents

    ti.kernel(scatter)()
    starts[across * across] = agents
    kernel = ti.kernel(advance)

    def step() -> None:
        kernel()
        ti.sync()

    return step
