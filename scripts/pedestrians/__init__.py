"""Experiments that hold Throng's pedestrians against measured people and against JuPedSim."""
