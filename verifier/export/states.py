"""Invariants for a program whose runs are few and short: a list of all states, each as far as it is fixed.

That stands in for a proof by exploring all paths, which has no invariants of its own.
"""

import time
from collections.abc import Iterator
from itertools import combinations

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term
from ..answers import Answer, Proof
from ..proving.abstraction import needed
from ..smt.instantiation import at
from ..smt.sexpr import Definition
from ..smt.solver import Solver, assertions, declarations
from ..task import Task

_ENCODING = "in-place"
_MOST_STATES = 300  # of all predicates
_CELLS = 16  # of each array
_EFFORT = 1_000_000


def prove_by_states(task: Task, seconds: float) -> Iterator[Answer]:
    system = needed(task.system(_ENCODING))
    system = system._replace(clauses=tuple(map(_on_first_cells, system.clauses)))
    with Solver(effort=_EFFORT) as solver:
        solver.send(smt.declare_datatypes(system.datatypes))
        states = _States(system, solver, time.monotonic() + seconds).explore()
    if states is not None:
        model = {
            name: Definition(each.parameters, smt.disjunction(states[name])) for name, each in system.predicates.items()
        }
        yield Answer("safe", proof=Proof(_ENCODING, model))


def _on_first_cells(clause: Clause) -> Clause:
    def instances(term: Term) -> list[Term]:
        return [at(term, (index,)) for index in range(_CELLS)] if isinstance(term, smt.Quantified) else [term]

    return clause._replace(constraints=tuple(each for term in clause.constraints for each in instances(term)))


def _observed(predicate: Predicate) -> list[Term]:
    terms: list[Term] = []
    for var in predicate.parameters:
        if isinstance(var.sort, smt.Scalar):
            terms.append(var)
        elif isinstance(var.sort, smt.Array) and isinstance(var.sort.element, smt.Scalar):
            terms += (("select", var, index) for index in range(_CELLS))
    return terms


class _States:
    def __init__(self, system: System, solver: Solver, deadline: float) -> None:
        self._system, self._solver, self._deadline = system, solver, deadline
        self._states: dict[str, list[Term]] = {name: [] for name in system.predicates}

    def explore(self) -> dict[str, list[Term]] | None:
        """None if there are too many, or if one of them may fail."""
        before = -1
        while before < (before := sum(map(len, self._states.values()))):
            for clause in self._system.clauses:
                self._solver.send(f"(push){declarations(clause.variables)}{assertions(clause.constraints)}")
                is_closed = self._close(clause)
                self._solver.send("(pop)")
                if not is_closed:
                    return None
        return self._states

    def _said(self, atom: Atom, terms: list[Term]) -> list[Term]:
        values = dict(zip(self._system.predicates[atom.predicate].parameters, atom.arguments, strict=True))
        return [smt.substitute(term, values) for term in terms]

    def _close(self, clause: Clause) -> bool:
        """Add states until the clause gives no new one."""
        while sum(map(len, self._states.values())) < _MOST_STATES and time.monotonic() < self._deadline:
            listed = [self._said(atom, self._states[atom.predicate]) for atom in clause.atoms]
            premises = listed[: len(clause.premises)]
            facts = [
                *map(smt.disjunction, premises),
                *([smt.negation(smt.disjunction(listed[-1]))] if clause.head else []),
            ]
            answer = self._solver.send(f"(push){assertions(facts)}(check-sat)")
            if answer == "sat" and clause.head:
                chosen = [each[self._solver.values(each).index(True)] for each in premises]
                literals = self._literals(clause.head)
                self._solver.send(f"(pop)(push){assertions(chosen)}")
                self._states[clause.head.predicate].append(self._fixed(clause.head, literals))
            self._solver.send("(pop)")
            if answer != "sat" or not clause.head:
                return answer == "unsat"
        return False

    def _literals(self, head: Atom) -> list[tuple[Term, Term]]:
        """The equations that hold in the solver's model: with constants first, and then among the parameters."""
        terms = _observed(self._system.predicates[head.predicate])
        valued = list(zip(terms, map(smt.literal, self._solver.values(self._said(head, terms))), strict=True))
        alike = (
            (a, b)
            for (a, one), (b, other) in combinations(valued, 2)
            if one == other and isinstance(a, smt.Var) | isinstance(b, smt.Var)
        )
        return [*valued, *alike]

    def _fixed(self, head: Atom, equations: list[tuple[Term, Term]]) -> Term:
        """Those that follow from what is asserted."""
        while equations:
            said = self._said(head, [("=", *pair) for pair in equations])
            answer = self._solver.send(f"(push)(assert (not {smt.show(smt.conjunction(said))}))(check-sat)")
            holding = self._solver.values(said) if answer == "sat" else [answer == "unsat"] * len(said)
            self._solver.send("(pop)")
            equations = [pair for pair, holds in zip(equations, holding, strict=True) if holds]
            if answer != "sat":
                break
        constants = {left for left, right in equations if smt.value_of(right) is not None}
        return smt.conjunction(("=", left, right) for left, right in equations if right not in constants)
