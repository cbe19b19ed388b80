"""Facts about each cell in a range, such as that an output is ASCII. All are believed until a state breaks them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from ....backends import smt
from ....backends.smt import Term, Var
from ..arrays.queries import FIRST
from .flow import CELL, Flow, Role

_MOST_ARRAYS = 4
_MOST_FACTS = 3  # of one array
_MOST_RANGES = 20


class CellFacts:
    def __init__(self, roles: Mapping[Var, Role], flow: Flow) -> None:
        """The `roles` are those of a predicate's parameters."""
        self._roles, self._flow = roles, flow
        self._numbers = [var for var in roles if var.sort == smt.INT]
        arrays = [var for var in roles if isinstance(var.sort, smt.Array) and var.sort.element == smt.INT]
        self._standing = [
            (within, fact)
            for array in arrays[:_MOST_ARRAYS]
            for fact in islice(self._facts(array), _MOST_FACTS)
            for within in (smt.TRUE, *islice(self._ranges(array), _MOST_RANGES))
        ]
        self._whole = [pair for pair in self._standing if pair[0] is smt.TRUE]
        self.terms = list(dict.fromkeys(term for pair in self._standing for term in pair))

    def _facts(self, array: Var) -> Iterator[Term]:
        for sort, (fact, holes) in sorted(self._flow.contents, key=lambda pair: smt.function_of(pair[1].term) != "<"):
            choices = ([var for var in self._numbers if self._roles[var] == role] for _, role in holes)
            for chosen in product(*choices) if sort == array.sort else ():
                names: dict[Var, Term] = {hole: var for (hole, _), var in zip(holes, chosen, strict=True)}
                yield smt.substitute(fact, names | {CELL: ("select", array, FIRST)})

    def _ranges(self, array: Var) -> Iterator[Term]:
        """A vector starts at 0, and a slice at its offset."""
        parts = self._flow.indices.get(self._roles[array], ())
        starts = [var for var in self._numbers if self._roles[var] in parts]
        ends: list[tuple[Term, Term]] = [(low, high) for low, high in product(starts, starts) if low != high]
        for other in self._numbers:
            ends += [(0, other), *((low, ("+", low, other)) for low in starts if low != other)]
        return (("and", ("<=", low, FIRST), ("<", FIRST, high)) for low, high in ends)

    def add(self, row: Sequence[int]) -> None:
        """Take in a state, at one index."""
        values = dict(zip(self.terms, row, strict=True))
        self._standing = [(within, fact) for within, fact in self._standing if values[fact] or not values[within]]

    def forget_samples(self) -> None:
        """Those put any value in the cells past the end, where the clauses have zeros."""
        self._standing = list(dict.fromkeys([*self._whole, *self._standing]))

    def lemmas(self) -> list[Term]:
        """The index that is free in them stands for every index."""
        everywhere = {fact for within, fact in self._standing if within is smt.TRUE}
        kept = (pair for pair in self._standing if pair[0] is smt.TRUE or pair[1] not in everywhere)
        return [smt.disjunction([smt.negation(within), fact]) for within, fact in kept]
