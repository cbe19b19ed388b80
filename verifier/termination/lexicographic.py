"""Find a lexicographic rank for a loop, one part at a time.

No step may raise the first part, and some must lower it. What is left of the steps falls into smaller loops, which the
next parts rank. Each part is solved for on the cases seen so far, and each case that breaks it is added to those.
"""

import time
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Term
from ...translator.graphs import components
from ..smt.solver import Solver, assertions, declarations
from .cases import case_of
from .farkas import Unknowns, weighted
from .steps import Step, loops, said_of

_MOST_PARTS = 16
_MOST_PHASES = 2
_MOST_CASES = 40  # besides 4 for each step, in the search for one part
_SECONDS_PER_QUERY = 5.0

Ranks = dict[str, tuple[Term, ...]]


class _GiveUp(Exception):
    pass


def rank_loop(steps: list[Step], system: System, terms: Mapping[str, list[Term]], deadline: float) -> Ranks | None:
    """Each part is a sum of multiples of a point's `terms`. Only the constraints of the steps are used."""
    with Solver(_SECONDS_PER_QUERY) as solver, Solver(_SECONDS_PER_QUERY) as linear:
        solver.send("(push)")  # each query takes the place of the one before
        linear.send("(push)")
        try:
            return _Search(system, terms, solver, linear, deadline).ranks(steps, 0, 0)
        except _GiveUp:
            return None


class _Aim(NamedTuple):
    """What a part is to lower."""

    step: int
    case: int | None = None  # or else all of the step
    bounded: bool = True  # or else it is a phase: it falls below 0 at last, and then something else falls


class _Search:
    def __init__(
        self, system: System, terms: Mapping[str, list[Term]], solver: Solver, linear: Solver, deadline: float
    ) -> None:
        self._system, self._terms, self._solver, self._linear, self._deadline = system, terms, solver, linear, deadline

    def ranks(self, steps: list[Step], depth: int, phases: int) -> Ranks:
        points = list(dict.fromkeys(atom.predicate for step in steps for atom in (step.source, step.target)))
        steps = [step for step in steps if self._allows(step, smt.TRUE)]
        edges = {point: [s.target.predicate for s in steps if s.source.predicate == point] for point in points}
        order = components(points, edges.__getitem__)
        ranks: Ranks = {point: (place,) * (len(order) > 1) for place, each in enumerate(order) for point in each}
        for loop in loops(steps):
            if depth >= _MOST_PARTS:
                raise _GiveUp
            part, aim = self._part(loop, phases < _MOST_PHASES)
            rest = self.ranks([self._without(step, part) for step in loop], depth + 1, phases + (not aim.bounded))
            ranks |= {point: (*ranks[point], part[point], *rest[point]) for point in part}
        return ranks

    def _allows(self, step: Step, condition: Term) -> bool:
        """If so, the solver has a model."""
        if time.process_time() > self._deadline:
            raise _GiveUp
        facts = assertions([*step.clause.constraints, condition])
        answer = self._solver.send(f"(pop)(push){declarations(step.clause.variables)}{facts}(check-sat)")
        if answer not in ("sat", "unsat"):
            raise _GiveUp
        return answer == "sat"

    def _values(self, step: Step, part: Mapping[str, Term]) -> tuple[Term, Term]:
        before, after = (said_of(atom, self._system, part[atom.predicate]) for atom in (step.source, step.target))
        return before, after

    def _without(self, step: Step, part: Mapping[str, Term]) -> Step:
        before, after = self._values(step, part)
        left: Term = ("or", (">=", after, before), ("<", before, 0))
        return step._replace(clause=step.clause._replace(constraints=(*step.clause.constraints, left)))

    def _part(self, steps: list[Step], may_be_phase: bool) -> tuple[dict[str, Term], _Aim]:
        self._linear.send("(pop)(push)")
        terms = {step.source.predicate: [*self._terms[step.source.predicate], 1] for step in steps}
        unknowns = Unknowns(self._linear, {point: len(each) for point, each in terms.items()})
        cases: list[list[tuple[str, str]]] = [[] for _ in steps]

        def learns(index: int, condition: Term) -> bool:
            source, target, clause = steps[index]
            if not self._allows(steps[index], condition):
                return False
            if sum(map(len, cases)) > _MOST_CASES + 4 * len(steps):
                raise _GiveUp
            values = ([said_of(at, self._system, term) for term in terms[at.predicate]] for at in (source, target))
            case = case_of(self._solver, clause.constraints, *values)
            cases[index].append(unknowns.add(source.predicate, target.predicate, case))
            return True

        def breach(index: int, part: Mapping[str, Term], aim: _Aim) -> Term:
            before, after = self._values(steps[index], part)
            if aim.step != index or aim.case is not None:
                return (">", after, before)
            return smt.disjunction([(">=", after, before), ("<", before, 0) if aim.bounded else smt.FALSE])

        def wishes(aim: _Aim) -> list[str]:
            aimed = cases[aim.step] if aim.case is None else [cases[aim.step][aim.case]]
            return [wish for each in aimed for wish in each[: 1 + aim.bounded]]

        for index in range(len(steps)):
            learns(index, smt.TRUE)
        for aim in _aims(cases, may_be_phase):
            while (found := unknowns.solve(wishes(aim))) is not None:
                part = {point: weighted(found[point], each) for point, each in terms.items()}
                if not sum(learns(index, breach(index, part, aim)) for index in range(len(steps))):
                    return part, aim
        raise _GiveUp


def _aims(cases: list[list[tuple[str, str]]], may_be_phase: bool) -> Iterator[_Aim]:
    """The lists of cases grow meanwhile."""
    yield from map(_Aim, range(len(cases)))
    yield from (_Aim(step, case) for step, each in enumerate(cases) for case, _ in enumerate(each) if len(each) > 1)
    yield from (_Aim(step, bounded=False) for step in range(len(cases)) if may_be_phase)
