"""A Dask cluster. Only `--scheduler` imports this module, and Dask with it."""

import logging
import pickle
import subprocess
import sys
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import Any

from distributed import Client, get_worker  # pyright: ignore
from distributed.worker import thread_state  # pyright: ignore

from ..translator.diagnostics import InputError

CONNECTING = 10  # seconds


def connect(address: str) -> Any:
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)  # what goes wrong is reported once, by us
    try:
        return Client(address, timeout=CONNECTING, set_as_default=False)
    except Exception as error:
        raise refusal(address, "no scheduler answers", error) from None


def refusal(address: str, message: str, cause: Exception | None = None) -> InputError:
    help = "check the address, and that the scheduler and each worker have this release of cor2x"
    because = f": {' '.join(str(cause).split())[:200]}" if cause else ""
    return InputError("U0305", message + because, help=help).locate(address)


def in_subprocess(module: str, request: bytes) -> bytes:
    """On a Dask worker. Engines are forked, which a process with Dask's threads must not do.

    The module reads a pickle on standard input and writes one. Its input stays open, and ends when the worker dies.
    """
    command = [sys.executable, "-P", "-m", module]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        assert process.stdin and process.stdout
        reply = reader.submit(process.stdout.read)
        try:
            process.stdin.write(request)
            process.stdin.flush()
            while not wait([reply], 0.2).done:
                if _is_cancelled():
                    raise CancelledError
        finally:
            process.kill()
    return reply.result()


def reply_of(data: bytes) -> object:
    """None if the process died."""
    try:
        return pickle.loads(data)
    except (EOFError, pickle.UnpicklingError):
        return None


def _is_cancelled() -> bool:
    """Dask cannot stop a task that runs, but it notes when its client has left."""
    task = get_worker().state.tasks.get(thread_state.key)
    return task is None or task.state == "cancelled"
