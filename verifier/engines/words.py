"""Search for a failure and for a proof with bit-vectors and floats: by unrolling, and by induction over loops."""

import time
from collections import Counter
from collections.abc import Iterator

from ...translator.core import ir as core
from ...translator.functional import functional_program, ir
from ...translator.functional.passes import ON_WORDS, optimise
from ...translator.limits import with_deep_stack
from ..answers import Answer
from ..smt.solver import Solver
from ..words.circuit import OutOfReach, Truth, Word
from ..words.induction import Claim, Induction
from ..words.runs import Runs
from ..words.values import Drawn

_DEEPEST = 8_192
_INDUCTION_AFTER = 2  # the depth of unrolling, which finds most bugs
_LENGTHS = (8, 300, 70_000)  # of inputs: the shortest failing ones are preferred
_CONSTANTS = 6
_TITLE = "; A proof by cor2x: no run fails, and {}. The answer must be unsat.\n"


def on_words(program: core.Program) -> ir.Program:
    return with_deep_stack(lambda: optimise(functional_program(program, passes=False, bits=True), ON_WORDS))


def solve(program: ir.Program, seconds: float) -> Iterator[Answer]:
    depth, deadline = 1, time.monotonic() + seconds
    while depth <= _DEEPEST:
        try:
            runs = with_deep_stack(lambda depth=depth: Runs(program, depth))
        except OutOfReach:
            return
        failure = runs.circuit.any(*runs.failures)
        said, inputs = _failing_inputs(runs, failure, seconds)
        if inputs is not None:
            yield Answer("unsafe", inputs=inputs)
        if said != "unsat":
            return
        lost = runs.circuit.any(*runs.cuts)
        if _ask(runs, lost, max(2.0, seconds / 4))[0] == "unsat":
            title = _TITLE.format("none goes deeper than this unrolling")
            yield Answer("safe", all_paths=True, query=title + runs.script(runs.circuit.any(failure, lost)))
            return
        yield Answer("unknown", f"on bit-vectors, no failure up to depth {depth}")
        if depth == _INDUCTION_AFTER:
            yield from _by_induction(program, (deadline - time.monotonic()) / 3)
        depth = depth * 2 + (depth == 16)  # 33, 66, 132: a loop over all bits ends just below


def _ask(
    runs: Runs, goal: Truth, seconds: float, terms: list[Word | Truth | int] | None = None
) -> tuple[str, list[int]]:
    if goal is False:
        return "unsat", []
    with Solver(seconds) as solver:
        said = solver.send(runs.script(goal))
        return said, runs.circuit.values(solver, terms or []) if said == "sat" else []


def _failing_inputs(runs: Runs, failure: Truth, seconds: float) -> tuple[str, tuple[int, ...] | None]:
    circuit, terms = runs.circuit, list[Word | Truth | int]()
    for guard, value, length in runs.inputs:
        terms += [
            guard,
            length,
            *([part for pair in value.seen for part in pair] if isinstance(value, Drawn) else [value]),
        ]
    said, found = _ask(runs, failure, seconds, terms)
    model = dict(zip(map(id, terms), found, strict=False))
    for longest in _LENGTHS if said == "sat" else ():
        if any(model[id(guard)] and model[id(length)] > longest for guard, _, length in runs.inputs):
            short = [circuit.any(circuit.negation(g), circuit.compare("<=", n, longest)) for g, _, n in runs.inputs]
            again, found = _ask(runs, circuit.all(failure, *short), seconds, terms)
            if again != "sat":
                continue
            model = dict(zip(map(id, terms), found, strict=True))
        inputs: list[int] = []
        for _, value, length in (each for each in runs.inputs if model[id(each.guard)]):
            if isinstance(value, Drawn):
                cells = {model[id(at)]: model[id(cell)] for at, cell in reversed(value.seen)}
                inputs += [cells.get(at, 0) for at in range(model[id(length)])]
            else:
                inputs.append(model[id(value)])
        return said, tuple(inputs)
    return said, None


def _by_induction(program: ir.Program, seconds: float) -> Iterator[Answer]:
    deadline, refuted, constants = time.monotonic() + seconds, set[Claim](), _compared_constants(program)
    while (left := deadline - time.monotonic()) > 0:
        loops = Induction(refuted, constants)
        try:
            runs = with_deep_stack(lambda loops=loops: Runs(program, 2, loops))
        except OutOfReach:
            return
        breaches = [breach for _, breach in loops.breaches]
        said, broken = _ask(runs, runs.circuit.any(*breaches), left, [*breaches])
        if said != "sat":
            goal = runs.circuit.any(*breaches, *runs.failures, *runs.cuts)
            if said == "unsat" and _ask(runs, runs.circuit.any(*runs.failures, *runs.cuts), left)[0] == "unsat":
                title = _TITLE.format("each loop keeps the invariant that is assumed at its head")
                yield Answer("safe", query=title + runs.script(goal), invariants=loops.describe())
            return
        refuted |= loops.hopeless
        refuted.update(claim for (claim, _), is_broken in zip(loops.breaches, broken, strict=True) if is_broken)


def _compared_constants(program: ir.Program) -> list[int]:
    counts: Counter[int] = Counter()
    for node in (node for function in program.functions.values() for node in ir.walk(function.body)):
        for expr in ir.expressions(node):
            if isinstance(expr, ir.Apply) and expr.operator in ("<", "<=", ">", ">=", "==", "!="):
                counts.update(side.value for side in expr.arguments if isinstance(side, ir.Const))
    return sorted(counts, key=abs)[:_CONSTANTS]
