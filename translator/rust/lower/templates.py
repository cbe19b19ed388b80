"""Read the bytes into which rustc compiles a format string. `core::fmt::Arguments` documents them."""

from collections.abc import Iterator
from typing import NamedTuple

from .. import refusal

_DEFAULT_FLAGS = ord(" ") | 3 << 29  # filled with spaces, and without an alignment


class Count(NamedTuple):
    number: int
    indirect: bool  # the number is that of the argument that holds the count


class Placeholder(NamedTuple):
    argument: int
    flags: int
    width: Count
    precision: Count


def pieces(template: bytes) -> Iterator[bytes | Placeholder]:
    at = argument = 0

    def number(size: int) -> int:
        nonlocal at
        at += size
        if at > len(template):
            raise refusal.unreadable("this format string", repr(template))
        return int.from_bytes(template[at - size : at], "little")

    while mark := number(1):
        if mark < 0xC0:
            length = mark if mark < 0x80 else number(2)
            yield number(length).to_bytes(length, "little")
            continue
        flags = number(4) if mark & 1 else _DEFAULT_FLAGS
        width, precision = (Count(number(2) if mark & bit else 0, bool(mark & bit << 3)) for bit in (2, 4))
        argument = number(2) if mark & 8 else argument
        yield Placeholder(argument, flags, width, precision)
        argument += 1


def format_string(template: bytes) -> bytes:
    return b"".join(piece if isinstance(piece, bytes) else b"{}" for piece in pieces(template))
