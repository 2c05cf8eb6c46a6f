"""A benchmark: the time to read a million agents, beside that of one step of the same flock."""

import statistics
import time
from collections.abc import Callable

import throng_sim as throng


def seconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


scene = throng.Scene.bundled("flock").scaled(1_000_000)
for simulation in throng.Simulation(scene), throng.Simulation(scene, backend="cpu"):
    simulation.step(5)
    simulation.agents()
    pairs = [(seconds(simulation.step), seconds(simulation.agents)) for _ in range(15)]
    step, read = (statistics.median(times) for times in zip(*pairs, strict=True))
    place = simulation.adapter or "the CPU"
    print(f"{place}: step {step * 1e3:.0f} ms, read {read * 1e3:.0f} ms, ratio {read / step:.2f}")
