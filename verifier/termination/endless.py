"""Look for an endless run: at random, and by unrolling. Only what the heap interpreter sees repeat is reported."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import count

from ...backends import smt
from ...backends.smt import Term
from ...translator.core.inputs import RandomInputs, ScalarInputs, constants
from ..engines.trials import LARGEST_BITS
from ..engines.unrolling import Formula, TooLarge, Visit, model_inputs
from ..evidence.claims import Finding
from ..smt.solver import Solver
from .goal import Goal

_SCALES = (2, 8, 4, 30, 1, 200, 4, 2, 30, 8, 20_000)
_BIASES = (0.5, 0.8, 0.2, 0.5, 0.95, 0.5, 0.05)
_EDGES = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 0.3, 1.0)
_FUEL = 4_000  # steps of one run, which is also what it earns towards following an unfinished one much further
_REPLAY_STEPS = 2_000_000
_DEEPEST = 300
_MOST_PAIRS = 1_500
_NEAREST = 12  # earlier visits that a visit is compared with
_SECONDS_PER_QUERY = 4.0
_TITLE = "; A proof by cor2x that every run ends: none goes deeper than this unrolling. The answer must be unsat.\n"


def by_trials(goal: Goal, seconds: float, failures: bool, first: int = 0) -> Iterator[Finding]:
    """Seeded. With `failures`, a run that fails in another way is reported too."""
    deadline, watcher, hints = time.monotonic() + seconds, goal.watcher(LARGEST_BITS), constants(goal.core)
    credit, long_fuel = 0, 8 * _FUEL
    for seed in count(first):
        scale, bias, edges = _SCALES[seed % len(_SCALES)], _BIASES[seed % len(_BIASES)], _EDGES[seed % len(_EDGES)]
        draw = partial(RandomInputs, seed, hints if seed % 4 == 3 else (), scale, bias, edges)
        outcome, credit = watcher.run(inputs := draw(), _FUEL), credit + _FUEL // 4
        if outcome.status == "unfinished" and (credit >= long_fuel or not inputs.scalars):
            outcome = watcher.run(inputs := draw(), long_fuel)
            credit, long_fuel = 0, 2 * long_fuel
        if outcome.status == "failed" and (failures or outcome.endless):
            yield Finding("unsafe", "replay", outcome=outcome)
        elif not inputs.scalars and outcome.status != "unfinished":
            yield Finding("safe", "all-paths")  # this was the only run
        if time.monotonic() > deadline:
            return


def by_unrolling(goal: Goal, seconds: float) -> Iterator[Finding]:
    """It also finds that all runs are short."""
    deadline, watcher, depth = time.monotonic() + seconds, goal.watcher(LARGEST_BITS), 2
    while depth <= _DEEPEST and time.monotonic() < deadline:
        try:
            formula = Formula(goal.program, depth)
        except TooLarge:
            return
        script = formula.script()
        with Solver(_SECONDS_PER_QUERY) as solver:
            said = solver.send(f"{script}(assert {smt.show(smt.disjunction(_returns(formula, goal)))})(check-sat)")
            inputs = model_inputs(formula, solver) if said == "sat" else None
        if inputs is not None and (outcome := watcher.run(ScalarInputs(inputs), _REPLAY_STEPS)).endless:
            yield Finding("unsafe", "replay", outcome=outcome)
        query = f"{script}(assert {smt.show(smt.disjunction(formula.cuts))})\n(check-sat)\n"
        with Solver(_SECONDS_PER_QUERY) as solver:
            if solver.send(query) == "unsat":
                yield Finding("safe", "all-paths", certificate=f"{_TITLE}(set-logic ALL)\n{query}")
        depth = depth * 2 + (depth == 16) if formula.steps < 200 * depth else depth + 1 + depth // 4


def _returns(formula: Formula, goal: Goal) -> list[Term]:
    """Each says that a run comes to a loop or a function with the same values as before."""
    earlier: dict[tuple[str, int], list[Visit]] = {}
    pairs: list[tuple[int, Visit, Visit]] = []
    for visit in (each for each in formula.visits if each.function.name not in goal.given):
        name, frames = visit.function.name, [visit.frame]
        while visit.function.owner is None and (caller := frames[-1].caller):
            frames.append(caller)
        before = [each for frame in frames for each in reversed(earlier.get((name, id(frame)), []))]
        pairs += [(distance, each, visit) for distance, each in enumerate(before[:_NEAREST])]
        earlier.setdefault((name, id(visit.frame)), []).append(visit)
    return [_same(one, other) for _, one, other in sorted(pairs, key=lambda pair: pair[0])[:_MOST_PAIRS]]


def _same(one: Visit, other: Visit) -> Term:
    rows = zip(one.function.parameters, one.values, other.values, strict=True)
    return smt.conjunction(
        [one.guard, other.guard, *(("=", a, b) for var, a, b in rows if a != b and not var.is_future)]
    )
