"""Casts and coercions, and the number of an enum's variant."""

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import Ty
from . import arithmetic, floats
from .builder import Slot, Value
from .calls import Caller
from .layout import Variant

_INLINE_VARIANTS = 8  # a larger enum gets a function for its discriminant, or each use would cost its size


def cast(caller: Caller, value: Value, target: Ty, kind: str) -> Value:
    code = caller.code
    if kind == "IntToInt":
        return arithmetic.cast(code, value, target)
    if kind in ("IntToFloat", "FloatToInt", "FloatToFloat"):
        return floats.cast(code, value, target)
    if kind in ("ReifyFnPointer", "ClosureFnPointer") and caller.resolver.signature(value.type) is target:
        variant = code.layout.add_variant(target, value.type, Variant(types.show(value.type), ()))
        return code.compute(target, ir.Build((), variant))
    if value.type is target:
        return value
    source, wanted = types.pointee(value.type), types.pointee(target)
    if kind == "Unsize" and source and wanted and value.type.kind == target.kind:
        if wanted.kind == "dyn":
            # The object holds the pointer that it is made from, and lives in a box of its own.
            variant = code.layout.add_variant(wanted, value.type, Variant(types.show(value.type), (value.type,)))
            object_ = code.compute(wanted, ir.Build((value.operand,), variant))
            if target.kind == "adt":
                return code.compute(target, ir.Build((object_.operand,)))
            return code.borrow(code.boxed(object_), target.kind == "&mut")
        if source.kind == "array" and wanted is Ty("slice", "", source.args[:1]):
            if target.kind == "adt":
                return Value(value.operand, target)
            length = code.length(code.slot(value).deref())
            return code.compute(target, ir.Build((value.operand, ir.Const(0), length)))
    for type_ in (value.type, target):
        code.layout.require(type_)
    raise InputError(refusal.CONSTRUCT, f"a cast from `{value.type}` to `{target}` is not supported")


def discriminant(caller: Caller, enum: Slot, type_: Ty) -> Value:
    code = caller.code
    code.layout.require(enum.type)
    numbers, result = caller.shared.discriminants(enum.type), code.local(type_)

    def write(caller: Caller, enum: Slot, result: Slot) -> None:
        for variant in caller.code.each_variant(enum.place, len(numbers)):
            caller.code.assign(result, ir.Const(numbers[variant]))

    if len(numbers) <= _INLINE_VARIANTS:
        write(caller, enum, result)
    else:
        caller.call_generated(
            "discriminant",
            f"{enum.type}::discriminant",
            lambda inner, parameters, result: write(inner, parameters[0].deref(), result),
            [code.borrow(enum)],
            result,
        )
    return result.take()
