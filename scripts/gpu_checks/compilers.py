"""Compiles every shader of the scenes with Tint, DXC or FXC.

A driver is a process that compiles one shader after another. It reads a line `STAGE ENTRY BYTES`
and the text, and answers with a line `accepted|refused SECONDS BYTES` and the compiler's messages.
"""

import hashlib
import queue
import statistics
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from . import tools
from .common import HERE, WORK, Command, Failure, Options, output_of, require_caught, say

# A compiler that takes longer over one shader is taken to hang.
PATIENCE_SECONDS = 3600
# Shaders with other names are compiled when a simulation starts.
LATER_SHADERS = ("control-", "export-", "render-")


@dataclass(frozen=True)
class Shader:
    file: str = field(compare=False)
    stage: str
    entry: str
    text: bytes


@dataclass(frozen=True)
class Outcome:
    accepted: bool
    seconds: float
    messages: str = ""


class Driver:
    def __init__(self, command: Command) -> None:
        self.command = command
        self.process: subprocess.Popen[bytes] | None = None

    def compile(self, shader: Shader) -> Outcome:
        pipe = subprocess.PIPE
        self.process = process = self.process or subprocess.Popen(
            self.command, stdin=pipe, stdout=pipe
        )
        assert process.stdin and process.stdout
        watchdog = threading.Timer(PATIENCE_SECONDS, process.kill)
        watchdog.daemon = True
        watchdog.start()
        with suppress(BrokenPipeError):
            process.stdin.write(f"{shader.stage} {shader.entry} {len(shader.text)}\n".encode())
            process.stdin.write(shader.text)
            process.stdin.flush()
        answer = process.stdout.readline().decode(errors="replace")
        watchdog.cancel()
        match answer.split():
            case ["accepted" | "refused" as word, seconds, size]:
                messages = process.stdout.read(int(size)).decode(errors="replace")
                return Outcome(word == "accepted", float(seconds), messages)
        self.stop()
        return Outcome(False, 0, f"the compiler crashed or hung. {answer}")

    def stop(self) -> None:
        if process := self.process:
            self.process = None
            process.kill()
            process.wait()


@dataclass(frozen=True)
class Compiler:
    name: str
    language: str
    # The driver's source, under drivers/.
    source: str
    install: Callable[[], Command]
    # A file under faults/, and what the compiler must say of it.
    fault: str
    complaint: str
    is_timed: bool

    def check(self, options: Options) -> None:
        drivers = [Driver(command) for command in [self.install()] * options.jobs]
        with ExitStack() as stack:
            pool = stack.enter_context(ThreadPoolExecutor(options.jobs))
            for driver in drivers:
                stack.callback(driver.stop)
            stack.callback(pool.shutdown, wait=False, cancel_futures=True)
            self.test_itself(drivers[0])
            scenes = {scene: self.shaders_of(options.program, scene) for scene in options.scenes}
            outcomes = self.compile_all(scenes, drivers, pool)

        refused = sum(not outcome.accepted for outcome in outcomes.values())
        if refused:
            raise Failure(f"{refused} of {len(outcomes)} distinct shaders were refused")
        say(f"all {len(outcomes)} distinct shaders of {len(scenes)} scenes were accepted")
        if self.is_timed:
            times = [seconds_to_start(shaders, outcomes) for shaders in scenes.values()]
            median = statistics.median(times)
            say(f"a scene's step takes {min(times):.1f} to {max(times):.1f} s, median {median:.1f}")

    def test_itself(self, driver: Driver) -> None:
        text = (HERE / "faults" / self.fault).read_bytes()
        outcome = driver.compile(Shader(self.fault, "compute", "main", text))
        is_caught = not outcome.accepted and self.complaint in outcome.messages
        require_caught(self.fault, is_caught, outcome.messages)

    def shaders_of(self, program: Path, scene: str) -> list[Shader]:
        with tempfile.TemporaryDirectory() as folder:
            command = ["shaders", scene, "--out", folder, "--language", self.language]
            rows = map(str.split, output_of([program, *command]).splitlines())
            shaders = [
                Shader(file, stage, entry, Path(folder, file).read_bytes())
                for file, stage, entry in rows
            ]
        if not shaders:
            raise Failure(f"`throng shaders {scene}` listed nothing")
        return shaders

    def compile_all(
        self, scenes: dict[str, list[Shader]], drivers: list[Driver], pool: ThreadPoolExecutor
    ) -> dict[Shader, Outcome]:
        idle: queue.SimpleQueue[Driver] = queue.SimpleQueue()
        for driver in drivers:
            idle.put(driver)

        def compile_one(shader: Shader) -> Outcome:
            driver = idle.get()
            try:
                return self.compile_unless_known(driver, shader)
            finally:
                idle.put(driver)

        distinct = dict.fromkeys(shader for shaders in scenes.values() for shader in shaders)
        pending = {shader: pool.submit(compile_one, shader) for shader in distinct}
        outcomes: dict[Shader, Outcome] = {}
        for scene, shaders in scenes.items():
            outcomes |= {shader: pending[shader].result() for shader in shaders}
            say("\n".join(self.report(scene, shaders, outcomes)))
        return outcomes

    def compile_unless_known(self, driver: Driver, shader: Shader) -> Outcome:
        """A shader that was accepted leaves its time in a file that is named by a hash."""
        question = f"{tools.WEBGPU} {shader.stage} {shader.entry}".encode()
        source = (HERE / "drivers" / self.source).read_bytes()
        digest = hashlib.sha256(question + source + shader.text).hexdigest()
        record = WORK / "accepted" / self.name / digest
        with suppress(FileNotFoundError, ValueError):
            return Outcome(True, float(record.read_text()))
        outcome = driver.compile(shader)
        if outcome.accepted:
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(str(outcome.seconds))
        return outcome

    def report(
        self, scene: str, shaders: list[Shader], outcomes: dict[Shader, Outcome]
    ) -> Iterator[str]:
        refused = [shader for shader in shaders if not outcomes[shader].accepted]
        line = f"{Path(scene).stem:<16} {'FAILED' if refused else 'ok'}: {len(shaders)} shaders"
        if self.is_timed:
            total = sum(outcomes[shader].seconds for shader in shaders)
            slowest = max(shaders, key=lambda shader: outcomes[shader].seconds)
            line += (
                f" in {total:.1f} s, the step's in {seconds_to_start(shaders, outcomes):.1f} s,"
                f" {slowest.entry} in {outcomes[slowest].seconds:.1f} s"
            )
        yield line
        for shader in refused:
            yield f"  {shader.file}, {shader.entry}:"
            # FXC can put hundreds of warnings before its error.
            lines = outcomes[shader].messages.splitlines()
            yield from [f"    {line}" for line in lines if ": warning X" not in line][:20]


def seconds_to_start(shaders: list[Shader], outcomes: dict[Shader, Outcome]) -> float:
    return sum(outcomes[it].seconds for it in shaders if not it.file.startswith(LATER_SHADERS))


TINT = Compiler(
    name="tint",
    language="wgsl",
    source="tint.mjs",
    install=tools.tint,
    fault="barrier_in_a_branch.wgsl",
    complaint="uniform control flow",
    is_timed=False,
)
DXC = Compiler(
    name="dxc",
    language="hlsl",
    source="hlsl.c",
    install=lambda: tools.hlsl_compiler("dxc", "dxcompiler.dll"),
    fault="zero_value_twice.hlsl",
    complaint="redefinition of 'ZeroValuefloat3'",
    is_timed=True,
)
FXC = Compiler(
    name="fxc",
    language="hlsl",
    source="hlsl.c",
    install=lambda: tools.hlsl_compiler("fxc", "d3dcompiler_47.dll"),
    fault="indexed_write_in_a_struct.hlsl",
    complaint="X3511",
    is_timed=True,
)
