"""The capacity of a `Vec`, which stands beside its sequence only in a program that asks for it."""

from ...core import ir
from ...core import types as core
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import Ty
from .builder import Builder, Slot, Value
from .layout import TEXT

_SLACK = 2**48  # more spare elements than any memory holds


def sequence(code: Builder, slot: Slot) -> Slot:
    if not code.layout.has_capacity(slot.type):
        return slot
    return Slot(slot.place.then(ir.Field(0)), Ty("slice", "", slot.type.args))


def capacity(vector: Slot) -> Slot:
    return Slot(vector.place.then(ir.Field(1)), types.USIZE)


def make(code: Builder, type_: Ty, elements: ir.Rvalue) -> Value:
    if not code.layout.has_capacity(type_):
        return code.compute(type_, elements)
    made = code.unnamed(core.Seq(code.layout.lower(type_.args[0])), elements)
    vector = code.assign(code.local(type_), ir.Build((ir.Move(made), ir.Const(0))))
    fit(code, vector)
    return vector.take()


def fit(code: Builder, vector: Slot) -> None:
    """A vector that has outgrown its capacity gets any that is large enough."""
    if code.layout.has_capacity(vector.type):
        length = code.length(sequence(code, vector))
        for outgrown in code.either(code.binary(">", length, capacity(vector).take().operand)):
            if outgrown:
                widen(code, vector)


def widen(code: Builder, vector: Slot) -> None:
    """Give it any capacity that is large enough."""
    if code.layout.has_capacity(vector.type):
        slack = code.compute(types.USIZE, ir.Arbitrary("the capacity of a vector", ir.Const(_SLACK)))
        code.assign(capacity(vector), code.binary("+", code.length(sequence(code, vector)), slack.operand))


def converted(code: Builder, value: Value, target: Ty) -> Value | None:
    """Between a vector with a capacity and an array or a boxed slice, if that is what the types are."""
    has_capacity, source = code.layout.has_capacity, code.slot(value)
    if has_capacity(target) and (value.type.kind == "array" or value.type is TEXT):
        return make(code, target, value.operand)
    if has_capacity(value.type) and target.kind == "array":
        return Value(sequence(code, source).take().operand, target)
    if value.type.name == target.name == types.BOX and value.type is not target:
        if has_capacity(target.args[0]):
            return code.compute(target, ir.Build((make(code, target.args[0], source.deref().take().operand).operand,)))
        if has_capacity(value.type.args[0]):
            return code.compute(target, ir.Build((sequence(code, source.deref()).take().operand,)))
    return None


def refuse_input() -> InputError:
    return InputError(
        refusal.INPUT, "this arbitrary collection is not supported in a program that calls `Vec::capacity`"
    )
