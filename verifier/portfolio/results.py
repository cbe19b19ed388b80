"""What `cor verify` says of one entry."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from ...translator.core import ir as core
from ...translator.diagnostics import InputError
from ...translator.limits import shortage
from ...translator.load import Target, name_and_text, refusal_at
from ..evidence.claims import Evidence
from ..evidence.runs import describe_calls, describe_failure
from ..evidence.witness import witness_of
from .race import Contradiction, Decision

Verdict = Literal["safe", "unsafe", "unknown", "error"]

_ASIDE = "runs in which arithmetic overflows are left aside"
_OPTIONAL = (
    *("reason", "caveat", "position", "witness", "invariants", "internal"),
    *("refused", "code", "cause", "calls", "documented", "warnings", "notes", "covers"),
    *("instance", "call", "cached"),
)


class Failure(NamedTuple):
    """One place where an entry fails."""

    position: str
    cause: str
    call: str  # Rust statements that fail there, if they can be written
    witness: dict[str, object]
    details: str
    notes: tuple[str, ...]
    test: tuple[str, ...]  # the same statements as the body of a test
    is_public: bool  # that test works outside the crate


@dataclass(frozen=True)
class Result:
    """The verdict on one entry of a file or a crate. Later releases may add fields, and keep these."""

    file: str  # in a crate, the one that defines the entry
    entry: str | None  # none if the file was refused before an entry was chosen
    verdict: Verdict
    engine: str  # the one that decided, or else the one asked for; `random` is runs on the heap interpreter
    seconds: float
    evidence: Evidence | None = None
    reason: str = ""  # for `unknown` and `error`, on one line
    details: str = ""  # the failing run or the error, in full
    caveat: str = ""  # what a `safe` leaves aside
    position: str = ""  # `file:line:column` of the failure or the error
    witness: dict[str, object] | None = None  # the failing run's inputs, as `cor run --witness` reads them
    invariants: tuple[str, ...] = ()  # in the source's names, if they were asked for
    certificate: str = field(default="", repr=False)  # the check of a proof, as an SMT-LIB script
    answer: str = "unknown"  # the engine's own, before our check of it
    answer_seconds: float | None = None  # from the engine's start to that answer
    internal: bool = False  # an `error` that is our fault, not the input's
    refuted: bool = False  # our check showed the engine's own answer, or its evidence, to be false
    refused: bool = False  # an `error` of this entry alone: it needs something that is not supported
    code: str = ""  # of an error in the input
    cause: str = ""  # the message alone, of that error or of the failure
    calls: tuple[str, ...] = ()  # that lead to what is not supported, the innermost first
    documented: bool = False  # an `unsafe` in a function whose docs have a `# Panics` section
    warnings: tuple[str, ...] = ()  # on a `safe` that says less than it seems to
    notes: tuple[str, ...] = ()  # what else it takes to read the verdict rightly
    covers: tuple[dict[str, object], ...] = ()  # what became of each `kani::cover!`
    method: str = ""  # of a proof by invariants, in words
    instance: str = ""  # of a generic function, the one that the verdict is on
    call: str = ""  # Rust statements that fail
    failures: tuple[Failure, ...] = ()  # each place that was found; the fields above are those of the first
    cached: bool = False  # an earlier run found this
    lines: tuple[int, int] = (0, 0)  # the entry's first and last in its file, where they are known
    provisional: bool = field(default=False, repr=False)  # of a short first try, and worth a longer one
    cut_short: bool = field(default=False, repr=False)  # by something other than its program and options

    def to_json(self) -> dict[str, object]:
        """The object that `cor verify --json` prints."""
        always = {name: getattr(self, name) for name in ("file", "entry", "verdict", "engine", "seconds", "evidence")}
        shown = ("position", "cause", "call", "witness", "notes")
        failures = [{name: value for name in shown if (value := getattr(one, name))} for one in self.failures]
        optional: dict[str, object] = {name: getattr(self, name) for name in _OPTIONAL}
        optional["failures"] = failures
        return always | {name: value for name, value in optional.items() if value}


def stored(result: Result, with_certificate: bool) -> dict[str, Any]:
    return vars(result if with_certificate else replace(result, certificate=""))


def restored(fields: dict[str, Any]) -> Result:
    def tuples(value: Any) -> Any:
        return tuple(value) if isinstance(value, list) else value

    result = Result(**{name: tuples(value) for name, value in fields.items()})
    return replace(result, failures=tuple(Failure(*map(tuples, one)) for one in fields["failures"]), cached=True)


def decided(blank: Result, decision: Decision, program: core.Program, target: Target) -> Result:
    """`blank` names the entry and the engine that was asked for."""
    finding, claim, outcome = decision.finding, decision.claim, decision.finding.outcome
    name, text = name_and_text(target)
    if outcome and outcome.unsupported:
        result = rejected(blank, refusal_at(outcome.unsupported, outcome.calls).locate(name, text), refused=True)
        calls = tuple(describe_calls(outcome, target))
        return replace(result, details=describe_failure(outcome, program, target), calls=calls, cached=decision.cached)
    leaves_aside = finding.verdict == "safe" and program.language == "rust" and not program.overflow
    return replace(
        blank,
        verdict=finding.verdict,
        engine=decision.engine or blank.engine,
        evidence=finding.evidence,
        reason=finding.reason,
        cause=outcome.message if outcome else "",
        details=describe_failure(outcome, program, target) if outcome else "",
        caveat=_ASIDE if leaves_aside and finding.evidence != "replay" else "",
        position=outcome.span.position(name) if outcome and outcome.span else "",
        witness=outcome and witness_of(outcome, program),
        invariants=finding.invariants,
        certificate=finding.certificate,
        method=finding.method,
        answer=claim.verdict if claim else "unknown",
        answer_seconds=round(claim.seconds, 3) if claim else None,
        refuted=bool(claim and claim.refuted),
        cached=decision.cached,
        cut_short=decision.is_lost,
    )


def rejected(blank: Result, error: InputError, refused: bool = False) -> Result:
    error.locate(blank.file)
    return replace(
        blank,
        verdict="error",
        reason=error.summary(),
        details=str(error),
        position=error.position if error.labels else "",
        refused=refused,
        code=error.code,
        cause=error.message,
    )


def faulty(blank: Result, error: Exception) -> Result:
    if lack := shortage(error):
        return rejected(blank, lack)
    reason, details = _describe_fault(error)
    return replace(blank, verdict="error", reason=reason, details=details, internal=True)


def _describe_fault(error: Exception) -> tuple[str, str]:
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
