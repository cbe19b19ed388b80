"""Cheap invariants: assume the strongest candidates, and weaken them by each counterexample to a clause."""

import random
import time
from collections.abc import Sequence
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term
from ..sexpr import Definition, Model
from ..solver import Solver, assertions, declarations
from . import hints
from .shapes import Shape

_MOST_FLAGS = 3
_SECONDS_PER_QUERY = 1.0
_SAMPLES = 70  # for each predicate


class Search(NamedTuple):
    degree: int = 1  # of the equations
    splits: int = 0  # how many of a predicate's comparisons divide it into cases, besides its bools


class _Candidate:
    """A predicate's invariant so far: for each case that has been seen, a shape and the comparisons still true."""

    def __init__(self, predicate: Predicate, comparisons: list[Term], thresholds: list[int], search: Search) -> None:
        self.parameters = predicate.parameters
        flags = [name for name, sort in predicate.parameters if sort == "Bool"][::-1]
        self._splits: list[Term] = [*flags[:_MOST_FLAGS], *comparisons[: search.splits]]
        self._axes: list[Term] = [name for name, sort in predicate.parameters if sort == "Int"]
        self._axes += [("ite", flag, "1", "0") for flag in flags[_MOST_FLAGS:]]
        self._tests = comparisons[search.splits :]
        self._thresholds, self._degree = thresholds, search.degree
        self._cases: dict[tuple[int, ...], tuple[Shape, dict[Term, int]]] = {}
        self.body: Term = "false"
        self._text = "false"

    def applied(self, term: Term, atom: Atom) -> Term:
        """A term over the parameters, said of the atom's arguments."""
        bindings = tuple((name, value) for (name, _), value in zip(self.parameters, atom.arguments, strict=True))
        return ("let", bindings, term) if bindings else term

    def holds(self, atom: Atom) -> Term:
        return self.applied(self._text, atom)

    def observe(self, solver: Solver, atom: Atom) -> None:
        """Take in the point that the solver's model gives the atom."""
        names = {name: value for (name, _), value in zip(self.parameters, atom.arguments, strict=True)}
        values = solver.values([smt.substitute(term, names.get) for term in (*self._splits, *self._axes, *self._tests)])
        key, values = tuple(values[: len(self._splits)]), values[len(self._splits) :]
        point, truths = values[: len(self._axes)], dict(zip(self._tests, values[len(self._axes) :], strict=True))
        if key in self._cases:
            shape, known = self._cases[key]
            shape.add(point)
            self._cases[key] = shape, {test: truth for test, truth in known.items() if truths[test] == truth}
        else:
            self._cases[key] = Shape(point, self._thresholds, self._degree), truths

    def give_up(self) -> None:
        """The solver cannot decide whether this holds: drop its products, or else everything."""
        if not any([shape.forget_products() for shape, _ in self._cases.values()]):  # noqa: C419 (all must run)
            self._splits, self._axes, self._tests = [], [], []
            self._cases = {(): (Shape((), ()), {})}

    def refresh(self) -> None:
        cases: list[Term] = []
        for key, (shape, known) in self._cases.items():
            truths = (*zip(self._splits, key, strict=True), *known.items())
            literals = (term if truth else smt.negation(term) for term, truth in truths)
            cases.append(smt.conjunction([*literals, *shape.facts(self._axes)]))
        self.body = smt.disjunction(cases)
        self._text = smt.show(self.body)


def guess_invariants(system: System, search: Search, seconds: float) -> tuple[Model, bool] | None:
    """Invariants of all clauses with a head, and whether they rule out the queries too. None if time runs out."""
    deadline = time.monotonic() + seconds
    comparisons, thresholds = hints.comparisons(system), hints.thresholds(system)
    candidates = {name: _Candidate(p, comparisons[name], thresholds, search) for name, p in system.predicates.items()}
    users: dict[str, list[int]] = {name: [] for name in system.predicates}
    for index, clause in enumerate(system.clauses):
        for atom in clause.premises if clause.head else ():
            users[atom.predicate].append(index)
    with Solver(_SECONDS_PER_QUERY) as solver:
        if search.degree > 1:
            _sample(system, candidates, solver, deadline)
        stale = {index for index, clause in enumerate(system.clauses) if clause.head}
        while stale:
            if time.monotonic() > deadline:
                return None
            index = min(stale)
            stale.remove(index)
            clause = system.clauses[index]
            if clause.head and _weaken(clause, clause.head, candidates, solver, deadline):
                stale.update(users[clause.head.predicate])
        if time.monotonic() > deadline:
            return None
        queries = (_body(clause, candidates) for clause in system.clauses if clause.head is None)
        is_proof = all(solver.send(f"(push){query}(check-sat)(pop)") == "unsat" for query in queries)
    return {name: Definition(each.parameters, each.body) for name, each in candidates.items()}, is_proof


def _body(clause: Clause, candidates: dict[str, _Candidate]) -> str:
    premises = (candidates[atom.predicate].holds(atom) for atom in clause.premises)
    return declarations(clause.variables) + assertions([*premises, *clause.constraints])


def _weaken(clause: Clause, head: Atom, candidates: dict[str, _Candidate], solver: Solver, deadline: float) -> bool:
    """Grow the head's candidate until the clause holds, and say whether it had to."""
    if any(candidates[atom.predicate].body == "false" for atom in clause.premises):
        return False
    candidate, grew = candidates[head.predicate], False
    solver.send(f"(push){_body(clause, candidates)}")
    while time.monotonic() <= deadline:
        answer = solver.send(f"{assertions([('not', candidate.holds(head))])}(check-sat)")
        if answer == "unsat":
            break
        if answer == "sat":
            candidate.observe(solver, head)
        else:
            candidate.give_up()
        candidate.refresh()
        grew = True
    solver.send("(pop)")
    return grew


def _sample(system: System, candidates: dict[str, _Candidate], solver: Solver, deadline: float) -> None:
    """Start from facts that really follow: from a few points, polynomial candidates are too wild to check."""
    facts: dict[str, list[Sequence[int]]] = {name: [] for name in system.predicates}
    chance = random.Random(0)

    def among(atom: Atom) -> Term:
        rows = (zip(atom.arguments, map(smt.literal, row), strict=True) for row in facts[atom.predicate])
        return smt.disjunction(smt.conjunction(("=", *pair) for pair in row) for row in rows)

    found = True
    while found and time.monotonic() < deadline:
        found = False
        for clause in system.clauses:
            if clause.head is None or len(facts[clause.head.predicate]) >= _SAMPLES:
                continue
            # A clause without premises has endless facts; the others need their turn.
            if not clause.premises and len(facts[clause.head.predicate]) > 12 and chance.random() < 0.8:
                continue
            new = [*map(among, clause.premises), *clause.constraints, smt.negation(among(clause.head))]
            solver.send(f"(push){declarations(clause.variables)}{assertions(new)}")
            numbers = [name for name, sort in clause.variables.items() if sort == "Int"]
            wishes = [("=", name, str(chance.randint(1, 9))) for name in numbers] * (not clause.premises)
            if _satisfy(solver, wishes):
                facts[clause.head.predicate].append(solver.values(clause.head.arguments))
                candidates[clause.head.predicate].observe(solver, clause.head)
                found = True
            solver.send("(pop)")
    for candidate in candidates.values():
        candidate.refresh()


def _satisfy(solver: Solver, wishes: Sequence[Term]) -> bool:
    """Find a model, with as many of the wishes as fit, since the solver's own choices are all alike."""
    granted: list[Term] = []
    for wish in wishes:
        if solver.send(smt.show(("check-sat-assuming", (*granted, wish)))) == "sat":
            granted.append(wish)
    return solver.send(smt.show(("check-sat-assuming", tuple(granted)))) == "sat"
