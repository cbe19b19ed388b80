"""The sampled states of a predicate, each at some indices inside and around its ranges."""

import random
from itertools import pairwise, product

from ....backends.smt import Term
from .lazy_values import Evaluator, TooFar
from .queries import INDICES
from .row_sets import Table
from .sampling import State
from .vocabulary import indices_in

_ROWS = (1, 9, 24)  # from one state, by the number of indices
_WHOLE = {1: 14, 2: 8}  # places in a state that is taken at all of them, by the number of indices


class Points:
    def __init__(self, states: list[State], evaluator: Evaluator) -> None:
        self._states, self._evaluator = states, evaluator
        self._rows: dict[int, list[tuple[int, tuple[int, ...]]]] = {0: [(state, ()) for state in range(len(states))]}
        self._columns: dict[tuple[int, Term], list[int | None]] = {}

    def table(self, indices: int, terms: list[Term], bounds: list[Term]) -> Table:
        """The first `bounds` that are given decide the indices."""
        if indices not in self._rows:
            self._rows[indices] = self._chosen(indices, bounds)
        table = Table(terms)
        columns = [self._column(indices, term) for term in table.terms]
        rows = zip(*columns, strict=True) if columns else [()] * len(self._rows[indices])
        table.fill([[value or 0 for value in row] for row in rows if None not in row])
        return table

    def whole(self, indices: int, terms: list[Term], bounds: list[Term]) -> tuple[Table, list[int]]:
        """Small states at every index, and the sets of rows that differ only in the last index."""
        if (kind := -indices) not in self._rows:
            ends = [(state, each) for state, each in enumerate(self._ends(bounds)) if each]
            spans = [
                (state, range(each[0], each[-1] + 1)) for state, each in ends if each[-1] - each[0] < _WHOLE[indices]
            ]
            self._rows[kind] = [(state, point) for state, span in spans for point in product(span, repeat=indices)]
        table, groups = Table(terms), dict[tuple[int, ...], int]()
        rows = zip(self._rows[kind], *(self._column(kind, term) for term in table.terms), strict=True)
        kept = [
            ((state, *point[:-1]), [value or 0 for value in row]) for (state, point), *row in rows if None not in row
        ]
        table.fill([row for _, row in kept])
        for number, (group, _) in enumerate(kept):
            groups[group] = groups.get(group, 0) | 1 << 8 * number
        return table, list(groups.values())

    def _ends(self, bounds: list[Term]) -> list[list[int]]:
        columns = [self._column(0, bound) for bound in bounds]
        return [sorted({end for end in row if end is not None}) for row in zip(*columns, strict=True)]

    def _chosen(self, indices: int, bounds: list[Term]) -> list[tuple[int, tuple[int, ...]]]:
        chance, rows = random.Random(0), list[tuple[int, tuple[int, ...]]]()
        for state, ends in enumerate(self._ends(bounds)):
            places = {end + step for end in ends for step in (-1, 0)}
            places |= {chance.randint(low, high) for low, high in pairwise(ends) for _ in range(3)}
            points = list(product(sorted(places), repeat=indices))
            if indices == 2:
                points = [(k, m) for k, m in points if min(k, m) >= 0 and (k < m or chance.random() < 0.5)]
            rows += [(state, point) for point in chance.sample(points, min(len(points), _ROWS[indices]))]
        return rows

    def _column(self, kind: int, term: Term) -> list[int | None]:
        """None where a value is too dear to compute."""
        if (kind, term) not in self._columns:
            if kind and not indices_in(term):
                own = self._column(0, term)
                self._columns[kind, term] = [own[state] for state, _ in self._rows[kind]]
            else:
                self._columns[kind, term] = self._evaluated(kind, term)
        return self._columns[kind, term]

    def _evaluated(self, kind: int, term: Term) -> list[int | None]:
        code, column = self._evaluator.strict(term), list[int | None]()
        for state, point in self._rows[kind]:
            scope, world = self._states[state]
            scope.update(zip(INDICES, point, strict=False))
            try:
                column.append(code(world, scope))
            except (TooFar, RecursionError):
                column.append(None)
        return column
