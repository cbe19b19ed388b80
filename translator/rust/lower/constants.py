"""The value of a `const` or a `static`."""

from ...core import ir, values
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, types
from ..read.items import Instance
from ..read.types import Ty
from .builder import Builder, Slot, Value, scalar
from .calls import Caller
from .layout import element, is_open


def constant(caller: Caller, reference: Instance) -> Value:
    shared, code = caller.shared, caller.code
    instance = caller.resolver.callees.dispatch(reference)
    item = shared.catalog.value(instance.definition)
    if item and item.kind == "static mut":
        raise InputError(refusal.CONSTRUCT, "a `static mut` is not supported")
    type_ = shared.signature(instance)[-1]
    value = shared.evaluate(instance) if types.is_word(type_) or _is_table(caller, instance, type_) else None
    if value is None:
        return caller.call_for(instance, [])
    if isinstance(value, int):
        return scalar(value, type_)

    def write(inner: Caller, _: list[Slot], result: Slot) -> None:
        inner.code.store(result, _literal(inner.code, value, type_))

    caller.call_generated(instance, shared.name(instance), write, [], result := code.local(type_))
    return result.take()


def _is_table(caller: Caller, constant: Instance, type_: Ty) -> bool:
    """Whether it is mere data that takes work to compute."""
    parts = caller.code.layout.inside(type_)
    if any(map(caller.code.layout.has_capacity, parts)):
        return False
    if any(types.pointee(part) or is_open(part) for part in parts) or all(part.kind != "array" for part in parts):
        return False
    blocks = caller.shared.catalog.body(constant.definition).blocks.values()
    return any(isinstance(block[-1].action, mir.Call | mir.Branch) for block in blocks)


def _literal(code: Builder, value: values.Value, type_: Ty) -> Value:
    if isinstance(value, int):
        return scalar(value, type_)
    variant, fields = (value.variant, value.fields) if isinstance(value, values.Data) else (0, value)
    item = element(type_)
    parts = [item] * len(fields) if item else code.layout.variants(type_)[variant].fields
    operands = tuple(_literal(code, field, part).operand for field, part in zip(fields, parts, strict=True))
    return code.compute(type_, ir.Build(operands, variant))
