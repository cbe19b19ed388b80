"""Look for invariants of clauses with arrays, with ever richer lemmas."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Term
from ...answers import Total
from ...smt.sexpr import Definition, Model
from ..abstraction import assuming, needed
from . import parameters
from .guessing import Means, Setting, equations_only, guesses
from .induction import Induction, Lemmas, OutOfTime, closed
from .sampling import constants, sample
from .values import Evaluator
from .vocabulary import Sorting, indices_in, moving_parameters, vocabularies

_SAMPLING_SECONDS = 0.6


class Found(NamedTuple):
    """Invariants of all clauses with a head."""

    model: Model
    totals: tuple[Total, ...]
    rest: System | None  # the queries that they leave open, with fewer parameters, and what is known of the scalars


def find_invariants(original: System, levels: Sequence[Means], seconds: float) -> Iterator[Found]:
    """After each level. A proof comes first with the lemmas that it seems to need, then with all.

    The `seconds` are processor time.
    """
    try:
        yield from _search(original, levels, time.process_time() + seconds)
    except OutOfTime:
        return


def _search(original: System, levels: Sequence[Means], deadline: float) -> Iterator[Found]:
    copies = parameters.copies(original)
    system = parameters.without(original, copies)
    system = parameters.without(system, {}, parameters.unrestricted(system))
    states = sample(system, _SAMPLING_SECONDS)
    setting = Setting(Sorting(system), Evaluator(system.datatypes), constants(system))

    moving = moving_parameters(system)
    orders = {
        name: sorted((var for var in each.parameters if var.sort == smt.INT), key=moving[name].__contains__)
        for name, each in system.predicates.items()
    }
    equal = {
        name: [equations_only(each, orders[name], states[name], setting)] for name, each in system.predicates.items()
    }
    equations = Induction(system, (), deadline).weaken(equal, {name: [] for name in equal})
    solved = {
        name: parameters.solved([e for e in each if e is not smt.FALSE], orders[name])
        for name, each in equations.items()
    }
    system = parameters.without(system, solved)
    definitions: dict[str, list[Term]] = {
        name: [("=", *pair) for pair in (*copies[name].items(), *solved[name].items())] for name in system.predicates
    }

    words, totals = vocabularies(system)
    setting = setting._replace(evaluator=Evaluator(system.datatypes, totals))
    induction = Induction(system, totals, deadline)

    def found(lemmas: Lemmas, rest: System | None = None) -> Found:
        model = {
            name: Definition(each.parameters, closed([*definitions[name], *lemmas[name]]))
            for name, each in original.predicates.items()
        }
        return Found(model, totals if any(means.totals for means in tried) else (), rest)

    known: Lemmas = {name: [smt.FALSE] * (smt.FALSE in each) for name, each in equations.items()}
    unproved = induction.unproved((clause for clause in system.clauses if clause.head is None), known)
    tried: list[Means] = []
    for means in levels:
        means = means._replace(totals=means.totals and bool(totals))
        if unproved and means not in tried:
            tried.append(means)
            names = _with_queries(system, unproved).predicates
            guessed = {
                name: guesses(system.predicates[name], words[name], states[name], means, setting) for name in names
            }
            if means.pairs and not any(guess.indices == 2 for each in guessed.values() for guess in each):
                if means._replace(pairs=False) in tried:
                    continue
                tried.append(means._replace(pairs=False))
            known = induction.weaken(guessed, known)
            if unproved := induction.unproved(unproved, known):
                plain = {
                    name: Definition(each.parameters, smt.conjunction(m for m in known[name] if not indices_in(m)))
                    for name, each in system.predicates.items()
                }
                yield found(known, assuming(_with_queries(system, unproved), plain))
    if not unproved:
        yield found(induction.needed(known))
        yield found(known)


def _with_queries(system: System, queries: list[Clause]) -> System:
    return needed(system._replace(clauses=(*(clause for clause in system.clauses if clause.head), *queries)))
