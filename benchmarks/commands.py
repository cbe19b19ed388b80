"""Find and run the commands that the benchmarks time."""

import shutil
import subprocess
import sysconfig
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from cor2x.verifier.workers import Ended, Workers

T = TypeVar("T")


def command(name: str) -> str:
    """That of this Python environment, before any other."""
    found = shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name)
    if found is None:
        raise OSError(f"`{name}` is not installed")
    return found


def timed(*words: str | Path) -> tuple[float, subprocess.CompletedProcess[str]]:
    """The command must end by itself, since waiting with a limit polls, and that would add to short times."""
    began = time.perf_counter()
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    return time.perf_counter() - began, done


def isolated(measures: Sequence[Callable[[Path], T]], at_once: int = 1) -> list[T | Ended]:
    """Each in a worker with a scratch folder, so that nothing is left running to slow the next."""
    results: dict[object, T | Ended] = {}
    with Workers() as workers:
        started = 0
        while len(results) < len(measures):
            while started < len(measures) and len(workers) < at_once:
                workers.start(started, partial(_listed, measures[started]))
                started += 1
            for index, message in workers.receive(60):
                results.setdefault(index, message)  # pyright: ignore[reportArgumentType]
    return [results[index] for index in range(len(measures))]


def _listed(measure: Callable[[Path], T], scratch: Path) -> list[T]:
    return [measure(scratch)]
