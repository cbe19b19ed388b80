"""From a source file to one result for each of its entries."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from ..translator.core import ir as core
from ..translator.diagnostics import InputError
from ..translator.limits import OutOfTime, with_deep_stack
from ..translator.load import load
from ..translator.source import Source, read_source
from .evidence import Evidence
from .portfolio import Contradiction, Decision, race
from .runs import describe_failure
from .strategies import strategies
from .task import Task
from .witness import witness_of

Verdict = Literal["safe", "unsafe", "unknown", "error"]

_FRONT_END_SECONDS = 4.0  # at least, or under a short limit the Rust models would never get into the cache
_ASIDE = "runs in which arithmetic overflows are left aside"


@dataclass(frozen=True)
class Result:
    """The verdict on one entry of one file. Later releases may add fields, and keep these."""

    file: str
    entry: str | None  # none if the file was refused before an entry was chosen
    verdict: Verdict
    engine: str  # the one that decided, or else the one asked for; `random` is runs on the heap interpreter
    seconds: float
    evidence: Evidence | None = None
    reason: str = ""  # for `unknown` and `error`, on one line
    details: str = ""  # the failing run or the error, in full
    caveat: str = ""  # what a `safe` leaves aside
    position: str = ""  # `file:line:column` of the failure
    witness: dict[str, object] | None = None  # the failing run's inputs, as `cor run --witness` reads them
    invariants: tuple[str, ...] = ()  # in the source's names, if they were asked for
    certificate: str = field(default="", repr=False)  # the check of a proof, as an SMT-LIB script
    answer: str = "unknown"  # the engine's own, before our check of it
    answer_seconds: float | None = None  # from the engine's start to that answer
    internal: bool = False  # an `error` that is our fault, not the input's
    refuted: bool = False  # our check showed the engine's own answer, or its evidence, to be false

    def to_json(self) -> dict[str, object]:
        """The object that `cor verify --json` prints."""
        always = {name: getattr(self, name) for name in ("file", "entry", "verdict", "engine", "seconds", "evidence")}
        optional = ("reason", "caveat", "position", "witness", "invariants", "internal")
        return always | {name: value for name in optional if (value := getattr(self, name))}


def verify_file(
    file: str | Source,
    entry: str | None = None,
    engine: str = "auto",
    timeout: float = 60.0,
    overflow: bool = False,
    invariants: bool = False,
) -> Iterator[Result]:
    """Each entry has `timeout` seconds; the first one's include reading the file. Bad input is a result too."""
    began = time.monotonic()
    name, current = file if isinstance(file, str) else file.name, entry
    try:
        source = read_source(file) if isinstance(file, str) else file
        name = source.name
        for program in with_deep_stack(partial(load, source, entry, overflow), max(timeout, _FRONT_END_SECONDS)):
            current = program.entry
            decision = race(Task(program), strategies(engine), timeout, invariants, time.monotonic() - began)
            yield _result(decision, program, source, engine, _since(began))
            began = time.monotonic()
    except OutOfTime:
        reason = f"no answer in {timeout:g} s: the program was still being read and checked"
        yield Result(name, current, "unknown", engine, _since(began), reason=reason)
    except InputError as error:
        error.locate(name)
        yield Result(name, current, "error", engine, _since(began), reason=error.summary(), details=str(error))
    except Exception as error:
        reason, details = _fault(error)
        yield Result(name, current, "error", engine, _since(began), reason=reason, details=details, internal=True)


def _since(began: float) -> float:
    return round(time.monotonic() - began, 3)


def _result(decision: Decision, program: core.Program, source: Source, engine: str, seconds: float) -> Result:
    finding, claim, outcome = decision.finding, decision.claim, decision.finding.outcome
    leaves_aside = finding.verdict == "safe" and program.language == "rust" and not program.overflow
    return Result(
        source.name,
        program.entry,
        finding.verdict,
        decision.engine or engine,
        seconds,
        finding.evidence,
        finding.reason,
        details=describe_failure(outcome, program, source) if outcome else "",
        caveat=_ASIDE if leaves_aside else "",
        position=f"{source.name}:{outcome.span.line}:{outcome.span.column}" if outcome and outcome.span else "",
        witness=outcome and witness_of(outcome, program),
        invariants=finding.invariants,
        certificate=finding.certificate,
        answer=claim.verdict if claim else "unknown",
        answer_seconds=round(claim.seconds, 3) if claim else None,
        refuted=bool(claim and claim.refuted),
    )


def _fault(error: Exception) -> tuple[str, str]:
    if not isinstance(error, Contradiction):
        reason = f"a fault in cor2x: {type(error).__name__}: {error}"
        return reason, f"error: {reason}"
    safe, unsafe, outcome = error.safe, error.unsafe, error.unsafe.finding.outcome
    assert outcome is not None
    inputs = ", ".join(f"{each.name or 'rand'} = {each.value}" for each in (*outcome.arguments, *outcome.rands))
    sides = [
        f"{safe.engine} says safe ({safe.finding.evidence})",
        f"{unsafe.engine} says unsafe (replay: {outcome.message}, on {inputs or 'no inputs'})",
    ]
    reason = f"a fault in cor2x: checked evidence contradicts itself: {', but '.join(sides)}"
    return reason, "\n".join([f"error: {reason}", *safe.finding.invariants, safe.finding.certificate])
