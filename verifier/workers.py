"""Child processes that report by messages, and leave nothing behind however their parent ends."""

import gc
import os
import pickle
import resource
import select
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from ..translator.limits import with_deep_stack

_STOPPING = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_GIB = 1 << 30
_LAST_BREATH_MS = 3_000  # for the workers of a killed worker to notice

_held: set[int] = set()  # in a worker: its end of the `_presence` of each ancestor


class Ended(NamedTuple):
    """A worker's last message."""

    trouble: str  # empty if it finished its work


class _Child(NamedTuple):
    key: Hashable
    pid: int
    unread: bytearray
    orders: int | None  # the pipe that we write


@contextmanager
def _uninterrupted() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPPING)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Workers:
    """Each worker leads a process group, which also holds whatever it starts, and has a scratch folder."""

    def __init__(self) -> None:
        self._children: dict[int, _Child] = {}  # by the pipe that we read
        self._folder: str | None = None
        self._lowered: set[int] = set()
        self._lifeline = os.pipe()  # closes when this process dies, even by SIGKILL
        self._presence = os.pipe()  # closes when all workers have died, and all workers of theirs

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        with _uninterrupted():
            for child in self._children.values():
                _kill(child.pid)
            for pipe in list(self._children):
                self._reap(pipe)
            for end in (*self._lifeline, self._presence[1]):
                os.close(end)
            poll = select.poll()
            poll.register(self._presence[0], select.POLLIN)
            poll.poll(_LAST_BREATH_MS)
            os.close(self._presence[0])
            if self._folder:
                _remove(self._folder)

    def __len__(self) -> int:
        return len(self._children)

    def start(self, key: Hashable, work: Callable[[Path], Iterable[object]]) -> None:
        """Run `work` on a new folder in a copy of this process. What it yields arrives through `receive`."""
        self._fork(key, work, None, False)

    def employ(self, key: Hashable, work: Callable[[Iterator[Any], Path], Iterable[object]], sets_limits: bool) -> None:
        """Likewise, and `work` is also given all that `order` sends.

        If it `sets_limits` on time, it stays on its main thread, without the deep stack.
        """
        reading, writing = os.pipe()
        try:
            self._fork(key, lambda folder: work(_orders(reading), folder), (reading, writing), sets_limits)
        finally:
            os.close(reading)

    def order(self, key: Hashable, order: object) -> None:
        """If the worker has died, `receive` says so."""
        for child in self._children.values():
            if child.key == key and child.orders is not None:
                with suppress(BrokenPipeError):
                    _send(child.orders, order)

    def _fork(
        self, key: Hashable, work: Callable[[Path], Iterable[object]], orders: tuple[int, int] | None, sets_limits: bool
    ) -> None:
        with _uninterrupted():
            self._folder = self._folder or tempfile.mkdtemp(prefix="cor2x-")
            reading, writing = os.pipe()
            pid = os.fork()
            if pid == 0:
                _held.add(self._presence[1])
                _serve(work, self._folder, writing, self._lifeline[0], orders and orders[0], sets_limits)
            with suppress(OSError):  # the child does the same, and either may be first
                os.setpgid(pid, pid)
            os.close(writing)
            self._children[reading] = _Child(key, pid, bytearray(), orders and orders[1])

    def receive(self, seconds: float) -> list[tuple[Hashable, object]]:
        """Wait at most so long for messages."""
        poll = select.poll()
        for pipe in self._children:
            poll.register(pipe, select.POLLIN)
        messages: list[tuple[Hashable, object]] = []
        for pipe, _ in poll.poll(max(0.0, min(seconds, 3600)) * 1000):
            key, _, unread, _ = self._children[pipe]
            data = os.read(pipe, 1 << 20)
            unread += data
            arrived = _complete_messages(unread)
            messages += [(key, message) for message in arrived]
            if not data or (arrived and isinstance(arrived[-1], Ended)):
                with _uninterrupted():
                    status = self._reap(pipe)
                if not data:
                    messages.append((key, Ended(f"died ({_describe(status)})")))
        return messages

    def stop(self, key: Hashable) -> None:
        with _uninterrupted():
            for pipe in [pipe for pipe, child in self._children.items() if child.key == key]:
                self._reap(pipe)

    def give_way(self, niceness: int) -> None:
        """Let the workers that now run have less of a busy processor, each once, and keep their ranks among them."""
        for pid in {child.pid for child in self._children.values()} - self._lowered:
            self._lowered.add(pid)
            with suppress(OSError):
                os.setpriority(os.PRIO_PGRP, pid, os.getpriority(os.PRIO_PROCESS, pid) + niceness)

    def _reap(self, pipe: int) -> int:
        _, pid, _, orders = self._children.pop(pipe)
        _kill(pid)
        os.close(pipe)
        if orders is not None:
            os.close(orders)
        try:
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        except ChildProcessError:  # the host program reaps its children itself
            return 0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _kill(pid: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(pid, signal.SIGKILL)


def _remove(folder: str) -> None:
    for _ in range(5):  # a process that was just killed may still finish creating a file
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.exists(folder):
            return


def _describe(status: int) -> str:
    return signal.strsignal(-status) or f"signal {-status}" if status < 0 else f"exit status {status}"


def _complete_messages(unread: bytearray) -> list[object]:
    messages: list[object] = []
    while len(unread) >= 8 and len(unread) >= (end := 8 + int.from_bytes(unread[:8])):
        messages.append(pickle.loads(unread[8:end]))
        del unread[:end]
    return messages


def _send(pipe: int, message: object) -> None:
    data = with_deep_stack(lambda: pickle.dumps(message))
    with open(pipe, "wb", closefd=False) as file:
        file.write(len(data).to_bytes(8) + data)


def _orders(pipe: int) -> Iterator[object]:
    unread = bytearray()
    while data := os.read(pipe, 1 << 16):
        unread += data
        yield from _complete_messages(unread)


def _serve(
    work: Callable[[Path], Iterable[object]],
    root: str,
    writing: int,
    lifeline: int,
    orders: int | None,
    sets_limits: bool,
) -> NoReturn:
    def send(message: object) -> None:
        _send(writing, message)

    def watch() -> None:
        os.read(lifeline, 1)
        _remove(root)
        _kill(0)

    def run() -> None:
        for message in work(Path(folder)):
            send(message)

    try:
        _isolate({writing, lifeline, *_held, *([] if orders is None else [orders])})
        tempfile.tempdir = os.environ["TMPDIR"] = folder = tempfile.mkdtemp(dir=root)
        threading.Thread(target=watch, daemon=True).start()
        try:
            run() if sets_limits else with_deep_stack(run)
            send(Ended(""))
        except MemoryError:
            send(Ended("ran out of memory"))
        except Exception as error:
            send(Ended(f"crashed ({type(error).__name__}: {str(error)[:200]})"))
        if orders is not None:
            watch()  # its orders also end when the parent dies, and somebody has to clear up
    except BrokenPipeError:
        watch()
    finally:
        os._exit(0)


def _isolate(kept: set[int]) -> None:
    gc.freeze()  # a collection would touch, and so copy, each of the parent's pages
    os.setpgid(0, 0)
    for number in _STOPPING:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPPING)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in {0, 1, 2} - kept:
        os.dup2(nowhere, standard)
    edges = [2, *sorted(kept), 1 << 16]
    for low, high in pairwise(edges):
        os.closerange(low + 1, high)
    share = max(2 * _GIB, min(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 6, 8 * _GIB))
    with suppress(ValueError, OSError):  # a lower limit is already in force
        resource.setrlimit(resource.RLIMIT_DATA, (share, share))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
