"""Operators and casts on `f32` and `f64`, and the functions of `models/ieee.rs`."""

from collections.abc import Callable
from typing import get_args

from ...core import ir
from ...core.floats import FLOATS
from .. import refusal
from ..read import types
from ..read.types import BOOL, IEEE, Ty
from . import arithmetic
from .builder import Builder, Value, expect_type
from .calls import Site
from .sequences import value

Operator = ir.ExactOnFloats | ir.InexactOnFloats

_TESTS = ("eq", "lt", "le")
_OPERATORS: dict[str, Operator] = {"Add": "add", "Sub": "sub", "Mul": "mul", "Div": "div", "Rem": "rem", "Neg": "neg"}
_OPERATORS |= {"Eq": "eq", "Ne": "eq", "Lt": "lt", "Le": "le", "Gt": "lt", "Ge": "le"}


def operate(code: Builder, name: str, values: list[Value]) -> Value:
    type_ = values[0].type
    expect_type(values[-1].type, type_)
    if name not in _OPERATORS:
        raise refusal.unreadable("this operation on floats", name)
    operands = [each.operand for each in (values[::-1] if name in ("Gt", "Ge") else values)]
    result = _apply(code, _OPERATORS[name], type_, operands, BOOL if _OPERATORS[name] in _TESTS else type_)
    return Value(code.negation(result.operand), BOOL) if name == "Ne" else result


def cast(code: Builder, source: Value, target: Ty) -> Value:
    for type_ in (source.type, target):
        code.layout.require(type_)
    if source.type is target:
        return source
    if source.type in IEEE and target in IEEE:
        return _apply(code, "resize", source.type, [source.operand], target)
    if source.type in IEEE and target in types.BITS:
        return _apply(code, "to_int", source.type, [source.operand, *map(ir.Const, types.bounds(target))], target)
    if target in IEEE and types.is_scalar(source.type):
        return _apply(code, "from_int", target, [arithmetic.number(code, source)], target)
    raise refusal.unreadable(f"a cast from `{source.type}` to this type", types.show(target))


def _apply(code: Builder, operator: Operator, type_: Ty, operands: list[ir.Operand], result: Ty) -> Value:
    known = [operand.value for operand in operands if isinstance(operand, ir.Const)]
    if len(known) == len(operands) and operator not in ir.INEXACT:
        return Value(ir.Const(getattr(FLOATS[IEEE[type_]], operator)(*known)), result)
    return code.compute(result, ir.FloatOp(operator, IEEE[type_], tuple(operands)))


def _intrinsic(operator: Operator) -> Callable[[Site], None]:
    def lower(site: Site) -> Value:
        return _apply(site.code, operator, site.type, [each.operand for each in site.arguments], site.result.type)

    return value(lower)


IEEE_FUNCTIONS: dict[str, Callable[[Site], None]] = {
    **{operator: _intrinsic(operator) for operator in (*get_args(ir.ExactOnFloats), *get_args(ir.InexactOnFloats))},
    "cast": value(lambda site: cast(site.code, site.arguments[0], site.result.type)),
}
