"""Find the user's `rustc`, call it, and keep what is worth keeping for each version of it."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...diagnostics import InputError
from ...limits import disk_full, off_the_clock
from .. import refusal
from .folders import Scratch, require_room
from .processes import Call, Limits, NotStarted, Run, run_all

HERE = Path(__file__).parent.parent
INPUT_FILE = "cor2x_input.rs"
# RUSTC_BOOTSTRAP opens the dumps on a stable compiler, and RUSTC_ICE keeps a crash from leaving a report behind.
UNLOCKED = {"RUSTC_BOOTSTRAP": "1", "RUSTC_ICE": "0"}
_SECONDS = 120  # for one call of the compiler, which evaluates constants without a bound
_CRATE_SECONDS = 600
_LEAST_SECONDS = 5  # of processor time, where a small program takes a hundredth of that
_SIZE_PER_SECOND = 2_000
# In a line of the tool's own, which an excerpt of the source is not.
_DISK_FULL = r"(?m)^(?!\s*\d* \|).*(No space left on device|Disk quota exceeded|File too large|SIGXFSZ)"


class Compiler(NamedTuple):
    path: str
    identity: str  # changes whenever the compiler does


def find_compiler() -> Compiler:
    return _find(*(os.environ.get(name, "") for name in ("RUSTC", "PATH", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN")))


def compiler_behind(call: Call) -> Compiler:
    """The one that a call starts in its folder and its environment, which rustup's proxy goes by."""
    search = call.environment.get("PATH", "")
    program = str(call.folder / call.command[0]) if "/" in call.command[0] else call.command[0]
    with suppress(OSError):
        if (found := shutil.which(program, path=search)) and Path(found).samefile(Path(found).with_stem("rustup")):
            [sysroot] = run_tools([call._replace(command=(found, "--print=sysroot"))])
            program = str(Path(sysroot.output.removesuffix("\n"), "bin", "rustc"))
    return _find(program, search, "", "")


@cache
def _find(named: str, search: str, rustup_home: str, toolchain: str) -> Compiler:
    found = shutil.which(named or "rustc", path=search or None)
    if found is None:
        raise InputError(
            refusal.NO_COMPILER,
            f"`{named}`, which RUSTC names, was not found"
            if named
            else "Rust input needs `rustc`, which is not on PATH",
            help="install Rust from https://rustup.rs or with your package manager, or name the compiler in RUSTC",
        )
    path = Path(found).absolute()
    with suppress(OSError):
        if path.samefile(path.with_stem("rustup")):
            path = _behind_rustup(Path(rustup_home or os.path.expanduser("~/.rustup")), toolchain, path.name) or path
    real = path.resolve()
    if real.stem == "rustc" and (real.parent.parent / "lib" / "rustlib").is_dir():
        status = real.stat()
        return Compiler(str(path), f"{real} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}")
    with workspace() as folder:
        [version] = run(Compiler(str(path), ""), folder, ["-vV"])
    if version.status or not version.output.startswith("rustc "):
        raise failure(refusal.NO_COMPILER, f"`{found}` does not work as a Rust compiler", version.errors)
    return Compiler(str(path), version.output)


def _behind_rustup(home: Path, toolchain: str, name: str) -> Path | None:
    """The compiler that rustup's proxy would start, where that is plain to see: the proxy costs as much again."""
    settings = (home / "settings.toml").read_text(encoding="utf-8")
    default = re.search(r'^default_toolchain = "([\w.-]+)"$', settings, re.M)
    toolchain = toolchain or (default[1] if default else "")
    with_host = re.compile(rf"{re.escape(toolchain)}(-[a-z]\w*(-\w+){{2,3}})?")
    installed = [folder for folder in (home / "toolchains").iterdir() if with_host.fullmatch(folder.name)]
    return installed[0] / "bin" / name if len(installed) == 1 and (installed[0] / "bin" / name).is_file() else None


def failure(code: str, message: str, details: str) -> InputError:
    error = InputError(code, message)
    error.details = details
    return error


@contextmanager
def workspace() -> Iterator[Path]:
    scratch = Scratch()
    try:
        yield scratch.path
    finally:
        scratch.remove()


def check_variables(reader: str, read: Iterable[str], ours: Mapping[str, str]) -> None:
    """Refuse a program that has seen a value of ours in the place of the user's."""
    for name in read:
        if name in ours and ours[name] != os.environ.get(name):
            message = f"{reader} reads the variable `{name}`, which cor2x sets for its own build"
            raise InputError(refusal.CONSTRUCT, message, help="it would have another value in your build")


def rustc_call(compiler: Compiler, folder: Path, arguments: Sequence[str]) -> Call:
    return Call((compiler.path, *arguments), folder, {**os.environ, **UNLOCKED, "TMPDIR": str(folder)})


def run(
    compiler: Compiler, folder: Path, *calls: Sequence[str], source_size: int | None = None, needed: Sequence[str] = ()
) -> list[Run]:
    return run_rustc([rustc_call(compiler, folder, arguments) for arguments in calls], source_size, needed)


def run_rustc(
    calls: Iterable[Call], source_size: int | None = None, needed: Sequence[str] = (), is_checked: bool = False
) -> list[Run]:
    """Make the calls side by side. The size of the user's source, if they compile that, sets their processor time.

    They get much more if cargo has checked that source, since macros may write most of a crate.
    """
    longest = seconds = _SECONDS
    if source_size is not None and is_checked:
        longest = seconds = _CRATE_SECONDS + source_size // _SIZE_PER_SECOND
    elif source_size is not None:
        seconds = min(_SECONDS, _LEAST_SECONDS + source_size // _SIZE_PER_SECOND)
    results = run_tools(calls, needed, Limits(longest, seconds))
    for status, _, _ in results:
        if status in (None, -signal.SIGXCPU):
            message = f"rustc takes longer than the limit of {longest if status is None else seconds} seconds"
            raise InputError(refusal.LIMIT, message, help="look for a constant, macro or type that grows for ever")
        if source_size is not None and status in (-signal.SIGSEGV, -signal.SIGABRT):
            message = "rustc reaches the limit of its stack or memory"
            raise InputError(refusal.LIMIT, message, help="look for very deep nesting, or a macro that grows")
    return results


def run_tools(calls: Iterable[Call], needed: Sequence[str] = (), limits: Limits | None = None) -> list[Run]:
    try:
        results = run_all(calls, needed, limits)
    except NotStarted as error:
        raise failure(refusal.NO_COMPILER, f"`{error.args[0]}` cannot be started", error.args[1]) from None
    for status, _, errors in results:
        if status == -signal.SIGXFSZ or (status and re.search(_DISK_FULL, errors)):
            raise disk_full(errors)
        if status and not errors:  # its message may have found no room
            require_room()
    return results


@contextmanager
def deadline(process: "subprocess.Popen[bytes]", seconds: float) -> Iterator[threading.Event]:
    """End the process when time is up, or when we leave. `wait(timeout)` polls, in steps as long as a compilation."""
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        process.kill()

    timer = threading.Timer(seconds, expire)
    timer.daemon = True
    timer.start()
    try:
        yield expired
    finally:
        timer.cancel()
        process.kill()


def cached(compiler: Compiler, name: str, sources: Sequence[Path], make: Callable[[], bytes]) -> bytes:
    """What `make` gives, kept for this compiler and these sources under `name`, in which `{}` stands for the two."""
    path = cache_file(compiler, name, sources)
    if not (data := fetch(path)):
        with off_the_clock(), _alone(path):
            if not (data := fetch(path)):
                store(path, data := make())
    return data


@contextmanager
def _alone(path: Path | None) -> Iterator[None]:
    """Wait for a process that is making the same file. The lock goes with its file, once that is stored."""
    lock = path and path.with_name(f"{path.name}.lock")
    with ExitStack() as stack:
        if lock is not None:
            with suppress(OSError):
                fcntl.flock(stack.enter_context(lock.open("w")), fcntl.LOCK_EX)
                stack.callback(lock.unlink, missing_ok=True)
        yield


def cache_file(compiler: Compiler, name: str, sources: Sequence[Path]) -> Path | None:
    """Where to keep a file that the compiler makes from the sources, if the user has a folder of their own for it."""
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(base, "cor2x")
    try:
        if not folder.is_absolute():
            return None
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except OSError:
        return None
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    version = zlib.crc32(compiler.identity.encode(errors="replace"))
    content = zlib.crc32(b"".join(path.read_bytes() for path in sources))
    return folder / name.format(f"{version:08x}{content:08x}")


def fetch(path: Path | None) -> bytes | None:
    """What was stored, unless it is missing or damaged."""
    with suppress(OSError), open(path or os.devnull, "rb", buffering=0) as file:
        if file.read(4) == _checksum(data := file.read()):  # a slice would copy megabytes
            return data
    return None


def store(path: Path | None, data: bytes) -> None:
    """Others may be reading, so the file appears whole or not at all."""
    if path is not None:
        with suppress(OSError), tempfile.TemporaryDirectory(dir=path.parent) as folder:
            Path(folder, path.name).write_bytes(_checksum(data) + data)
            Path(folder, path.name).replace(path)


def _checksum(data: bytes) -> bytes:
    return zlib.adler32(data).to_bytes(4)
