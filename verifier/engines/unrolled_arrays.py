"""The arrays of an unrolling, without quantifiers: what is known of a range is said of each cell that is used."""

from collections.abc import Callable
from typing import NamedTuple, assert_never

from ...backends import ranges, smt
from ...backends.ranges import Ranges
from ...backends.smt import Term, Var
from ...backends.theory import Sorts, cell_bounds
from ...translator.core.types import BOOL, INT
from ...translator.functional import ir
from ..smt.instantiation import grounded
from ..smt.solver import Solver

_WRITTEN_OUT = 64  # cells of a range whose length is known
_MOST_SPELLED = 300  # cells of a range whose length is not
_MOST_ASKED = 5_000  # cells of an input that are asked of the solver one by one
_ROUNDS = 12
_MOST_INSTANCES = 400  # of one fact


class _Range(NamedTuple):
    cells: Ranges
    result: Var


class Arrays:
    def __init__(self, fresh: Callable[[ir.Sort], Var], named: Callable[[Term, ir.Sort], Term], sorts: Sorts) -> None:
        self._fresh, self._named, self._sorts = fresh, named, sorts
        self._made: dict[Term, Term] = {}  # the `store` or constant array that a name stands for
        self._equations: list[Term] = []
        self._facts: list[Term] = []
        self._ranges: list[_Range] = []
        self._bounds: list[Term] = []

    @property
    def has_ranges(self) -> bool:
        return bool(self._ranges)

    def note(self, equation: Term) -> None:
        self._equations.append(equation)

    def bounds_of_reads(self) -> list[Term]:
        """Since the last call. They hold only on the runs that get here: others may have stored anything."""
        bounds, self._bounds = self._bounds, []
        return bounds

    def apply(self, expr: ir.ArrayOp, arguments: tuple[Term, ...]) -> Term:
        match expr.operator:
            case "fill":
                return self._make(self._sorts.filled(expr.sort, arguments[0]), expr.sort)
            case "read":
                return self._read(expr.arguments[0], *arguments)
            case "write":
                return self._make(("store", *arguments), expr.sort)
            case "splice":
                return self._splice(expr, Ranges(*arguments))
            case "same":
                return self._same(expr, Ranges(*arguments))
            case _:
                assert_never(expr.operator)

    def _make(self, term: Term, sort: ir.Sort) -> Term:
        self._made[name := self._named(term, sort)] = term
        return name

    def _read(self, like: ir.Expr, array: Term, index: Term) -> Term:
        """Look through the writes, so that what is constant stays so."""
        while array in self._made:
            match self._made[array]:
                case (smt.Filled(), value):
                    return value
                case (_, _, at, value) if at == index:
                    return value
                case (_, before, int(), _) if isinstance(index, int):
                    array = before
                case _:
                    break
        cell = self._named(("select", array, index), ir.cell(ir.sort_of(like)))
        self._bounds += smt.bounds(cell, *cell_bounds(like))
        return cell

    def _splice(self, expr: ir.ArrayOp, cells: Ranges) -> Term:
        if isinstance(cells.size, int) and cells.size <= _WRITTEN_OUT:
            array = cells.left
            for at in range(cells.size):
                value = self._read(expr, cells.right, _after(cells.source, at))
                array = self._make(("store", array, _after(cells.start, at), value), expr.sort)
            return array
        self._ranges.append(_Range(cells, result := self._fresh(expr.sort)))
        self._facts.append(ranges.splice(cells, result))
        return result

    def _same(self, expr: ir.ArrayOp, cells: Ranges) -> Term:
        like = expr.arguments[0]

        def agree(left: Term, right: Term) -> Term:
            pair = self._read(like, cells.left, left), self._read(like, cells.right, right)
            return ("=", *pair) if None in map(smt.value_of, pair) else smt.literal(pair[0] == pair[1])

        if isinstance(cells.size, int) and cells.size <= _WRITTEN_OUT:
            each = [agree(_after(cells.start, at), _after(cells.source, at)) for at in range(cells.size)]
            return self._named(smt.conjunction(each), BOOL)
        result, witness = self._fresh(BOOL), self._fresh(INT)
        self._ranges.append(_Range(cells, result))
        self._facts += ranges.same(cells, result, witness)
        for cell in (("select", cells.left, witness), cells.opposite(witness)):
            self._bounds += smt.bounds(cell, *cell_bounds(like))
        return result

    def facts(self) -> list[Term]:
        """Less than the whole truth, so a run that they allow may not exist."""
        return grounded(self._facts, self._equations, _ROUNDS, _MOST_INSTANCES) if self._facts else []

    def spelled_out(self, longest: int) -> list[Term]:
        """More of the truth: all about the first cells of each comparison, and of what is copied there."""
        cells: list[Term] = []
        for each, result in self._ranges:
            indices = (_after(each.start, at) for at in range(min(longest, _MOST_SPELLED)))
            cells += [("select", each.left, index) for index in indices] if result.sort == smt.BOOL else []
        return grounded(self._facts, [*cells, *self._equations], _ROUNDS, 2 * _MOST_INSTANCES) if cells else []

    def cells(self, array: Term, length: int, solver: Solver) -> list[int]:
        """The cells of an input in the solver's model. Of a long one, those that nothing reads are all alike."""
        asked = range(min(length, _MOST_ASKED))
        cells = solver.values([("select", array, index) for index in asked])
        if length > len(cells):
            cells += solver.values([("select", array, length - 1)]) * (length - len(cells))
            parts = (part for term in (*self._equations, *self.facts()) for part in smt.subterms(term))
            indices = {smt.arguments_of(part)[1]: None for part in parts if smt.function_of(part) == "select"}
            for index in (index for index in solver.values(list(indices)) if 0 <= index < length):
                (cells[index],) = solver.values([("select", array, index)])
        return cells


def _after(start: Term, offset: int) -> Term:
    return start + offset if isinstance(start, int) else ("+", start, offset) if offset else start
