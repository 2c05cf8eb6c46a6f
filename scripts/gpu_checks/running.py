"""Compares software drivers with the CPU reference."""

import re
import tempfile
from pathlib import Path

from . import tools
from .common import WORK, Environment, Failure, Options, output_of, require_caught, run, say
from .scenes import each_scene, verify_command

RANDOM_SCENES = 100
# The program holds its shaders as text, so a fault can be written into a copy of it.
HEADING = re.compile(rb"(\nfn heading\(angle: f32\) -> vec3f \{)(.*?)(?=\n\})", re.DOTALL)
# A scene that turns angles into vectors in every step.
TURNING_SCENE = "racing"


def check_swiftshader(options: Options) -> None:
    driver = tools.swiftshader()
    verify_scenes(options, "SwiftShader", driver)
    built_in = "return vec3f(cos(angle), sin(angle), 0.0);"
    test_itself(options, driver, "the built-in `sin` and `cos`", built_in)
    if options.tests:
        run_tests(driver, "--lib", "--test", "throng", "accuracy")
        if not options.quick:
            run_random_scenes(driver)


def check_llvmpipe(options: Options) -> None:
    driver = tools.llvmpipe()
    verify_on_both_paths(options, driver)
    if options.tests and not options.quick:
        # Some tests choose GL, so the back end is left open.
        driver = {name: it for name, it in driver.items() if name != "WGPU_BACKEND"}
        say("every test, with the workarounds off:")
        run_tests({**driver, "THRONG_WORKAROUNDS": "off"})


def check_recent_llvmpipe(options: Options) -> None:
    """An old one keeps its rewritten indices on both paths; this one runs what hardware gets."""
    verify_on_both_paths(options, tools.recent_llvmpipe())


def check_gl(options: Options) -> None:
    verify_on_both_paths(options, tools.software_gl())


def verify_on_both_paths(options: Options, driver: Environment) -> None:
    for path in paths(driver):
        say(f"with the workarounds {path['THRONG_WORKAROUNDS']}:")
        verify_scenes(options, "llvmpipe", path)
        askew = "return vec3f(cos(angle + 0.01), sin(angle + 0.01), 0.0);"
        test_itself(options, path, "headings that are 0.01 off", askew)
        if options.tests and not options.quick:
            run_random_scenes(path)


def paths(driver: Environment) -> list[Environment]:
    """With Mesa's workarounds, and as on hardware."""
    return [{**driver, "THRONG_WORKAROUNDS": setting} for setting in ("on", "off")]


def verify_scenes(options: Options, adapter: str, driver: Environment) -> None:
    adapters = output_of([options.program, "adapters"], driver).splitlines()
    if len(adapters) != 1 or adapter not in adapters[0]:
        raise Failure(f"expected {adapter} alone, and found {adapters}")

    def verify(scene: str) -> tuple[bool, str]:
        ran = run(verify_command(options, scene), driver)
        # The lines after the first empty one describe the machine.
        verdict = ran.stdout.split("\n\n")[0].removeprefix(scene).strip()
        if ran.returncode == 0:
            return True, verdict
        return False, f"{verdict}\n{ran.stderr.strip()}\nended with status {ran.returncode}"

    each_scene(options, verify)


def test_itself(options: Options, driver: Environment, fault: str, body: str) -> None:
    """Verifies a copy of the program in which the shaders' `heading` has this body."""
    faulty, count = HEADING.subn(
        lambda found: found[1] + body.encode().ljust(len(found[2])), options.program.read_bytes()
    )
    if count == 0 or len(faulty) != options.program.stat().st_size:
        raise Failure("the self-test found no `fn heading` in the program to plant its fault in")
    with tempfile.TemporaryDirectory(dir=WORK) as folder:
        copy = Path(folder, "throng")
        copy.write_bytes(faulty)
        copy.chmod(0o755)
        ran = run([copy, "verify", TURNING_SCENE], driver)
    is_caught = ran.returncode == 1 and "disagree" in ran.stderr
    require_caught(fault, is_caught, ran.stdout + ran.stderr)


def run_tests(driver: Environment, *arguments: str) -> None:
    report = output_of(["scripts/test", "--locked", *arguments], driver)
    passed = sum(map(int, re.findall(r"^test result: ok\. (\d+) passed", report, re.MULTILINE)))
    command = " ".join(["cargo test", *arguments])
    # cargo is content with a filter that matches nothing.
    if passed == 0:
        raise Failure(f"`{command}` ran no test")
    say(f"{command}: {passed} passed")


def run_random_scenes(driver: Environment) -> None:
    say(f"{RANDOM_SCENES} random scenes:")
    settings = {**driver, "THRONG_SCENES": str(RANDOM_SCENES)}
    run_tests(settings, "--test", "throng", "random_scenes::usual_scenes_pass_verify")
