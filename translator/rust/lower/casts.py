"""Casts and coercions, and the number of an enum's variant."""

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import Ty
from . import arithmetic, floats
from .builder import Builder, Slot, Value
from .calls import Caller
from .layout import Variant, is_address, is_open
from .ownership import note_owner, owns_mutable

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
    if kind == "Unsize":
        return unsize(caller, value, target)
    for type_ in (value.type, target):
        code.layout.require(type_)
    raise InputError(refusal.CONSTRUCT, f"a cast from `{value.type}` to `{target}` is not supported")


def unsize(caller: Caller, value: Value, target: Ty) -> Value:
    """From a pointer, or from what holds one, to the same with a slice or a trait object in the place of some type."""
    code, layout, type_ = caller.code, caller.code.layout, value.type
    source, wanted = types.pointee(type_), types.pointee(target)
    if type_ is target or (type_.kind == "array" and target is Ty("slice", "", type_.args[:1])):
        return Value(value.operand, target)
    if target.kind == "dyn" and type_.kind != "dyn":
        return _object(caller, code.compute(Ty("adt", types.BOX, (type_,)), ir.Build((value.operand,))), target)
    if (type_.kind, type_.name) != (target.kind, target.name):
        raise refusal.unreadable(f"a coercion of a `{type_}` to this type", types.show(target))
    if source and wanted and wanted.kind == "slice" and source.kind == "array":
        whole = (value.operand, ir.Const(0), code.length(code.slot(value).deref()))
        return Value(value.operand, target) if target.kind == "adt" else code.compute(target, ir.Build(whole))
    if source and wanted and wanted.kind == "dyn":
        return _pointer(code, _object(caller, value, wanted), target)
    # A struct that ends in the type is built again, which nobody can tell unless it is borrowed mutably.
    if source and wanted and (type_.kind == "adt" or (type_.kind == "&" and not owns_mutable(caller.work, source))):
        content = code.compute(source, code.read(code.slot(value).deref(), move=type_.kind == "adt").operand)
        return _pointer(code, unsize(caller, content, wanted), target)
    if is_address(target) and is_open(target):
        note_owner(caller.work, target.args[0], type_.args[0])
        return code.compute(
            target, ir.Build((value.operand,), layout.add_variant(target, type_, Variant(types.show(type_), (type_,))))
        )
    if variants := layout.variants(target):
        original, result = code.slot(code.compute(type_, value.operand)), code.local(target)
        for index in [0] if len(variants) == 1 else code.each_variant(original.place, len(variants)):
            pairs = zip(code.fields(original, index), variants[index].fields, strict=True)
            code.build(result, [unsize(caller, field.take(), part) for field, part in pairs], index)
        return result.take()
    layout.require(type_)
    raise InputError(refusal.CONSTRUCT, f"a coercion from `{type_}` to `{target}` is not supported")


def _object(caller: Caller, pointer: Value, object_: Ty) -> Value:
    """A trait object holds the pointer that it is made from."""
    if pointer.type.kind == "adt":
        note_owner(caller.work, object_, pointer.type)
    variant = caller.code.layout.add_variant(object_, pointer.type, Variant(types.show(pointer.type), (pointer.type,)))
    return caller.code.compute(object_, ir.Build((pointer.operand,), variant))


def _pointer(code: Builder, content: Value, type_: Ty) -> Value:
    """To a new box."""
    if type_.kind == "adt":
        return code.compute(type_, ir.Build((content.operand,)))
    return code.borrow(code.boxed(content), type_.kind == "&mut")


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
