"""What the library functions with a `meaning` compute, on two's complement without a width."""

from collections.abc import Callable


def _reversed(number: int, count: int, done: int) -> int:
    return done if count <= 0 else done << count | int(f"{number % 2**count:0{count}b}"[::-1], 2)


MEANINGS: dict[str, Callable[..., int]] = {
    "and": int.__and__,
    "or": int.__or__,
    "xor": int.__xor__,
    "shift_left": lambda number, amount: number << max(amount, 0),
    "shift_right": lambda number, amount: number >> max(amount, 0),
    "ones": lambda number: max(number, 0).bit_count(),
    "length": lambda number: max(number, 0).bit_length(),
    "zeros_at_end": lambda number: (number & -number).bit_length() - 1 if number > 0 else 0,
    "reversed": _reversed,
}
