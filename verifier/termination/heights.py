"""Heights of trees whose nodes keep their children in a vector. No measure can add up the cells of an array.

A node is higher than its fields, and an array is as high as its highest cell. Each point gets a parameter for the
height of each such value that no borrow has left open, and each clause states those two laws of its own terms.
"""

from collections.abc import Collection

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Datatype, Sort, Term, Var
from ...translator.graphs import cycles, postorder, predecessors
from ..answers import Measure
from ..proving.abstraction import fields
from ..proving.arrays.sorting import Sorting
from .finite import fixed_parts


def with_heights(system: System, drops: Collection[str]) -> System:
    """It has the same runs. `drops` is as for `fixed_parts`."""
    if not (trees := _trees(system)):
        return system
    fixed = fixed_parts(system, tuple(_measure(sort, system, trees) for sort in trees), drops)
    kept = {
        name: [at for at, var in enumerate(each.parameters) if any(var is part for part, _ in fixed[name])]
        for name, each in system.predicates.items()
    }
    predicates = {
        name: each._replace(
            parameters=(*each.parameters, *(_height_of(each.parameters[at]) for at in kept[name])),
            labels=(*each.labels, *(f"height({each.labels[at] or f'_{at}'})" for at in kept[name])),
        )
        for name, each in system.predicates.items()
    }
    sorting = Sorting(system)
    clauses = tuple(_Heights(sorting, trees).clause(clause, kept) for clause in system.clauses)
    return system._replace(predicates=predicates, clauses=clauses)


def _innermost(sort: Sort | None) -> Sort | None:
    return _innermost(sort.element) if isinstance(sort, smt.Array) else sort


def _trees(system: System) -> list[Datatype]:
    """The types that can hold a value which recurs through an array."""
    sorts = {sort: [field for each in all_ for _, field in each.fields] for sort, all_ in system.datatypes.items()}
    inner = {sort: [it for it in map(_innermost, each) if isinstance(it, Datatype)] for sort, each in sorts.items()}
    nested = [
        sort
        for cycle in cycles(inner, inner.__getitem__)
        for sort in cycle
        if any(isinstance(field, smt.Array) and _innermost(field) in cycle for field in sorts[sort])
    ]
    return postorder(nested, predecessors(list(inner), inner.__getitem__).__getitem__)


def _measure(sort: Datatype, system: System, trees: list[Datatype]) -> Measure:
    """Only to say which fields a height depends on."""

    def case(constructor: smt.Constructor) -> Term:
        below = ((_innermost(field.sort), field) for field in fields(constructor))
        return (
            "+",
            1,
            *((f"height/{it.name}", field) for it, field in below if isinstance(it, Datatype) and it in trees),
        )

    return Measure(f"height/{sort.name}", "height", sort, smt.INT, tuple(map(case, system.datatypes[sort])))


def _height_of(var: Var) -> Var:
    return Var(f"{var.name}/height", smt.INT)


class _Heights:
    """For one clause."""

    def __init__(self, sorting: Sorting, trees: list[Datatype]) -> None:
        self._sorting, self._trees = sorting, trees
        self._names: dict[Term, Var] = {}
        self._laws: list[Term] = []

    def clause(self, old: Clause, kept: dict[str, list[int]]) -> Clause:
        atoms = [Atom(name, (*row, *(self._height(row[at]) for at in kept[name]))) for name, row in old.atoms]
        constraints = [*map(self._formula, old.constraints)]
        premises, head = tuple(atoms[: len(old.premises)]), old.head and atoms[-1]
        return Clause((*old.variables, *self._names.values()), premises, (*constraints, *self._laws), head)

    def _has_height(self, term: Term) -> bool:
        return _innermost(self._sorting.of(term)) in self._trees

    def _formula(self, term: Term) -> Term:
        match term:
            case ("and" | "or", *_):
                return smt.map_parts(term, self._formula)
            case ("=", left, right) if self._has_height(left):
                return ("and", term, ("=", self._height(left), self._height(right)))
            case _:
                return term

    def _height(self, term: Term) -> Term:
        if smt.function_of(term) in self._sorting.constructors:
            return ("+", 1, 0, *(self._height(part) for part in smt.arguments_of(term) if self._has_height(part)))
        if term not in self._names:
            name = _height_of(term) if isinstance(term, Var) else Var(f"height/{len(self._names)}", smt.INT)
            self._names[term] = name
            self._laws.append((">=", name, 0))
            match term:
                case ("select", array, _):
                    self._laws.append(("<=", name, self._height(array)))
                case ("store", array, _, value):
                    self._laws.append(("or", ("<=", name, self._height(array)), ("<=", name, self._height(value))))
                case _:
                    pass
        return self._names[term]
