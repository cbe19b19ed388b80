"""Build expressions as simply as their arguments allow."""

from ..core.bits import MEANINGS
from ..core.constants import MEANING, outcome
from ..core.types import BOOL
from . import ir

_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_FOLDED_BITS = 62  # so that folding never makes a literal that OCaml cannot write


def fold(name: str, arguments: tuple[ir.Expr, ...]) -> ir.Expr:
    if name == "not":
        return negation(arguments[0])
    if name in MEANINGS:
        return ir.Apply(name, arguments)
    applied, (left, right) = ir.Apply(name, arguments), arguments
    if not isinstance(left, ir.Const) and not isinstance(right, ir.Const):
        return ir.Const(MEANING[name](0, 0), BOOL) if name in _OPPOSITE and left == right else applied
    values = [argument.value if isinstance(argument, ir.Const) else None for argument in arguments]
    found = outcome(name, *values)
    if isinstance(found, str):
        return left if found == "left" else right
    if found is not None:
        grows = found.bit_length() > _FOLDED_BITS and all((each or 0).bit_length() <= _FOLDED_BITS for each in values)
        return applied if grows or found.bit_length() > 4 * _FOLDED_BITS else ir.Const(found, ir.sort_of(applied))
    for constant, other in ((left, right), (right, left)):
        if (name, constant) in (("==", ir.FALSE), ("!=", ir.TRUE)):
            return negation(other)
    return applied


def negation(condition: ir.Expr) -> ir.Expr:
    if isinstance(condition, ir.Const):
        return ir.Const(not condition.value, BOOL)
    if isinstance(condition, ir.Apply) and condition.operator == "not":
        return condition.arguments[0]
    if isinstance(condition, ir.Apply) and condition.operator in _OPPOSITE:
        return ir.Apply(_OPPOSITE[condition.operator], condition.arguments)
    return ir.Apply("not", (condition,))
