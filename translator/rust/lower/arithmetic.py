"""Machine arithmetic in terms of the core's exact integers."""

import re
from collections.abc import Callable

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import BOOL, EXACT, Ty
from .builder import Builder, Value, expect_type, scalar

# Calls the model of this name in `models/bits.rs`.
Model = Callable[[str, ir.Operand, ir.Operand], ir.Operand]

_COMPARISONS: dict[str, ir.Operator] = {"Eq": "==", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}
_LOGIC: dict[str, ir.Operator] = {"BitAnd": "&&", "BitOr": "||", "BitXor": "!="}
_CHECKED: dict[str, tuple[ir.Operator, str]] = {"Add": ("+", "add"), "Sub": ("-", "subtract"), "Mul": ("*", "multiply")}


def operate(code: Builder, name: str, values: list[Value], model: Model) -> Value:
    for value in values:
        code.layout.require(value.type)
        if not types.is_scalar(value.type):
            raise InputError(refusal.CONSTRUCT, f"this operation on `{value.type}` is not supported")
    match name, values:
        case "Not", [Value(operand, type_)]:
            if type_ is BOOL:
                return Value(code.negation(operand), BOOL)
            return Value(code.binary("-", -1 if type_ is EXACT else sum(types.bounds(type_)), operand), type_)
        case "Neg", [Value(operand, type_)]:
            return checked(code, code.binary("-", 0, operand), type_, "negate")
        case "Shl" | "Shr", [value, amount]:
            return _shift(code, name == "Shl", value, amount.operand, model)
        case _, [left, right]:
            expect_type(right.type, left.type)
            return _binary(code, name, left, right, model)
    raise refusal.unreadable("this operation", name)


def _binary(code: Builder, name: str, left: Value, right: Value, model: Model) -> Value:
    type_, one, other = left.type, left.operand, right.operand
    if name in _COMPARISONS:
        if name not in ("Eq", "Ne"):
            one, other = number(code, left), number(code, right)
        return Value(code.binary(_COMPARISONS[name], one, other), BOOL)
    if name in _LOGIC:
        return Value(
            code.binary(_LOGIC[name], one, other) if type_ is BOOL else _bits(code, name, one, other, model), type_
        )
    if name in _CHECKED:
        operator, verb = _CHECKED[name]
        return checked(code, code.binary(operator, one, other), type_, verb)
    if name not in ("Div", "Rem"):
        raise refusal.unreadable("this operation", name)
    # `MIN / -1` panics in every build, and Rust counts `MIN % -1` in with it.
    if type_ is not EXACT and (lowest := types.bounds(type_)[0]) < 0:
        fits = code.binary("!=", other, -1)
        fits = fits if fits == ir.Const(True) else code.binary("||", fits, code.binary("!=", one, lowest))
        code.check(fits, f"attempt to {'divide' if name == 'Div' else 'calculate the remainder'} with overflow")
    return Value(code.binary("/" if name == "Div" else "%", one, other), type_)


def checked(code: Builder, result: ir.Operand, type_: Ty, verb: str) -> Value:
    if type_ is not EXACT:
        code.fits(result, *types.bounds(type_), f"attempt to {verb} with overflow")
    return Value(result, type_)


def named_limit(path: Ty, library_name: Callable[[Ty], str]) -> Value | None:
    """`i32::MAX`, `std::i32::MIN`, `u8::BITS` and their like, which are too common to load the models for."""
    if path.kind != "segment" or path.name not in ("MIN", "MAX", "BITS"):
        return None
    parent = path.args[0]
    type_ = parent.args[0] if parent.kind == "impl" and len(parent.args) == 1 else None
    if parent.name in types.PRIMITIVES and library_name(path) == f"std::{parent.name}::{path.name}":
        type_ = types.PRIMITIVES[parent.name]
    if type_ is None:
        return None
    if type_ in types.BITS and path.name == "BITS":
        return scalar(types.BITS[type_], types.PRIMITIVES["u32"])
    if (type_ in types.BITS or type_ is types.CHAR) and path.name in ("MIN", "MAX"):
        return scalar(types.bounds(type_)[path.name == "MAX"], type_)
    return None


def number(code: Builder, value: Value) -> ir.Operand:
    """A scalar as an integer."""
    if value.type is not BOOL:
        return value.operand
    if isinstance(value.operand, ir.Const):
        return ir.Const(int(value.operand.value))
    result = code.local(EXACT)
    for true in code.either(value.operand):
        code.assign(result, ir.Const(int(true)))
    return result.take().operand


def wrap(code: Builder, operand: ir.Operand, type_: Ty) -> Value:
    """The number of the type that has the same low bits."""
    if type_ is EXACT:
        return Value(operand, type_)
    low, high = types.bounds(type_)
    return Value(code.binary("-", code.binary("mod", code.binary("+", operand, -low), high - low + 1), -low), type_)


def cast(code: Builder, value: Value, target: Ty) -> Value:
    code.layout.require(target)
    if not (types.is_scalar(value.type) and types.is_scalar(target)):
        raise InputError(refusal.CONSTRUCT, f"a cast from `{value.type}` to `{target}` is not supported")
    operand = number(code, value)
    if EXACT not in (value.type, target):
        (low, high), (least, most) = types.bounds(value.type), types.bounds(target)
        if least <= low and high <= most:
            return Value(operand, target)
    return wrap(code, operand, target)


def _shift(code: Builder, left: bool, value: Value, amount: ir.Operand, model: Model) -> Value:
    width = types.BITS.get(value.type)
    if width:
        code.fits(amount, 0, width - 1, f"attempt to shift {'left' if left else 'right'} with overflow")
    if isinstance(amount, ir.Const):
        factor = 1 << amount.value % (width or 256)
        result = code.binary("*" if left else "div", value.operand, factor)
    else:
        result = model("shift_left" if left else "shift_right", value.operand, amount)
    return wrap(code, result, value.type) if left else Value(result, value.type)


def _bits(code: Builder, name: str, one: ir.Operand, other: ir.Operand, model: Model) -> ir.Operand:
    """On two's complement without a width, which agrees with every width that holds both sides."""
    if isinstance(one, ir.Const):
        one, other = other, one
    meaning = name.removeprefix("Bit").lower()
    if isinstance(other, ir.Const):
        is_field = meaning == "and" and "01" not in f"{other.value:b}" and other.value >= 0
        if is_field or isinstance(one, ir.Const):
            return with_mask(code, meaning, one, other.value)
    return model(meaning, one, other)


def with_mask(code: Builder, meaning: str, operand: ir.Operand, mask: int) -> ir.Operand:
    """`and`, `or` or `xor` with a constant, which is linear."""
    common = _masked(code, operand, mask)
    if meaning == "and":
        return common
    return code.binary("-", code.binary("+", operand, mask), code.binary("*", common, 1 if meaning == "or" else 2))


def _masked(code: Builder, operand: ir.Operand, mask: int) -> ir.Operand:
    if mask < 0:
        return code.binary("-", operand, _masked(code, operand, ~mask))
    total: ir.Operand = ir.Const(0)
    for ones in re.finditer("1+", f"{mask:b}"[::-1]):
        weight = 1 << ones.start()
        field = code.binary("mod", code.binary("div", operand, weight), 1 << len(ones[0]))
        total = code.binary("+", total, code.binary("*", field, weight))
    return total
