"""Whether MoCHi's constant folding could overflow on a program.

MoCHi reasons about unbounded integers. But first it inlines functions and multiplies out constants and coefficients
in OCaml's own 63 bits, so that it takes `x * 65536 * 65536 * 65536 * 65536` for 0.
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple, assert_never

from ..translator.core.constants import MEANING
from ..translator.functional import ir

INTS = range(-(2**62), 2**62)
SAFE = 2**60  # a few such numbers can still be added
_COMPARISONS = frozenset({"==", "!=", "<", "<=", ">", ">="})


class _TooLarge(Exception):
    pass


class _Weight(NamedTuple):
    """The sum of a term's coefficients is at most `constant + gain * w ** degree`, if no argument's is above `w`."""

    constant: int
    gain: int = 0
    degree: int = 0


_UNKNOWN = _Weight(1)
_ARGUMENT = _Weight(0, 1, 1)


def beyond_int(expr: ir.Expr) -> tuple[ir.Expr, int, bool] | None:
    """Of a comparison with a constant that OCaml cannot write: its other side, that, and its outcome for an `int`."""
    if isinstance(expr, ir.Apply) and expr.operator in _COMPARISONS:
        values = [side.value if isinstance(side, ir.Const) else 0 for side in expr.arguments]
        for value, other in zip(values, reversed(expr.arguments), strict=True):
            if value not in INTS:
                exact = isinstance(other, ir.Const)
                return ir.integer(0) if exact else other, value, MEANING[expr.operator](*values)
    return None


def may_overflow(functions: Iterable[ir.Function]) -> bool:
    """`functions` has callees first. Recursion is followed for one round, since MoCHi does not inline it."""
    heaviest: dict[str, _Weight] = {}
    try:
        for function in functions:
            heaviest[function.name] = _Weighing(function, heaviest).heaviest
    except _TooLarge:
        return True
    return False


def _checked(constant: int, gain: int, degree: int) -> _Weight:
    if constant + gain > SAFE:
        raise _TooLarge
    return _Weight(constant, gain, min(degree, SAFE.bit_length()))


def _largest(weights: Iterable[_Weight]) -> _Weight:
    return _Weight(*map(max, zip(_Weight(0), *weights, strict=True)))


def _sum(left: _Weight, right: _Weight) -> _Weight:
    return _checked(left.constant + right.constant, left.gain + right.gain, max(left.degree, right.degree))


def _product(left: _Weight, right: _Weight) -> _Weight:
    gain = left.gain * right.gain + left.gain * right.constant + right.gain * left.constant
    return _checked(left.constant * right.constant, gain, left.degree + right.degree)


class _Weighing:
    def __init__(self, function: ir.Function, callees: dict[str, _Weight]) -> None:
        self._callees = callees
        self._weights = dict.fromkeys(function.parameters, _ARGUMENT)
        self.heaviest = _Weight(0)
        self._block(function.body)

    def _block(self, block: ir.Block) -> _Weight:
        """The weight of what the block returns."""
        weight = _UNKNOWN
        for node in (*block.statements, block.end):
            weight = _largest(map(self._expression, ir.expressions(node)))
            if isinstance(node, ir.Call | ir.Jump):
                constant, gain, degree = self._callees.get(node.function, _ARGUMENT)
                weight = _sum(
                    _Weight(constant), reduce(_product, [_largest([weight, _UNKNOWN])] * degree, _Weight(gain))
                )
            elif arms := ir.arms(node):
                self._weights.update((field, weight) for arm in arms for field in arm.fields)
                weight = _largest([self._block(arm.body) for arm in arms])
            if isinstance(node, ir.Let):
                self._weights[node.var] = weight
            elif isinstance(node, ir.Call | ir.Bind):
                self._weights.update(dict.fromkeys(node.vars, weight))
            self.heaviest = _largest([self.heaviest, weight])
        return weight

    def _expression(self, expr: ir.Expr) -> _Weight:
        if isinstance(expr, ir.Var):
            return self._weights.get(expr, _UNKNOWN)
        if isinstance(expr, ir.Const):
            return _checked(abs(expr.value), 0, 0) if expr.value in INTS else _UNKNOWN
        if beyond := beyond_int(expr):
            return self._expression(beyond[0])
        weights = [self._expression(argument) for argument in expr.arguments]
        match expr:
            case ir.Apply("*"):
                return _product(*weights)
            case ir.Apply("+" | "-" | "%" | "mod"):
                return _sum(*weights)
            case ir.ArrayOp("write" | "splice" | "same"):
                return reduce(_sum, weights)  # their helpers add indices
            case ir.Apply() | ir.Construct() | ir.ArrayOp() | ir.FloatOp():
                return _largest(weights)
            case _:
                assert_never(expr)
