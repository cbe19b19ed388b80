"""A comparison's jobs on a Dask cluster."""

import pickle
import queue
import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache, partial

from distributed import Future, KilledWorker  # pyright: ignore

from ..cluster import CONNECTING, connect, in_subprocess, refusal, reply_of
from .jobs import Attempt, Done, Job, Lost
from .machine import Host

_PROBING = threading.Lock()


class ClusterPool:
    def __init__(self, address: str) -> None:
        self._address, self._refusal = address, partial(refusal, address)
        self._jobs: dict[Future, Job] = {}
        self._finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
        self._priority = 0

    def __enter__(self) -> "ClusterPool":
        self._client = connect(self._address)
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(Exception):
            self._client.close(timeout=CONNECTING)

    def __len__(self) -> int:
        return len(self._jobs)

    @property
    def has_workers(self) -> bool:
        return bool(self._client.nthreads())

    def submit(self, jobs: Sequence[Job]) -> None:
        self._priority += 1
        for job in jobs:
            try:
                # As bytes, since Dask would look inside a tuple for other tasks.
                future = self._client.submit(_carry_out, pickle.dumps(job), pure=False, priority=self._priority)
            except Exception as error:
                raise self._refusal("the scheduler was lost", error) from None
            self._jobs[future] = job
            future.add_done_callback(self._finished.put)

    def wait(self, seconds: float) -> list[Done]:
        try:
            future = self._finished.get(timeout=seconds)
        except queue.Empty:
            if self._client.status == "closed":
                raise self._refusal("the scheduler was lost") from None
            return []
        job = self._jobs.pop(future)
        try:
            return [Done(job, *future.result())]
        except KilledWorker:  # Dask has tried it on several workers
            return [Done(job, Lost("was on several workers that died"), None)]
        except CancelledError:
            raise self._refusal("the scheduler was lost") from None
        except Exception as error:
            raise self._refusal("the cluster cannot run our jobs", error) from None


def _carry_out(pickled: bytes) -> tuple[object, Host | None]:
    """On a Dask worker."""
    job = pickle.loads(pickled)
    with _PROBING:
        host = _host((job.engine,) if isinstance(job, Attempt) else ())
    value = _in_subprocess(job)
    return value, host


@lru_cache
def _host(engines: tuple[str, ...]) -> Host | None:
    host = _in_subprocess(engines)
    return host if isinstance(host, Host) else None


def _in_subprocess(request: Job | tuple[str, ...]) -> object:
    reply = reply_of(in_subprocess(f"{__package__}.remote", pickle.dumps(request)))
    return Lost("died on its worker") if reply is None else reply
