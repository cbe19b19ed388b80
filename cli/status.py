"""Exit statuses."""

from collections.abc import Iterable

DONE = 0
UNSAFE = 1
BAD_INPUT = 2
UNKNOWN = 3
FAULT = 4


def gravest(statuses: Iterable[int]) -> int:
    seen = set(statuses)
    return next((status for status in (FAULT, BAD_INPUT, UNSAFE, UNKNOWN) if status in seen), DONE)
