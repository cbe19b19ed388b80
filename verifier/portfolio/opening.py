"""Before a race, a brief try that decides most entries. Its process stays for the next, with Z3 loaded."""

import signal
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..workers import Workers

if TYPE_CHECKING:
    from ...translator.core.ir import Program
    from .race import Contradiction, Decision
    from .strategies import Strategy

_MOST_WORK = 1.5  # seconds of processor time, so that a busy machine does not throw away what is nearly done
_LONGEST = 6.0  # seconds, after which the process is taken to hang
_SHARE = 0.4  # of the time that is left
_SAMPLING = 0.25  # of the opening's time, after which a proof is handed over at once


class _Order(NamedTuple):
    program: "Program"
    strategies: Sequence["Strategy"]
    seconds: float
    with_samples: bool


class Opener:
    """If its process dies or hangs, the race decides that entry, and the next gets a new process."""

    def __init__(self) -> None:
        self._workers: Workers | None = None

    def __enter__(self) -> "Opener":
        return self

    def __exit__(self, *_: object) -> None:
        self.rest()

    def prepare(self) -> Workers:
        """Start the process, which loads the provers while this one does something else."""
        if self._workers is None:
            self._workers = Workers()
            self._workers.employ(None, _serve, sets_limits=False)
        return self._workers

    def rest(self) -> None:
        workers, self._workers = self._workers, None
        if workers is not None:
            workers.__exit__()

    def decide(
        self, program: "Program", strategies: Sequence["Strategy"], seconds: float, with_samples: bool
    ) -> "Decision | None":
        """By these strategies, one after another, within a part of the `seconds`."""
        from .race import Contradiction, Decision

        seconds = min(seconds * _SHARE, _LONGEST)
        deadline, messages = time.monotonic() + seconds, list[tuple[object, object]]()
        workers = self.prepare()
        try:
            workers.order(None, _Order(program, strategies, seconds, with_samples))
            while not messages and (left := deadline - time.monotonic()) > 0:
                messages += workers.receive(left)
        finally:
            if not (messages and workers):  # a late answer would pass for that to the next order
                self.rest()
        for _, message in messages:
            if isinstance(message, Contradiction):
                raise message
            if isinstance(message, Decision):
                return message
        return None


def load_provers() -> None:
    """What each process of a race would otherwise load for itself."""
    from ..engines import spacer, trials, unrolling  # noqa: F401
    from ..evidence import certificate  # noqa: F401
    from ..smt.solver import version
    from . import race, samples, strategies  # noqa: F401

    with suppress(Exception):  # each entry that needs Z3 will say so
        version()


def _serve(orders: Iterator[_Order], folder: Path) -> Iterator[object]:
    from ..smt.kept import is_unsat, keep_memory

    keep_memory()
    load_provers()
    with suppress(Exception):  # the first query is the slowest by far
        is_unsat("(declare-const x Int)(assert (> x 0))", _LONGEST)
    for order in orders:
        signal.setitimer(signal.ITIMER_PROF, _MOST_WORK)  # this ends the process, also within Z3
        yield _answer(order, folder)


def _answer(order: _Order, folder: Path) -> "Decision | Contradiction | None":
    from ..engines.trials import interpreter_of
    from ..evidence.claims import Finding, check
    from ..task import Task
    from .race import Claim, Decision, contradiction
    from .samples import telling_runs

    began, task = time.monotonic(), Task(order.program)
    with suppress(Exception):  # the race will meet the same trouble, and report it
        for strategy in order.strategies:
            for answer in strategy.answers(task, order.seconds, folder):
                claim = Claim(answer.verdict, time.monotonic() - began)
                finding = answer if isinstance(answer, Finding) else check(answer, task, order.seconds - claim.seconds)
                if finding.verdict != "unknown":
                    # Here the functions are Python already, but the proof must not be late for it.
                    has_time = (
                        time.monotonic() < began + min(order.seconds, _MOST_WORK) * _SAMPLING and not task.is_large
                    )
                    is_wanted = order.with_samples and has_time and finding.verdict == "safe"
                    samples = telling_runs(task.core, interpreter_of(task)) if is_wanted else ()
                    decision = Decision(finding, strategy.engine, claim, samples=samples)
                    return contradiction(finding, strategy.engine) or decision
    return None
