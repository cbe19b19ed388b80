"""Run tools so that none outlives the call, at whatever moment that is interrupted.

The calling thread may be unwound between any two of its steps. So another thread starts each process and notes it,
under a lock that the clean-up takes too.
"""

import atexit
import importlib
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

# Leads a process group, and ends it when its input closes, which happens even if we are killed.
_GUARD = ("/bin/sh", "-c", "read line; kill -s KILL 0")
_DYING_SECONDS = 1


class Call(NamedTuple):
    command: tuple[str, ...]
    folder: Path
    environment: Mapping[str, str]
    output: Path | None = None  # takes what it prints, in the place of `Run.output`
    has_children: bool = False  # which must end with it
    watch: Callable[[], None] | None = None  # is called again and again while it runs, and stops it by raising

    def plus(self, *arguments: str) -> "Call":
        return self._replace(command=(*self.command, *arguments))


class Limits(NamedTuple):
    seconds: float  # for all calls together
    processor_seconds: int  # for each


class Run(NamedTuple):
    status: int | None  # None if time ran out
    output: str
    errors: str


class NotStarted(Exception):
    """The program, and the reason."""


def run_all(calls: Iterable[Call], needed: Sequence[str] = (), limits: Limits | None = None) -> list[Run]:
    """Start each call as soon as it is given, and import the modules `needed` next while we wait for them."""
    children = _Children()
    deadline = time.monotonic() + limits.seconds if limits else None
    with ExitStack() as stack:
        try:
            _LIVE.add(children)
            files: list[tuple[IO[bytes] | None, IO[bytes]]] = []
            watches: list[Callable[[], None] | None] = []
            for call in calls:
                watches.append(call.watch)
                opener = partial(call.output.open, "wb") if call.output else tempfile.TemporaryFile
                output = stack.enter_context(opener())
                errors = stack.enter_context(tempfile.TemporaryFile())
                files.append((None if call.output else output, errors))
                _wait_for(partial(children.start, call, output, errors, limits))
                if children.failure:
                    raise children.failure
            _wait_for(partial(_import_all, needed))
            started = zip(children.processes, watches, strict=False)
            ended = [_wait_for(process.wait, deadline, watch) for process, watch in started]
        finally:
            children.end()
        return [
            Run(process.returncode if in_time else None, *map(_read, printed))
            for process, in_time, printed in zip(children.processes, ended, files, strict=True)
        ]


class _Children:
    def __init__(self) -> None:
        self.processes: list[subprocess.Popen[bytes]] = []
        self.failure: NotStarted | None = None
        self._guards: list[subprocess.Popen[bytes]] = []
        self._lock = threading.RLock()
        self._is_over = False

    def start(self, call: Call, output: IO[bytes], errors: IO[bytes], limits: Limits | None) -> None:
        with self._lock:
            if self._is_over:
                return
            try:
                if call.has_children:
                    self._guards.append(subprocess.Popen(_GUARD, stdin=subprocess.PIPE, env={}, process_group=0))
                process = subprocess.Popen(
                    call.command,
                    cwd=call.folder,
                    env=call.environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=errors,
                    process_group=self._guards[-1].pid if call.has_children else None,
                )
            except (OSError, ValueError) as error:
                self.failure = NotStarted(call.command[0], str(error))
                return
            self.processes.append(process)
            with suppress(AttributeError, OSError):  # only Linux can limit another process
                resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
                if limits:
                    seconds = limits.processor_seconds
                    resource.prlimit(process.pid, resource.RLIMIT_CPU, (seconds, seconds + 1))

    def end(self) -> None:
        with self._lock:
            self._is_over = True
            groups = [guard.pid for guard in self._guards if guard.returncode is None]
            for group in groups:
                _signal_group(group, signal.SIGKILL)
            for process in self.processes:
                process.kill()
            for process in self.processes:
                process.wait()
            for guard in self._guards:
                guard.communicate()
            self._guards.clear()
            # We cannot wait for grandchildren, which may still be writing.
            deadline = time.monotonic() + _DYING_SECONDS
            while any(_signal_group(group, 0) for group in groups) and time.monotonic() < deadline:
                time.sleep(0.005)
            _LIVE.discard(self)


_LIVE: set[_Children] = set()
os.register_at_fork(after_in_child=_LIVE.clear)


@atexit.register
def end_all() -> None:
    """For a thread that was not unwound in time, or was interrupted in its clean-up."""
    for children in list(_LIVE):
        children.end()


def _signal_group(group: int, number: int) -> bool:
    try:
        os.killpg(group, number)
    except OSError:
        return False
    return True


def _read(file: IO[bytes] | None) -> str:
    if file is None:
        return ""
    file.seek(0)
    return file.read().decode(errors="replace")


def _import_all(modules: Sequence[str]) -> None:
    with suppress(ImportError):  # whoever needs the module will report it
        for module in modules:
            importlib.import_module(module)


def _wait_for(
    work: Callable[[], object], deadline: float | None = None, watch: Callable[[], None] | None = None
) -> bool:
    """In another thread, since this one may be unwound: a wait would hold that up, and an import be left broken."""
    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    while True:
        worker.join(0.05)
        if not worker.is_alive():
            return True
        if watch:
            watch()
        if deadline is not None and time.monotonic() > deadline:
            return False
