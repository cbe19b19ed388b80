"""Look for ranks of all loops and recursions, with ever stronger invariants for those that have none yet."""

import time
from collections.abc import Callable
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Term, Var
from ..answers import Measure
from ..engines.spacer import by_measures
from ..proving.abstraction import Measured, assuming, needed, without_wide_bounds
from ..proving.arrays.contents import holds_data, is_array, unread, with_parameters, without_parameters
from ..proving.candidates import Search, guess_invariants
from ..proving.measures import Detail, Measures
from ..smt.sexpr import Definition, Model
from .check import Ranking
from .finite import deep_measures, fixed_parts
from .goal import Goal
from .lexicographic import Ranks, rank_loop
from .products import without_products
from .steps import Step, loops, loops_to_rank, steps_of
from .terms import rank_terms

_MEMORY = 2**48  # the models assume that no sequence is longer


class _Level(NamedTuple):
    search: Search | None = None  # for more invariants
    rich: bool = False  # as for `rank_terms`
    wide_bounds: bool = False
    share: float = 0.3  # of the time that is left


_LEVELS = (
    _Level(),
    _Level(Search()),
    _Level(rich=True),
    _Level(Search(splits=2)),
    _Level(Search(), wide_bounds=True),
    _Level(Search(splits=1, by_clause=True), rich=True, wide_bounds=True, share=1),
)


def find_ranking(goal: Goal, system: System, seconds: float) -> Ranking | list[str]:
    """Or else the functions and labels of a loop that has no rank."""
    deadline = time.process_time() + seconds
    open_ = [{step.source.predicate for step in loop} for loop in loops_to_rank(system, goal)]
    plain = _map_constraints(_for_points(system, set().union(*open_)), _unquantified)
    measures = _measures(plain) if system.datatypes else None
    plain, lemmas = (plain, {}) if measures is None else by_measures(plain, measures, time.monotonic() + seconds)
    whole, plain = plain, without_products(_map_constraints(without_parameters(plain, holds_data), _prepared))
    meanings = _meanings(system, measures)
    barred = _barred(goal, system, measures or (), meanings)
    ranks: Ranks = {}
    model: Model = {}
    for level in _LEVELS:
        if not open_ or (now := time.process_time()) > deadline:
            break
        limit = now + (deadline - now) * level.share
        part = _for_points(plain if level.wide_bounds else without_wide_bounds(plain), set().union(*open_))
        if level.search:
            model = _both(model, _invariants(assuming(part, model), level.search, limit - now))
        steps = steps_of(assuming(part, model))
        for points in list(open_):
            (loop,) = loops([step for step in steps if step.source.predicate in points])
            if (found := _rank(loop, part, barred, level, deadline)) is not None:
                ranks |= found
                open_.remove(points)
    if open_:
        return list(dict.fromkeys(each.function for name, each in system.predicates.items() if name in open_[0]))
    ranks = {name: tuple(smt.substitute(part, meanings[name]) for part in rank) for name, rank in ranks.items()}
    return Ranking(ranks, lemmas | with_parameters(model, plain, whole), measures)


def _rank(loop: list[Step], system: System, barred: set[tuple[str, Var]], level: _Level, end: float) -> Ranks | None:
    now = time.process_time()
    return rank_loop(loop, system, rank_terms(system, loop, barred, level.rich), now + (end - now) * level.share)


def _for_points(system: System, points: set[str]) -> System:
    """The clauses that these points depend on."""
    asked = tuple(step.clause._replace(head=None) for step in steps_of(system) if step.source.predicate in points)
    system = needed(system._replace(clauses=system.clauses + asked))
    return system._replace(clauses=tuple(clause for clause in system.clauses if clause.head))


def _map_constraints(system: System, change: Callable[[Term], Term]) -> System:
    clauses = (clause._replace(constraints=tuple(map(change, clause.constraints))) for clause in system.clauses)
    return system._replace(clauses=tuple(clauses))


def _unquantified(term: Term) -> Term:
    return smt.TRUE if any(isinstance(part, smt.Quantified) for part in smt.subterms(term)) else term


def _prepared(term: Term) -> Term:
    """Running out of memory is no way to end. And a loop that runs while `i != n` needs to know which is less."""
    match term:
        case ("and" | "or", *_):
            return smt.map_parts(term, _prepared)
        case ("<=", _, int(most)) if most == _MEMORY:
            return smt.TRUE
        case ("not", ("=", left, right)) if smt.sort_of(left) == smt.INT:
            return ("or", ("<", left, right), (">", left, right))
        case _:
            return term


def _measures(system: System) -> tuple[Measure, ...]:
    return tuple(each for each in Measures(system).complete(Detail.SHAPE) if "element_sum" not in each.label)


def _meanings(system: System, measures: tuple[Measure, ...] | None) -> dict[str, dict[Var, Term]]:
    """For each predicate, what its parameters stand for once data is replaced by measures."""
    measured = Measured(system, measures or ())
    return {
        name: dict(zip(measured.predicate(each).parameters, measured.row(each.parameters), strict=True))
        for name, each in system.predicates.items()
    }


def _barred(
    goal: Goal, system: System, measures: tuple[Measure, ...], meanings: dict[str, dict[Var, Term]]
) -> set[tuple[str, Var]]:
    deep = deep_measures(measures)
    fixed = fixed_parts(system, measures, goal.drops) if deep else {}
    return {
        (name, var)
        for name, each in meanings.items()
        for var, term in each.items()
        if smt.function_of(term) in deep and (*smt.arguments_of(term), smt.function_of(term)) not in fixed[name]
    }


def _invariants(system: System, search: Search, seconds: float) -> Model:
    fewer = without_parameters(unread(system, is_array), is_array)
    found = guess_invariants(fewer, search, seconds)
    return with_parameters(found[0], fewer, system) if found else {}


def _both(old: Model, new: Model) -> Model:
    """They name their parameters alike."""
    return old | {
        name: Definition(each.parameters, smt.conjunction([old[name].body, each.body])) if name in old else each
        for name, each in new.items()
    }
