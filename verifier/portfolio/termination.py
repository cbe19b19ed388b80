"""The race for `--termination` and `--progress`, and one verdict from it and the search for a failure."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...translator.core import ir
from ...translator.load import Target
from ..engines.trials import all_runs
from ..evidence.claims import Finding
from ..questions import question
from ..task import Task
from ..termination.check import check_ranking
from ..termination.endless import by_trials, by_unrolling
from ..termination.goal import Goal
from ..termination.names import functions_named
from ..termination.ranking import find_ranking
from ..termination.steps import clauses_of
from .race import Contradiction, Decision, race
from .results import Result
from .search import Search
from .strategies import Strategy

_SHARE = 0.5  # of the time that is left; the search for a failure gets the rest
_FIRST_TRIALS, _LATER_TRIALS = 0.05, 5.0  # seconds
_IN_PLACE = 4_000
_RUNNERS = ("random", "z3")  # the engines for which `all-paths` means that each path came to its end


class Ending:
    """Whether every run of an entry ends, or goes on calling the function `progress`.

    It is decided first, since a run that never ends would keep the search for a failure busy. With `failures`, a
    run that is met on the way and fails decides it too.
    """

    def __init__(
        self, program: ir.Program, target: Target, progress: str | None, search: Search, failures: bool
    ) -> None:
        counted = frozenset[str]() if progress is None else functions_named(progress, program, target)
        self._goal = goal = Goal(program, progress or "", counted)
        self.decision = Decision(Finding("safe"))
        if not goal.is_trivial:
            self.decision = _decide(goal, search, failures)

    @property
    def is_refuted(self) -> bool:
        return self.decision.finding.verdict == "unsafe"

    def joined(self, result: Result) -> Result:
        """`result` is what the search for a failure gave."""
        goal, finding = self._goal, self.decision.finding
        claim = f"every endless run calls `{goal.progress}` again and again" if goal.counted else "every run ends"
        if goal.progress and not goal.counted:
            result = replace(result, notes=(*result.notes, f"`{goal.core.entry}` never calls `{goal.progress}`"))
        if result.verdict == "unknown" and finding.verdict == "safe":
            return replace(result, reason=f"{claim}, but it is not known whether one fails: {result.reason}")
        if result.verdict != "safe":
            return result
        if finding.verdict != "safe" and not (result.evidence == "all-paths" and result.engine in _RUNNERS):
            reason = f"no run fails, but it is not known whether {claim}: {finding.reason}"
            return Result(result.file, result.entry, "unknown", result.engine, result.seconds, reason=reason)
        how = "ranking functions checked step by step" if finding.evidence == "invariants" else "all paths explored"
        return replace(
            result,
            notes=(*result.notes, f"{claim} ({'it has no loop and no recursion' if goal.is_trivial else how})"),
            invariants=result.invariants + finding.invariants,
            certificate="(reset)\n".join(filter(None, (result.certificate, finding.certificate))),
        )


def _decide(goal: Goal, search: Search, failures: bool) -> Decision:
    strategies, seconds = _strategies(goal, failures, search.explain), max(round(search.left * _SHARE, 1), 0.01)
    try:
        return race(Task(goal.core), strategies, seconds, search.explain, races=search.races)
    except Contradiction as both:
        if (run := both.unsafe.finding.outcome) and not run.endless:
            return both.unsafe  # a run that fails also ends
        raise


def _strategies(goal: Goal, failures: bool, explain: bool) -> tuple[Strategy, ...]:
    return (
        Strategy("random", lambda _, seconds, __: by_trials(goal, min(seconds, _FIRST_TRIALS), failures)),
        Strategy("z3", partial(_ranks, goal, _IN_PLACE, explain)),
        Strategy("z3", lambda _, seconds, __: by_unrolling(goal, seconds), 0.5),
        Strategy("random", lambda _, seconds, __: by_trials(goal, min(seconds, _LATER_TRIALS), failures, 1_000), 1.0),
        Strategy("z3", _exhaustion, 1.5),
        Strategy("z3", partial(_ranks, goal, 0, explain), 3.0),
    )


def _ranks(goal: Goal, in_place: int, explain: bool, task: Task, seconds: float, folder: Path) -> Iterator[Finding]:
    deadline, system = time.monotonic() + seconds, clauses_of(goal, in_place)
    found = find_ranking(goal, system, seconds)
    if not isinstance(found, list):
        yield check_ranking(goal, system, found, deadline - time.monotonic(), explain)
        return
    reason = f"no ranking function was found for {', '.join(f'`{name}`' for name in found[:3])}"
    if goal.core.language == "rust" and not goal.core.overflow:
        reason += " (a loop that ends only by an overflow has none)"
    yield Finding("unknown", reason=reason)


def _exhaustion(task: Task, seconds: float, folder: Path) -> Iterator[Finding]:
    """Make all runs if there are few. On bit-vectors, a loop over the bits of a word is seen to be short."""
    from ..engines.words import on_words, solve

    quiet = Task(question(task.core, lambda _: False).program)
    yield from (Finding("safe", "all-paths") for answer in all_runs(quiet, seconds) if answer.all_paths)
    for answer in solve(on_words(quiet.core), seconds) if task.core.language == "rust" else ():
        if answer.all_paths:
            yield Finding("safe", "all-paths", certificate=answer.query)
