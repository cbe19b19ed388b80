"""Serve one request of a cluster's worker: a job, or some engines' names to describe the host for.

The request is a pickle on standard input, and the reply one on standard output. The worker keeps standard input open,
so its end means that the worker is dead.
"""

import os
import pickle
import sys
import threading

from .jobs import Job
from .local import LocalPool
from .machine import this_host


def main() -> None:
    request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_worker, daemon=True).start()
    pickle.dump(_run(request) if isinstance(request, Job) else this_host(request), sys.stdout.buffer)


def _run(job: Job) -> object:
    with LocalPool(1, None) as pool:
        pool.submit([job])
        while not (done := pool.wait(job.limit)):
            pass
    return done[0].value


def _end_with_worker() -> None:
    os.read(0, 1)
    os._exit(1)  # the pool's processes see that, and clean up


if __name__ == "__main__":
    main()
