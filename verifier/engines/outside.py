"""The engines that users install themselves."""

from collections.abc import Iterator
from pathlib import Path

from ..answers import Answer
from ..task import Task


def solve(engine: str, task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from . import horn_solvers, mochi

    if engine == "mochi":
        return mochi.solve(task, seconds, folder)
    return horn_solvers.solve(engine, task, seconds, folder)
