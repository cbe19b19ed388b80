"""Small ways of rebuilding a functional program, shared by the passes."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, islice
from typing import TypeVar, assert_never, cast

from . import ir

Node = TypeVar("Node", bound=ir.Statement | ir.End)


def map_bodies(program: ir.Program, change: Callable[[ir.Block], ir.Block]) -> ir.Program:
    functions = {name: function._replace(body=change(function.body)) for name, function in program.functions.items()}
    return program._replace(functions=functions)


def map_arms(case: ir.Case, change: Callable[[ir.Block], ir.Block]) -> ir.Case:
    return ir.Case(case.subject, tuple([ir.Arm(arm.fields, change(arm.body)) for arm in case.arms]))


def map_statements(block: ir.Block, change: Callable[[ir.Statement], Iterable[ir.Statement]]) -> ir.Block:
    """Replace each statement at any depth. A `Bind` is offered after its arms."""

    def inner(body: ir.Block) -> ir.Block:
        return map_statements(body, change)

    statements: list[ir.Statement] = []
    for statement in block.statements:
        if isinstance(statement, ir.Bind):
            statement = ir.Bind(statement.vars, map_arms(statement.case, inner))
        statements += change(statement)
    return ir.Block(tuple(statements), map_arms(block.end, inner) if isinstance(block.end, ir.Case) else block.end)


def map_returns(block: ir.Block, change: Callable[[tuple[ir.Expr, ...]], ir.Block]) -> ir.Block:
    """Continue each path that returns from the block with another block."""
    if isinstance(block.end, ir.Return):
        rest = change(block.end.values)
        return ir.Block(block.statements + rest.statements, rest.end)
    if isinstance(block.end, ir.Case):
        return ir.Block(block.statements, map_arms(block.end, lambda body: map_returns(body, change)))
    return block


def returning(values: Iterable[ir.Expr]) -> ir.Block:
    return ir.Block((), ir.Return(tuple(values)))


def map_expressions(node: Node, change: Callable[[ir.Expr], ir.Expr]) -> Node:
    """Change what `ir.expressions` lists."""
    return cast(Node, _map_expressions(node, change))


def _map_expressions(node: ir.Statement | ir.End, change: Callable[[ir.Expr], ir.Expr]) -> ir.Statement | ir.End:
    match node:
        case ir.Let(var, value):
            return ir.Let(var, change(value))
        case ir.Settle(future, now):
            return ir.Settle(change(future), change(now))
        case ir.Assume() | ir.Assert():
            return node._replace(condition=change(node.condition))
        case ir.Fits():
            return node._replace(value=change(node.value))
        case ir.Call() | ir.Jump():
            return node._replace(arguments=tuple(map(change, node.arguments)))
        case ir.Return(values):
            return ir.Return(tuple(map(change, values)))
        case ir.Case(subject, arms):
            return ir.Case(change(subject), arms)
        case ir.Bind(vars_, case):
            return ir.Bind(vars_, ir.Case(change(case.subject), case.arms))
        case ir.Input(length=length):
            return node if length is None else node._replace(length=change(length))
        case ir.Guess() | ir.Stop():
            return node
        case _:
            assert_never(node)


def substitute(expr: ir.Expr, value: Callable[[ir.Var], ir.Expr | None]) -> ir.Expr:
    if isinstance(expr, ir.Var):
        return value(expr) or expr
    if isinstance(expr, ir.Const):
        return expr
    return expr._replace(arguments=tuple([substitute(argument, value) for argument in expr.arguments]))


def keep_parameters(function: ir.Function, kept: Sequence[bool]) -> ir.Function:
    flags = iter(kept)
    groups = (sum(islice(flags, width)) for width in function.groups)
    return function._replace(parameters=tuple(compress(function.parameters, kept)), groups=tuple(filter(None, groups)))
