"""A clause as a query without quantifiers. Each step only weakens what is assumed, so `unsat` proves the clause."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause
from ....backends.smt import Quantified, Term, Var
from ...answers import Total
from ...smt import instantiation
from ...smt.instantiation import Point, reads
from ...smt.sexpr import Definition
from .totals import laws

FIRST, SECOND = INDICES = (Var("cell/k", smt.INT), Var("cell/m", smt.INT))  # the variables that invariants bind
CHOSEN: dict[Var, Term] = {var: Var(f"{var.name}/chosen", smt.INT) for var in INDICES}  # where a goal is false


class _Part(NamedTuple):
    """For all values of `each`, there are values of `some` for which the function `name` holds."""

    name: str
    each: tuple[Var, ...]
    some: tuple[Var, ...]
    body: Term
    cells: Term  # that the body speaks of

    def at(self, atom: Atom, fixed: Mapping[Var, Term], free: tuple[Var, ...] = (), point: Point = ()) -> Term:
        """Some indices are `fixed`, in terms of the `free` ones, which get the point's values."""
        values = dict(zip(free, point, strict=True))
        indices = (smt.substitute(fixed.get(var, var), values) for var in (*self.each, *self.some))
        return (self.name, *atom.arguments, *indices)


class Invariant:
    """A predicate's definition, with a function of its own for each conjunct that binds our indices."""

    def __init__(self, name: str, definition: Definition) -> None:
        self._name, self.parameters = name, definition.parameters
        self.parts: list[_Part] = []
        plain: list[Term] = []
        for conjunct in smt.operands("and", definition.body):
            each, body = _bound("forall", conjunct)
            some, body = _bound("exists", body)
            if (*each, *some) in (INDICES[:1], INDICES) and set(INDICES).isdisjoint(self.parameters):
                cells = self._outline(reads(body), (*each, *some))
                self.parts.append(_Part(f"{name}/{len(self.parts)}", each, some, body, cells))
            else:
                plain.append(conjunct)
        self._plain = smt.conjunction(plain)
        self.cells = self._outline([*(each for each in plain if smt.function_of(each) == "="), *reads(self._plain)], ())

    def _outline(self, terms: Iterable[Term], indices: tuple[Var, ...]) -> Term:
        """Without the terms that mean something only under a binder of a solver's."""
        known = {*self.parameters, *indices}

        def is_foreign(part: Term) -> bool:
            return part not in known if isinstance(part, Var) else isinstance(part, tuple) and len(part) == 1

        return ("and", *(term for term in terms if not any(map(is_foreign, smt.subterms(term)))))

    def definitions(self) -> list[str]:
        parts = (smt.define_predicate(p.name, (*self.parameters, *p.each, *p.some), p.body) for p in self.parts)
        return [smt.define_predicate(f"{self._name}/plain", self.parameters, self._plain), *parts]

    def whole(self) -> Definition:
        """In terms of those functions."""
        parts = [self.plain(itself := Atom(self._name, self.parameters))]
        for part in self.parts:
            body = Quantified("exists", part.some, part.at(itself, {})) if part.some else part.at(itself, {})
            parts.append(Quantified("forall", part.each, body) if part.each else body)
        return Definition(self.parameters, smt.conjunction(parts))

    def plain(self, atom: Atom) -> Term:
        return (f"{self._name}/plain", *atom.arguments)

    def passed(self, atom: Atom) -> dict[Var, Term]:
        return dict(zip(self.parameters, atom.arguments, strict=True))


def _bound(quantifier: str, term: Term) -> tuple[tuple[Var, ...], Term]:
    return (term.variables, term.body) if isinstance(term, Quantified) and term.quantifier == quantifier else ((), term)


class Query(NamedTuple):
    variables: list[Var]
    facts: list[Term]


class _Universal(NamedTuple):
    outline: Quantified
    at: Callable[[Point], Term]


def refutation(
    clause: Clause, invariants: Mapping[str, Invariant], totals: Sequence[Total], goal: Invariant | None
) -> Query:
    """The body holds, and the `goal` does not hold of the head."""
    if clause.head is None or goal is None:
        return body(clause, invariants, totals, ())
    passed = goal.passed(clause.head)
    cells, cases = [smt.substitute(goal.cells, passed)], [smt.negation(goal.plain(clause.head))]
    nowhere: list[_Universal] = []
    for part in goal.parts:
        chosen = {var: CHOSEN[var] for var in part.each}
        outline, holds = smt.substitute(part.cells, passed | chosen), partial(part.at, clause.head, chosen, part.some)
        cells += [cell for cell in smt.arguments_of(outline) if set(part.some).isdisjoint(smt.variables([cell]))]
        if part.some:
            cases.append(Var(f"cell/nowhere{len(cases)}", smt.BOOL))
            cells.append(smt.substitute(outline, dict.fromkeys(part.some, 0)))  # a lemma's condition may be false
            nowhere.append(_Universal(Quantified("forall", part.some, outline), partial(_not_both, cases[-1], holds)))
        else:
            cases.append(("not", holds(())))
    variables, facts = body(clause, invariants, totals, cells, nowhere)
    return Query([*variables, *(case for case in cases if isinstance(case, Var))], [*facts, smt.disjunction(cases)])


def _not_both(case: Term, holds: Callable[[Point], Term], point: Point) -> Term:
    return ("not", ("and", case, holds(point)))


def body(
    clause: Clause,
    invariants: Mapping[str, Invariant],
    totals: Sequence[Total],
    cells: Iterable[Term],
    more: Iterable[_Universal] = (),
) -> Query:
    """What the premises and constraints say, of the cells that they use and of those in `cells`."""
    variables = [*clause.variables, *smt.variables(CHOSEN.values())]
    facts, universal, used = list[Term](), list(more), list(cells)
    for term in (each for constraint in clause.constraints for each in smt.operands("and", constraint)):
        if isinstance(term, Quantified) and instantiation.is_universal(term):
            universal.append(_Universal(term, partial(instantiation.at, term)))
        else:
            facts.append(term)
    used += facts
    for number, atom in enumerate(clause.premises):
        invariant = invariants[atom.predicate]
        passed = invariant.passed(atom)
        facts.append(invariant.plain(atom))
        used.append(smt.substitute(invariant.cells, passed))
        for index, part in enumerate(invariant.parts):
            # A witness that depends on an index is that cell of a new array.
            sort = smt.Array(smt.INT) if part.each else smt.INT
            new = [Var(f"{var.name}/witness{number}.{index}", sort) for var in part.some]
            found: dict[Var, Term] = {
                old: ("select", var, FIRST) if part.each else var for old, var in zip(part.some, new, strict=True)
            }
            outline = smt.substitute(part.cells, passed | found)
            variables += new
            if part.each:
                universal.append(
                    _Universal(Quantified("forall", part.each, outline), partial(part.at, atom, found, part.each))
                )
            else:
                facts.append(part.at(atom, found))
                used.append(outline)
    rounds = 2 + min(4, sum(isinstance(term, Quantified) for term in clause.constraints))
    points = instantiation.instances(
        [each.outline for each in universal], [*used, *laws(totals, used, clause)], rounds, 24
    )
    for each, its in zip(universal, points, strict=True):
        facts += map(each.at, its)
        used += [instantiation.at(each.outline, point) for point in its]
    facts += (known := laws(totals, used, clause))
    return Query(variables, [*facts, *(bound for cell in reads(("and", *used, *known)) for bound in _bounds(cell))])


def _bounds(cell: Term) -> list[Term]:
    """Those of its type, for a cell of a variable."""
    array = smt.arguments_of(cell)[0]
    while smt.function_of(array) == "store":
        array = smt.arguments_of(array)[0]
    if smt.function_of(cell) != "select" or not isinstance(sort := smt.sort_of(array), smt.Array):
        return []
    return smt.bounds(("select", array, smt.arguments_of(cell)[1]), sort.low, sort.high)
