"""Check what an engine claims. Only what passes here becomes a verdict."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...translator.core.inputs import ScalarInputs
from ...translator.core.interpreter import Outcome, run

if TYPE_CHECKING:  # a process that only hears of findings starts sooner without the provers
    from ..answers import Answer, Proof
    from ..task import Task

Evidence = Literal["invariants", "all-paths", "replay", "unchecked"]

REPLAY_STEPS = 50_000_000
_TRIAL_SECONDS = 0.3
_DOUBT_SECONDS = 1.0
_METHODS = {"tupled": "by tuples of calls", "summaries": "by lemmas and induction"}
_METHODS |= dict.fromkeys(("paired", "paired-contexts"), "by paired recursions")


class Finding(NamedTuple):
    verdict: Literal["safe", "unsafe", "unknown"]
    evidence: Evidence | None = None
    reason: str = ""
    outcome: Outcome | None = None  # the failing run
    invariants: tuple[str, ...] = ()
    certificate: str = ""
    against: Finding | None = None  # the claim of safety that this failing run refutes
    refuted: bool = False  # for `unknown`: the check showed the claim, or its evidence, to be false
    method: str = ""  # of a proof by invariants, in words


def check(answer: Answer, task: Task, seconds: float, explain: bool = False) -> Finding:
    """`explain` asks for the invariants in words."""
    if answer.verdict == "unsafe":
        found = answer if answer.inputs is not None else _search(task, seconds)
        if found.verdict == "safe":
            return Finding("unknown", reason="it says unsafe, but no path of the program fails", refuted=True)
        return _replay(found.inputs, task)
    if answer.verdict == "unknown":
        return Finding("unknown", reason=answer.reason)
    if answer.proof is not None:
        return _check_proof(answer.proof, task, seconds, explain)
    if answer.all_paths:
        return _unless_a_run_fails(Finding("safe", "all-paths", certificate=answer.query), task, _glance(task))
    if answer.query:
        return _check_query(answer, task, seconds)
    return _unless_a_run_fails(Finding("safe", "unchecked"), task, _search(task, min(seconds / 4, _DOUBT_SECONDS)))


def _check_query(answer: Answer, task: Task, seconds: float) -> Finding:
    from ..smt.solver import Solver

    with Solver(seconds) as solver:
        if solver.send(answer.query) != "unsat":
            return Finding("unknown", reason="it says safe, but its invariants could not be confirmed")
    proved = Finding(
        "safe", "invariants", invariants=answer.invariants, certificate=answer.query, method="on bit-vectors"
    )
    return _unless_a_run_fails(proved, task, _glance(task))


def _replay(inputs: tuple[int, ...] | None, task: Task) -> Finding:
    if inputs is None:
        return Finding("unknown", reason="it says unsafe, but no failing run was found to replay")
    outcome = run(task.core, ScalarInputs(inputs), REPLAY_STEPS)
    if outcome.status != "failed":
        reason = "it says unsafe, but its counterexample does not fail when replayed"
        return Finding("unknown", reason=reason, refuted=outcome.status != "unfinished")
    return Finding("unsafe", "replay", outcome=outcome)


def _search(task: Task, seconds: float) -> Answer:
    """A failing run, for an engine that gives none."""
    from ..answers import Answer
    from ..engines.trials import run_trials
    from ..engines.unrolling import unroll

    deadline = time.monotonic() + seconds
    for answers in (run_trials(task, min(seconds / 2, _TRIAL_SECONDS)), unroll(task, seconds)):
        for answer in answers:
            if answer.verdict != "unknown":
                return answer
            if time.monotonic() > deadline:
                break
    return Answer("unknown")


def _glance(task: Task) -> Answer:
    from ..engines.trials import glance

    return glance(task)


def _unless_a_run_fails(claimed: Finding, task: Task, found: Answer) -> Finding:
    """A claim without invariants is held against what a short search of our own has found."""
    if found.verdict != "unsafe":
        return claimed
    refuted = _replay(found.inputs, task)
    return refuted._replace(reason="it says safe, but a run fails", against=claimed)


def _check_proof(proof: Proof, task: Task, seconds: float, explain: bool) -> Finding:
    from ..clauses.blocks import options_for
    from ..smt.sexpr import Unreadable
    from ..smt.solver import Solver
    from ..task import ENCODINGS
    from .certificate import certificate

    if proof.encoding not in ENCODINGS:
        return Finding("unknown", reason="it says safe, but of clauses that are not ours")
    system = task.system(proof.encoding)
    try:
        script, queries = certificate(system, proof)
        with Solver(min(seconds, 10)) as solver:
            options = options_for(system.clauses) if proof.encoding == "blocks" else ""
            answers = solver.send(options + script).split()
    except Unreadable as error:
        return Finding("unknown", reason=f"it says safe, but its invariants cannot be checked: {error}")
    if answers != ["unsat"] * queries:
        trouble = "do not hold" if "sat" in answers else "could not be confirmed"
        return Finding("unknown", reason=f"it says safe, but its invariants {trouble}", refuted="sat" in answers)
    proved = Finding("safe", "invariants", certificate=script, method=_METHODS.get(proof.encoding, "by invariants"))
    if not explain:
        return proved
    from .invariants import describe

    return proved._replace(invariants=describe(system, proof))
