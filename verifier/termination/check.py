"""The check of a proof by ranks: the invariants hold, and each step of a loop or a recursion lowers the rank."""

from collections.abc import Sequence
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Clause, System
from ...backends.smt import Term, Var
from ..answers import Measure, Proof
from ..evidence.certificate import certificate
from ..evidence.claims import Finding
from ..evidence.invariants import describe, in_words
from ..proving.abstraction import needed
from ..smt.sexpr import Model, Unreadable
from ..smt.solver import Solver
from .finite import deep_measures, fixed_parts
from .goal import Goal
from .steps import Step, loops_to_rank, said_of

_TITLE = """; A proof by cor2x that {}. A clause without a head is a step of a loop or a recursion, and says
; that it does not lower the rank. A rank is lowered if one part falls from 0 or more, and no earlier part rises.
"""
_SECONDS = 10.0  # for one query


class Ranking(NamedTuple):
    """Nothing here is believed."""

    ranks: dict[str, tuple[Term, ...]]  # for each point, integers over its parameters and their measures
    model: Model
    measures: tuple[Measure, ...] | None


def check_ranking(goal: Goal, system: System, ranking: Ranking, seconds: float, explain: bool = False) -> Finding:
    """`system` is the goal's, as `steps.clauses_of` wrote it."""
    if not _uses_only_fixed_sizes(goal, system, ranking):
        return Finding("unknown", reason="its rank is the size of a value that may still be borrowed", refuted=True)
    steps = [step for loop in loops_to_rank(system, goal) for step in loop]
    queries = tuple(_query(step, system, ranking) for step in steps)
    system, proof = needed(system._replace(clauses=system.clauses + queries)), Proof("", *ranking[1:])
    try:
        script, count = certificate(system, proof)
        with Solver(min(seconds, _SECONDS)) as solver:
            answers = solver.send(script).split()
    except Unreadable as error:
        return Finding("unknown", reason=f"its ranking functions cannot be checked: {error}")
    if answers != ["unsat"] * count:
        trouble = "do not hold" if "sat" in answers else "could not be confirmed"
        return Finding("unknown", reason=f"its ranking functions {trouble}")
    claim = "every endless run goes on calling the function that was named" if goal.counted else "every run ends"
    lines = (*_describe(system, ranking, steps), *describe(system, proof)) if explain else ()
    return Finding("safe", "invariants", invariants=lines, certificate=_TITLE.format(claim) + script)


def lowered(before: Sequence[Term], after: Sequence[Term]) -> Term:
    """No endless chain does this at each step: the first part that falls again and again would stop rising."""
    pairs = list(zip(before, after, strict=False))
    return smt.disjunction(
        smt.conjunction([*(("<=", b, a) for a, b in pairs[:index]), (">=", old, 0), ("<", new, old)])
        for index, (old, new) in enumerate(pairs)
    )


def _query(step: Step, system: System, ranking: Ranking) -> Clause:
    before, after = (
        [said_of(atom, system, part) for part in ranking.ranks.get(atom.predicate, ())]
        for atom in (step.source, step.target)
    )
    return step.clause._replace(constraints=(*step.clause.constraints, smt.negation(lowered(before, after))), head=None)


def _uses_only_fixed_sizes(goal: Goal, system: System, ranking: Ranking) -> bool:
    """And no variable but the point's parameters."""
    deep = deep_measures(ranking.measures or ())
    parts = [(name, part) for name, rank in ranking.ranks.items() for term in rank for part in smt.subterms(term)]
    if any(isinstance(part, Var) and part not in system.predicates[name].parameters for name, part in parts):
        return False
    sizes = [(name, (*smt.arguments_of(part), f)) for name, part in parts if (f := smt.function_of(part)) in deep]
    fixed = fixed_parts(system, ranking.measures or (), goal.drops) if sizes else {}
    return all(size in fixed[name] for name, size in sizes)


def _describe(system: System, ranking: Ranking, steps: list[Step]) -> list[str]:
    lines: list[str] = []
    for name in dict.fromkeys(step.source.predicate for step in steps):
        predicate, rank = system.predicates[name], list(ranking.ranks.get(name, ()))
        if all(isinstance(part, int) for part in rank):
            continue
        while isinstance(rank[-1], int):  # these only order the points
            rank.pop()
        parts = [in_words(part, predicate, ranking.measures or ()) for part in rank]
        lines.append(f"rank when {predicate.meaning}: {parts[0] if len(parts) == 1 else '(' + ', '.join(parts) + ')'}")
    return lines
