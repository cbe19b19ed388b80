"""Races on a Dask cluster. A worker gets the lowered program, so it needs neither the crate nor a compiler."""

import os
import pickle
import sys
import threading
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ...translator.core import ir
from ...translator.diagnostics import InputError
from ...translator.limits import with_deep_stack
from ..evidence.claims import Finding
from ..task import Task
from ..workers import Workers
from .cache import fingerprint
from .race import Contradiction, Decision, race
from .strategies import strategies

_MOST_JOBS = 64  # each is a process here too
_WAITING = 20.0  # seconds beyond a race's own, for a worker to be free


class Job(NamedTuple):
    program: ir.Program
    engine: str
    seconds: float
    explain: bool
    version: str


def threads(address: str) -> int:
    """How many races the cluster takes at once. A process of its own asks, since ours must not have Dask's threads."""

    def ask(folder: Path) -> list[object]:
        try:
            client = _client(address)
            with suppress(TimeoutError):
                client.wait_for_workers(1, timeout=_WAITING)
            return [sum(client.nthreads().values())]
        except InputError as error:
            return [error]

    with Workers() as workers:
        workers.start(0, ask)
        while not (messages := workers.receive(60)):
            pass
    answer = messages[0][1]
    if isinstance(answer, InputError):
        raise answer.locate(address)
    if not isinstance(answer, int) or not answer:
        raise InputError("U0305", "the cluster has no worker", help="start one with `dask worker`").locate(address)
    return min(answer, _MOST_JOBS)


@cache
def _client(address: str) -> Any:
    try:
        from ..cluster import connect
    except ImportError:
        raise InputError(
            "U0305", "`--scheduler` needs Dask", help="install it with `pip install 'cor2x[cluster]'`"
        ) from None
    return connect(address)


def race_on(address: str, job: Job) -> Decision:
    client = _client(address)
    from distributed import KilledWorker  # pyright: ignore

    from ..cluster import in_subprocess, refusal, reply_of

    try:
        future = client.submit(in_subprocess, __name__, with_deep_stack(lambda: pickle.dumps(job)), pure=False)
        data = future.result(timeout=job.seconds + _WAITING)
    except (KilledWorker, TimeoutError):
        data = b""
    except CancelledError:
        raise refusal(address, "the scheduler was lost") from None
    except Exception as error:
        raise refusal(address, "the cluster cannot run our jobs", error) from None
    reply = with_deep_stack(lambda: reply_of(data))
    if isinstance(reply, InputError | Contradiction):
        raise reply
    lost = Decision(
        Finding("unknown", reason="the cluster lost this entry, or had no worker free for it"), is_lost=True
    )
    return reply if isinstance(reply, Decision) else lost


def _serve() -> None:
    job = with_deep_stack(lambda: pickle.load(sys.stdin.buffer))
    threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
    try:
        if job.version != fingerprint():
            raise InputError("U0305", "a worker has another release of cor2x", help="install the same on each machine")
        reply = race(Task(job.program), strategies(job.engine), job.seconds, job.explain)
    except (InputError, Contradiction) as error:
        reply = error
    sys.stdout.buffer.write(with_deep_stack(lambda: pickle.dumps(reply)))


if __name__ == "__main__":
    _serve()
