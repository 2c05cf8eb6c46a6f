"""Installs the drivers and compilers. All but Debian's packages go under target/."""

import platform
import shutil
from pathlib import Path

from .common import HERE, TARGET, WORK, Command, Environment, Failure, output_of, say

# Dawn for Node. Its Windows build brings Microsoft's DXC and FXC.
WEBGPU = "webgpu@0.6.2"
RECENT_MESA = "26.2.3"


def prepared(line: str, *arguments: str | Path) -> None:
    """Runs a line of shell with the functions of `scripts/prepare`."""
    script = f"set -euo pipefail; source scripts/prepare; {line}"
    output_of(["bash", "-c", script, "prepare", *arguments])


def need_packages(*packages: str) -> None:
    prepared('need_packages "$@"', *packages)


def throng() -> Path:
    say("building throng")
    # With an example, dependencies get the features that the tests give them, and are built once.
    build = "cargo build --locked --bin throng --example custom_behaviour"
    prepared(f"need_packages build-essential; need_cargo; {build}")
    return TARGET / "debug/throng"


def vulkan_driver(manifest: Path) -> Environment:
    """Leaves wgpu no adapter but this driver's."""
    need_packages("libvulkan1")
    return {
        "VK_DRIVER_FILES": str(manifest),
        # The name that older loaders know.
        "VK_ICD_FILENAMES": str(manifest),
        "WGPU_BACKEND": "vulkan",
    }


def swiftshader() -> Environment:
    folder = WORK / "chromium"
    manifest = folder / "usr/lib/chromium/vk_swiftshader_icd.json"
    if not manifest.exists():
        say("fetching SwiftShader")
        prepared('unpack_package chromium-common "$1"', folder)
    return vulkan_driver(manifest)


def llvmpipe() -> Environment:
    prepared("has_llvmpipe || install_packages mesa-vulkan-drivers")
    manifests = Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json")
    for manifest in manifests:
        if manifest.name in ("lvp_icd.json", f"lvp_icd.{platform.machine()}.json"):
            return vulkan_driver(manifest)
    raise Failure("Mesa's software Vulkan driver is not installed")


def recent_llvmpipe() -> Environment:
    folder = WORK / f"mesa-{RECENT_MESA}"
    manifest = folder / f"share/vulkan/icd.d/lvp_icd.{platform.machine()}.json"
    if not manifest.exists():
        if not shutil.which("micromamba"):
            raise Failure("this check gets Mesa from conda-forge; install micromamba first")
        say(f"fetching Mesa {RECENT_MESA}")
        package = ["--channel", "conda-forge", f"mesa-lavapipe={RECENT_MESA}"]
        output_of(["micromamba", "create", "--yes", "--prefix", folder, *package])
    return vulkan_driver(manifest)


def software_gl() -> Environment:
    need_packages("libegl1", "libgles2", "libgl1-mesa-dri")
    return {"WGPU_BACKEND": "gl", "LIBGL_ALWAYS_SOFTWARE": "1"}


def dawn(system: str) -> Path:
    """The folder of Dawn's build for a system, such as `linux-x64`."""
    folder = WORK / WEBGPU
    builds = folder / "node_modules/webgpu/dist"
    if not builds.exists():
        say(f"fetching {WEBGPU}")
        if not shutil.which("npm"):
            need_packages("npm")
        options = ["--ignore-scripts", "--no-save", "--no-audit", "--no-fund"]
        output_of(["npm", "install", "--prefix", folder, *options, WEBGPU])
    return builds / system


def tint() -> Command:
    if not shutil.which("node"):
        need_packages("nodejs")
    system = "linux-arm64" if platform.machine() == "aarch64" else "linux-x64"
    return ["node", HERE / "drivers/tint.mjs", dawn(system) / "dawn.node"]


def hlsl_compiler(name: str, library: str) -> Command:
    if platform.machine() != "x86_64":
        raise Failure(f"{name} runs under Wine, which needs an x86-64 machine")
    need_packages("wine", "wine64", "gcc-mingw-w64-x86-64-win32")
    driver, renamed = WORK / f"{name}.exe", WORK / f"microsoft_{library}"
    # Under the usual name, Wine would load its own d3dcompiler in place of Microsoft's.
    shutil.copyfile(dawn("win32-x64") / library, renamed)
    output_of(["x86_64-w64-mingw32-gcc", "-O1", "-Wall", HERE / "drivers/hlsl.c", "-o", driver])
    # The overrides keep a new prefix from offering to download Mono and Gecko.
    settings = [f"WINEPREFIX={WORK / 'wine'}", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml="]
    return ["env", "-u", "DISPLAY", *settings, "wine", driver, name, renamed.name]
