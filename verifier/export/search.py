"""Race the provers on the printed program, and take the first proof that can be written out."""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ...backends import boogie, coq
from ...backends.logic import explicit
from ...translator.core import ir as core
from ...translator.functional import functional_program
from ...translator.limits import with_deep_stack
from ..answers import Answer, Proof
from ..engines.arrays import prove_by_cells, prove_by_lemmas, prove_by_lengths
from ..engines.spacer import prove
from ..evidence.claims import check
from ..proving.plans import PLANS
from ..workers import Workers, cores
from .coq_proof import coq_proof
from .invariants import contracts_of
from .problem import Problem
from .states import prove_by_states
from .steps import NotExportable
from .tools import Tool, confirm

Prover = Callable[[Problem, float], Iterator[Answer]]

_STAGGER = 0.5  # seconds after which the next prover starts, even if no core is free
_NICENESS = 12
_CHECKING_SHARE = 0.8  # of the time that is left, so that a tool without an answer is still reported


def export_proof(program: core.Program, tool: Tool, seconds: float, passes: bool = True) -> str:
    """The output for the tool, with a proof. Raises `NotExportable` if none is found in time."""
    output = boogie.OUTPUT if tool == "boogie" else coq.OUTPUT
    printed = with_deep_stack(lambda: explicit(functional_program(program, passes), output))
    problem = Problem(program, printed, with_tuples=tool == "coq")
    began, provers, started = time.monotonic(), _provers(problem), 0
    deadline, stagger, trouble = began + seconds, min(_STAGGER, seconds / 2 / len(provers)), ""
    with Workers() as workers:
        while (now := time.monotonic()) < deadline and (workers or started < len(provers)):
            due = began + started * stagger if started < len(provers) else deadline
            if started < len(provers) and (now >= due or len(workers) < cores()):
                workers.start(started, partial(_work, provers[started], problem, tool, deadline))
                started += 1
                continue
            for _, message in workers.receive(min(due, deadline) - now):
                if isinstance(message, str):
                    return message
                if isinstance(message, NotExportable):
                    trouble = f"one was found for the program as it is printed, but {message}"
        timed_out = bool(workers)
    raise NotExportable(trouble or f"none was found for the program as it is printed{f' in {seconds:g} s' * timed_out}")


def _provers(problem: Problem) -> list[Prover]:
    plans: list[Prover] = [partial(prove, plan) for plan in PLANS.values()]
    if not problem.has_arrays:
        return [*plans[:2], prove_by_lemmas, prove_by_states, *plans[2:]]
    return [
        partial(prove_by_lemmas, rounds=2),
        _lengths_then_cells,
        prove_by_states,
        *(partial(_humbly, plan) for plan in plans),
    ]


def _humbly(prover: Prover, problem: Problem, seconds: float) -> Iterator[Answer]:
    """A prover that seldom decides a program with sequences gets less of a busy processor."""
    os.nice(_NICENESS)
    return prover(problem, seconds)


def _lengths_then_cells(problem: Problem, seconds: float) -> Iterator[Answer]:
    yield from prove_by_lengths(problem, seconds / 10)
    yield from prove_by_cells(problem, seconds)


def _work(prover: Prover, problem: Problem, tool: Tool, deadline: float, folder: Path) -> Iterator[object]:
    try:
        for answer in prover(problem, deadline - time.monotonic()):
            if answer.proof and check(answer, problem, deadline - time.monotonic()).verdict == "safe":
                try:
                    text = written(problem, answer.proof, tool)
                    confirm(text, tool, (deadline - time.monotonic()) * _CHECKING_SHARE, folder)
                    yield text
                except NotExportable as error:
                    yield error
    except NotExportable as error:
        yield error


def written(problem: Problem, proof: Proof, tool: Tool) -> str:
    posed = problem.posed(proof.encoding)
    contracts = contracts_of(posed, proof)
    if tool == "boogie":
        return boogie.print_procedures(posed.rules.program, contracts)
    return coq_proof(posed, contracts, proof.recursions)
