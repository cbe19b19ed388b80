"""Operations on arrays that are really something simpler, given how the arrays were made."""

from collections.abc import Callable
from functools import reduce
from typing import assert_never

from ...core.types import BOOL
from .. import ir
from ..folding import fold

_FEW = 8  # cells of a range that is written out, which spares a prover a quantifier
_FARTHEST = 1_024  # operations that a read looks back through

Definitions = Callable[[ir.Expr], ir.Expr | None]


def fold_array(expr: ir.ArrayOp, definition: Definitions) -> ir.Expr:
    match expr.operator:
        case "fill" | "write":
            return expr
        case "read":
            return _read(*expr.arguments, definition=definition)
        case "splice" | "same":
            return _on_range(expr, definition)
        case _:
            assert_never(expr.operator)


def _read(array: ir.Expr, index: ir.Expr, *, definition: Definitions) -> ir.Expr:
    for _ in range(_FARTHEST):
        made = definition(array) or array
        if not isinstance(made, ir.ArrayOp):
            break
        match made.operator, made.arguments, index:
            case "fill", (value,), _:
                return value
            case "write", (_, at, value), _ if at == index:
                return value
            case "write", (before, ir.Const(), _), ir.Const():
                array = before
            case "splice", (before, ir.Const(start), ir.Const(count), source, origin), ir.Const(at):
                inside = start <= at < start + count
                array, index = (source, _after(origin, at - start)) if inside else (before, index)
            case _:
                break
    return ir.ArrayOp("read", ir.cell(ir.sort_of(array)), (array, index))


def _on_range(expr: ir.ArrayOp, definition: Definitions) -> ir.Expr:
    array, start, count, other, other_start = expr.arguments
    if (array, start) == (other, other_start):
        return array if expr.operator == "splice" else ir.TRUE
    if not isinstance(count, ir.Const) or count.value > _FEW:
        return expr
    others = [_read(other, _after(other_start, at), definition=definition) for at in range(count.value)]
    if expr.operator == "splice":
        for at, cell in enumerate(others):
            array = ir.ArrayOp("write", expr.sort, (array, _after(start, at), cell))
        return array
    equal = [fold("==", (_read(array, _after(start, at), definition=definition), x)) for at, x in enumerate(others)]
    return reduce(lambda left, right: fold("&&", (left, right)), equal, ir.Const(True, BOOL))


def _after(start: ir.Expr, offset: int) -> ir.Expr:
    return fold("+", (start, ir.integer(offset)))
