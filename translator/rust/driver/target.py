"""Our folder inside cargo's target folder, which several runs may use at once."""

import fcntl
import hashlib
import os
import re
import shlex
import shutil
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from ...diagnostics import InputError
from .. import refusal
from . import recorder, stalls, stand_in
from .folders import locked, try_lock
from .recorder import Record

_VARIANT = re.compile(r"(?:kani|plain)-[0-9a-f]{8}(?:-\w+)?")
_HOME = "workspace"  # the file that names the workspace of a folder
_CACHE_TAG = "Signature: 8a477f597d28d172789f06886806bc55\n# This folder holds what cargo builds.\n"
_held: set[tuple[Path, int]] = set()  # the locks that say that this process uses a folder, with their inodes


class Target:
    """Builds with and without `--cfg kani` are kept apart, and so are those of different versions of this driver.

    So are those of different workspaces. Cargo knows a member by its path within the workspace, so in a shared, moved
    or copied target folder it takes one crate for another of the same name.
    """

    def __init__(self, cargo_target: Path, workspace: Path, kani: bool) -> None:
        self._base, self._workspace = Path(os.path.realpath(cargo_target), "cor2x"), workspace
        self.folder = self._base / f"{'kani' if kani else 'plain'}-{self._suffix(workspace)}"
        self.wrapper = self.folder / "recorder"
        self.outputs = self.folder / "outputs"

    @contextmanager
    def building(self) -> Iterator[int]:
        """While cargo runs, and until its records are read. Gives the time on the file system's clock."""
        with suppress(FileExistsError):
            self._base.parent.mkdir(parents=True)
            # Cargo marks the folder, for backups to leave it out, only if it is the one to make it.
            (self._base.parent / "CACHEDIR.TAG").write_text(_CACHE_TAG, encoding="ascii")
        self._base.mkdir(exist_ok=True)
        self._claim()
        for folder in (self.outputs, self.folder / "records"):
            folder.mkdir(parents=True, exist_ok=True)
        with locked(self.folder / "build.lock", waiting=stalls.note_later("another run is building this crate")):
            (self.folder / _HOME).write_bytes(os.fsencode(self._workspace))
            self._write_wrapper()
            # Cargo takes a file with an old date for unchanged.
            for path, record in self._records():
                if record.changed_file():
                    metadata = Path(record.metadata)
                    for output in metadata.parent.glob(f"*{metadata.stem.removeprefix('lib')}*"):
                        shutil.rmtree(output) if output.is_dir() else output.unlink()
                    path.unlink()
            yield (self.folder / _HOME).stat().st_ctime_ns

    @contextmanager
    def replaying(self, records: Iterable[Record]) -> Iterator[None]:
        """While rustc compiles a crate again, which must be the one that cargo saw, above the same crates."""
        records = list(records)
        with locked(self.folder / "build.lock", fcntl.LOCK_SH):
            self._check(records)
            yield
            self._check(records)

    def record(self, metadata: str) -> Record | None:
        return recorder.read_record(recorder.record_path(str(self.folder), metadata))

    def _write_wrapper(self) -> None:
        """Cargo keeps rustc's answers to its questions for as long as this file is left alone.

        It is also the wrapper for members of the workspace, so for those it gets its own name first.
        """
        command = shlex.join([sys.executable, "-S", "-P", recorder.__file__])
        script = os.fsencode(f'#!/bin/sh\n[ "$1" = "$0" ] && shift\nexec {command} "$@"\n')
        if not (os.access(self.wrapper, os.X_OK) and self.wrapper.read_bytes() == script):
            self.wrapper.write_bytes(script)
            self.wrapper.chmod(0o755)

    def _check(self, records: list[Record]) -> None:
        for record in records:
            if file := record.changed_file():
                raise changed(f"`{file}` has changed")
            if (now := self.record(record.metadata)) is None or now.id != record.id:
                raise changed(f"`{record.crate_name}` was built again")

    def _records(self) -> Iterator[tuple[Path, Record]]:
        for path in self.folder.glob("records/*.json"):
            if record := recorder.read_record(str(path)):
                yield path, record

    def _claim(self) -> None:
        """Until this process ends. The first to come throws away what is out of date."""
        path = self._base / "use.lock"
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        if (key := (path, os.fstat(descriptor).st_ino)) in _held:
            os.close(descriptor)
            return
        try:
            if try_lock(descriptor, fcntl.LOCK_EX):
                self._tidy()
            while not try_lock(descriptor, fcntl.LOCK_SH):
                time.sleep(0.01)
        except BaseException:
            os.close(descriptor)
            raise
        _held.add(key)

    def _suffix(self, workspace: Path) -> str:
        return f"{_version()}-{hashlib.sha256(os.fsencode(f'{workspace}//{self._base}')).hexdigest()[:12]}"

    def _is_current(self, folder: Path) -> bool:
        try:
            workspace = Path(os.fsdecode((folder / _HOME).read_bytes()))
            return folder.name.endswith(self._suffix(workspace)) and workspace.exists()
        except OSError:
            return False

    def _tidy(self) -> None:
        for folder in self._base.iterdir():
            if _VARIANT.fullmatch(folder.name) and not self._is_current(folder):
                shutil.rmtree(folder, ignore_errors=True)
        current = tuple(record.id for _, record in self._records() if not record.changed_file())
        for path in self.outputs.glob("*"):
            if not path.name.startswith(current):
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def changed(what: str) -> InputError:
    return InputError(refusal.DOES_NOT_COMPILE, f"{what} since cargo checked the crate", help="run the command again")


@cache
def _version() -> str:
    files = sorted([*Path(__file__).parent.glob("*.py"), *stand_in.SOURCES.glob("*.rs")])
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in files)):08x}"
