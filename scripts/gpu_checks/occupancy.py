"""Compiles the shaders of a step for an AMD navi21 with Mesa's RADV, which needs no such card."""

import platform
import struct
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import tools
from .common import HERE, WORK, Failure, Options, output_of, require_caught, say
from .compilers import LATER_SHADERS

# Of 16, the waves that a SIMD must hold of each kernel of these scenes.
LEAST_WAVES = {"flock": 12, "crowd": 12, "pipeline": 8}
SHOWN = ["flock", "crowd", "doorway", "pipeline"]
# In the order of the fields of `Kernel`.
STATISTICS = ["VGPRs", "Subgroups per SIMD", "Scratch size", "Code size", "Uncached", "Cached"]

OP_TYPE_IMAGE, OP_TYPE_POINTER, OP_VARIABLE, OP_DECORATE = 25, 32, 59, 71
DECORATION_BINDING = 33
CLASS_UNIFORM = 2
SAMPLED_IMAGE, STORAGE_IMAGE, UNIFORM_BUFFER, STORAGE_BUFFER = 2, 3, 6, 7


@dataclass(frozen=True)
class Kernel:
    entry: str
    registers: int
    waves: int
    scratch_bytes: int
    code_bytes: int
    uncached_microseconds: int
    cached_microseconds: int


def instructions(spirv: bytes) -> Iterator[tuple[int, tuple[int, ...]]]:
    words, at = struct.unpack(f"<{len(spirv) // 4}I", spirv), 5
    while at < len(words):
        length = words[at] >> 16
        yield words[at] & 0xFFFF, words[at + 1 : at + length]
        at += length


def bindings(spirv: bytes) -> list[str]:
    """Each binding's number and VkDescriptorType."""
    numbers: dict[int, int] = {}
    images: dict[int, int] = {}
    pairs = []
    for code, operands in instructions(spirv):
        if code == OP_DECORATE and operands[1] == DECORATION_BINDING:
            numbers[operands[0]] = operands[2]
        elif code == OP_TYPE_IMAGE:
            images[operands[0]] = SAMPLED_IMAGE if operands[6] == 1 else STORAGE_IMAGE
        elif code == OP_TYPE_POINTER and operands[2] in images:
            images[operands[0]] = images[operands[2]]
        elif code == OP_VARIABLE and operands[1] in numbers:
            buffer = UNIFORM_BUFFER if operands[2] == CLASS_UNIFORM else STORAGE_BUFFER
            pairs.append(f"{numbers[operands[1]]}:{images.get(operands[0], buffer)}")
    return pairs


def kernels_of(program: Path, driver: Path, scene: str, *settings: str) -> Iterator[Kernel]:
    manifest = Path(f"/usr/share/vulkan/icd.d/radeon_icd.{platform.machine()}.json")
    environment = {
        **tools.vulkan_driver(manifest),
        "RADV_FORCE_FAMILY": "navi21",
        "MESA_SHADER_CACHE_DISABLE": "true",
    }
    with tempfile.TemporaryDirectory() as folder:
        command = ["shaders", scene, "--out", folder, "--language", "spirv", *settings]
        for name, _, entry in map(str.split, output_of([program, *command]).splitlines()):
            if name.startswith(LATER_SHADERS):
                continue
            file = Path(folder, name)
            printed = output_of([driver, file, entry, *bindings(file.read_bytes())], environment)
            found = dict(line.split("=") for line in printed.splitlines())
            yield Kernel(entry, *(int(found[name]) for name in STATISTICS))


def faults_of(scene: str, kernels: list[Kernel]) -> Iterator[str]:
    for kernel in kernels:
        if kernel.scratch_bytes:
            yield f"{scene}: {kernel.entry} spills {kernel.scratch_bytes} bytes to memory"
        if kernel.waves < LEAST_WAVES.get(scene, 0):
            yield f"{scene}: {kernel.entry} has {kernel.waves} waves, not {LEAST_WAVES[scene]}"


def check(options: Options) -> None:
    tools.need_packages("mesa-vulkan-drivers", "libvulkan-dev", "build-essential")
    driver = WORK / "radv"
    output_of(["cc", "-O1", "-Wall", HERE / "drivers/radv.c", "-o", driver, "-lvulkan"])
    many = ["--set", "group.0.avoidance.max_neighbours=32"]
    planted = list(faults_of("crowd", list(kernels_of(options.program, driver, "crowd", *many))))
    require_caught("a crowd with 32 neighbours", bool(planted), "it has as many waves")

    faults: list[str] = []
    for scene in [it for it in options.scenes if it in SHOWN or not options.quick]:
        kernels = list(kernels_of(options.program, driver, scene))
        worst = max(kernels, key=lambda kernel: (kernel.registers, kernel.code_bytes))
        uncached = sum(kernel.uncached_microseconds for kernel in kernels) / 1000
        cached = sum(kernel.cached_microseconds for kernel in kernels) / 1000
        say(
            f"{Path(scene).stem:<16} {worst.entry:<20} {worst.registers:>3} vector registers,"
            f" {worst.waves:>2} waves, {worst.code_bytes / 1000:.0f} kB;"
            f" all built in {uncached:.0f} ms, or {cached:.1f} ms from a cache"
        )
        faults += faults_of(scene, kernels)
    if faults:
        raise Failure("\n".join(faults))
