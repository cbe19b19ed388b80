"""A few heap runs, the same on every machine and under any load."""

from collections.abc import Iterator

from ...translator.core import ir
from ...translator.core.inputs import RandomInputs, constants
from ...translator.core.interpreter import Interpreter, Outcome
from ..questions import nodes

_RUNS = 48
_FUEL = 3_000  # steps of one run
_UNFINISHED = 6  # runs that may use up their fuel
_LARGEST_BITS = 4_096
# The share of integers on the edges of their types, the size of the others, and whether the program's constants count.
_KINDS = ((0.0, 2, False), (1.0, 2, False), (0.5, 8, False), (0.0, 8, True), (1.0, 2, False), (0.2, 200, True))


def overflows_left_aside(program: ir.Program) -> set[str]:
    """Their messages."""
    return set() if program.overflow else {node.message for node in nodes(program) if isinstance(node, ir.Fits)}


def telling_runs(program: ir.Program, interpreter: Interpreter | None = None) -> tuple[Outcome, ...]:
    """The first sample of each kind, until one has returned and, if that can be, one has overflowed."""
    overflows, runs = overflows_left_aside(program), dict[str, Outcome]()
    for run in sample_runs(program, interpreter):
        runs.setdefault("overflowed" if run.status == "stopped" and run.message in overflows else run.status, run)
        if "returned" in runs and ("overflowed" in runs or not overflows):
            break
    return tuple(runs.values())


def sample_runs(program: ir.Program, interpreter: Interpreter | None = None) -> Iterator[Outcome]:
    interpreter, hints, unfinished = interpreter or Interpreter(program, _LARGEST_BITS), constants(program), 0
    for seed in range(_RUNS):
        edges, scale, hinted = _KINDS[seed % len(_KINDS)]
        inputs = RandomInputs(seed, hints if hinted else (), scale, edges=edges)
        yield (outcome := interpreter.run(inputs, _FUEL))
        unfinished += outcome.status == "unfinished"
        if not inputs.scalars or unfinished == _UNFINISHED:
            return
