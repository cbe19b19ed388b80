"""Write a value that is used once where it is used, as a person would."""

from collections import Counter

from ...core.types import Adt
from .. import ir
from ..analysis import mentioned_within
from ..folding import negation
from ..rewrite import map_arms, map_bodies, map_expressions

_LARGEST = 12  # nodes of an expression that is moved into another


def nest_expressions(program: ir.Program) -> ir.Program:
    return map_bodies(program, _nest)


def _nest(whole: ir.Block) -> ir.Block:
    kept = {var for node in ir.walk(whole) if isinstance(node, ir.Let) for var in _kept(node)}
    uses = Counter(mentioned_within(whole))
    moved: dict[ir.Var, ir.Expr] = {}

    def fill(expr: ir.Expr) -> ir.Expr:
        if isinstance(expr, ir.Var | ir.Const):
            return moved.get(expr, expr) if isinstance(expr, ir.Var) else expr
        expr = expr._replace(arguments=tuple(map(fill, expr.arguments)))
        return negation(expr.arguments[0]) if isinstance(expr, ir.Apply) and expr.operator == "not" else expr

    def block(body: ir.Block) -> ir.Block:
        statements: list[ir.Statement] = []
        for statement in body.statements:
            statement = map_expressions(statement, fill)
            if isinstance(statement, ir.Let) and _nodes(statement.value) <= _LARGEST and statement.var not in kept:
                is_atom = _nodes(statement.value) == 1
                if uses[statement.var] == 1 or is_atom:
                    moved[statement.var] = statement.value
                    continue
            if isinstance(statement, ir.Bind):
                statement = ir.Bind(statement.vars, map_arms(statement.case, block))
            statements.append(statement)
        end = map_expressions(body.end, fill)
        return ir.Block(tuple(statements), map_arms(end, block) if isinstance(end, ir.Case) else end)

    return block(whole)


def _kept(let: ir.Let) -> list[ir.Var]:
    """A variant read from an array keeps its name, so that a run can put off a `Case` on it. So do floats."""
    if isinstance(let.value, ir.FloatOp):
        return [let.var, *ir.variables(let.value)]
    return [let.var] if isinstance(let.value, ir.ArrayOp) and isinstance(let.var.sort, Adt) else []


def _nodes(expr: ir.Expr) -> int:
    return 1 if isinstance(expr, ir.Var | ir.Const) else 1 + sum(map(_nodes, expr.arguments))
