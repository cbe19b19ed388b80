"""Races in the cache. A failure is stored as its inputs, and is replayed on today's program before it counts."""

from collections.abc import Callable
from contextlib import suppress

from ...translator.core import ir
from ...translator.core.interpreter import run
from ...translator.diagnostics import InputError
from ..evidence.claims import REPLAY_STEPS, Finding
from ..evidence.witness import Witness, witness_of
from .cache import Cache, program_key
from .race import Claim, Decision


def recalled(
    cache: Cache, program: ir.Program, engine: str, explain: bool, seconds: float, race: Callable[[], Decision]
) -> Decision:
    """An `unknown` counts only if it had as much time."""
    key = (program_key(program), engine, explain)
    stored = cache.read(key)
    if stored and (stored["verdict"] != "unknown" or stored["seconds"] >= seconds):
        with suppress(InputError):
            outcome = stored["witness"] and run(program, Witness.of_json(stored["witness"]), REPLAY_STEPS)
            if not outcome or outcome.status == "failed":
                words = tuple(stored["invariants"])
                finding = Finding(
                    stored["verdict"], stored["evidence"], stored["reason"], outcome, words, stored["certificate"]
                )
                finding = finding._replace(method=stored["method"])
                return Decision(finding, stored["engine"], stored["claim"] and Claim(*stored["claim"]), cached=True)
    decision = race()
    finding = decision.finding
    fields = {name: getattr(finding, name) for name in ("verdict", "evidence", "reason", "invariants", "method")}
    witness = finding.outcome and witness_of(finding.outcome, program)
    fields |= {"certificate": finding.certificate * explain, "witness": witness, "seconds": seconds}
    if not decision.is_lost:
        cache.write(key, fields | {"engine": decision.engine, "claim": decision.claim})
    return decision
