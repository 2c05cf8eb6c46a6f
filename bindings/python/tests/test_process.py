"""Threads, signals, forks, and a machine with no adapter."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import throng_sim as throng


def test_another_thread_runs_during_steps_and_ctrl_c_ends_them(walkers, backend):
    simulation = throng.Simulation(walkers, backend=backend)

    def interrupt():
        while simulation.steps_done < 200:
            pass
        signal.raise_signal(signal.SIGINT)

    # A shell starts its background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        simulation.step_with_events(10**15)
    assert "arrive" in simulation.take_events().kind
    unbroken = throng.Simulation(walkers, backend=backend)
    unbroken.step(simulation.steps_done)
    assert simulation.agents().tobytes() == unbroken.agents().tobytes()


def test_threads_take_turns_on_one_simulation(walkers, backend):
    simulation = throng.Simulation(walkers, backend=backend)

    def step_and_read(_):
        simulation.step(1)
        agents = simulation.agents()
        return agents.x[0] - agents.step[0] / 2

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(step_and_read, range(40))) == pytest.approx([10] * 40)
    assert simulation.steps_done == 40


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_worker_uses_the_cpu_and_says_why(python):
    done = python(
        "-c",
        """
import multiprocessing, throng_sim as throng
def run(scene):
    simulation = throng.Simulation(scene)
    simulation.step(3)
    return simulation.backend, len(simulation.agents())
scene = throng.Scene.bundled("flock").scaled(20000)
print(run(scene))
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(run, [scene]))
""",
    )
    assert done.stdout == "('gpu', 20000)\n('cpu', 20000)\n"
    assert 'get_context("spawn")' in done.stderr


def test_with_no_adapter_it_says_so_and_uses_the_cpu(python):
    done = python(
        "-c",
        """
import throng_sim as throng
scene = throng.Scene.bundled("doorway")
simulation = throng.Simulation(scene)
simulation.step(5)
print(simulation, simulation._repr_png_())
for call in simulation.picture, lambda: throng.verify(scene), lambda: throng.Simulation(scene, backend="gpu"):
    try:
        call()
    except throng.NoAdapterError:
        print("refused")
""",
        env={**os.environ, "WGPU_BACKEND": "noop"},
    )
    assert done.stdout == "<Simulation at step 5 on the CPU> None\n" + "refused\n" * 3
    assert "Notice: using the CPU, because no adapter" in done.stderr


def test_an_adapter_that_was_asked_for_is_not_replaced(walkers):
    with pytest.raises(throng.Error, match="no-such-card"):
        throng.Simulation(walkers, adapter="no-such-card")
