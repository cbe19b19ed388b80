"""Branches that are really something simpler: a check, a condition, or a choice already made."""

from collections import Counter
from typing import assert_never

from ...core.constants import DIVISIONS
from ...core.types import BOOL
from .. import ir
from ..analysis import size
from ..folding import fold, negation

_FEW = 3  # statements that may be done on a path that does not need them, or written twice


def as_guard(case: ir.Case) -> ir.Block | None:
    """`if c then rest else fail` is `assert c; rest`, and likewise for `assume`."""
    if ir.sort_of(case.subject) != BOOL:
        return None
    then, otherwise = (arm.body for arm in case.arms)
    for condition, kept, ended in ((case.subject, then, otherwise), (negation(case.subject), otherwise, then)):
        match ended:
            case ir.Block((), ir.Stop()):
                return ir.Block((ir.Assume(condition), *kept.statements), kept.end)
            case ir.Block((ir.Assert(ir.FALSE, message, span),), ir.Stop()):
                return ir.Block((ir.Assert(condition, message, span), *kept.statements), kept.end)
    return None


def as_expression(case: ir.Case) -> ir.Block | None:
    """`if a then b else false` is `a && b`, where `b` is cheap and cannot go wrong; likewise for `||`."""
    if ir.sort_of(case.subject) != BOOL:
        return None
    statements = tuple(statement for arm in case.arms for statement in arm.body.statements)
    if len(statements) > _FEW or not all(isinstance(s, ir.Let) and _is_total(s.value) for s in statements):
        return None
    match [arm.body.end for arm in case.arms]:
        case [ir.Return((then,)), ir.Return((otherwise,))] if _is_total(then) and _is_total(otherwise):
            for condition, one, other in ((case.subject, then, otherwise), (negation(case.subject), otherwise, then)):
                if other == ir.FALSE and _is_computed(one, statements):
                    return ir.Block(statements, ir.Return((fold("&&", (condition, one)),)))
                if one == ir.TRUE and _is_computed(other, statements):
                    return ir.Block(statements, ir.Return((fold("||", (condition, other)),)))
    return None


def _is_computed(expr: ir.Expr, statements: tuple[ir.Statement, ...]) -> bool:
    """A bool that is only passed along may be an open future, which no operator may look at."""
    if not isinstance(expr, ir.Var):
        return True
    return any(isinstance(s, ir.Let) and s.var is expr and isinstance(s.value, ir.Apply) for s in statements)


def _is_total(expr: ir.Expr) -> bool:
    match expr:
        case ir.Var() | ir.Const():
            return True
        case ir.Apply(operator, arguments):
            return operator not in DIVISIONS and all(map(_is_total, arguments))
        case ir.Construct(_, _, arguments) | ir.FloatOp(_, _, arguments):
            return all(map(_is_total, arguments))
        case ir.ArrayOp():
            return False  # a cell that the program would not read may be an open future
        case _:
            assert_never(expr)


def selects_each_arm_once(leaves: list[ir.Block], position: int, case: ir.Case) -> bool:
    """Whether each leaf returns a known constructor at the position, and no long arm of `case` would be repeated."""
    chosen: Counter[int] = Counter()
    for leaf in leaves:
        value = ir.expressions(leaf.end)[position]
        value = next((s.value for s in leaf.statements if isinstance(s, ir.Let) and s.var is value), value)
        if isinstance(value, ir.Const):
            chosen[0 if value.value else 1] += 1
        elif isinstance(value, ir.Construct):
            chosen[value.variant] += 1
        else:
            return False
    return all(count == 1 or size(case.arms[arm].body) <= _FEW for arm, count in chosen.items())
