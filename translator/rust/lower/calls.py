"""Lower calls: of functions, constructors, closures and function pointers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import ir
from ..diagnostics import InputError
from . import arithmetic, inputs, refusal, types
from .builder import Builder, Slot, Value, expect_type, scalar
from .catalog import in_library
from .formatting import run_formatter
from .intrinsics import Site, lower_intrinsic
from .items import Instance, Known
from .layout import FORMAT_OBJECT
from .resolver import EMPTY_TYPES
from .traits import CALL_TRAITS
from .types import Ty

if TYPE_CHECKING:
    from .program import Lowering

_INLINE_VARIANTS = 8  # a larger enum gets a function for its discriminant, or each use would cost its size


class Caller:
    def __init__(self, program: Lowering, code: Builder, message: str | None = None) -> None:
        self.program, self.code = program, code
        self.message = message  # the literal text that the model being lowered was called with
        self._resolver, self._catalog = program.resolver, program.resolver.catalog

    def call(self, callee: Instance, arguments: list[Value], result: Slot, text: str | None = None) -> None:
        """`text` is a string literal among the arguments, which a model may use as its message."""
        owner = callee.definition.rpartition("::")[0]
        if owner in CALL_TRAITS:
            function, packed = map(self.code.slot, arguments)
            return self.call_value(function, [field.take() for field in self.code.fields(packed)], result)
        if lower_intrinsic(Site(self, callee, arguments, result, text)):
            return None
        if self._resolver.is_constructor(callee.definition):
            return self.construct(callee, arguments, result)
        if callee.definition == "std::clone::Clone::clone" and _has_builtin_clone(result.type):
            return self._clone(self.code.slot(arguments[0]).deref(), result)
        instance = self._resolver.traits.dispatch(callee)
        item = self._catalog.value(instance.definition)
        if item and not in_library(item.path) and self._catalog.crate.is_input(item):
            return inputs.arbitrary(self, result)
        self.call_instance(instance, arguments, result, text if in_library(instance.definition) else None)

    def _clone(self, original: Slot, result: Slot) -> None:
        code = self.code
        if original.type.kind in ("tuple", "closure"):
            clones = [code.local(field.type) for field in code.fields(original)]
            for field, clone in zip(code.fields(original), clones, strict=True):
                self.call(Instance("std::clone::Clone::clone", (field.type,)), [code.borrow(field)], clone)
            code.build(result, [clone.take() for clone in clones])
        else:
            code.store(result, Value(ir.Copy(original.place), original.type))

    def call_instance(self, instance: Instance, arguments: list[Value], result: Slot, text: str | None = None) -> None:
        *parameters, returns = self.program.signature(instance)
        if len(parameters) != len(arguments):
            raise refusal.unreadable("a call of this function", instance.definition)
        for argument, parameter in zip(arguments, parameters, strict=True):
            self.code.layout.lower(parameter)
            expect_type(argument.type, parameter)
        expect_type(returns, result.type)
        numbers = tuple(
            (local, operand.value)
            for local, (operand, type_) in enumerate(arguments, 1)
            if isinstance(operand, ir.Const)
            and type_ in types.BITS
            and local in self.program.facts(instance.definition).masks
        )
        name = self.program.request(instance, self.code.span, Known(text, numbers))
        self.code.emit(ir.Call(result.place, name, tuple(argument.operand for argument in arguments), self.code.span))

    def call_for(self, instance: Instance, arguments: list[Value]) -> Value:
        result = self.code.local(self.program.signature(instance)[-1])
        self.call_instance(instance, arguments, result)
        return result.take()

    def model(self, name: str, left: ir.Operand, right: ir.Operand) -> ir.Operand:
        return self.call_for(
            Instance(f"std::bits::{name}"), [Value(left, types.EXACT), Value(right, types.EXACT)]
        ).operand

    def call_value(self, function: Slot, arguments: list[Value], result: Slot) -> None:
        code, type_ = self.code, function.type
        if types.pointee(type_):
            self.call_value(function.deref(), arguments, result)
        elif type_.kind == "item":
            self.call(Instance(type_.name, type_.args[1:]), arguments, result)
        elif type_.kind == "closure":
            instance = Instance(type_.name, type_.args)
            kind = self.program.signature(instance)[0].kind
            own = function.take() if kind == "closure" else code.borrow(function, kind == "&mut")
            self.call_instance(instance, [own, *arguments], result)
        elif type_.kind == "pointer":
            for value, wanted in zip([*arguments, result], type_.args, strict=True):
                expect_type(value.type, wanted)
            operands = (ir.Copy(function.place), *(argument.operand for argument in arguments))
            code.emit(ir.Call(result.place, self.program.dispatcher(type_), operands, code.span))
        else:
            raise InputError(refusal.CONSTRUCT, f"calling a value of type `{type_}` is not supported")

    def construct(self, constructor: Instance, values: list[Value], result: Slot) -> None:
        if result.type.name in EMPTY_TYPES:
            self.code.assign(result, ir.Build(()))
            return
        if result.type.name == "std::fmt::Error":
            raise InputError(refusal.CONSTRUCT, "formatting that fails with `fmt::Error` is not supported")
        found = self._resolver.constructor(constructor.definition)
        if found is None or found[0].path != result.type.name:
            raise refusal.unreadable("this constructor", constructor.definition)
        self.code.build(result, values, found[1])

    def constant(self, reference: Instance) -> Value:
        instance = self._resolver.traits.dispatch(reference)
        item = self._catalog.value(instance.definition)
        if item and item.kind == "static mut":
            raise InputError(refusal.CONSTRUCT, "a `static mut` is not supported")
        known = self.program.evaluate(instance)
        return scalar(int(known.name), known.args[0]) if known else self.call_for(instance, [])

    def discriminant(self, enum: Slot, type_: Ty) -> Value:
        if len(self.code.layout.variants(enum.type)) <= _INLINE_VARIANTS:
            return self.switch_to_number(enum, type_)
        name, result = self.program.numbering(enum.type, type_), self.code.local(type_)
        self.code.emit(ir.Call(result.place, name, (self.code.borrow(enum).operand,), self.code.span))
        return result.take()

    def switch_to_number(self, enum: Slot, type_: Ty) -> Value:
        numbers, result = self.program.discriminants(enum.type), self.code.local(type_)
        for variant in self.code.each_variant(enum.place, len(numbers)):
            self.code.assign(result, ir.Const(numbers[variant]))
        return result.take()

    def cast(self, value: Value, target: Ty, kind: str) -> Value:
        if kind == "IntToInt":
            return arithmetic.cast(self.code, value, target)
        if kind in ("ReifyFnPointer", "ClosureFnPointer") and self._resolver.signature(value.type) is target:
            return self.code.compute(target, ir.Build((), self.program.pointer_to(value.type, target, self.code.span)))
        if kind == "Unsize" and target.kind in ("&", "&mut"):
            if target.args[0].kind == "slice" and value.type.args[0].kind == "array":
                return value
            if target.args[0] is FORMAT_OBJECT:
                if value.type is not target:
                    run_formatter(self, "std::fmt::Debug", self.code.slot(value).deref())
                return self.code.lasting(self.code.compute(FORMAT_OBJECT, ir.Build(())))
        if value.type is target:
            return value
        self.code.layout.lower(target)
        raise InputError(refusal.CONSTRUCT, f"a cast from `{value.type}` to `{target}` is not supported")


def _has_builtin_clone(type_: Ty) -> bool:
    """One that the compiler provides, and not the library."""
    return types.is_scalar(type_) or type_.kind in ("&", "item", "pointer", "tuple", "closure")
