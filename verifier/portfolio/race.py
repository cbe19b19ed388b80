"""Run strategies side by side, and take the first answer whose evidence passes the check."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...translator.core.interpreter import Outcome
from ...translator.diagnostics import InputError
from ...translator.limits import OutOfTime, with_deep_stack
from ..evidence.claims import Finding, check
from ..workers import Ended, Workers, cores
from .strategies import Strategy

if TYPE_CHECKING:
    from ..task import Task

_FIGURE = re.compile(r"[\d,]+")
_PATIENCE = 3.0  # seconds to wait for invariants that were asked for, once another proof stands
_YOUTH = 1.0  # seconds after which a race gives way to those beside it, since most entries take less
_OUTLINE_FIRST = (1.0, 3.0)  # seconds, at least and at most, in which a large program has only its runs and its outline
_TRANSLATING = 2.0  # seconds at most in which no answer is heard
_NICENESS = 5  # more would starve it beside the other programs of a busy machine
_HEAD_START = 2.0  # seconds at most in which an entry without parameters, as a test is, is only run


class Claim(NamedTuple):
    """An engine's own word, before our check of it."""

    verdict: str
    seconds: float
    refuted: bool = False


class Decision(NamedTuple):
    finding: Finding
    engine: str = ""
    claim: Claim | None = None
    cached: bool = False
    is_lost: bool = False  # by a cluster, so that the `unknown` says nothing of the program
    samples: tuple[Outcome, ...] = ()  # for the warnings on a proof, if they were asked for and came cheap


class Contradiction(Exception):
    """Checked evidence says both safe and unsafe, so we are at fault."""

    def __init__(self, safe: Decision, unsafe: Decision) -> None:
        super().__init__(safe, unsafe)
        self.safe, self.unsafe = safe, unsafe


def contradiction(finding: Finding, engine: str) -> Contradiction | None:
    """If it is a run that refutes the engine's proof."""
    if finding.against and finding.against.evidence != "unchecked":
        return Contradiction(Decision(finding.against, engine), Decision(finding, "random"))
    return None


def race(
    task: Task,
    strategies: Sequence[Strategy],
    seconds: float,
    explain: bool = False,
    spent: float = 0.0,
    races: int = 1,
    is_first_try: bool = False,
) -> Decision:
    """With `explain`, a proof by invariants is preferred, and put into words. Of the `seconds`, `spent` are gone.

    So many `races` share the machine. A first try leaves the late strategies to the second.
    """
    began, strategies = time.monotonic(), [one for one in strategies if not one.is_brief]
    deadline, share, started = began + seconds - spent, max(1, cores() // races), 0
    haste = min(1.0, seconds / 20)  # under a short limit, every strategy still gets its turn
    if is_first_try or task.is_large:
        haste = min(2.0, seconds if is_first_try else seconds / 10)
    claims: dict[int, Claim] = {}
    notes: dict[int, str] = {}
    decided: dict[str, Decision] = {}
    is_running = strategies[0].engine == "random" and not task.core.functions[task.core.entry].arity
    alone_until = began + min(_HEAD_START, seconds / 5)
    is_shared = task.is_large and strategies[0].engine == "random"
    refusal: InputError | None = None  # by the translation, which a run does not need
    with Workers() as workers:
        while (now := time.monotonic()) < deadline and (workers or started < len(strategies)):
            due = began + strategies[started].start * haste if started < len(strategies) else deadline
            is_held = is_running and started > 0 and (now < alone_until or refusal is not None)
            if is_held:
                due = deadline if refusal else alone_until
            elif is_shared and started < len(strategies) and strategies[started].start:
                due = began + min(max(_OUTLINE_FIRST[0], seconds / 2.5), _OUTLINE_FIRST[1])
                if now >= due or len(workers) < share:
                    # Once, and not in each of the processes that follow. They report whatever goes wrong with it.
                    with suppress(Exception, OutOfTime):
                        with_deep_stack(lambda: task.has_arrays, min((deadline - now) / 4, _TRANSLATING))
                    is_shared, due = False, now
            elif started < len(strategies) and (now >= due or len(workers) < share):
                workers.start(started, partial(_work, strategies[started], task, deadline, explain))
                started += 1
                continue
            if races > 1 and now > began + _YOUTH:
                workers.give_way(_NICENESS)
            for index, message in workers.receive(min(due, deadline) - now):
                assert isinstance(index, int)
                is_running &= index > 0 or not isinstance(message, Ended)
                match message:
                    case InputError():
                        refusal = message
                    case Claim(verdict, at):
                        claims[index] = Claim(verdict, at - began)
                        notes[index] = f"it says {verdict}, but time ran out before that was checked"
                    case Ended(trouble) if trouble:
                        notes[index] = f"{notes[index]}, then it {trouble}" if index in notes else f"it {trouble}"
                    case Finding("unknown", _, reason):
                        notes[index] = reason
                        if message.refuted and index in claims:
                            claims[index] = claims[index]._replace(refuted=True)
                    case Finding(verdict) if verdict not in decided or message.evidence == "invariants":
                        decided[verdict] = Decision(message, strategies[index].engine, claims.get(index))
                        if fault := contradiction(message, strategies[index].engine):
                            raise fault
            if refusal and not is_running:
                break
            if decided:
                if not explain or "unsafe" in decided or decided["safe"].finding.evidence == "invariants":
                    break
                deadline = min(deadline, time.monotonic() + _PATIENCE)
        timed_out = bool(workers) or started < len(strategies)
    if len(decided) > 1 and decided["safe"].finding.evidence != "unchecked":
        raise Contradiction(decided["safe"], decided["unsafe"])
    if decided:
        return decided.get("unsafe") or decided["safe"]
    if refusal:
        raise refusal
    said = (f"{strategies[index].engine}: {note}" for index, note in sorted(notes.items()) if note)
    learned = {_FIGURE.sub("", note): note for note in said}.values()  # of two notes alike, the later run's
    reason = "; ".join([f"no answer in {seconds:g} s" if timed_out else "no engine could decide", *learned])
    return Decision(Finding("unknown", reason=reason), claim=next(iter(claims.values()), None))


def _work(strategy: Strategy, task: Task, deadline: float, explain: bool, folder: Path) -> Iterator[object]:
    try:
        for answer in strategy.answers(task, deadline - time.monotonic(), folder):
            if answer.verdict != "unknown":
                yield Claim(answer.verdict, time.monotonic())
            left = deadline - time.monotonic()
            yield (finding := answer if isinstance(answer, Finding) else check(answer, task, left, explain))
            if finding.verdict != "unknown":
                return
    except InputError as error:
        yield error
