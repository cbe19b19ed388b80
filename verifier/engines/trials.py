"""Random runs on the heap interpreter: the cheapest way to find most bugs."""

import sys
import time
from collections.abc import Iterator
from functools import lru_cache, partial
from math import prod
from typing import Literal

from ...translator.core.inputs import RandomInputs, ScalarInputs, TooLong, constants
from ...translator.core.interpreter import Interpreter
from ...translator.core.types import Int
from ..answers import Answer
from ..task import Task

LARGEST_BITS = 4_096
_LONGEST_RUN = 400_000  # steps
_CREDIT_PER_RUN = 1_000  # steps towards following an unfinished run much further
_STEPS_PER_SECOND = 20_000_000  # more than the interpreter takes
_MOST_RUNS = 50_000
_MOST_VALUES = 256  # of one input, if all are to be tried
_MOST_INPUTS = 200  # of one run, that have more than one value
_PATIENCE = 0.3  # seconds, after which the runs so far tell how long all would take
_WARM_SECONDS = 0.02
_GLANCE_SECONDS, _GLANCE_RUNS = 0.005, 16
_PROBES, _PROBE_FUEL = 12, 2_000
_TOO_MANY = "there are too many runs"
_SCALES = (2, 8, 4, 30, 8, 200, 4, 2, 30, 8, 20_000)
_BIASES = (0.5, 0.5, 0.8, 0.2, 0.95, 0.5, 0.05, 0.5, 0.995)
_EDGES = (0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 1.0)  # late, since small values make the plainest counterexamples


@lru_cache(maxsize=1)
def interpreter_of(task: Task) -> Interpreter:
    """It keeps the functions that it has turned into Python."""
    return Interpreter(task.core, LARGEST_BITS)


@lru_cache(maxsize=1)
def glance(task: Task) -> Answer:
    """The first few random runs."""
    return next(run_trials(task, _GLANCE_SECONDS, most=_GLANCE_RUNS))


def run_trials(task: Task, seconds: float, first: int = 0, most: int = sys.maxsize) -> Iterator[Answer]:
    """Seeded, so that the same program gets the same counterexample. A later call names its `first` seed.

    The `seconds` are processor time, so that a busy machine makes as many runs.
    """
    deadline = time.process_time() + seconds
    interpreter, hints = interpreter_of(task), constants(task.core)
    seed, fuel, long_fuel, credit, finished = first, 2_000, 32_000, 0, 0
    while seed <= first + 1 or (time.process_time() < deadline and seed < first + most):
        if seed == first + 1:  # the first run has also turned the functions into Python
            deadline = max(deadline, time.process_time() + min(seconds, _WARM_SECONDS))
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
        if outcome.status == "unfinished" and (not inputs.scalars or seed % (16 if finished else 2) == 0):
            fuel = min(fuel * 4, int(2_000 + 1_000_000 * seconds))
    yield Answer("unknown", f"no failure in {finished:,} random runs" if finished else "none of the random runs ended")


def all_runs(task: Task, seconds: float, with_arguments: bool = False, most: int = _MOST_RUNS) -> Iterator[Answer]:
    """Decide a program that has no inputs, or only a few with a few values each, by running it on them all."""
    began, interpreter = time.monotonic(), interpreter_of(task)
    if bool(task.core.functions[task.core.entry].arity) != with_arguments or _probe(task) == "many":
        return
    choices, fuel = _Choices(), int(min(seconds, 1e6) * _STEPS_PER_SECOND)
    for runs in range(1, most):
        outcome = interpreter.run(choices, fuel)
        if outcome.status in ("failed", "refused"):
            yield Answer("unsafe", inputs=choices.scalars())
            return
        spent = time.monotonic() - began
        expected = spent / runs * choices.left if spent > _PATIENCE else 0
        if outcome.status == "unfinished" or choices.left > most or expected > seconds / 2:
            return
        if not choices.advance():
            yield Answer("safe", all_paths=True)
            return


def needs_only_runs(task: Task) -> bool:
    """Whether it seems to have no inputs but the library's open choices, as a test has."""
    return not task.core.functions[task.core.entry].arity and _probe(task) == "none"


@lru_cache(maxsize=1)
def _probe(task: Task) -> Literal["none", "few", "many"]:
    """The inputs that some short runs draw. Without this, one endless run would hide that the others are too many."""
    choices, draws = _Choices(), False
    for _ in range(_PROBES):
        outcome = interpreter_of(task).run(choices, _PROBE_FUEL)
        if outcome.message == _TOO_MANY and outcome.status == "unfinished":
            return "many"
        draws |= any(not each.choice for each in outcome.rands)
        if not choices.advance():
            break
    return "few" if draws else "none"


class _Choices(ScalarInputs):
    """Counts through the inputs of one run after another, as an odometer does."""

    def __init__(self) -> None:
        self._wheels: list[range] = []  # the values that are left for each input, the present one first
        self._drawn = 0

    def scalars(self) -> tuple[int, ...]:
        return tuple(wheel[0] for wheel in self._wheels)

    @property
    def left(self) -> int:
        """How many runs are to come, if all ask for as many inputs."""
        return prod(map(len, self._wheels)) - 1

    def advance(self) -> bool:
        while self._wheels and len(self._wheels[-1]) == 1:
            self._wheels.pop()
        self._drawn, self._wheels[-1:] = 0, [wheel[1:] for wheel in self._wheels[-1:]]
        return bool(self._wheels)

    def _draw(self, low: int | None, high: int | None) -> int:
        if self._drawn == len(self._wheels):
            if low is None or high is None or high - low >= _MOST_VALUES or (high > low and self.left > _MOST_RUNS):
                raise TooLong(_TOO_MANY)
            self._wheels.append(range(low, high + 1))
            if high > low and sum(wheel != range(1) for wheel in self._wheels) > _MOST_INPUTS:
                raise TooLong("there are too many inputs")
        self._drawn += 1
        return self._wheels[self._drawn - 1][0]

    def _integer(self, type_: Int) -> int:
        return self._draw(type_.low, type_.high)

    def _boolean(self) -> bool:
        return bool(self._draw(0, 1))
