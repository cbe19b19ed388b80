"""Which locals a statement touches, and which are still to be used where a block starts."""

from collections.abc import Callable, Iterator
from typing import assert_never

from ..graphs import postorder, predecessors
from . import ir


def accesses(node: ir.Statement | ir.Terminator | ir.Rvalue) -> tuple[ir.Operand | ir.Place, ...]:
    """The operands that the node evaluates, and the places that it reads, borrows or changes where they are."""
    match node:
        case ir.Const() | ir.Copy() | ir.Move():
            return (node,)
        case ir.Assign(_, value):
            return accesses(value)
        case ir.Binary(_, one, other) | ir.Repeat(one, other) | ir.Swap(one, other):
            return (one, other)
        case ir.Push(one, other) | ir.Truncate(one, other) | ir.Split(_, _, one, other):
            return (one, other)
        case ir.Build(fields) | ir.Call(_, _, fields) | ir.FloatOp(_, _, fields):
            return fields
        case ir.Not(one) | ir.Assert(one) | ir.Assume(one) | ir.Fits(one) | ir.Cover(one) | ir.If(one) | ir.Return(one):
            return (one,)
        case ir.Borrow(place) | ir.Length(place) | ir.Drop(place) | ir.Switch(place) | ir.Pop(_, place):
            return (place,)
        case ir.SameRange(place, start, other, other_start, count) | ir.CopyRange(
            place, start, other, other_start, count
        ):
            return (place, start, other, other_start, count)
        case ir.Extend(place, source, start, count):
            return (place, source, start, count)
        case ir.Arbitrary(_, bound, about, step):
            return tuple(each for each in (bound, about, step) if each is not None)
        case ir.Table() | ir.Goto() | ir.Fail() | ir.Unreachable() | ir.Unsupported():
            return ()
        case _:
            assert_never(node)


def operands(node: ir.Statement | ir.Terminator | ir.Rvalue) -> tuple[ir.Operand, ...]:
    return tuple(each for each in accesses(node) if not isinstance(each, ir.Place))


def targets(node: ir.Statement | ir.Terminator) -> tuple[ir.Place, ...]:
    """The places that the node overwrites."""
    match node:
        case ir.Assign(target) | ir.Call(target) | ir.Pop(target):
            return (target,)
        case ir.Split(left, right):
            return (left, right)
        case ir.Drop() | ir.Swap() | ir.Assert() | ir.Assume() | ir.Fits() | ir.Cover():
            return ()
        case ir.Push() | ir.Truncate() | ir.CopyRange() | ir.Extend():
            return ()
        case ir.Goto() | ir.If() | ir.Switch() | ir.Return() | ir.Fail() | ir.Unreachable() | ir.Unsupported():
            return ()
        case _:
            assert_never(node)


def used(node: ir.Statement | ir.Terminator) -> Iterator[int]:
    """The locals whose value matters here. Writing to part of a local uses it, as it does for rustc."""
    for each in (*accesses(node), *[target for target in targets(node) if target.path]):
        if not isinstance(each, ir.Const):
            local, path = each if isinstance(each, ir.Place) else each.place
            yield local
            yield from [step.local for step in path if isinstance(step, ir.Index)]


def defined(statement: ir.Statement) -> list[int]:
    """The locals that the statement overwrites whole."""
    return [target.local for target in targets(statement) if not target.path]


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
            for local in defined(statement):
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
