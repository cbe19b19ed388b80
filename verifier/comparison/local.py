"""Jobs on this machine, each in a process of its own."""

import importlib
import signal
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from pathlib import Path

from ..workers import Ended, Workers
from .jobs import Done, Job, Lost
from .machine import Host

# Imported once, ahead of all jobs, so that no engine's clock runs while Python loads our own code.
_PRELOADED = (
    "...translator.cor",
    "...backends.addresses",
    "...backends.render",
    "...backends.python",
    "...backends.ocaml",
    "..engines.horn_solvers",
    "..engines.spacer",
    "..engines.trials",
    "..engines.unrolling",
    "..evidence.certificate",
)


class LocalPool:
    def __init__(self, processes: int, host: Host | None) -> None:
        self._processes, self._host = processes, host
        self._waiting: deque[Job] = deque()
        self._running: dict[object, tuple[Job, float]] = {}
        self._keys = count()

    def __enter__(self) -> "LocalPool":
        for module in _PRELOADED:
            importlib.import_module(module, __package__)
        self._workers = Workers()
        # Should we be killed between two jobs, this worker is there to remove the scratch folder.
        self._workers.start("keeper", _stay)
        return self

    def __exit__(self, *error: object) -> None:
        self._workers.__exit__(*error)

    def __len__(self) -> int:
        return len(self._waiting) + len(self._running)

    def submit(self, jobs: Sequence[Job]) -> None:
        self._waiting.extendleft(reversed(jobs))

    def wait(self, seconds: float) -> list[Done]:
        while self._waiting and len(self._running) < self._processes:
            key, job = next(self._keys), self._waiting.popleft()
            self._running[key] = job, time.monotonic()
            self._workers.start(key, partial(_work, job))
        done: list[Done] = []
        for key, message in self._workers.receive(seconds):
            if key in self._running:
                job, began = self._running.pop(key)
                if isinstance(message, Ended):
                    is_late = time.monotonic() - began >= job.limit
                    message = Lost(f"did not end in {job.limit:g} s" if is_late else message.trouble, is_late)
                done.append(Done(job, message, self._host))
        return done


def _stay(folder: Path) -> Iterable[object]:
    threading.Event().wait()
    return ()


def _work(job: Job, folder: Path) -> Iterator[object]:
    signal.setitimer(signal.ITIMER_REAL, min(job.limit, 1e8))  # the signal ends this process, whatever it is doing
    yield job.run()
