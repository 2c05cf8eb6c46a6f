"""Runs `throng` on each scene."""

import tomllib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .common import Failure, Options, output_of, say

QUICK_GROUP_SIZE = 2000
QUICK_STEPS = 10


def overrides(program: Path, scene: str) -> list[str]:
    """The options that cut a scene's large groups down."""
    is_file = Path(scene).is_absolute()
    text = Path(scene).read_text("utf-8-sig") if is_file else output_of([program, "scenes", scene])
    groups = enumerate(tomllib.loads(text).get("group", []))
    large = [index for index, group in groups if group.get("count", 0) > QUICK_GROUP_SIZE]
    return [f"--set=group.{index}.count={QUICK_GROUP_SIZE}" for index in large]


def verify_command(options: Options, scene: str) -> list[str | Path]:
    quick = [f"--steps={QUICK_STEPS}", *overrides(options.program, scene)] if options.quick else []
    return [options.program, "verify", scene, *quick]


def each_scene(options: Options, check: Callable[[str], tuple[bool, str]]) -> None:
    """`check` returns whether a scene passed, and what to say of it."""
    failed = []
    with ThreadPoolExecutor(options.jobs) as pool:
        outcomes = pool.map(check, options.scenes)
        for scene, (passed, report) in zip(options.scenes, outcomes, strict=True):
            name = Path(scene).stem
            say(f"{name:<16} " + report.strip().replace("\n", "\n  "))
            if not passed:
                failed.append(name)
    if failed:
        raise Failure(f"{len(failed)} of {len(options.scenes)} scenes failed: {', '.join(failed)}")
