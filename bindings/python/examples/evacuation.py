"""80 people leave a room by a door 1.2 m wide, and PedPy measures the flow and the density.

usage: python evacuation.py [PICTURE]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pedpy  # type: ignore[import-untyped]
import throng_sim as throng

STEPS_IN_A_FRAME = 4
FLOOR = Path(__file__).with_name("room.wkt")

people = {
    "name": "people",
    "count": 0,
    "radius": 0.2,
    "max_speed": {"mean": 1.34, "deviation": 0.26},
    "steer": [{"type": "navigate", "target": [5, 0]}],
    "arrival_radius": 1,
    "remove_on_arrival": True,
    "avoidance": {"type": "pedestrian"},
}
scene = throng.Scene.from_dict({"dt": 0.05, "world": {"walkable": FLOOR}, "group": [people]})
seats = np.meshgrid(np.linspace(-7, -2, 8), np.linspace(-3, 3, 10))
scene.place_agents("people", np.stack(seats, axis=-1).reshape(-1, 2))

simulation = throng.Simulation(scene)
frames = []
while len(agents := simulation.agents()) and simulation.steps_done * scene.dt < 300:
    frames.append(agents)
    simulation.step(STEPS_IN_A_FRAME)

table = pd.DataFrame(np.concatenate(frames))
table["frame"] = table["step"] // STEPS_IN_A_FRAME
walk = pedpy.TrajectoryData(
    data=table[["id", "frame", "x", "y"]], frame_rate=1 / (STEPS_IN_A_FRAME * scene.dt)
)
door = pedpy.MeasurementLine([(0.5, -0.6), (0.5, 0.6)])
passed, crossings = pedpy.compute_n_t(traj_data=walk, measurement_line=door)
queue = pedpy.MeasurementArea([(-1.5, -0.5), (-0.5, -0.5), (-0.5, 0.5), (-1.5, 0.5)])
density = pedpy.compute_classic_density(traj_data=walk, measurement_area=queue)

seconds = (crossings["frame"].max() - crossings["frame"].min()) / walk.frame_rate
print(f"{len(crossings)} people passed the door, {(len(crossings) - 1) / seconds:.2f} a second")

figure, (left, middle, right) = plt.subplots(1, 3, figsize=(15, 4), layout="constrained")
pedpy.plot_trajectories(traj=walk, walkable_area=pedpy.WalkableArea(FLOOR.read_text()), axes=left)
left.set_aspect("equal")
pedpy.plot_nt(nt=passed, axes=middle)
pedpy.plot_density(density=density, axes=right)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "evacuation.png")
