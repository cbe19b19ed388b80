"""Jobs on a Dask cluster. Only `--scheduler` imports this module, and Dask with it."""

import logging
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import lru_cache
from typing import Any

from distributed import Client, Future, KilledWorker, get_worker  # pyright: ignore
from distributed.worker import thread_state  # pyright: ignore

from ...translator.diagnostics import InputError
from .jobs import Attempt, Done, Job, Lost
from .machine import Host

_CONNECTING = 10  # seconds
_PROBING = threading.Lock()


class ClusterPool:
    def __init__(self, address: str) -> None:
        self._address = address
        self._jobs: dict[Future, Job] = {}
        self._finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
        self._priority = 0

    def __enter__(self) -> "ClusterPool":
        for name in ("distributed", "distributed.client", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)  # what goes wrong is reported once, by us
        try:
            self._client: Any = Client(self._address, timeout=_CONNECTING, set_as_default=False)
        except Exception as error:
            raise self._refusal("no scheduler answers", error) from None
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(Exception):
            self._client.close(timeout=_CONNECTING)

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

    def _refusal(self, message: str, cause: Exception | None = None) -> InputError:
        help = "check the address, and that the scheduler and each worker have this release of cor2x"
        because = f": {' '.join(str(cause).split())[:200]}" if cause else ""
        return InputError("U0305", message + because, help=help).locate(self._address)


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
    """Engines are forked, which a process with Dask's threads must not do. See `remote`."""
    command = [sys.executable, "-P", "-m", f"{__package__}.remote"]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        assert process.stdin and process.stdout
        reply = reader.submit(process.stdout.read)
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            while not wait([reply], 0.2).done:
                if _is_cancelled():
                    raise CancelledError
        finally:
            process.kill()
    try:
        return pickle.loads(reply.result())
    except (EOFError, pickle.UnpicklingError):
        return Lost("died on its worker")


def _is_cancelled() -> bool:
    """Dask cannot stop a task that runs, but it notes when its client has left."""
    task = get_worker().state.tasks.get(thread_state.key)
    return task is None or task.state == "cancelled"
