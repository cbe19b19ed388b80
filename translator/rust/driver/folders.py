"""The folders that hold the compiler's outputs, which forked children and other runs may share."""

import atexit
import fcntl
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .processes import end_all

_DONE = "done"
_ROOM_BYTES = 1 << 16
_owned: dict[Path, bool] = {}  # the temporary folders of this process, and whether a child may use each


class Scratch:
    """A temporary folder. It goes with this object or, once a forked child may be using it, when the process ends."""

    def __init__(self) -> None:
        self.path = Path(tempfile.gettempdir(), f"cor2x-{os.urandom(8).hex()}").absolute()
        _owned[self.path] = False  # before it exists, since we may be interrupted
        self.path.mkdir(mode=0o700)

    def remove(self) -> None:
        _remove(self.path)

    def __del__(self) -> None:
        if _owned and _owned.get(getattr(self, "path", Path())) is False:
            self.remove()


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    _owned.pop(path, None)


@atexit.register
def _remove_all() -> None:
    end_all()
    for path in list(_owned):
        _remove(path)


os.register_at_fork(before=lambda: _owned.update(dict.fromkeys(_owned, True)), after_in_child=_owned.clear)


@contextmanager
def locked(path: Path, mode: int = fcntl.LOCK_EX, waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
    with path.open("a+b") as file:
        while not try_lock(file.fileno(), mode):
            waiting()
            time.sleep(0.01)  # a thread that blocks cannot be unwound
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)  # also for a child that was forked meanwhile


def try_lock(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def require_room(folder: Path | None = None) -> None:
    """Raise the system's error if the disk is full. Its own count of free space knows nothing of quotas."""
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(bytes(_ROOM_BYTES))


def forget(folder: Path) -> None:
    """Have `made_once` make it again."""
    (folder / _DONE).unlink(missing_ok=True)


def made_once(folder: Path, make: Callable[[Path], object]) -> Path:
    """Have `make` fill the folder, unless some process has. What an interrupted one left is thrown away."""
    if not (folder / _DONE).exists():
        with locked(folder.with_name(f"{folder.name}.lock")):
            if not (folder / _DONE).exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir(exist_ok=True)
                make(folder)
                require_room(folder)  # rustc passes over a dump that it cannot write
                (folder / _DONE).touch()
    return folder
