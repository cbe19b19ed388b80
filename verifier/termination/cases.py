"""One case of a step, as linear constraints: the way through its branches that the solver's model takes."""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from ...backends import smt
from ...backends.smt import Term, Var
from ..smt.linear import ONE, Sum, combine, solve
from ..smt.solver import Solver

_SIGNS = {">=": (1, 0), ">": (1, -1), "<=": (-1, 0), "<": (-1, -1)}  # as `sign * (left - right) + constant >= 0`


class Case(NamedTuple):
    """Whatever is not linear counts as a variable."""

    positive: list[Sum]  # each is 0 or more
    zero: list[Sum]
    before: list[Sum]  # the values of the terms that a rank is made of
    after: list[Sum]


def case_of(solver: Solver, facts: Iterable[Term], before: Sequence[Term], after: Sequence[Term]) -> Case:
    """After `sat`."""
    reader = _Reader(solver)
    facts = [part for fact in facts for part in smt.operands("and", fact)]
    for fact in sorted(facts, key=lambda fact: not _is_on_arrays(fact)):
        reader.hold(fact, True)
    values = [reader.number(term) for term in before], [reader.number(term) for term in after]
    return _pruned(_solved(Case(reader.positive, reader.zero, *values)))


def _is_on_arrays(fact: Term) -> bool:
    return smt.function_of(fact) == "=" and isinstance(smt.sort_of(smt.arguments_of(fact)[0]), smt.Array)


class _Reader:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._values: dict[Term, int] = {}
        self._numbers: dict[Term, Sum] = {}
        self._arrays: dict[Term, Term] = {}  # what a variable stands for
        self.positive: list[Sum] = []
        self.zero: list[Sum] = []

    def _value(self, term: Term) -> int:
        if term not in self._values:
            (self._values[term],) = self._solver.values([term])
        return self._values[term]

    def _decided(self, condition: Term) -> bool:
        self.hold(condition, truth := bool(self._value(condition)))
        return truth

    def hold(self, term: Term, truth: bool) -> None:
        match term:
            case ("not", inner):
                self.hold(inner, not truth)
            case ("and" | "or" as connective, *parts):
                needs_all = (connective == "and") == truth
                for part in parts if needs_all else [next(part for part in parts if self._value(part) == truth)]:
                    self.hold(part, truth)
            case ("ite", condition, then, otherwise):
                self.hold(then if self._decided(condition) else otherwise, truth)
            case (str(operator), left, right) if operator in _SIGNS:
                sign, constant = _SIGNS[operator]
                total = combine([(sign, self.number(("-", left, right))), (constant, {ONE: 1})])
                self.positive.append(total if truth else combine([(-1, total), (-1, {ONE: 1})]))
            case ("=", left, right):
                self._equal(left, right, truth)
            case _:
                pass

    def _equal(self, left: Term, right: Term, truth: bool) -> None:
        sort = smt.sort_of(left)
        if sort == smt.BOOL:
            self._decided(left)
            self._decided(right)
        elif sort == smt.INT and truth:
            self.zero.append(self.number(("-", left, right)))
        elif sort == smt.INT:
            self.hold(("<" if self._value(("<", left, right)) else ">", left, right), True)
        elif truth:
            for var, value in ((self._array(left), right), (self._array(right), left)):
                if isinstance(var, Var) and not self._rests_on(value, var):
                    self._arrays[var] = value
                    break

    def _array(self, term: Term) -> Term:
        while term in self._arrays:
            term = self._arrays[term]
        return term

    def _rests_on(self, term: Term, var: Var) -> bool:
        found = smt.variables([term])
        return var in found or any(self._rests_on(self._arrays[each], var) for each in found if each in self._arrays)

    def number(self, term: Term) -> Sum:
        if term not in self._numbers:
            self._numbers[term] = self._number(term)
        return self._numbers[term]

    def _number(self, term: Term) -> Sum:
        match term:
            case int():
                return {ONE: term} if term else {}
            case ("-", inner):
                return combine([(-1, self.number(inner))])
            case ("+" | "-" as operator, first, *rest):
                sign = 1 if operator == "+" else -1
                return combine([(1, self.number(first)), *((sign, self.number(part)) for part in rest)])
            case ("*", int(factor), inner) | ("*", inner, int(factor)):
                return combine([(factor, self.number(inner))])
            case ("ite", condition, then, otherwise):
                return self.number(then if self._decided(condition) else otherwise)
            case ("mod", inner, int(divisor)) if divisor:
                return combine([(1, self.number(inner)), (-divisor, self.number(("div", inner, divisor)))])
            case ("div", inner, int(divisor)) if divisor:
                return self._quotient(term, inner, divisor)
            case ("select", array, index):
                return self._cell(array, index)
            case _:
                return {term: 1}

    def _quotient(self, term: Term, inner: Term, divisor: int) -> Sum:
        """Rounding is lost on a linear solver, and it matters near 0. So -1 and 0 are cases of their own."""
        quotient = self._value(term)
        if quotient not in (-1, 0):
            self.positive.append({term: 1, ONE: -1} if quotient > 0 else {term: -1, ONE: -2})
        else:
            self.zero.append(combine([(1, {term: 1}), (-quotient, {ONE: 1})]))
        rest = combine([(1, self.number(inner)), (-divisor, {term: 1})])
        self.positive += [rest, combine([(-1, rest), (abs(divisor) - 1, {ONE: 1})])]
        return {term: 1}

    def _cell(self, array: Term, index: Term) -> Sum:
        match self._array(array):
            case ("store", below, at, value):
                return self.number(value) if self._decided(("=", at, index)) else self._cell(below, index)
            case (smt.Filled(), value):
                return self.number(value)
            case other:
                return {("select", other, index): 1}


def _solved(case: Case) -> Case:
    """With fewer variables and equations, and each bound rounded to the integers."""
    values: dict[Term, Sum] = {}

    def put(total: Sum, known: dict[Term, Sum]) -> Sum:
        if known.keys().isdisjoint(total):
            return total
        return combine((factor, known.get(part, {part: 1})) for part, factor in total.items())

    zero: list[Sum] = []
    for equation in case.zero:
        equation = put(equation, values)
        solutions = ((part, solve(equation, part)) for part in equation if part != ONE)
        if new := next(({part: value} for part, value in solutions if value is not None), None):
            values = {part: put(value, new) for part, value in values.items()} | new
        else:
            zero.append(equation)
    tightest: dict[frozenset[tuple[Term, int]], int] = {}
    for total in (put(each, values) for each in case.positive):
        if divisor := gcd(*(factor for part, factor in total.items() if part != ONE)):
            key = frozenset((part, factor // divisor) for part, factor in total.items() if part != ONE)
            constant = total.get(ONE, 0) // divisor
            tightest[key] = min(constant, tightest.get(key, constant))
    positive = [dict(key) | {ONE: constant} for key, constant in tightest.items()]
    return Case(positive, *([put(each, values) for each in sums] for sums in (zero, case.before, case.after)))


def _pruned(case: Case) -> Case:
    """A variable that is bounded on one side only, and that no rank sees, restricts nothing."""
    seen = {ONE, *(part for total in (*case.zero, *case.before, *case.after) for part in total)}
    rows = case.positive
    while True:
        sides = {(part, factor > 0) for row in rows for part, factor in row.items()}
        kept = [row for row in rows if all(part in seen or (part, factor < 0) in sides for part, factor in row.items())]
        if len(kept) == len(rows):
            return case._replace(positive=kept, zero=[row for row in case.zero if row])
        rows = kept
