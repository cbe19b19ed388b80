"""Horn clauses as the steps of a run. An endless run is an endless chain of steps, since all its other calls return."""

from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.horn import Style, horn_clauses
from ...backends.smt import Term
from ...translator.diagnostics import InternalError
from ...translator.graphs import cycle_heads, cycles
from ..clauses.resolution import between_loops
from .goal import Goal
from .heights import with_heights

_STYLE = Style(contexts=True, path_length=400, paths=6, quantifiers=True)


class Step(NamedTuple):
    """A clause that leads from one point of a run to another."""

    source: Atom
    target: Atom
    clause: Clause


def clauses_of(goal: Goal, in_place: int) -> System:
    """A failure only ends a run, so there are no queries. `in_place` is that of `Style`."""
    system = horn_clauses(goal.program, _STYLE._replace(in_place=in_place))
    system = system._replace(clauses=tuple(clause for clause in system.clauses if clause.head))
    summaries = {name for name, predicate in system.predicates.items() if not _is_point(predicate)}
    return with_heights(between_loops(system, summaries | cycle_heads(_edges(steps_of(system)))), goal.drops)


def _is_point(predicate: Predicate) -> bool:
    """Or else it sums up whole calls. The return from one copy of a function, `f/call1/returns`, is a point."""
    return bool(predicate.function) and (predicate.role != "returns" or predicate.name.count("/") > 1)


def steps_of(system: System) -> list[Step]:
    steps: list[Step] = []
    for clause in system.clauses:
        sources = [atom for atom in clause.premises if _is_point(system.predicates[atom.predicate])]
        if len(sources) > 1:
            raise InternalError("a clause starts from two points of a run")
        if sources and clause.head and _is_point(system.predicates[clause.head.predicate]):
            steps.append(Step(sources[0], clause.head, clause))
    return steps


def _edges(steps: list[Step]) -> dict[str, list[str]]:
    edges: dict[str, list[str]] = {atom.predicate: [] for step in steps for atom in (step.source, step.target)}
    for step in steps:
        edges[step.source.predicate].append(step.target.predicate)
    return edges


def loops(steps: list[Step]) -> list[list[Step]]:
    """The steps within each set of points that all lead to each other. A set comes after all that it leads to."""
    edges = _edges(steps)
    sets = map(set, cycles(edges, edges.__getitem__))
    return [[step for step in steps if {step.source.predicate, step.target.predicate} <= each] for each in sets]


def loops_to_rank(system: System, goal: Goal) -> list[list[Step]]:
    def is_given(step: Step) -> bool:
        return system.predicates[step.source.predicate].function in goal.given

    return [loop for loop in loops(steps_of(system)) if not all(map(is_given, loop))]


def said_of(atom: Atom, system: System, term: Term) -> Term:
    """A term over a predicate's parameters, for this atom's arguments."""
    return smt.substitute(term, dict(zip(system.predicates[atom.predicate].parameters, atom.arguments, strict=True)))
