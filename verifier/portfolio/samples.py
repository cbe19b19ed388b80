"""A few heap runs, the same on every machine and under any load."""

from collections.abc import Iterator

from ...translator.core import ir
from ...translator.core.inputs import RandomInputs, constants
from ...translator.core.interpreter import Interpreter, Outcome

_RUNS = 48
_FUEL = 3_000  # steps of one run
_UNFINISHED = 6  # runs that may use up their fuel
_LARGEST_BITS = 4_096
# The share of integers on the edges of their types, the size of the others, and whether the program's constants count.
_KINDS = ((0.0, 2, False), (1.0, 2, False), (0.5, 8, False), (0.0, 8, True), (1.0, 2, False), (0.2, 200, True))


def sample_runs(program: ir.Program) -> Iterator[Outcome]:
    interpreter, hints, unfinished = Interpreter(program, _LARGEST_BITS), constants(program), 0
    for seed in range(_RUNS):
        edges, scale, hinted = _KINDS[seed % len(_KINDS)]
        inputs = RandomInputs(seed, hints if hinted else (), scale, edges=edges)
        yield (outcome := interpreter.run(inputs, _FUEL))
        unfinished += outcome.status == "unfinished"
        if not inputs.scalars or unfinished == _UNFINISHED:
            return
