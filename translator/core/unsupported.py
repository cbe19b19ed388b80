"""The points of a program that no run may reach, because we don't model what happens there."""

from typing import NamedTuple

from ..diagnostics import Span
from ..graphs import postorder
from . import ir


class Point(NamedTuple):
    node: ir.Unsupported
    # A shortest chain of calls from the entry, in the form of `Outcome.calls`: each function and where it stands, the
    # innermost first, without library models.
    calls: tuple[tuple[str, Span], ...]


def unsupported_points(program: ir.Program) -> list[Point]:
    """Those that the control flow and the calls lead to, the nearest to the entry first."""
    points: list[Point] = []
    callers: dict[str, tuple[tuple[str, Span], ...]] = {program.entry: ()}
    queue = [program.entry]

    def chain(function: ir.Function, span: Span) -> tuple[tuple[str, Span], ...]:
        return callers[function.name] if function.library else ((function.name, span), *callers[function.name])

    for name in queue:
        function = program.functions[name]
        for statements, end, _ in _reachable(function):
            for call in statements:
                if isinstance(call, ir.Call) and call.function not in callers:
                    callers[call.function] = chain(function, call.span)
                    queue.append(call.function)
            if isinstance(end, ir.Unsupported):
                points.append(Point(end, chain(function, end.span)))
    return points


def stop_at_unsupported(program: ir.Program) -> ir.Program:
    """The same program, except that a run which reaches an unsupported point is left aside."""

    def stopped(block: ir.Block) -> ir.Block:
        if not isinstance(end := block.terminator, ir.Unsupported):
            return block
        return ir.Block((*block.statements, ir.Assume(ir.Const(False), end.span)), ir.Unreachable(), block.label)

    functions = {name: f._replace(blocks=tuple(map(stopped, f.blocks))) for name, f in program.functions.items()}
    return program._replace(functions=functions)


def _reachable(function: ir.Function) -> list[ir.Block]:
    order = postorder([0], lambda index: ir.successors(function.blocks[index].terminator)[::-1])
    return [function.blocks[index] for index in reversed(order)]
