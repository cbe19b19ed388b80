"""The limits on input, and room for the recursion that input below them needs."""

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

SOURCE_BYTES = 10_000_000
NESTING = 200  # of brackets, pointers and operators in one type
LITERAL_DIGITS = 4_000
TYPE_SIZE = 10_000  # nodes of one type, with its names expanded
GENERIC_INSTANCES = 5_000

_STACK_BYTES = 256 * 1024 * 1024
_RECURSION = 200_000
_THREAD = "cor2x-deep-stack"

T = TypeVar("T")


def with_deep_stack(work: Callable[[], T]) -> T:
    """Run `work` where recursion over a deeply nested program overflows neither Python's stack nor C's."""
    if threading.current_thread().name == _THREAD:
        return work()
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION))
    usual = threading.stack_size(_STACK_BYTES)
    try:
        thread = threading.Thread(target=run, name=_THREAD, daemon=True)
        thread.start()
    finally:
        threading.stack_size(usual)
    thread.join()
    if errors:
        raise errors[0]
    return results[0]
