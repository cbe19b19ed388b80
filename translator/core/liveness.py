"""Which locals a statement touches, and which are still to be used where a block starts."""

from collections.abc import Callable, Iterator

from ..graphs import postorder, predecessors
from . import ir


def operands(node: ir.Statement | ir.Terminator | ir.Rvalue) -> tuple[ir.Operand, ...]:
    match node:
        case ir.Const() | ir.Copy() | ir.Move():
            return (node,)
        case ir.Assign(_, value):
            return operands(value)
        case ir.Binary(_, left, right):
            return (left, right)
        case ir.Build(fields) | ir.Call(_, _, fields):
            return fields
        case ir.Not(one) | ir.Assert(one) | ir.Assume(one) | ir.Fits(one) | ir.If(one) | ir.Return(one):
            return (one,)
    return ()


def used(node: ir.Statement | ir.Terminator) -> Iterator[int]:
    """The locals whose value matters here. Writing to part of a local uses it, as it does for rustc."""
    for operand in operands(node):
        if not isinstance(operand, ir.Const):
            yield operand.place.local
    match node:
        case ir.Assign(_, ir.Borrow(place)) | ir.Drop(place) | ir.Switch(place):
            yield place.local
        case ir.Swap(left, right):
            yield from (left.local, right.local)
    if isinstance(node, ir.Assign | ir.Call) and node.target.path:
        yield node.target.local


def defined(statement: ir.Statement) -> int | None:
    """The local that the statement overwrites whole."""
    if isinstance(statement, ir.Assign | ir.Call) and not statement.target.path:
        return statement.target.local
    return None


def live_locals(function: ir.Function, tracked: Callable[[int], bool] = lambda _: True) -> dict[int, frozenset[int]]:
    """For each reachable block, the tracked locals that some path from its start uses."""

    def successors(index: int) -> tuple[int, ...]:
        return ir.successors(function.blocks[index].terminator)

    order = postorder([0], successors)
    sources = predecessors(order, successors)
    reads: dict[int, frozenset[int]] = {}
    writes: dict[int, set[int]] = {}
    for index in order:
        block = function.blocks[index]
        read, written = set(used(block.terminator)), set[int]()
        for statement in reversed(block.statements):
            if (local := defined(statement)) is not None:
                read.discard(local)
                written.add(local)
            read.update(used(statement))
        reads[index], writes[index] = frozenset(filter(tracked, read)), written
    live = dict(reads)
    stale = set(order)
    while stale:
        for index in order:
            if index in stale:
                stale.remove(index)
                now = reads[index].union(*(live[target] - writes[index] for target in successors(index)))
                if now != live[index]:
                    live[index] = now
                    stale.update(sources[index])
    return live
