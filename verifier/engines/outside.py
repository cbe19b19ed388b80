"""The engines that users install themselves."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ..answers import Answer
from ..task import Task


def attempts(engine: str) -> list[tuple[Callable[[Task, float, Path], Iterator[Answer]], float]]:
    """The ways to run the engine, which race each other, each with the time at which it starts at the latest."""
    if engine == "mochi":
        from . import mochi

        return [(partial(mochi.solve, attempt=each), each.start) for each in mochi.ATTEMPTS]
    return [(partial(solve, engine), 0.0)]


def solve(engine: str, task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from . import horn_solvers, mochi

    if engine == "mochi":
        return mochi.solve(task, seconds, folder)
    return horn_solvers.solve(engine, task, seconds, folder)
