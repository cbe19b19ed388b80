"""Random runs on the heap interpreter: the cheapest way to find most bugs."""

import time
from collections.abc import Iterator
from functools import partial

from ...translator.core import ir
from ...translator.core.inputs import RandomInputs
from ...translator.core.interpreter import Interpreter
from ...translator.core.liveness import operands
from ..answers import Answer
from ..task import Task

_LARGEST_BITS = 4_096
_LONGEST_RUN = 400_000  # steps
_CREDIT_PER_RUN = 1_000  # steps towards following an unfinished run much further
_SCALES = (2, 8, 4, 30, 8, 200, 4, 2, 30, 8, 20_000)
_BIASES = (0.5, 0.5, 0.8, 0.2, 0.95, 0.5, 0.05, 0.5, 0.995)
_EDGES = (0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 1.0)  # late, since small values make the plainest counterexamples


def run_trials(task: Task, seconds: float, first: int = 0) -> Iterator[Answer]:
    """Seeded, so that the same program gets the same counterexample. A later call names its `first` seed."""
    deadline = time.monotonic() + seconds
    interpreter, hints = Interpreter(task.core, _LARGEST_BITS), constants(task.core)
    seed, fuel, long_fuel, credit, finished = first, 2_000, 32_000, 0, 0
    while seed == first or time.monotonic() < deadline:
        scale, bias = _SCALES[seed % len(_SCALES)], _BIASES[seed % len(_BIASES)]
        draw = partial(RandomInputs, seed, hints if seed % 4 == 3 else (), scale, bias, _EDGES[seed % len(_EDGES)])
        outcome = interpreter.run(inputs := draw(), fuel)
        credit += _CREDIT_PER_RUN
        if outcome.status == "unfinished" and first and credit >= long_fuel:
            outcome = interpreter.run(inputs := draw(), long_fuel)
            credit, long_fuel = credit - long_fuel, min(2 * long_fuel, _LONGEST_RUN)
        seed += 1
        finished += outcome.status == "returned"
        if outcome.status in ("failed", "refused"):
            yield Answer("unsafe", inputs=tuple(inputs.scalars))
            return
        if not inputs.scalars and outcome.status != "unfinished":
            yield Answer("safe", all_paths=True)  # the program has no inputs, so this was its only run
            return
        if outcome.status == "unfinished" and (not inputs.scalars or seed % 16 == 0):
            fuel = min(fuel * 4, int(2_000 + 1_000_000 * seconds))
    yield Answer("unknown", f"no failure in {finished:,} random runs" if finished else "none of the random runs ended")


def constants(program: ir.Program) -> list[int]:
    blocks = (block for function in program.functions.values() if not function.library for block in function.blocks)
    used = (operand for block in blocks for statement in block.statements for operand in operands(statement))
    return sorted({int(operand.value) for operand in used if isinstance(operand, ir.Const)})
