"""What each engine runs, cheapest first. A strategy is imported in its own process, and only if it is started."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..answers import Answer
    from ..evidence.claims import Finding
    from ..task import Task

OUTSIDE = ("mochi", "hoice", "eldarica", "golem")
ENGINES = ("auto", "z3", "spacer", "spacer-addresses", "crosshair", *OUTSIDE)

_SECOND_PLACE, _THIRD_PLACE = 5, 12  # niceness
_BRIEF_SECONDS = 0.3  # for one prover in the opening
_STEPS_PER_SECOND = 5_000_000  # of Spacer, roughly
_BUSY = 3  # times as long as that may take
_BRIEF_SIZE = 1_200  # statements, beyond which the opening would not finish its translation
_BRIEF_RUNS, _BRIEF_RUNS_SECONDS = 300, 0.01
_LENGTHS_SECONDS = 0.3  # for the first try, which the lemmas wait for
_LARGE_RUNS_SECONDS = 0.3  # much of which goes into turning a large program into Python
_RELATIONS_SECONDS = 1.0
_EAGER_SECONDS = 1.0  # of processor time, in which unrolling finds most of its bugs

_niceness = 0  # that this process has taken on by itself


class Strategy(NamedTuple):
    engine: str
    # Given the task, the seconds left and a scratch folder, it yields answers until one passes the check.
    # One for another question than safety has a check of its own, and yields what that finds.
    answers: Callable[[Task, float, Path], Iterable[Answer | Finding]]
    start: float = 0.0  # when it starts at the latest; sooner if a core is free
    is_brief: bool = False  # it belongs to the opening, and takes no part in the race


def strategies(engine: str) -> tuple[Strategy, ...]:
    if engine in OUTSIDE:
        from ..engines.outside import attempts
        from ..engines.tools import TOOLS

        TOOLS[engine].require()  # waiting would not help a missing engine, so it is an error and no `unknown`
        return tuple(Strategy(engine, answers, start) for answers, start in attempts(engine))
    if engine == "spacer":
        return (Strategy("spacer", _plain_spacer),)
    if engine == "spacer-addresses":
        return (Strategy(engine, _spacer_on_addresses),)
    if engine == "crosshair":
        return (Strategy("crosshair", _crosshair),)
    z3 = (
        Strategy("z3", _in_outline),
        Strategy("z3", _first_prover, 0.001),
        Strategy("z3", _words_first, 0.02),
        Strategy("z3", _unrolling, 0.05),
        Strategy("z3", _proving("candidates"), 0.15),
        Strategy("z3", _second_prover, 0.5),
        Strategy("z3", _proving("relational"), 0.7),
        Strategy("z3", _equations, 0.8),
        Strategy("z3", _proving("unfolded"), 0.95),
        Strategy("z3", _proving("global"), 1.2),
        Strategy("z3", _words_later, 1.4),
        Strategy("z3", _proving("polynomial"), 1.6),
        Strategy("z3", _proving("exact"), 2.2),
    )
    if engine == "z3":
        return z3
    late = (Strategy("random", _long_trials, 3.0), Strategy("crosshair", _crosshair, 12.0))
    opening = (Strategy("random", _brief_runs, is_brief=True), Strategy("z3", _brief_proofs, is_brief=True))
    return (*opening, Strategy("random", _first_runs), *z3, *late)


def _brief_runs(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.trials import all_runs, glance

    if task.size <= _BRIEF_SIZE:
        yield glance(task)
        yield from all_runs(task, _BRIEF_RUNS_SECONDS, most=_BRIEF_RUNS)


def _brief_proofs(task: Task, seconds: float, folder: Path) -> Iterator[Answer | Finding]:
    from ...translator.core.outlining import cannot_fail
    from ..engines.trials import needs_only_runs
    from ..engines.unrolling import by_one_query, unroll

    seconds = min(seconds / 6, _BRIEF_SECONDS)
    if (task.size > _BRIEF_SIZE and not cannot_fail(task.core)) or needs_only_runs(task):
        return
    if task.is_large or (task.has_loops and task.core.language == "rust" and cannot_fail(task.core)):
        yield from _in_outline(task, seconds, folder, is_brief=True)
    elif not task.has_loops and task.need_for_words == "own":
        yield from islice(_words(task, seconds), 1)
    elif not task.has_loops:
        yield from by_one_query(task, seconds / 4)
        yield from islice(unroll(task, seconds), 2)
    elif task.has_arrays:
        from ..engines.arrays import prove_by_lengths

        yield from prove_by_lengths(task, seconds)
    else:
        # Spacer alone is quickest on a recursion over numbers, and often diverges on loops and on measures.
        is_plain = task.is_recursive and not task.system("forward").datatypes
        first, second = ("first", "candidates") if is_plain else ("candidates", "first")
        yield from _first_attempt(first, task, seconds)
        yield from _quick_trials(task, seconds, folder)
        yield from _first_attempt(second, task, seconds / 3)


def _first_attempt(plan: str, task: Task, seconds: float) -> Iterator[Answer]:
    """Spacer's limit is in its own steps, since a busy machine would otherwise send easy entries into the race."""
    from ..engines.spacer import prove
    from ..proving.plans import PLANS

    attempt, longest = PLANS[plan][0], seconds * _BUSY
    limits = (f"rlimit {round(seconds * _STEPS_PER_SECOND) + 1}", f"timeout {round(longest * 1000) + 1}")
    return prove((attempt._replace(seconds=seconds, options=(*(attempt.options or ()), *limits)),), task, longest)


def _first_runs(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.long_runs import has_sequences, run_long
    from ..engines.trials import all_runs, run_trials

    yield from _quick_trials(task, seconds, folder)
    yield from all_runs(task, seconds)
    if has_sequences(task.core):
        if task.is_large:
            _give_way(_SECOND_PLACE)
        yield from run_trials(task, min(seconds / 20, 0.2), first=500)
        yield from run_long(task, min(seconds / 20, 0.3))


def _quick_trials(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.trials import run_trials

    return run_trials(task, min(seconds, _LARGE_RUNS_SECONDS if task.is_large else 0.02))


def _long_trials(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.long_runs import has_sequences, run_long
    from ..engines.trials import all_runs, run_trials

    yield from all_runs(task, seconds / 2, with_arguments=True)
    if task.is_large:
        _give_way(_SECOND_PLACE)
        yield from run_trials(task, seconds / 8, first=50_000)
    if has_sequences(task.core):
        yield from run_long(task, min(seconds / 5, 3), first=100_000)
    yield from run_trials(task, seconds / 3, first=1_000)
    if has_sequences(task.core):
        yield from run_long(task, seconds / 4, first=1_000_000)


def _unrolling(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.unrolling import unroll

    if task.is_large and task.has_arrays:
        _give_way(_SECOND_PLACE)
    for answer in unroll(task, seconds):
        yield answer
        if task.has_arrays and time.process_time() > _EAGER_SECONDS:
            _give_way(_SECOND_PLACE)


def _words_first(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    if task.is_large and task.has_arrays:
        _give_way(_SECOND_PLACE)
    return _words(task, seconds) if task.need_for_words == "own" else iter(())


def _words_later(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    _give_way(_SECOND_PLACE)
    return _words(task, seconds) if task.need_for_words == "some" else iter(())


def _words(task: Task, seconds: float) -> Iterator[Answer]:
    from ..engines.words import on_words, solve

    return solve(on_words(task.core), seconds)


def _in_outline(task: Task, seconds: float, folder: Path, is_brief: bool = False) -> Iterator[Finding]:
    from ...translator.core.outlining import cannot_fail

    if task.is_large or (task.core.language == "rust" and cannot_fail(task.core)):
        from .outlines import prove_in_outline

        yield from prove_in_outline(task, seconds, is_brief)


def _first_prover(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    if task.has_arrays:
        from ..engines.arrays import prove_by_lemmas, prove_by_lengths, prove_by_relations

        if not task.is_large:
            yield from prove_by_lengths(task, min(seconds / 20, _LENGTHS_SECONDS))
            yield from prove_by_relations(task, _RELATIONS_SECONDS)
        if task.is_large or task.need_for_words == "own":
            _give_way(_SECOND_PLACE)
        yield from prove_by_lemmas(task, seconds, rounds=2)
    yield from _proving("first")(task, seconds, folder)


def _second_prover(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.arrays import prove_by_cells, prove_by_lemmas, prove_by_lengths

    _give_way(_THIRD_PLACE if task.is_large else _SECOND_PLACE)
    if task.has_arrays and not task.is_large:
        yield from prove_by_lengths(task, seconds / 5)
    yield from (prove_by_cells if task.has_arrays else prove_by_lemmas)(task, seconds)


def _give_way(niceness: int) -> None:
    """A strategy that seldom decides this kind of program gets less of a busy processor."""
    global _niceness
    level = os.nice(max(0, niceness - _niceness))
    os.setpriority(
        os.PRIO_PROCESS, os.getpid(), level
    )  # on Linux that was only this thread, and our parent asks the first
    _niceness = max(_niceness, niceness)


def _proving(plan: str) -> Callable[[Task, float, Path], Iterator[Answer]]:
    def answers(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
        from ..engines.spacer import prove
        from ..proving.plans import PLANS

        if task.has_arrays:
            _give_way(_THIRD_PLACE)
        return prove(PLANS[plan], task, seconds)

    return answers


def _equations(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.equations import prove_by_equations

    return prove_by_equations(task, seconds / 2)


def _plain_spacer(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.horn_solvers import solve_by_spacer

    return solve_by_spacer(task, seconds)


def _spacer_on_addresses(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.horn_solvers import solve_with_addresses

    return solve_with_addresses(task, seconds)


def _crosshair(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    from ..engines.crosshair import solve

    yield solve(task.printed, seconds, folder)
