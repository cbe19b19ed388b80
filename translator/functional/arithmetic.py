"""The operators on constants, and the identities that hold for all values."""

import operator
from collections.abc import Callable
from typing import Any

from ..core.types import BOOL
from . import ir


def _truncate(left: int, right: int) -> int:
    return left // right if (left < 0) == (right < 0) else -(-left // right)


MEANING: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _truncate,
    "%": lambda left, right: abs(left) % abs(right) * (-1 if left < 0 else 1),
    "div": operator.floordiv,
    "mod": operator.mod,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&&": operator.and_,
    "||": operator.or_,
    "not": operator.not_,
}
DIVISIONS = frozenset({"/", "%", "div", "mod"})
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_ZERO, _ONE = ir.integer(0), ir.integer(1)
_NEUTRAL = {"+": _ZERO, "*": _ONE, "&&": ir.TRUE, "||": ir.FALSE, "==": ir.TRUE, "!=": ir.FALSE}
_ABSORBING = {"*": _ZERO, "&&": ir.FALSE, "||": ir.TRUE}
_FOLDED_BITS = 62  # so that folding never makes a literal that OCaml cannot write


def fold(name: str, arguments: tuple[ir.Expr, ...]) -> ir.Expr:
    """The operator applied, as simply as its arguments allow."""
    applied = ir.Apply(name, arguments)
    values = [argument.value for argument in arguments if isinstance(argument, ir.Const)]
    if len(values) == len(arguments):
        if name in DIVISIONS and values[1] == 0:
            return applied
        value = MEANING[name](*values)
        grows = value.bit_length() > _FOLDED_BITS and all(each.bit_length() <= _FOLDED_BITS for each in values)
        return applied if grows or value.bit_length() > 4 * _FOLDED_BITS else ir.Const(value, ir.sort_of(applied))
    if name == "not":
        return negation(arguments[0])
    left, right = arguments
    if left == right and name in _OPPOSITE:
        return ir.Const(MEANING[name](0, 0), BOOL)
    if (name, right) in (("-", _ZERO), ("/", _ONE), ("div", _ONE)):
        return left
    for constant, other in ((left, right), (right, left)):
        if constant == _NEUTRAL.get(name):
            return other
        if constant == _ABSORBING.get(name):
            return constant
        if (name, constant) in (("==", ir.FALSE), ("!=", ir.TRUE)):
            return negation(other)
    return applied


def negation(condition: ir.Expr) -> ir.Expr:
    match condition:
        case ir.Const(value):
            return ir.Const(not value, BOOL)
        case ir.Apply("not", (inner,)):
            return inner
        case ir.Apply(name, arguments) if name in _OPPOSITE:
            return ir.Apply(_OPPOSITE[name], arguments)
    return ir.Apply("not", (condition,))
