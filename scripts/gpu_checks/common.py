"""What every check is given, and how it reports."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
# Tools, and the record of shaders that have compiled.
WORK = TARGET / "gpu-checks"

Environment = Mapping[str, str]
Command = Sequence[str | Path]


class Failure(Exception):
    """A check did not hold, or could not be made."""


@dataclass(frozen=True)
class Options:
    program: Path
    # Names of bundled scenes, or files.
    scenes: list[str]
    quick: bool
    # Whether the checks that run `cargo test` are wanted.
    tests: bool
    jobs: int


def say(line: str) -> None:
    print(line, flush=True)


def run(
    command: Command, environment: Environment | None = None
) -> subprocess.CompletedProcess[str]:
    """Runs a command in the checkout, and keeps its output."""
    return subprocess.run(
        command,
        cwd=ROOT,
        env={**os.environ, **(environment or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


def output_of(command: Command, environment: Environment | None = None) -> str:
    """The standard output of a command that must succeed."""
    ran = run(command, environment)
    if ran.returncode != 0:
        words = shlex.join(map(str, command))
        raise Failure(f"`{words}` ended with status {ran.returncode}:\n{ran.stdout}{ran.stderr}")
    return ran.stdout


def require_caught(fault: str, is_caught: bool, output: str) -> None:
    """A check that passes a planted fault proves nothing."""
    if not is_caught:
        raise Failure(f"the self-test did not catch {fault}:\n{output}")
    say(f"self-test: caught {fault}")
