"""Proofs by Z3: its Horn solver Spacer and our candidate invariants, on clauses rewritten in several ways."""

import time
from collections.abc import Iterator

from ...backends import smt
from ...backends.chc import clause_parts, declare_predicates
from ...backends.clauses import System
from ..answers import Answer, Measure, Proof, Recursion
from ..clauses.tupling import has_tuples
from ..proving.abstraction import Measured, assuming, lemma, needed, with_induction, without_wide_bounds
from ..proving.arrays.contents import holds_data, unread, with_parameters, without_parameters, without_quantifiers
from ..proving.candidates import Search, guess_invariants
from ..proving.folds import program_folds
from ..proving.plans import Attempt
from ..proving.recursions import program_recursions
from ..smt.sexpr import Definition, Model, Unreadable, read_model
from ..smt.solver import Solver
from ..task import Task

# Inlining leaves quantifiers in the model, which are hard to check, and slicing leaves wrong ones.
_ALWAYS = ("fp.engine spacer", "fp.xform.slice false", "fp.xform.inline_linear false", "fp.xform.inline_eager false")


def prove(attempts: tuple[Attempt, ...], task: Task, seconds: float) -> Iterator[Answer]:
    """Make the attempts one after another, leaving out those that come to the same on this program."""
    deadline = time.monotonic() + seconds
    tried: list[object] = []
    for attempt in attempts:
        if attempt.encoding.startswith("paired") and not task.has_pairs:
            continue
        if attempt.encoding == "tupled" and not has_tuples(task.system("tupled")):
            continue
        recursions = program_recursions(task.inlined) if attempt.search and attempt.search.recursions else ()
        if attempt.search and attempt.search.recursions and not recursions:
            continue
        system, lemmas, measures = _abstract(attempt, task, deadline)
        whole, system = system, system if measures is None else without_parameters(system, holds_data)
        if (key := (system, attempt.search, attempt.options, attempt.seconds)) in tried:
            continue
        tried.append(key)
        try:
            answer = _solve(system, attempt, recursions, min(deadline - time.monotonic(), attempt.seconds))
        except Unreadable as error:
            answer = str(error)
        if isinstance(answer, dict):
            model = lemmas | with_parameters(answer, system, whole)
            yield Answer("safe", proof=Proof(attempt.encoding, model, measures, recursions))
        elif answer == "unsat" and measures is None and system == needed(task.system(attempt.encoding)):
            yield Answer("unknown", "Spacer refutes the clauses, but no failing run was found to replay")


def _abstract(attempt: Attempt, task: Task, deadline: float) -> tuple[System, Model, tuple[Measure, ...] | None]:
    system = without_quantifiers(needed(task.system(attempt.encoding)))
    if not attempt.wide_bounds:
        system = without_wide_bounds(system)
    if attempt.detail is None or not system.datatypes:
        return system, {}, None
    measures = program_folds(task.inlined, system).complete(attempt.detail)
    return *by_measures(system, measures, deadline), measures


def by_measures(system: System, measures: tuple[Measure, ...], deadline: float) -> tuple[System, Model]:
    """The clauses with measures in the place of data, and the lemmas about those that they assume."""
    names = set(map(lemma, system.datatypes))
    system = Measured(unread(with_induction(system), holds_data), measures).system()
    induction = system._replace(
        predicates={name: predicate for name, predicate in system.predicates.items() if name in names},
        clauses=tuple(clause for clause in system.clauses if clause.head and clause.head.predicate in names),
    )
    lemmas = {name: Definition(predicate.parameters, smt.TRUE) for name, predicate in induction.predicates.items()}
    if found := guess_invariants(
        without_parameters(induction, holds_data), Search(), min(2.0, deadline - time.monotonic())
    ):
        lemmas = found[0]
    return assuming(system, lemmas, solved=True), lemmas


def _solve(system: System, attempt: Attempt, recursions: tuple[Recursion, ...], seconds: float) -> Model | str:
    known: Model = {}
    began = time.process_time()
    if attempt.search:
        known, is_proof = guess_invariants(system, attempt.search, seconds, recursions) or ({}, False)
        if is_proof:
            return known
    seconds -= time.process_time() - began
    if attempt.options is None or seconds <= 0:
        return "unknown"
    model = spacer(assuming(system, known), attempt.options, seconds)
    return model if isinstance(model, str) else model | {name: _both(known[name], model.get(name)) for name in known}


def _both(ours: Definition, theirs: Definition | None) -> Definition:
    if theirs is None:
        return ours
    names = dict(zip(ours.parameters, theirs.parameters, strict=True))
    return Definition(theirs.parameters, smt.conjunction([smt.substitute(ours.body, names), theirs.body]))


def spacer(system: System, options: tuple[str, ...], seconds: float) -> Model | str:
    lines = [*(f"(set-option :{option})" for option in (*_ALWAYS, *options)), "(set-logic HORN)"]
    lines += [smt.declare_datatypes(system.datatypes), *declare_predicates(system)]
    for variables, premises, head in map(clause_parts, system.clauses):
        lines.append(f"(assert (forall {variables} (=> (and {' '.join(premises)}) {head})))")
    with Solver(seconds) as solver:
        answer = solver.send("\n".join([*lines, "(check-sat)"]))
        return read_model(solver.send("(get-model)")) if answer == "sat" else answer
