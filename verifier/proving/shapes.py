"""The simplest description of a set of points: equations, bounds and remainders. It only ever grows."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from math import gcd, prod

from ...backends.smt import Term

Monomial = tuple[int, ...]  # the coordinates multiplied
Direction = tuple[tuple[int, int], ...]  # a sum of coordinates, each with its sign

_MOST_PAIRED = 14  # coordinates
_MOST_MONOMIALS = 60
_LARGEST_MODULUS = 1_000
_NEAR_ZERO = (-1, 0, 1)


class Shape:
    def __init__(
        self, point: Sequence[int], thresholds: Sequence[int], degree: int = 1, plain: int | None = None
    ) -> None:
        """A bound that a new point breaks jumps to the next threshold, so that all growth comes to an end.

        The coordinates after the first `plain` appear only in equations.
        """
        axes = range(len(point))
        self._monomials: list[Monomial] = [(), *((axis,) for axis in axes)]
        for power in range(2, degree + 1):
            more = list(combinations_with_replacement(axes, power))
            self._monomials += more if len(self._monomials) + len(more) <= _MOST_MONOMIALS else []
        # In reduced echelon form: each equation is filed under the one monomial that no other has.
        self._equations = {index: {index: 1} for index in range(len(self._monomials))}
        self._thresholds, self._first = thresholds, tuple(point)
        self._moduli = [0] * len(point)
        self._plain = axes = axes[:plain]
        directions: list[Direction] = [((axis, sign),) for axis in axes for sign in (1, -1)]
        if len(axes) <= _MOST_PAIRED:
            directions += [((a, sign), (b, -sign)) for a, b in combinations(axes, 2) for sign in (1, -1)]
        self._bounds = {direction: _height(direction, point) for direction in directions}
        self.add(point)

    def add(self, point: Sequence[int]) -> bool:
        """Take in the point, and say whether it broke an equation."""
        self._moduli = [gcd(old, a - b) for old, a, b in zip(self._moduli, point, self._first, strict=True)]
        for direction, bound in list(self._bounds.items()):
            if (height := _height(direction, point)) > bound:
                wider = next(
                    (t for t in (self._thresholds if len(direction) == 1 else _NEAR_ZERO) if t >= height), None
                )
                if wider is None:
                    del self._bounds[direction]
                else:
                    self._bounds[direction] = wider
        values = [prod(point[axis] for axis in monomial) for monomial in self._monomials]
        errors = {own: sum(c * values[i] for i, c in equation.items()) for own, equation in self._equations.items()}
        broken = [own for own, error in errors.items() if error]
        if broken:
            pivot = self._equations.pop(broken[0])
            for own in broken[1:]:
                old, scale, shift = self._equations[own], errors[broken[0]], errors[own]
                new = {i: scale * old.get(i, 0) - shift * pivot.get(i, 0) for i in sorted(old.keys() | pivot.keys())}
                divisor = gcd(*new.values()) * (1 if new[own] > 0 else -1)
                self._equations[own] = {i: c // divisor for i, c in new.items() if c}
        return bool(broken)

    @property
    def has_equations(self) -> bool:
        return bool(self._equations)

    def forget_products(self) -> bool:
        """Keep only the linear equations, and say whether there were others."""
        linear = {own: equation for own, equation in self._equations.items() if len(self._monomials[own]) < 2}
        changed, self._equations = len(linear) < len(self._equations), linear
        return changed

    def facts(self, axes: Sequence[Term]) -> Iterator[Term]:
        determined = {own - 1: equation for own, equation in self._equations.items() if own <= len(axes)}
        for own, equation in self._equations.items():
            if own <= len(axes) or determined.keys().isdisjoint(self._monomials[own]):
                terms = [(c, [axes[axis] for axis in self._monomials[i]]) for i, c in reversed(equation.items())]
                yield ("=", _sum([t for t in terms if t[0] > 0]), _sum([(-c, t) for c, t in terms if c < 0]))
        # A coordinate that is constant, or another one plus a constant, needs no facts of its own.
        copies = {
            a for a, equation in determined.items() if sorted(c for i, c in equation.items() if i) in ([1], [-1, 1])
        }
        for direction, bound in self._bounds.items():
            if not self._follows(direction, bound, copies, determined):
                more = _sum([(1, [axes[axis]]) for axis, sign in direction if sign > 0] + [(-bound, [])] * (bound < 0))
                less = _sum([(1, [axes[axis]]) for axis, sign in direction if sign < 0] + [(bound, [])] * (bound > 0))
                yield ("<=", more, less)
        for axis, modulus in enumerate(self._moduli):
            if 1 < modulus <= _LARGEST_MODULUS and axis not in determined and axis in self._plain:
                yield ("=", ("mod", axes[axis], modulus), self._first[axis] % modulus)

    def _follows(
        self, direction: Direction, bound: int, copies: set[int], determined: dict[int, dict[int, int]]
    ) -> bool:
        if any(axis in copies and 0 not in determined[axis] for axis, _ in direction):
            return True
        if all(self._moduli[axis] == 0 for axis, _ in direction):
            return True
        singles = [self._bounds.get((step,)) for step in direction]
        return len(direction) > 1 and None not in singles and sum(filter(None, singles)) <= bound


def _height(direction: Direction, point: Sequence[int]) -> int:
    return sum(sign * point[axis] for axis, sign in direction)


def _sum(terms: list[tuple[int, list[Term]]]) -> Term:
    products = [[c] * (c != 1 or not factors) + factors for c, factors in terms]
    parts = [("*", *factors) if len(factors) > 1 else factors[0] for factors in products]
    return ("+", *parts) if len(parts) > 1 else parts[0] if parts else 0
