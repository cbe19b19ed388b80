"""Warnings on a `safe` that says less than it seems to."""

from collections.abc import Iterable

from ...translator.core import ir
from ...translator.limits import with_deep_stack
from ..evidence.claims import Finding
from ..evidence.runs import describe_inputs
from ..questions import is_end, nodes
from .race import Contradiction, Decision
from .samples import overflows_left_aside, telling_runs
from .search import Search, find_failure, find_run

_SECONDS = 3.0  # for each question that the samples leave open


def cautions(program: ir.Program, proof: Decision, file: str, search: Search) -> list[str]:
    """`proof` says that no run of the program fails."""
    overflows = overflows_left_aside(program)
    runs = proof.samples or with_deep_stack(lambda: telling_runs(program))
    for run in runs:
        if run.status in ("failed", "refused") and proof.finding.evidence != "unchecked":
            raise Contradiction(proof, Decision(Finding("unsafe", "replay", outcome=run), "random"))
    overflow = next((run for run in runs if run.status == "stopped" and run.message in overflows), None)
    warnings: list[str] = []
    if not any(run.status == "returned" for run in runs):
        end = find_run(program, is_end, search.aside(_SECONDS))
        why = "meets a false assumption, overflows" if overflows else "meets a false assumption"
        if end.is_impossible:
            warnings.append(f"no run reaches the end of `{program.entry}`: each {why}, exits or goes on for ever")
        elif not end.run and all(run.status == "stopped" for run in runs):
            found = f"we found no run that reaches the end of `{program.entry}`, and no proof that there is none"
            warnings.append(f"{found}: each run that we tried {why} or exits")
        if overflows and not overflow:
            overflow = find_failure(program._replace(overflow=True), search.aside(_SECONDS if warnings else 0.5)).run
    if overflow:
        where = f" at {overflow.span.position(file)}" if overflow.span else ""
        inputs = describe_inputs(overflow, program)
        run = f"the run with {inputs}" if inputs else "the only run"
        warnings.insert(0, f"{run} overflows{where} ({overflow.message}); `--overflow` counts that as a failure")
    values = (node.value for node in nodes(program) if isinstance(node, ir.Assign))
    inexact = {value.operator for value in values if isinstance(value, ir.FloatOp)} & ir.INEXACT
    if inexact and proof.engine == "random":
        warnings.append(f"the verdict rests on {machine_results(inexact)}")
    return warnings


def machine_results(functions: Iterable[str]) -> str:
    named = ", ".join(f"`{name}`" for name in sorted(functions))
    return f"this machine's results for {named}, whose precision Rust leaves open"
