"""Clauses that say less about what arrays hold: nothing, or only what is in one arbitrary cell.

The second is "Cell Morphing" (Monniaux and Gonnord, SAS 2016). A model of either carries over to the original.
"""

from collections.abc import Callable

from ....backends import smt
from ....backends.clauses import Atom, Clause, Predicate, System
from ....backends.smt import Sort, Term, Var
from ...smt.instantiation import Cells, grounded
from ...smt.sexpr import Definition, Model
from . import parameters
from .queries import CHOSEN, FIRST
from .sorting import Sorting

_MOST_INDICES = 6  # at which one premise is assumed


def is_array(sort: Sort | None) -> bool:
    return isinstance(sort, smt.Array)


def holds_data(sort: Sort | None) -> bool:
    return isinstance(sort, smt.Array) and (isinstance(sort.element, smt.Datatype) or holds_data(sort.element))


def without_quantifiers(system: System) -> System:
    def clause(old: Clause) -> Clause:
        if not any(isinstance(term, smt.Quantified) for term in old.constraints):
            return old
        return old._replace(constraints=tuple(grounded(old.constraints, (atom.term for atom in old.atoms), 2, 24)))

    return system._replace(clauses=tuple(map(clause, system.clauses)))


def unread(system: System, is_forgotten: Callable[[Sort | None], bool]) -> System:
    """Each read of such an array gives any value. The arrays are still passed on, for `without_parameters` to drop."""
    sorts = Sorting(system)

    def clause(old: Clause) -> Clause:
        cells: dict[Term, Var] = {}

        def change(term: Term) -> Term:
            match term:
                case ("=", left, _) if is_forgotten(sorts.of(left)):
                    return smt.TRUE
                case ("select", array, _) if is_forgotten(sorts.of(array)) and (sort := sorts.of(term)):
                    return cells.setdefault(term, Var(f"read/{len(cells)}", sort))
                case _:
                    return smt.map_parts(term, change)

        premises, constraints = (
            [Atom(name, tuple(map(change, each))) for name, each in old.atoms],
            map(change, old.constraints),
        )
        new = Clause((), tuple(premises[: len(old.premises)]), tuple(constraints), old.head and premises[-1])
        return new._replace(variables=(*old.variables, *cells.values()))

    return system._replace(clauses=tuple(map(clause, system.clauses)))


def without_parameters(system: System, is_forgotten: Callable[[Sort | None], bool]) -> System:
    gone = {name: {var for var in p.parameters if is_forgotten(var.sort)} for name, p in system.predicates.items()}
    if not any(is_forgotten(var.sort) for clause in system.clauses for var in clause.variables) and not any(
        gone.values()
    ):
        return system
    system = parameters.without(system, {}, gone)
    clauses = (c._replace(variables=tuple(v for v in c.variables if not is_forgotten(v.sort))) for c in system.clauses)
    return system._replace(clauses=tuple(clauses))


def with_parameters(model: Model, fewer: System, original: System) -> Model:
    """A model of predicates that have lost some parameters, over the original ones."""

    def restored(name: str, definition: Definition) -> Definition:
        ours, theirs = fewer.predicates[name].parameters, original.predicates[name].parameters
        names = dict(zip(definition.parameters, ours, strict=True))
        return definition if ours == theirs else Definition(theirs, smt.substitute(definition.body, names))

    return {name: restored(name, each) for name, each in model.items() if name in fewer.predicates}


class Morphed:
    """Each predicate gets an index, and the cell at that index in place of each array."""

    def __init__(self, system: System) -> None:
        self._original = system
        predicates = {name: self._predicate(each) for name, each in system.predicates.items()}
        self.system = system._replace(predicates=predicates, clauses=tuple(map(self._clause, system.clauses)))

    def _predicate(self, old: Predicate) -> Predicate:
        sorts = [smt.sort_of(term) or smt.INT for term in self._at(Atom(old.name, old.parameters), FIRST).arguments]
        new = tuple(Var(f"part.{index}", sort) for index, sort in enumerate(sorts))
        return old._replace(parameters=new, labels=("",) * len(new))

    def _at(self, atom: Atom, index: Term) -> Atom:
        pairs = zip(self._original.predicates[atom.predicate].parameters, atom.arguments, strict=True)
        row = (("select", argument, index) if is_array(var.sort) else argument for var, argument in pairs)
        return Atom(atom.predicate, (index, *row))

    def _clause(self, old: Clause) -> Clause:
        head = old.head and self._at(old.head, CHOSEN[FIRST])
        constraints = grounded(old.constraints, [head.term] if head else [], 2, 24)
        cells = Cells([*(head.arguments if head else ()), *constraints])
        premises: list[Atom] = []
        for atom in old.premises:
            used = (at for each in atom.arguments if is_array(smt.sort_of(each)) for at in cells.of(each))
            indices = list(dict.fromkeys([*([CHOSEN[FIRST]] if head else ()), *used])) or [0]
            premises += [self._at(atom, index) for index in indices[:_MOST_INDICES]]
        return Clause((*old.variables, *smt.variables([CHOSEN[FIRST]])), tuple(premises), tuple(constraints), head)

    def model(self, model: Model) -> Model:
        def restored(name: str, definition: Definition) -> Definition:
            parameters = self._original.predicates[name].parameters
            values = dict(zip(definition.parameters, self._at(Atom(name, parameters), FIRST).arguments, strict=True))
            return Definition(parameters, smt.Quantified("forall", (FIRST,), smt.substitute(definition.body, values)))

        return {name: restored(name, each) for name, each in model.items() if name in self._original.predicates}
