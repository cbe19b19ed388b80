"""Constant folding, for the front ends and the functional program. The heap interpreter has its own arithmetic."""

import operator
from collections.abc import Callable
from typing import Any, Literal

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
ARITHMETIC = frozenset({"+", "-", "*", *DIVISIONS})  # the others give a bool

_NEUTRAL = {"+": 0, "*": 1, "&&": True, "||": False, "==": True, "!=": False}
_NEUTRAL_ON_THE_RIGHT = {**_NEUTRAL, "-": 0, "/": 1, "div": 1}
_ABSORBING = {"*": 0, "&&": False, "||": True}


def outcome(name: str, left: int | None, right: int | None) -> int | Literal["left", "right"] | None:
    """What an operator gives where a side is known (the other is `None`): a constant, one side as it is, or `None`."""

    def holds(table: dict[str, int], side: int | None) -> bool:
        return name in table and type(side) is type(table[name]) and side == table[name]

    if left is not None and right is not None:
        return None if name in DIVISIONS and right == 0 else MEANING[name](left, right)
    if holds(_NEUTRAL_ON_THE_RIGHT, right):
        return "left"
    if holds(_NEUTRAL, left):
        return "right"
    return _ABSORBING[name] if holds(_ABSORBING, left) or holds(_ABSORBING, right) else None


def fold_binary(name: ir.Operator, left: ir.Operand, right: ir.Operand) -> ir.Operand | None:
    """An operand with the value of `Binary(name, left, right)`, if there is one."""
    found = outcome(name, *(side.value if isinstance(side, ir.Const) else None for side in (left, right)))
    if isinstance(found, str):
        return left if found == "left" else right
    return None if found is None else ir.Const(found)
