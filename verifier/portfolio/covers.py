"""Whether some run satisfies each of Kani's `cover!` statements."""

from ...translator.core import ir
from ...translator.core.interpreter import Outcome
from ...translator.diagnostics import Span
from ...translator.limits import with_deep_stack
from ..evidence.runs import describe_inputs
from ..evidence.witness import witness_of
from ..questions import nodes
from .samples import sample_runs
from .search import Search, find_run

_SHARE = 0.25  # of the time-out, at most, for one cover

_Key = tuple[Span, str]  # a cover in a generic function is one cover, whatever the types


def cover_reports(program: ir.Program, file: str, search: Search) -> list[dict[str, object]]:
    covers = {_key(node) for node in nodes(program) if isinstance(node, ir.Cover)}
    if not covers:
        return []
    runs = with_deep_stack(lambda: list(sample_runs(program)))
    sampled = {_key(cover): run for run in reversed(runs) for cover in run.covered}
    open_ = len(covers - sampled.keys())
    reports: list[dict[str, object]] = []
    for key in sorted(covers, key=lambda key: (key[0].file, key)):
        if key in sampled:
            status = _satisfied(sampled[key], program)
        else:
            status = _decide(key, program, search.aside(min(search.seconds * _SHARE, search.left / open_)))
            open_ -= 1
        reports.append({"position": key[0].position(file), "message": key[1], **status})
    return reports


def _key(cover: ir.Cover) -> _Key:
    return cover.span, cover.message


def _decide(key: _Key, program: ir.Program, search: Search) -> dict[str, object]:
    reply = find_run(program, lambda site: isinstance(site.node, ir.Cover) and _key(site.node) == key, search)
    if reply.run and reply.blocked:
        return {"status": "unknown", "reason": f"a run reaches what is not supported: {reply.run.message}"}
    if reply.run:
        return _satisfied(reply.run, program)
    if reply.is_impossible:
        return {"status": "unsatisfiable"}
    return {"status": "unknown", "reason": "no run was found that satisfies it, and no proof that there is none"}


def _satisfied(run: Outcome, program: ir.Program) -> dict[str, object]:
    return {"status": "satisfied", "inputs": describe_inputs(run, program), "witness": witness_of(run, program)}
