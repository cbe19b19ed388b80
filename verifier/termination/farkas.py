"""Solve for a linear rank at each point. By Farkas' lemma, a bound follows from others if it is a sum of them."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm

from ...backends import smt
from ...backends.smt import Term
from ..smt.linear import ONE, Sum
from ..smt.sexpr import SExpr, read
from ..smt.solver import Solver
from .cases import Case

_Scaled = tuple[str, int, Sum]  # an unknown, a sign, and what it multiplies


class Unknowns:
    """A coefficient for each term of each point. No case that is added may raise the rank."""

    def __init__(self, solver: Solver, sizes: Mapping[str, int]) -> None:
        self._solver, self._count = solver, 0
        self._names = {point: [self._new("Real") for _ in range(size)] for point, size in sizes.items()}

    def _new(self, sort: str) -> str:
        self._count += 1
        self._solver.send(f"(declare-const u{self._count} {sort})")
        return f"u{self._count}"

    def add(self, source: str, target: str, case: Case) -> tuple[str, str]:
        """Two wishes: that the case lowers the rank, and that it starts from 0 or more."""
        falls, bounded = self._new("Bool"), self._new("Bool")
        before = [(name, 1, value) for name, value in zip(self._names[source], case.before, strict=True)]
        after = [(name, -1, value) for name, value in zip(self._names[target], case.after, strict=True)]
        self._solver.send(f"(assert {self._follows(case, before + after, f'(ite {falls} 1.0 0.0)')})")
        self._solver.send(f"(assert (=> {bounded} {self._follows(case, before, '0.0')}))")
        return falls, bounded

    def _follows(self, case: Case, total: list[_Scaled], least: str) -> str:
        weights = [self._new("Real") for _ in (*case.positive, *case.zero)]
        rows = [(name, -1, row) for name, row in zip(weights, (*case.positive, *case.zero), strict=True)]
        columns: dict[Term, list[str]] = {ONE: []}
        for name, sign, value in total + rows:
            for part, factor in value.items():
                columns.setdefault(part, []).append(f"(* {_real(sign * factor)} {name})")
        facts = [f"(>= (+ 0.0 {' '.join(columns.pop(ONE))}) {least})"]
        facts += [f"(= (+ 0.0 {' '.join(sorted(column))}) 0.0)" for column in columns.values()]
        return f"(and {' '.join(sorted(facts))} {' '.join(f'(>= {w} 0.0)' for w in weights[: len(case.positive)])})"

    def solve(self, wishes: Iterable[str]) -> dict[str, list[int]] | None:
        if self._solver.send(f"(check-sat-assuming ({' '.join(wishes)}))") != "sat":
            return None
        found = {
            point: [_fraction(pair[1]) for pair in read(self._solver.send(f"(get-value ({' '.join(names)}))"))[0]]
            for point, names in self._names.items()
        }
        values = [value for each in found.values() for value in each]
        scale = Fraction(lcm(*(each.denominator for each in values)), gcd(*(each.numerator for each in values)) or 1)
        return {point: [int(value * scale) for value in each] for point, each in found.items()}


def weighted(coefficients: Iterable[int], terms: Iterable[Term]) -> Term:
    """What is added comes before what is taken away."""
    pairs = sorted((pair for pair in zip(coefficients, terms, strict=True) if pair[0]), key=lambda pair: pair[0] < 0)
    parts: list[Term] = [c if term == 1 else term if c == 1 else ("*", c, term) for c, term in pairs]
    return ("+", *parts) if len(parts) > 1 else parts[0] if parts else 0


def _real(number: int) -> str:
    return smt.show(number).removesuffix(")") + ".0" + ")" * (number < 0)


def _fraction(text: SExpr) -> Fraction:
    match text:
        case ("-", inner):
            return -_fraction(inner)
        case ("/", above, below):
            return _fraction(above) / _fraction(below)
        case _:
            return Fraction(str(text))
