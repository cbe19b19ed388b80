"""Lower an entry and everything that it can reach."""

from collections.abc import Iterable
from typing import NamedTuple

from ...core import ir
from ...core.bits import MEANINGS
from ...core.release import insert_drops
from ...core.types import TypeFacts
from ...core.vagueness import VAGUE
from ...diagnostics import InputError, Label, Span
from ...graphs import on_cycles
from .. import refusal
from ..read.items import Instance
from ..read.names import in_library
from ..resolve.catalog import Catalog
from .audit import audit
from .body import BodyLowering
from .builder import Builder
from .findings import Findings
from .heaps import pass_heaps
from .intrinsics import INTRINSICS
from .ownership import dropped_objects
from .shared import Shared
from .uses import OBJECT_DROP, Use, of_instance
from .worklist import Generated, Known, Requested, Worklist

_MEANINGS = {f"std::bits::{name}": name for name in MEANINGS}


class Lowered(NamedTuple):
    program: ir.Program
    uses: frozenset[Use]


def share(catalog: Catalog) -> Shared:
    def lower_constant(shared: Shared, constant: Instance, findings: Findings) -> ir.Program:
        work = Worklist(shared, INTRINSICS, findings)
        return _finish(work, *_lower_all(work, constant, Known(), ""))

    return Shared(catalog, lower_constant)


def new_worklist(shared: Shared, any_fields: bool = False) -> Worklist:
    work = Worklist(shared, INTRINSICS, Findings())
    work.layout.any_fields = any_fields
    return work


def lower_program(work: Worklist, entry: Instance, known: Known, name: str = "") -> Lowered:
    """Without its file's name, and with an overflow as a failure."""
    lowered = _lower_all(work, entry, known, name)
    if findings := work.findings.revised():
        again = Worklist(work.shared, INTRINSICS, findings)
        again.starts_process, again.layout.capacities = work.starts_process, work.layout.capacities
        again.layout.any_fields = work.layout.any_fields
        result = lower_program(again, entry, known, name)
        work.layout.capacity_asked |= again.layout.capacity_asked
        return result
    program = _finish(work, *lowered)
    jobs = (job for name, job in work.jobs.items() if name in program.functions)
    drops = (Use(OBJECT_DROP, object_.name) for object_ in dropped_objects(work))
    return Lowered(program, frozenset(use for job in jobs for use in _uses(work, job)).union(drops))


def _uses(work: Worklist, job: Requested | Generated) -> Iterable[Use]:
    return job.uses if isinstance(job, Generated) else of_instance(work.shared.catalog, job.instance)


def _lower_all(work: Worklist, entry: Instance, known: Known, name: str) -> tuple[str, dict[str, ir.Function]]:
    name = work.request(entry, Span(1, 1), known, name)
    functions: dict[str, ir.Function] = {}
    while job := work.next():
        functions[job.name] = BodyLowering(work, job).lower() if isinstance(job, Requested) else _generate(work, job)
        if isinstance(job, Requested) and job.instance.definition in _MEANINGS:
            functions[job.name] = functions[job.name]._replace(meaning=_MEANINGS[job.instance.definition])
        if isinstance(job, Requested) and job.instance.definition == "std::vague::vaguely":
            functions[job.name] = functions[job.name]._replace(meaning=VAGUE)
    return name, functions


def _finish(work: Worklist, entry: str, functions: dict[str, ir.Function]) -> ir.Program:
    functions = _reachable(audit(work, functions), entry)
    _refuse_cyclic_statics(work, functions)
    functions = pass_heaps(functions, entry, work.heaps)
    facts = TypeFacts(work.layout.adts)
    functions = {name: insert_drops(function, facts) for name, function in functions.items()}
    return ir.Program("", "rust", entry, functions, work.layout.adts, overflow=True)


def _generate(work: Worklist, job: Generated) -> ir.Function:
    code = Builder(work.layout, Span(1, 1))
    *parameters, result = [code.local(type_) for type_ in job.signature]
    with code.guarded():
        job.write(code, parameters, result)
    code.end(ir.Return(result.take().operand, code.span))
    return code.finish(job.name, len(parameters), work.layout.lower(result.type), True)._replace(meaning=job.meaning)


def _reachable(functions: dict[str, ir.Function], entry: str) -> dict[str, ir.Function]:
    """A line that was refused may have asked for a function first."""
    order, seen = [entry], {entry}
    for name in order:
        fresh = [callee for callee in dict.fromkeys(ir.callees(functions[name])) if callee not in seen]
        seen.update(fresh)
        order += fresh
    return {name: function for name, function in functions.items() if name in seen}


def _refuse_cyclic_statics(work: Worklist, functions: dict[str, ir.Function]) -> None:
    """A static is computed at each use, so one that points to itself would pass for a run that never ends."""

    def is_static(job: Requested | Generated) -> bool:
        own = isinstance(job, Requested) and not in_library(job.instance.definition)
        item = work.shared.catalog.value(job.instance.definition) if own and isinstance(job, Requested) else None
        return item is not None and item.kind == "static"

    statics = [name for name in functions if is_static(work.jobs[name])]
    cyclic = on_cycles(statics, lambda name: ir.callees(functions[name]))
    for name in statics:
        if name in cyclic:
            message = f"the static `{name}` refers to itself, which is not supported"
            raise InputError(refusal.CONSTRUCT, message, [Label(functions[name].span)])
