"""The sorts of terms."""

from collections.abc import Iterator

from ....backends import smt
from ....backends.clauses import System
from ....backends.smt import Sort, Term
from ...smt.instantiation import TOTAL


class Sorting:
    """Those on datatypes too, which take the declarations."""

    def __init__(self, system: System) -> None:
        self.datatypes = system.datatypes
        self.constructors = {c.name: (sort, c) for sort, each in system.datatypes.items() for c in each}
        self._results: dict[smt.Function, Sort] = {name: sort for name, (sort, _) in self.constructors.items()}
        self._results |= {name: sort for _, each in self.constructors.values() for name, sort in each.fields}

    def of(self, term: Term) -> Sort | None:
        match term:
            case ("select", array, _):
                return sort.element if isinstance(sort := self.of(array), smt.Array) else None
            case ("ite", _, inner, _) | ("store", inner, _, _):
                return self.of(inner)
            case (str(name), *_) if name in self._results or name.startswith(TOTAL):
                return self._results.get(name, smt.INT)
            case _:
                return smt.sort_of(term)

    def leaves(self, term: Term, depth: int = 2) -> Iterator[Term]:
        """The integers, bools and arrays in a value."""
        if not isinstance(sort := self.of(term), smt.Datatype):
            yield term
        elif depth:
            for index, (name, fields) in enumerate(self.datatypes[sort]):
                yield from [(smt.Tester(name), term)] if index or len(self.datatypes[sort]) > 2 else []
                yield from (leaf for selector, _ in fields for leaf in self.leaves((selector, term), depth - 1))
