"""Cheap invariants: assume the strongest candidates, and weaken them by each counterexample to a clause."""

import random
import time
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term
from ..answers import Recursion
from ..smt.sexpr import Definition, Model
from ..smt.solver import Solver, assertions, declarations
from . import hints
from .recursions import Calculator, declare, equations, vocabulary
from .shapes import Shape

_MOST_FLAGS = 3
_SECONDS_PER_QUERY = 4.0
_EFFORT_PER_QUERY = 1_500_000
_SAMPLES = 80  # for each predicate
_DULL = 12  # samples in a row that break no equation
_PRODUCT = "opaque/product"


class Search(NamedTuple):
    degree: int = 1  # of the equations
    splits: int = 0  # how many of a predicate's comparisons divide it into cases, besides its bools
    by_clause: bool = False  # each clause that derives it makes a case: the first lap of a loop, and the rest
    recursions: bool = False  # equations may speak of the program's recursions on integers


class _Candidate:
    """A predicate's invariant so far: for each case that has been seen, a shape and the comparisons still true."""

    def __init__(
        self, predicate: Predicate, comparisons: list[Term], calls: list[Term], thresholds: list[int], search: Search
    ) -> None:
        self.parameters, self.calls = predicate.parameters, calls
        flags = [var for var in predicate.parameters if var.sort == smt.BOOL][::-1]
        self._splits: list[Term] = [*flags[:_MOST_FLAGS], *comparisons[: search.splits]]
        self._axes: list[Term] = [var for var in predicate.parameters if var.sort == smt.INT]
        self._axes += [("ite", flag, 1, 0) for flag in flags[_MOST_FLAGS:]]
        self._tests = comparisons[search.splits :]
        self._thresholds, self._search = thresholds, search
        self._cases: dict[tuple[int, tuple[int, ...]], tuple[Shape, dict[Term, int]]] = {}
        self.body: Term = smt.FALSE
        self._text = "false"
        self.dull = 0  # how many points in a row have broken no equation

    def said_of(self, atom: Atom, terms: Iterable[Term]) -> list[Term]:
        values = dict(zip(self.parameters, atom.arguments, strict=True))
        return [smt.substitute(term, values) for term in terms]

    def holds(self, atom: Atom) -> str:
        """As text, since the same body is sent many times."""
        pairs = zip(self.parameters, atom.arguments, strict=True)
        bindings = "".join(f"({var.name} {smt.show(value)})" for var, value in pairs)
        return f"(let ({bindings}) {self._text})" if bindings else self._text

    def observe(self, solver: Solver, atom: Atom, clause: int, calls: Sequence[Term] | None = None) -> None:
        """Take in the point that the solver's model gives the head of a clause, with the calls' values if known."""
        terms = (*self._splits, *self._axes, *(self.calls if calls is None else calls), *self._tests)
        values = iter(solver.values(self.said_of(atom, terms)))
        key = (clause if self._search.by_clause else 0, tuple(islice(values, len(self._splits))))
        point = list(islice(values, len(self._axes) + len(self.calls)))
        truths = dict(zip(self._tests, values, strict=True))
        if key in self._cases:
            shape, known = self._cases[key]
            self.dull = 0 if shape.add(point) else self.dull + 1
            self._cases[key] = shape, {test: truth for test, truth in known.items() if truths[test] == truth}
        else:
            self._cases[key] = Shape(point, self._thresholds, self._search.degree, len(self._axes)), truths

    def give_up(self) -> None:
        """The solver cannot decide whether this holds: drop its products, or else everything."""
        if not sum(shape.forget_products() for shape, _ in self._cases.values()):
            self._splits, self._axes, self._tests, self.calls = [], [], [], []
            self._cases = {(0, ()): (Shape((), ()), {})}

    def refresh(self) -> None:
        cases: list[Term] = []
        for (_, key), (shape, known) in self._cases.items():
            truths = (*zip(self._splits, key, strict=True), *known.items())
            literals = (term if truth else smt.negation(term) for term, truth in truths)
            cases.append(smt.conjunction([*literals, *shape.facts([*self._axes, *self.calls])]))
        self.body = smt.disjunction(cases)
        self._text = smt.show(self.body)


def guess_invariants(
    system: System, search: Search, seconds: float, recursions: tuple[Recursion, ...] = ()
) -> tuple[Model, bool] | None:
    """Invariants of all clauses with a head, and whether they rule out the queries too.

    None if `seconds` of processor time run out: how far the search gets must not hang on what else is running.
    """
    deadline = time.process_time() + seconds
    comparisons, thresholds = hints.comparisons(system), hints.thresholds(system)
    candidates = {
        name: _Candidate(
            predicate, comparisons[name], vocabulary(predicate, recursions, search.degree == 1), thresholds, search
        )
        for name, predicate in system.predicates.items()
    }
    users: dict[str, list[int]] = {name: [] for name in system.predicates}
    for index, clause in enumerate(system.clauses):
        for atom in clause.premises if clause.head else ():
            users[atom.predicate].append(index)

    def body(clause: Clause) -> str:
        said = ((candidates[atom.predicate], atom) for atom in clause.atoms)
        calls = (term for candidate, atom in said for term in candidate.said_of(atom, candidate.calls))
        facts = [*clause.constraints, *equations(recursions, calls)]
        facts = _opaque_products(facts) if recursions and search.degree == 1 else facts
        premises = (f"(assert {candidates[atom.predicate].holds(atom)})" for atom in clause.premises)
        return declarations(clause.variables) + assertions(facts) + "".join(premises)

    with Solver(_SECONDS_PER_QUERY, _EFFORT_PER_QUERY) as solver:
        solver.send(declare(recursions) + smt.declare_function(_PRODUCT, (smt.INT, smt.INT), smt.INT))
        if search.degree > 1 or recursions:
            _sample(system, candidates, Calculator(recursions), solver, deadline)
        stale = {index for index, clause in enumerate(system.clauses) if clause.head}
        while stale and time.process_time() < deadline:
            stale.remove(index := min(stale))
            clause = system.clauses[index]
            if clause.head and all(candidates[atom.predicate].body is not smt.FALSE for atom in clause.premises):
                solver.send(f"(push){body(clause)}")
                if _weaken(candidates[clause.head.predicate], clause.head, index, solver, deadline):
                    stale.update(users[clause.head.predicate])
                solver.send("(pop)")
        if time.process_time() >= deadline:
            return None
        queries = (body(clause) for clause in system.clauses if clause.head is None)
        is_proof = all(solver.send(f"(push){query}(check-sat)(pop)") == "unsat" for query in queries)
    return {name: Definition(each.parameters, each.body) for name, each in candidates.items()}, is_proof


def _opaque_products(facts: list[Term]) -> list[Term]:
    """Know of a product of variables only that it commutes. That keeps the queries decidable, and often suffices."""
    laws: list[Term] = []

    def hide(term: Term) -> Term:
        match smt.map_parts(term, hide):
            case ("*", left, right) if not isinstance(left, int) and not isinstance(right, int):
                laws.append(("=", (_PRODUCT, left, right), (_PRODUCT, right, left)))
                return (_PRODUCT, left, right)
            case other:
                return other

    return list(map(hide, facts)) + laws


def _weaken(candidate: _Candidate, head: Atom, clause: int, solver: Solver, deadline: float) -> bool:
    """Grow the head's candidate until the clause, whose body is asserted, holds. Say whether it had to."""
    grew = False
    while time.process_time() < deadline:
        answer = solver.send(f"(push)(assert (not {candidate.holds(head)}))(check-sat)")
        if answer == "sat":
            candidate.observe(solver, head, clause)
        solver.send("(pop)")
        if answer == "unsat":
            break
        if answer != "sat":
            candidate.give_up()
        candidate.refresh()
        grew = True
    return grew


def _sample(
    system: System, candidates: dict[str, _Candidate], calculator: Calculator, solver: Solver, deadline: float
) -> None:
    """Start from facts that really follow: from a few points, polynomial candidates are too wild to check."""
    facts: dict[str, list[Sequence[int]]] = {name: [] for name in system.predicates}
    chance = random.Random(0)

    def among(atom: Atom) -> Term:
        rows = (zip(atom.arguments, map(smt.literal, row), strict=True) for row in facts[atom.predicate])
        return smt.disjunction(smt.conjunction(("=", *pair) for pair in row) for row in rows)

    for _ in range(_SAMPLES):
        for index, clause in enumerate(system.clauses):
            if clause.head is None or time.process_time() > deadline:
                continue
            candidate, known = candidates[clause.head.predicate], facts[clause.head.predicate]
            if candidate.dull >= _DULL or len(known) >= _SAMPLES:
                continue
            new = [*map(among, clause.premises), *clause.constraints, smt.negation(among(clause.head))]
            solver.send(f"(push){declarations(clause.variables)}{assertions(new)}")
            fixed = {argument for atom in clause.premises for argument in atom.arguments}
            free = [var for var in clause.variables if var.sort == smt.INT and var not in fixed]
            if _satisfy(solver, [("=", var, chance.randint(1, 7)) for var in free]):
                known.append(solver.values(clause.head.arguments))
                point = Atom(clause.head.predicate, tuple(map(smt.literal, known[-1])))
                values = map(calculator.value, candidate.said_of(point, candidate.calls))
                # A call that is dear to compute gets a value that fits no equation.
                calls = [smt.literal(chance.getrandbits(20) if value is None else value) for value in values]
                candidate.observe(solver, clause.head, index, calls)
            solver.send("(pop)")
    for candidate in candidates.values():
        candidate.refresh()


def _satisfy(solver: Solver, wishes: Sequence[Term]) -> bool:
    """Find a model, with as many of the wishes as fit, since the solver's own choices are all alike."""

    def holds(assumed: list[Term]) -> bool:
        return solver.send(f"(check-sat-assuming ({' '.join(map(smt.show, assumed))}))") == "sat"

    if not holds([]):
        return False
    granted: list[Term] = []
    for wish in wishes:
        granted += [wish] if holds([*granted, wish]) else []
    return not wishes or holds(granted)
