"""What a process that asks Z3 many small questions keeps between them: one session, and its memory."""

import ctypes
from contextlib import suppress
from functools import cache

from .sexpr import Unreadable
from .solver import Solver

_KEPT = 32 << 20  # bytes of one block, the most that glibc allows
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # glibc's numbers for these settings


@cache
def _session() -> Solver:
    return Solver()


def is_unsat(script: str, seconds: float) -> bool:
    """The script is declarations and assertions, which are taken back. A new session costs more than most queries."""
    if "(declare-datatypes" in script:  # Z3 knows a datatype by its name, which the next program may use for another
        with Solver(seconds) as solver:
            return solver.send(f"{script}(check-sat)") == "unsat"
    try:
        limit = f"(set-option :timeout {max(1, round(seconds * 1000))})"
        return _session().send(f"{limit}(push){script}(check-sat)(pop)") == "unsat"
    except Unreadable:
        _session().__exit__()  # it may hold a part of the script
        _session.cache_clear()
        raise


def keep_memory() -> None:
    """Each session fills tables of many megabytes, and fresh pages for those take most of its time.

    So glibc is asked to keep what is freed. Elsewhere nothing changes.
    """
    with suppress(AttributeError, OSError):
        libc = ctypes.CDLL(None)
        libc.mallopt(_TRIM_THRESHOLD, 4 * _KEPT)
        libc.mallopt(_MMAP_THRESHOLD, _KEPT)
        libc.mallopt(_ARENA_MAX, 1)
