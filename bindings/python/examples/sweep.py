"""How much disorder a flock can bear: sweeps the weight of `wander`, and plots how aligned it ends.

usage: python sweep.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import throng_sim as throng

birds = {
    "name": "birds",
    "count": 600,
    "max_speed": 2,
    "steer": [{"type": "alignment", "radius": 3}, {"type": "wander"}],
}
world = {"size": [24, 24], "edges": "wrap"}
scene = throng.Scene.from_dict({"dt": 0.05, "world": world, "group": [birds]})


def order(weight: float, seed: int) -> float:
    """1 if all fly the same way after 20 seconds, and near 0 if they fly every way."""
    scene.set("group.birds.steer.wander.weight", weight)
    scene.set("seed", seed)
    simulation = throng.Simulation(scene)
    simulation.step(400)
    agents = simulation.agents()
    headings = np.arctan2(agents["vy"], agents["vx"])
    return float(abs(np.exp(1j * headings).mean()))


weights = np.geomspace(0.05, 20, 7)
orders = np.array([[order(weight, seed) for seed in range(2)] for weight in weights])
for weight, runs in zip(weights, orders, strict=True):
    print(f"weight {weight:.2f}: order {runs.mean():.2f}")

figure, axes = plt.subplots()
axes.semilogx(weights, orders.mean(axis=1), "o-")
axes.fill_between(weights, orders.min(axis=1), orders.max(axis=1), alpha=0.2)
axes.set(xlabel="weight of wander", ylabel="order", ylim=(0, 1.05))
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "sweep.png")
