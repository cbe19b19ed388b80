"""A few processes that each take one job after another. One that dies or hangs costs its job, and is replaced."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import count
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from ...translator.limits import clock
from ..workers import Ended, Workers
from .opening import Opener, load_provers
from .results import Result

Job = TypeVar("Job")


class Done(NamedTuple, Generic[Job]):
    job: Job
    outcome: Result | Ended | None
    seconds: float


def side_by_side(
    waiting: deque[Job], work: Callable[[Job, Opener], Result | None], size: int, limit: float
) -> Generator[Done[Job], None, None]:
    """Each job as it is done. The caller may add to `waiting`. After `limit` seconds one is taken to hang."""
    busy: dict[object, tuple[Job, float]] = {}
    idle: list[object] = []
    keys, away = count(), 0.0  # a worker may be waiting for us to read while the caller has the turn
    load_provers()
    with Workers() as workers:
        while waiting or busy:
            while waiting and len(busy) < size:
                if not idle:
                    idle.append(next(keys))
                    workers.employ(idle[0], partial(_serve, work), sets_limits=True)
                key, job = idle.pop(), waiting.popleft()
                busy[key] = job, clock() - away
                workers.order(key, job)
            messages = workers.receive(min(began for _, began in busy.values()) + limit - (clock() - away))
            now = clock() - away
            late = [(key, Ended("hung")) for key, (_, began) in busy.items() if now > began + limit]
            ended = {key for key, message in messages if isinstance(message, Ended)}
            idle = [key for key in idle if key not in ended]
            done: list[Done[Job]] = []
            for key, message in dict(reversed(messages or late)).items():
                if key in busy:
                    assert isinstance(message, Result | Ended | None)
                    job, began = busy.pop(key)
                    done.append(Done(job, message, now - began))
                    if key in ended or not _leaves_fit(message):
                        workers.stop(key)
                    else:
                        idle.append(key)
            yield from done
            away = clock() - now


def _leaves_fit(outcome: Result | Ended | None) -> bool:
    """A fault or a time-out may have left the front end's tables half written."""
    return outcome is None or (isinstance(outcome, Result) and not outcome.internal and not outcome.cut_short)


def _serve(work: Callable[[Job, Opener], Result | None], jobs: Iterator[Job], folder: Path) -> Iterator[Result | None]:
    with Opener() as opener:
        for job in jobs:
            yield work(job, opener)
