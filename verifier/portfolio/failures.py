"""Each place where an entry can fail, with a small counterexample as the Rust that leads there."""

from dataclasses import replace
from typing import NamedTuple

from ...translator.core import ir
from ...translator.core.interpreter import Outcome
from ...translator.core.silencing import silence_places
from ...translator.entries import Entry
from ...translator.limits import with_deep_stack
from ...translator.load import Target, name_and_text
from ..evidence.choices import dependence, may_be_impossible
from ..evidence.runs import describe_failure
from ..evidence.shrinking import shrunk
from ..evidence.witness import witness_of
from .cautions import machine_results
from .results import Failure, Result
from .search import Search, find_failure

_MOST = 16
_SECONDS = 2.0  # to find the next place, or to show that there is none


class Failures(NamedTuple):
    target: Target
    entry: Entry
    program: ir.Program

    def added(self, result: Result, first: Outcome, search: Search | None) -> Result:
        """With a `search`, other places are looked for."""
        runs, is_all = [shrunk(first, self.program)], True
        while search and (first.arguments or first.rands):
            rest = silence_places(self.program, {run.span for run in runs if run.span})
            reply = find_failure(rest, search.aside(_SECONDS))
            is_new = reply.run and not reply.blocked and all(reply.run.span != run.span for run in runs)
            if not reply.run or not is_new or may_be_impossible(reply.run) or len(runs) == _MOST:
                is_all = reply.is_impossible
                break
            runs.append(shrunk(reply.run, self.program))
        runs.sort(key=lambda run: (run.span.file, run.span) if run.span else ())
        failures = [self._failure(run) for run in runs]
        main = failures[0]
        notes = (*result.notes, *main.notes, *["it may fail at other places too"] * (not is_all))
        details = "\n".join(failure.details for failure in failures)
        changes = {"position": main.position, "cause": main.cause, "witness": main.witness, "call": main.call}
        return replace(result, details=details, failures=tuple(failures), notes=notes, **changes)

    def _failure(self, run: Outcome) -> Failure:
        program, callers = self.program, self.entry.callers
        script = with_deep_stack(lambda: callers.script(run)) if callers else None
        notes = [*filter(None, [dependence(run, program)])]
        notes += [f"this run took {machine_results(run.approximated)}"] * bool(run.approximated)
        is_client = program.functions[program.entry].library
        shown = script.shown if script and (is_client or run.arguments or run.rands) else ()
        return Failure(
            (run.span or self.entry.span).position(name_and_text(self.target)[0]),
            run.message,
            "\n".join(shown),
            witness_of(run, program) | {"entry": self.entry.name if is_client else program.entry},
            describe_failure(run, program, self.target, shown, with_inputs=not (is_client and shown)),
            tuple(notes),
            script.test if script else (),
            bool(script and script.is_public),
        )
