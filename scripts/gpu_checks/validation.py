"""Runs and draws scenes under Vulkan's validation layers."""

import re
import tempfile
from functools import partial

from . import tools
from .common import HERE, WORK, Command, Environment, Options, output_of, require_caught, run, say
from .running import paths
from .scenes import each_scene, overrides, verify_command

# With `info`, the layer says that it is active, and with which checks. Hazards between command
# buffers show only when they are submitted. The cache would skip shaders that were seen before.
SETTINGS = """
khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG
khronos_validation.log_filename = stdout
khronos_validation.report_flags = error,warn,perf,info
khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT,\
VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT
khronos_validation.disables = VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT
"""
MESSAGE = re.compile(r"Validation (?:Error|Warning|Performance Warning|Information): \[.*")
GREETING = "Khronos Validation Layer Active"
SYNCHRONISATION_IS_ON = re.compile(r"Current Enables:.*ENABLE_SYNCHRONIZATION_VALIDATION\b")
MESSAGES_SHOWN = 3


def check(options: Options) -> None:
    tools.need_packages("vulkan-validationlayers", "libvulkan-dev", "build-essential")
    settings = WORK / "vk_layer_settings.txt"
    settings.write_text(SETTINGS)
    layer = {
        **tools.llvmpipe(),
        "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
        "VK_LAYER_SETTINGS_PATH": str(settings),
    }
    test_itself(layer)
    for path in paths(layer):
        say(f"with the workarounds {path['THRONG_WORKAROUNDS']}:")
        each_scene(options, partial(run_and_draw, options, path))


def objections(command: Command, layer: Environment) -> list[str]:
    ran = run(command, layer)
    output = ran.stdout + ran.stderr
    found = [message for message in MESSAGE.findall(output) if GREETING not in message]
    if GREETING not in output or not SYNCHRONISATION_IS_ON.search(output):
        found.insert(0, "the layer was not loaded with its synchronisation checks")
    if ran.returncode != 0:
        found.append(f"ended with status {ran.returncode}: {ran.stderr}")
    return found


def run_and_draw(options: Options, layer: Environment, scene: str) -> tuple[bool, str]:
    found = objections(verify_command(options, scene), layer)
    with tempfile.TemporaryDirectory() as folder:
        picture = ["--steps=3", "--size=160x100", "--out", f"{folder}/last.png"]
        shown = ["--set=view.trails=1", "--set=view.density=true", "--set=view.route_field=true"]
        smaller = overrides(options.program, scene)
        found += objections([options.program, "render", scene, *picture, *shown, *smaller], layer)
    if found:
        return False, "\n".join([f"FAILED: {len(found)} messages", *found[:MESSAGES_SHOWN]])
    return True, "ok"


def test_itself(layer: Environment) -> None:
    program = WORK / "missing_barrier"
    output_of(["cc", "-Wall", HERE / "faults/missing_barrier.c", "-o", program, "-lvulkan"])
    found = objections([program], layer)
    is_caught = len(found) == 1 and "SYNC-HAZARD-WRITE-AFTER-WRITE" in found[0]
    require_caught("missing_barrier.c", is_caught, "\n".join(found))
    found = objections([program], {**layer, "VK_INSTANCE_LAYERS": ""})
    require_caught("a run without the layer", bool(found) and "not loaded" in found[0], "")
