"""IEEE 754 on bit patterns, rounding to nearest. The Python output carries a copy, so this imports nothing of ours."""

import math
import struct
from collections.abc import Callable
from fractions import Fraction

OPEN_NAN = -1  # a NaN that an operation gave: Rust leaves its sign and payload open


class FloatFormat:
    """`f32` or `f64`. A Python float holds either exactly, and is wide enough to round `f32` arithmetic twice."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.sign = 1 << (width - 1)
        self._number, self._pattern = map(struct.Struct, ("<f", "<I") if width == 32 else ("<d", "<Q"))
        self.infinity = self.encode(math.inf)
        self.nan = self.infinity | self.infinity >> 1

    def decode(self, bits: int) -> float:
        return math.nan if bits < 0 else self._number.unpack(self._pattern.pack(bits))[0]

    def encode(self, number: float) -> int:
        try:
            return OPEN_NAN if number != number else self._pattern.unpack(self._number.pack(number))[0]
        except OverflowError:
            return self.encode(math.copysign(math.inf, number))

    def nearest(self, exact: Fraction) -> int:
        try:
            near = float(exact)
        except OverflowError:
            return self.encode(math.inf if exact > 0 else -math.inf)
        if self.width == 32 and near != exact and near / math.ulp(near) % 2 == 0:
            near = math.nextafter(near, math.inf if exact > near else -math.inf)  # odd, so it is no tie for `f32`
        return self.encode(near)

    def add(self, left: int, right: int) -> int:
        return self.encode(self.decode(left) + self.decode(right))

    def sub(self, left: int, right: int) -> int:
        return self.encode(self.decode(left) - self.decode(right))

    def mul(self, left: int, right: int) -> int:
        return self.encode(self.decode(left) * self.decode(right))

    def div(self, left: int, right: int) -> int:
        x, y = self.decode(left), self.decode(right)
        return self.encode(x / y if y else x * math.copysign(math.inf, y))

    def rem(self, left: int, right: int) -> int:
        x, y = self.decode(left), self.decode(right)
        return self.encode(math.fmod(x, y)) if y and math.isfinite(x) else OPEN_NAN

    def mul_add(self, left: int, right: int, addend: int) -> int:
        x, y, z = map(self.decode, (left, right, addend))
        if not math.isfinite(x) or not math.isfinite(y):
            return self.encode(x * y + z)
        if not math.isfinite(z):
            return self.encode(z)
        exact = Fraction(x) * Fraction(y) + Fraction(z)
        return self.nearest(exact) if exact else self.encode(x * y + z)

    def sqrt(self, bits: int) -> int:
        x = self.decode(bits)
        return self.encode(math.sqrt(x)) if x >= 0 else OPEN_NAN

    def neg(self, bits: int) -> int:
        return bits if bits < 0 else bits ^ self.sign

    def abs(self, bits: int) -> int:
        return bits if bits < 0 else bits & ~self.sign

    def _whole(self, bits: int, rounding: Callable[[float], int]) -> int:
        x = self.decode(bits)
        return self.encode(math.copysign(rounding(x), x) if math.isfinite(x) else x)

    def floor(self, bits: int) -> int:
        return self._whole(bits, math.floor)

    def ceil(self, bits: int) -> int:
        return self._whole(bits, math.ceil)

    def trunc(self, bits: int) -> int:
        return self._whole(bits, math.trunc)

    def round(self, bits: int) -> int:
        return self._whole(bits, lambda x: math.floor(abs(x)) + (abs(x) % 1 >= 0.5))

    def round_ties_even(self, bits: int) -> int:
        return self._whole(bits, round)

    def eq(self, left: int, right: int) -> bool:
        return self.decode(left) == self.decode(right)

    def lt(self, left: int, right: int) -> bool:
        return self.decode(left) < self.decode(right)

    def le(self, left: int, right: int) -> bool:
        return self.decode(left) <= self.decode(right)

    def from_int(self, number: int) -> int:
        return self.encode(float(number)) if abs(number) < 2**53 else self.nearest(Fraction(number))

    def to_int(self, bits: int, low: int, high: int) -> int:
        x = self.decode(bits)
        return 0 if x != x else math.trunc(max(low, min(high, x)))

    def resize(self, bits: int) -> int:
        return FLOATS[96 - self.width].encode(self.decode(bits))

    def edges(self) -> list[int]:
        """Zeros, ones, the least and greatest numbers, infinities and NaNs."""
        positive = [0, self.encode(1), 1, self.infinity - 1, self.infinity, self.nan]
        return positive + [bits | self.sign for bits in positive]

    def literal(self, bits: int) -> str:
        """As Rust source, with the fewest digits."""
        name, x = f"f{self.width}", self.decode(bits)
        if x != x:
            return f"{name}::NAN" if bits in (OPEN_NAN, self.nan) else f"{name}::from_bits({bits:#x})"
        if math.isinf(x):
            return f"{name}::{'NEG_' * (x < 0)}INFINITY"
        candidates = (float(f"{x:.{digits}g}") for digits in range(1, 18))
        return repr(next(near for near in candidates if self.encode(near) == bits)).replace("e+", "e")


FLOATS = {32: FloatFormat(32), 64: FloatFormat(64)}
