"""The engines that users install themselves."""

from collections.abc import Iterator
from pathlib import Path

from ..answers import Answer
from ..portfolio.strategies import Strategy
from ..task import Task
from .tools import TOOLS


def outside_strategy(engine: str) -> Strategy:
    """Raises `InputError` if the engine is not installed: waiting longer would not help, so it is no `unknown`."""
    TOOLS[engine].require()

    def answers(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
        from . import horn_solvers, mochi

        if engine == "mochi":
            return mochi.solve(task, seconds, folder)
        return horn_solvers.solve(engine, task, seconds, folder)

    return Strategy(engine, answers)
