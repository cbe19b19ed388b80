"""The limits on input, and room for the recursion that input below them needs."""

import errno
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from .diagnostics import InputError, Label, Span

SOURCE_BYTES = 10_000_000  # of a file, a witness, or all the files of one crate
DUMP_BYTES = 2_000_000_000  # of one output of rustc, since a macro may write far more than its source
BUILD_STEP_SECONDS = 300.0
NESTING = 200  # of brackets, pointers and operators in one type
LITERAL_DIGITS = 4_000
TYPE_SIZE = 10_000  # nodes of one type, with its names expanded
TYPE_PARTS = 500_000  # nodes of all the types that a COR program writes, once for each choice of their lifetimes
GENERIC_INSTANCES = 5_000
FUNCTIONS = 20_000  # of one Rust program, with the models that it reaches

_STACK_BYTES = 256 * 1024 * 1024
_RECURSION = 200_000
_UNWINDING_SECONDS = 2
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_THREAD = "cor2x-deep-stack"

T = TypeVar("T")


def source_too_large() -> InputError:
    message = f"the file is larger than the limit of {SOURCE_BYTES // 1_000_000} MB"
    return InputError("S0106", message, help="keep only what the entry function needs")


def crate_too_large(name: str) -> InputError:
    message = f"the source of `{name}` is larger than the limit of {SOURCE_BYTES // 1_000_000} MB"
    return InputError("S0106", message, help="move generated code and included data to a crate of their own")


def disk_full(details: str) -> OSError:
    """It is no `InputError`, which could pass for a fact about the program, and be stored."""
    return OSError(errno.ENOSPC, f"No space left on device\n{details}")


def shortage(error: BaseException) -> InputError | None:
    """The message for an error that comes from a lack of disk space or memory, and so is no fault of ours."""
    # Python finds its temporary folder by writing to each, and tells only that none would do.
    if isinstance(error, OSError) and (error.errno in _FULL or "No usable temporary directory" in str(error)):
        help = "free some space, or name other folders in CARGO_TARGET_DIR and TMPDIR"
        lack = InputError("S0111", "there is no room on the disk for the files that cor2x works with", help=help)
        lack.details = str(error)
        return lack
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return InputError("S0111", "there is not enough memory", help="allow more, or try `--jobs 1`")
    return None


def nested_too_deeply(span: Span) -> InputError:
    message = f"this type is nested deeper than the limit of {NESTING} levels"
    return InputError("S0107", message, [Label(span)], "group a long sum or product in halves, with brackets")


def literal_too_long(span: Span) -> InputError:
    message = f"this integer is longer than the limit of {LITERAL_DIGITS:,} digits"
    return InputError("S0108", message, [Label(span)], "compute it from shorter ones")


def type_too_large(span: Span) -> InputError:
    message = f"this type, with its names expanded, is larger than the limit of {TYPE_SIZE:,} parts"
    return InputError("S0109", message, [Label(span)], "hold repeated parts in a recursive type, such as a list")


def too_many_type_parts(span: Span) -> InputError:
    message = f"the program's types together are larger than the limit of {TYPE_PARTS:,} parts"
    return InputError("S0109", message, [Label(span)], "name large types, and reuse the names of lifetimes")


def too_many_instances(span: Span) -> InputError:
    message = f"this needs more than the limit of {GENERIC_INSTANCES:,} generic instances"
    return InputError("S0110", message, [Label(span)], "let a recursive definition pass on its parameters unchanged")


def check_type(depth: int, size: int, span: Span) -> None:
    if size > TYPE_SIZE:
        raise type_too_large(span)
    if depth > NESTING:
        raise nested_too_deeply(span)


class OutOfTime(Exception):
    pass


class _Abandoned(BaseException):
    pass


_pauses: list[list[float]] = []  # the start of each, and its end once it has one


def clock() -> float:
    """The time that counts towards a time-out."""
    now = time.monotonic()
    return now - sum((pause[1] if len(pause) > 1 else now) - pause[0] for pause in _pauses)


@contextmanager
def off_the_clock() -> Iterator[None]:
    """For work that is done once on a machine, and that a short time-out would never let finish."""
    _pauses.append(pause := [time.monotonic()])
    alarm = signal.setitimer(signal.ITIMER_REAL, 0)  # the limit on a job of `cor compare`
    try:
        yield
    finally:
        pause.append(time.monotonic())
        signal.setitimer(signal.ITIMER_REAL, *alarm)


def with_deep_stack(work: Callable[[], T], seconds: float | None = None) -> T:
    """Run `work` where recursion over a deeply nested program overflows neither Python's stack nor C's.

    After a signal, or `seconds` on the clock, it is unwound, so that it leaves no process or file behind.
    """
    if threading.current_thread().name == _THREAD:
        return work()
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()  # `join` forgets a thread once a signal has interrupted it

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            done.set()

    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION))
    sys.set_int_max_str_digits(0)  # LITERAL_DIGITS is the limit, whatever the environment sets
    thread = threading.Thread(target=run, name=_THREAD, daemon=True)
    usual = threading.stack_size(_STACK_BYTES)
    try:
        try:
            thread.start()
        except RuntimeError:  # there is no room for its stack
            raise MemoryError from None
        finally:
            threading.stack_size(usual)
        deadline = None if seconds is None else clock() + seconds
        while not done.wait(deadline and min(max(deadline - clock(), 0.01), threading.TIMEOUT_MAX)):
            if deadline is not None and clock() >= deadline:
                raise OutOfTime
    finally:
        if thread.ident and not done.is_set():
            _unwind(thread, done)
    thread.join()
    if errors:
        raise errors[0]
    return results[0]


def _unwind(thread: threading.Thread, done: threading.Event) -> None:
    """Python ignores an exception that arrives within a finalizer, so such a one is sent again."""
    import ctypes

    usual, is_due = sys.unraisablehook, True

    def notice(ignored: "sys.UnraisableHookArgs") -> None:
        nonlocal is_due
        if ignored.exc_type is _Abandoned:
            is_due = True
        else:
            usual(ignored)

    sys.unraisablehook = notice
    try:
        for _ in range(100 * _UNWINDING_SECONDS):
            if is_due:
                is_due, target = False, ctypes.c_ulong(thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(target, ctypes.py_object(_Abandoned))
            if done.wait(0.01):
                return
    finally:
        sys.unraisablehook = usual
