"""What `cor verify` says of one entry."""

from dataclasses import dataclass, field
from typing import Literal

from ...translator.core import ir as core
from ...translator.source import Source
from ..evidence.claims import Evidence
from ..evidence.runs import describe_failure
from ..evidence.witness import witness_of
from .race import Contradiction, Decision

Verdict = Literal["safe", "unsafe", "unknown", "error"]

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


def result_of(decision: Decision, program: core.Program, source: Source, engine: str, seconds: float) -> Result:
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


def describe_fault(error: Exception) -> tuple[str, str]:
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
