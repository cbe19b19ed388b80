"""The functions on floats whose precision Rust leaves open, as this machine's C library computes them."""

import ctypes
import ctypes.util
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import count

from .floats import FLOATS, FloatFormat


def compute(name: str, width: int, *operands: int) -> int:
    format_ = FLOATS[width]
    if name == "powi":
        return _powi(width, *operands)
    result = format_.encode(_function(name, width, len(operands))(*map(format_.decode, operands)))
    return _nearest_cube_root(format_, operands[0], result) if name == "cbrt" else result


def _nearest_cube_root(format_: FloatFormat, bits: int, near: int) -> int:
    """Rust brings its own, which rounds correctly."""
    if not 0 < format_.abs(bits) < format_.infinity:
        return near

    def size(bits: int) -> Fraction:
        return abs(Fraction(format_.decode(bits)))

    return next(root for root in count(near - 8) if ((size(root) + size(root + 1)) / 2) ** 3 > size(bits))


@cache
def _function(name: str, width: int, arity: int) -> Callable[..., float]:
    """Rust calls the same one, where Python's `math` has its own for some and none for `f32`."""
    symbol, type_ = (f"{name}f", ctypes.c_float) if width == 32 else (name, ctypes.c_double)
    library = ctypes.CDLL(None)
    function = (library if hasattr(library, symbol) else ctypes.CDLL(ctypes.util.find_library("m")))[symbol]
    function.restype, function.argtypes = type_, [type_] * arity
    return function


def _powi(width: int, base: int, exponent: int) -> int:
    """By squaring, as in a build without optimisation."""
    format_ = FLOATS[width]
    product = one = format_.encode(1)
    for position in range(abs(exponent).bit_length()):
        if abs(exponent) >> position & 1:
            product = format_.mul(product, base)
        base = format_.mul(base, base)
    return format_.div(one, product) if exponent < 0 else product
