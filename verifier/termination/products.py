"""Make clauses linear: of a product of variables, keep what its factors' signs and sizes say of it."""

from collections.abc import Iterator
from itertools import product

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Term, Var

_CORNERS = ((0, 0), (1, 1), (2, 1), (1, 2))


def without_products(system: System) -> System:
    return system._replace(clauses=tuple(map(_linear, system.clauses)))


def _linear(clause: Clause) -> Clause:
    names: dict[tuple[Term, Term], Var] = {}

    def change(term: Term) -> Term:
        match smt.map_parts(term, change):
            case ("*", left, right) if not isinstance(left, int) and not isinstance(right, int):
                return names.setdefault((left, right), Var(f"product/{len(names)}", smt.INT))
            case other:
                return other

    atoms = [Atom(name, tuple(map(change, arguments))) for name, arguments in clause.atoms]
    constraints = [*map(change, clause.constraints)]
    constraints += [law for factors, name in names.items() for law in _laws(name, *factors)]
    premises, head = tuple(atoms[: len(clause.premises)]), clause.head and atoms[-1]
    return Clause((*clause.variables, *names.values()), premises, tuple(constraints), head)


def _laws(both: Term, left: Term, right: Term) -> Iterator[Term]:
    """If `x >= a` and `y >= b`, then `(x - a) * (y - b) >= 0`; and so for the factors' negatives."""
    for one, other, (a, b) in product((1, -1), (1, -1), _CORNERS):
        x, y = ("*", one, left), ("*", other, right)
        yield (
            "or",
            (">=", ("*", one * other, both), ("+", ("*", b, x), ("*", a, y), -a * b)),
            ("<", x, a),
            ("<", y, b),
        )
    for x, y in ((left, right), (right, left)):
        yield ("or", ("not", ("=", x, 1)), ("=", both, y))
