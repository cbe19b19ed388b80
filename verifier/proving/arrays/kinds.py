"""Which values the clauses compare, add or assign to each other. A cell is worth comparing only with its own kind."""

from collections.abc import Hashable

from ....backends import smt
from ....backends.clauses import System
from ....backends.smt import Term, Var
from ...smt import linear
from ...smt.instantiation import cell_of
from .queries import INDICES

_INDEX = "index"


class Kinds:
    """An array is of the kind of its cells."""

    def __init__(self, system: System) -> None:
        self._parents: dict[Hashable, Hashable] = {}
        for number, clause in enumerate(system.clauses):
            for name, arguments in clause.atoms:
                for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
                    self._join([(name, var), *self._visit(number, argument)])
            for term in clause.constraints:
                self._visit(number, term)

    def are_alike(self, predicate: str, one: Term, other: Term) -> bool:
        ours, theirs = ({self._root(each) for each in _sources(predicate, term)} for term in (one, other))
        return not ours.isdisjoint(theirs)

    def _visit(self, clause: int, term: Term) -> list[Hashable]:
        match term:
            case Var():
                return [(clause, term)]
            case ("select" | "store", array, index, *value):
                is_count = any(linear.as_sum(each) == {("select", array, index): 1, linear.ONE: 1} for each in value)
                self._join([_INDEX, *self._visit(clause, index), *self._visit(clause, array) * is_count])
                return self._join([each for part in (array, *value) for each in self._visit(clause, part)])
            case ("ite", condition, *arms):
                self._visit(clause, condition)
                return self._join([each for arm in arms for each in self._visit(clause, arm)])
            case ("and" | "or" | "not", *parts):
                for part in parts:
                    self._visit(clause, part)
                return []
            case smt.Quantified():
                return self._visit(clause, term.body)
            case _:
                return self._join([each for part in smt.arguments_of(term) for each in self._visit(clause, part)])

    def _join(self, nodes: list[Hashable]) -> list[Hashable]:
        for node in nodes[1:]:
            if (root := self._root(node)) != (first := self._root(nodes[0])):
                self._parents[root] = first
        return nodes[:1]

    def _root(self, node: Hashable) -> Hashable:
        while node in self._parents:
            node = self._parents[node]
        return node


def _sources(predicate: str, term: Term) -> list[Hashable]:
    if isinstance(term, Var):
        return [_INDEX if term in INDICES else (predicate, term)]
    return [
        each for part in smt.arguments_of(term)[: 1 if cell_of(term) else None] for each in _sources(predicate, part)
    ]
