"""Hold each model against the real library: both must call the same functions of the user's."""

from ...core import ir
from .. import refusal
from ..read import names
from ..read.items import Instance
from ..read.names import in_library
from .effects import counted_calls
from .worklist import Generated, LibraryCall, Worklist


def audit(work: Worklist, functions: dict[str, ir.Function]) -> dict[str, ir.Function]:
    """A call in which they differ becomes a point that no run may reach."""
    calls = {name: ir.callees(function) for name, function in functions.items()}
    points = {
        id(noted.call): point
        for noted in work.library_calls
        if (point := _difference(work, functions, noted) or counted_calls(work, calls, noted.call))
    }

    def cut(block: ir.Block) -> ir.Block:
        for index, statement in enumerate(block.statements):
            if id(statement) in points:
                return ir.Block(block.statements[:index], points[id(statement)])
        return block

    return (
        {name: f._replace(blocks=tuple(map(cut, f.blocks))) for name, f in functions.items()} if points else functions
    )


def _difference(work: Worklist, functions: dict[str, ir.Function], noted: LibraryCall) -> ir.Unsupported | None:
    call, shown, real = noted
    if real is None:
        message = f"a call of `{shown}` is not among those that rustc makes here"
        return ir.Unsupported(refusal.AMBIGUOUS, message, "", call.span)
    ours, gap = _reached(work, functions, call.function)
    theirs = work.resolver.instances.reached(real)
    differing = sorted(definition for definition in ours ^ theirs if not _is_formatter(work, definition))
    if not differing:
        return None
    if gap is not None:
        return ir.Unsupported(gap.code, gap.message, gap.help, call.span)
    which = "the real one does not" if differing[0] in ours else "our model does not"
    message = f"`{shown}` is not supported here, since it may call `{_shown(work, differing[0])}` where {which}"
    return ir.Unsupported(refusal.LIBRARY, message, "", call.span)


def _reached(work: Worklist, functions: dict[str, ir.Function], start: str) -> tuple[set[str], ir.Unsupported | None]:
    """As `Instances.reached` for a model, and the first point in it that we don't model."""
    catalog, found, gap = work.shared.catalog, set[str](), None
    order, seen = [start], {start}
    for name in order:
        job = work.jobs[name]
        if isinstance(job, Generated):
            if job.enum is not None or name in work.destructors:
                continue
        elif not in_library(definition := job.instance.definition) and not catalog.is_derived(definition):
            item = catalog.value(definition)
            found.update([definition] * (item is None or item.kind == "fn"))
            continue
        ends = (block.terminator for block in functions[name].blocks)
        gap = gap or next((end for end in ends if isinstance(end, ir.Unsupported)), None)
        fresh = [callee for callee in dict.fromkeys(ir.callees(functions[name])) if callee not in seen]
        seen.update(fresh)
        order += fresh
    return found, gap


def _is_formatter(work: Worklist, definition: str) -> bool:
    """The real library calls these through pointers, of which its call graph says nothing."""
    catalog = work.shared.catalog
    impl = catalog.owner(catalog.value(definition)) if names.last(definition) == "fmt" else None
    return impl is not None and impl.trait is not None and impl.trait.name.startswith("std::fmt::")


def _shown(work: Worklist, definition: str) -> str:
    return work.shared.name(Instance(definition)) if "::" in definition else definition
