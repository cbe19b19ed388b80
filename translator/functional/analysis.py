"""Facts about a functional program that several passes and outputs need."""

from collections.abc import Callable, Iterator
from typing import assert_never

from ..graphs import components, on_cycles, postorder, predecessors
from . import ir


class CallGraph:
    """Calls and jumps, among the functions that `main` reaches."""

    def __init__(self, program: ir.Program) -> None:
        self._program = program
        self.callees = {name: ir.callees(function) for name, function in program.functions.items()}
        self.order = postorder([program.main], self.callees.__getitem__)  # callees first
        self.callers = predecessors(self.order, self.callees.__getitem__)

    def recursive(self) -> set[str]:
        return on_cycles(self.order, self.callees.__getitem__)

    def groups(self) -> list[list[str]]:
        """The mutually recursive groups, callees first."""
        return components(self.order, self.callees.__getitem__)

    def reaching(self, *kinds: type) -> set[str]:
        """The functions whose runs may execute a statement of one of these kinds."""
        functions = self._program.functions
        direct = [name for name in self.order if any(isinstance(n, kinds) for n in ir.walk(functions[name].body))]
        return set(postorder(direct, self.callers.__getitem__))

    def deterministic(self) -> set[str]:
        return set(self.order) - self.reaching(ir.Input, ir.Guess)


def leaves(end: ir.End) -> Iterator[ir.Block]:
    """The blocks in which the paths through `end` return."""
    if isinstance(end, ir.Return):
        yield ir.Block((), end)
    for arm in ir.arms(end):
        if isinstance(arm.body.end, ir.Return):
            yield arm.body
        else:
            yield from leaves(arm.body.end)


def returned(end: ir.End) -> list[tuple[ir.Expr, ...]]:
    return [ir.expressions(leaf.end) for leaf in leaves(end)]


def size(block: ir.Block) -> int:
    return sum(1 for _ in ir.walk(block))


def depth(block: ir.Block) -> int:
    nodes = (*block.statements, block.end)
    return max((1 + depth(arm.body) for node in nodes for arm in ir.arms(node)), default=0)


def mentioned(node: ir.Statement | ir.End) -> Iterator[ir.Var]:
    """Each use of a variable in the node itself."""
    for expr in ir.expressions(node):
        yield from ir.variables(expr)


def mentioned_within(block: ir.Block) -> Iterator[ir.Var]:
    for node in ir.walk(block):
        yield from mentioned(node)


def bound(statement: ir.Statement | ir.End) -> tuple[ir.Var, ...]:
    """The variables that the statement binds for what follows it."""
    match statement:
        case ir.Let(var) | ir.Guess(var) | ir.Input(var):
            return (var,)
        case ir.Call(vars_) | ir.Bind(vars_):
            return vars_
        case ir.Settle() | ir.Assume() | ir.Fits() | ir.Assert() | ir.Return() | ir.Jump() | ir.Case() | ir.Stop():
            return ()
        case _:
            assert_never(statement)


def any_node(block: ir.Block, test: Callable[[ir.Statement | ir.End], bool]) -> bool:
    return any(map(test, ir.walk(block)))
