"""Prints a peer's median milliseconds a step. Usage: time_peer.py PEER AGENTS WARM_UP STEPS"""

import statistics
import sys
import timeit

import rvo2_crowd
import taichi_flock


def main() -> None:
    peer = sys.argv[1]
    agents, warm_up, steps = map(int, sys.argv[2:])
    if peer == "pyrvo":
        step = rvo2_crowd.prepare(agents)
    else:
        step = taichi_flock.prepare(agents, peer.removeprefix("taichi-"))
    seconds = timeit.repeat(step, number=1, repeat=warm_up + steps)
    print(statistics.median(seconds[warm_up:]) * 1e3)


if __name__ == "__main__":
    main()
