"""Lower calls: of functions, constructors and closures, and through function pointers and trait objects."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import names, types
from ..read.items import Instance, member
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from ..resolve.instances import Within
from .arithmetic import with_mask
from .builder import Builder, Slot, Value, expect_type
from .conventions import input_body, kani_attributes
from .uses import OBJECT_CALL, Use, of_member
from .worklist import Generated, Known, LibraryCall, Worklist

# Intrinsics that no Rust calls: behind a function that stands for an input, to drop the value in the place of the
# result, and to refuse a model for an argument that it might drop at another time than the real function.
INPUT, DROP, HANDS_OVER = "std::input::rand", "std::mem::drop_here", "std::mem::hand_over"

_PIN = "std::pin::Pin"
_RECEIVERS = (_PIN, "std::rc::Rc", "std::sync::Arc", "std::rc::Shared")
_CONTRACTS = ("requires", "ensures")
_PROMOTED = ("std::ops::RangeInclusive", "new")  # rustc may compute a call of this while it compiles


class Site(NamedTuple):
    """A call of an intrinsic."""

    caller: "Caller"
    callee: Instance
    arguments: list[Value]
    result: Slot
    text: str | None  # a string literal among the arguments

    @property
    def code(self) -> Builder:
        return self.caller.code

    @property
    def type(self) -> Ty:
        return self.callee.arguments[0]

    def operand(self, index: int) -> ir.Operand:
        return self.arguments[index].operand

    def target(self, index: int) -> Slot:
        """What an argument points to."""
        return self.code.slot(self.arguments[index]).deref()


class Caller:
    """Emits the calls of one function. In a model they are our own choice; elsewhere they must be rustc's."""

    def __init__(
        self, work: Worklist, code: Builder, in_model: bool, within: Within = (), definition: str = ""
    ) -> None:
        self.work, self.code, self.within, self.definition = work, code, within, definition
        self.shared, self.resolver, self._catalog = work.shared, work.resolver, work.shared.catalog
        self.in_model = in_model

    def call(self, callee: Instance, arguments: list[Value], result: Slot, text: str | None = None) -> None:
        """`text` is a string literal among the arguments, which a model may use as its message."""
        callees = self.resolver.callees
        if names.parent(callee.definition) in builtin.CALL_TRAITS:
            if callee.trait is not None and self.resolver.traits.written(callee.trait):
                raise InputError(refusal.CONSTRUCT, "an impl of `Fn`, `FnMut` or `FnOnce` is not supported")
            function, packed = map(self.code.slot, arguments)
            once = callee.definition.endswith("::call_once")
            return self.call_value(function, [field.take() for field in self.code.fields(packed)], result, once)
        if intrinsic := self.work.intrinsics.get(callee.definition):
            return intrinsic(Site(self, callee.flat, arguments, result, text))
        if self.resolver.is_constructor(callee.definition):
            found = self.resolver.paths.constructor(callee.definition)
            if found is None or found[0].path != result.type.name:
                raise refusal.unreadable("this constructor", callee.definition)
            return self.code.build(result, arguments, found[1])
        if callee.definition == f"{builtin.CLONE}::clone" and self._clone(callee, arguments, result):
            return None
        if callees.is_virtual(callee):
            return self._call_virtual(callee, arguments, result)
        instance = callees.dispatch(callee, self.within)
        if in_library(instance.definition):
            if not self.in_model:
                self.work.intrinsics[HANDS_OVER](Site(self, instance, arguments, result, None))
            text = text if self.shared.dataflow(instance.definition).takes_message else None
            return self._note(callee, self.call_instance(instance, arguments, result, text))
        self._call_users(instance, arguments, result)

    def _call_users(self, instance: Instance, arguments: list[Value], result: Slot) -> None:
        crate, item = self._catalog.crate(instance.definition), self._catalog.value(instance.definition)
        self.resolver.callees.confirm(instance, self.within)
        if crate and item and input_body(crate, item):
            return self.work.intrinsics[INPUT](Site(self, instance, arguments, result, None))
        for name in kani_attributes(crate, instance.definition) if crate else ():
            if name in _CONTRACTS:
                raise InputError(refusal.CONSTRUCT, f"the attribute `kani::{name}` is not supported")
        self.call_instance(instance, arguments, result)

    def _note(self, callee: Instance, call: ir.Call) -> None:
        """Keep a call of a model for the audit, if the real function could run code of the user's."""
        if (
            self.in_model
            or callee.definition.startswith("std::kani::")
            or not any(map(types.is_users, callee.arguments))
        ):
            return
        callees = self.resolver.callees
        symbol = callees.symbol(callee)
        real = callees.made(callee, self.within)
        if not (real or self.definition):
            return  # a model has made a trait object of a type of its own
        # Only constants call a function that has no code of its own, and those can call no closure or trait.
        absent = not self.within or (symbol.subject and symbol.subject.name, names.last(symbol.definition)) == _PROMOTED
        shown = f"{callee.trait}::{names.last(callee.definition)}" if callee.trait else self.shared.name(callee)
        self.work.library_calls.append(LibraryCall(call, shown, real if real or absent else None))

    def _clone(self, callee: Instance, arguments: list[Value], result: Slot) -> bool:
        """Whether the compiler provides it, or it is known to make a mere copy."""
        type_, layout = result.type, self.code.layout
        if layout.clones_by_copy(type_):
            self.code.store(result, self.code.read(self.code.slot(arguments[0]).deref(), move=False))
            return True
        if not builtin.has_builtin_clone(type_):
            return False

        def write(caller: Caller, parameters: list[Slot], result: Slot) -> None:
            code, fields = caller.code, caller.code.fields(parameters[0].deref())
            clones = [code.local(field.type) for field in fields]
            for field, clone in zip(fields, clones, strict=True):
                caller.call(member(builtin.CLONE, "clone", field.type), [code.borrow(field)], clone)
            code.build(result, [clone.take() for clone in clones])

        self._note(callee, self.call_generated(callee, f"<{type_} as Clone>::clone", write, arguments, result))
        return True

    def call_instance(
        self, instance: Instance, arguments: list[Value], result: Slot, text: str | None = None
    ) -> ir.Call:
        *parameters, returns = self.shared.signature(instance)
        if len(parameters) != len(arguments):
            raise refusal.unreadable("a call of this function", instance.definition)
        for argument, parameter in zip(arguments, parameters, strict=True):
            expect_type(argument.type, parameter)
        expect_type(returns, result.type)
        masks = self.shared.dataflow(instance.definition).masks
        numbers = tuple(
            (local, operand.value)
            for local, (operand, type_) in enumerate(arguments, 1)
            if isinstance(operand, ir.Const) and type_ in types.BITS and local in masks
        )
        return self._emit(self.work.request(instance, self.code.span, Known(text, numbers)), arguments, result)

    def _emit(self, name: str, arguments: Sequence[Value], result: Slot) -> ir.Call:
        call = ir.Call(result.place, name, tuple(argument.operand for argument in arguments), self.code.span)
        self.code.emit(call)
        return call

    def call_for(self, instance: Instance, arguments: list[Value]) -> Value:
        result = self.code.local(self.shared.signature(instance)[-1])
        self.call_instance(instance, arguments, result)
        return result.take()

    def call_generated(
        self,
        key: Hashable,
        name: str,
        write: Callable[["Caller", list[Slot], Slot], None],
        arguments: Sequence[Value],
        result: Slot,
        enum: Ty | None = None,
        uses: tuple[Use, ...] = (),
    ) -> ir.Call:
        """One that takes an open `enum` apart stands for an indirect call, and so is no model."""
        work, signature = self.work, [value.type for value in (*arguments, result)]

        def start(code: Builder, parameters: list[Slot], result: Slot) -> None:
            write(Caller(work, code, in_model=enum is None), parameters, result)

        job = Generated(name, signature, start, enum, uses=uses)
        return self._emit(work.generate((key, *signature), job), arguments, result)

    def model(self, name: str, left: ir.Operand, right: ir.Operand) -> ir.Operand:
        arguments = [Value(left, types.EXACT), Value(right, types.EXACT)]
        if name.startswith("shift") or not isinstance(right, ir.Const):
            return self.call_for(Instance(f"std::bits::{name}"), arguments).operand

        def write(code: Builder, parameters: list[Slot], result: Slot) -> None:
            code.assign(result, with_mask(code, name, parameters[0].take().operand, right.value))

        job = Generated(f"{name}_{right.value:#x}", [types.EXACT] * 3, write, None, meaning=name)
        self._emit(self.work.generate((name, right.value), job), arguments, result := self.code.local(types.EXACT))
        return result.take().operand

    def call_value(self, function: Slot, arguments: list[Value], result: Slot, consumes: bool = False) -> None:
        """If the call `consumes` a function that it only borrows, that is dropped afterwards."""
        code, type_ = self.code, function.type
        target = types.pointee(type_)
        if target is not None and target.kind == "dyn" and (trait := self.resolver.traits.call_trait(target)):
            once, mutable = trait.name.endswith("Once"), trait.name.endswith("Mut")
            receiver = function.take() if once else code.borrow(function.deref(), mutable)
            name, uses = f"<{target}>::call", (Use(OBJECT_CALL, target.name),)
            self.call_generated(target, name, _call_object, [receiver, *arguments], result, target, uses)
            self._drop_if(consumes and not once, function)
        elif target is not None:
            self.call_value(function.deref(), arguments, result, consumes and type_.kind == "adt")
        elif type_.kind == "item":
            # The call is made by a shim of the compiler's.
            Caller(self.work, code, self.in_model).call(Instance(type_.name, type_.args[1:]), arguments, result)
        elif type_.kind == "closure":
            instance = Instance(type_.name, type_.args)
            kind = self.shared.signature(instance)[0].kind
            own = function.take() if kind == "closure" else code.borrow(function, kind == "&mut")
            self.call_instance(instance, [own, *arguments], result)
            self._drop_if(consumes and kind != "closure", function)
        elif type_.kind == "pointer":
            pointer = code.read(function, move=False)
            self.call_generated(type_, f"<{type_}>::call", _call_pointer, [pointer, *arguments], result, type_)
        else:
            code.layout.require(type_)
            raise InputError(refusal.CONSTRUCT, f"calling a value of type `{type_}` is not supported")

    def _drop_if(self, wanted: bool, slot: Slot) -> None:
        if wanted:
            self.work.intrinsics[DROP](Site(self, Instance(DROP), [], slot, None))

    def _call_virtual(self, callee: Instance, arguments: list[Value], result: Slot) -> None:
        assert callee.trait is not None
        object_ = callee.trait.args[0]
        if not arguments or types.pointee(_pointer_in(self.code, self.code.slot(arguments[0])).type) is not object_:
            raise InputError(refusal.CONSTRUCT, f"this kind of `self` is not supported for `{object_}`")
        method = names.last(callee.definition)
        name, write = f"{callee.trait}::{method}", partial(_call_method, callee)
        uses = (Use(OBJECT_CALL, object_.name), *of_member(method, callee.trait.name))
        self.call_generated(callee, name, write, arguments, result, object_, uses)


def _pointer_in(code: Builder, receiver: Slot) -> Slot:
    """The models of `Rc` and `Pin` have their pointer first."""
    wraps = receiver.type.name in _RECEIVERS
    return _pointer_in(code, code.fields(receiver)[0]) if wraps else receiver


def _with_pointer(code: Builder, receiver: Slot, pointer: Value) -> Value:
    if receiver.type.name not in _RECEIVERS:
        return pointer
    first, *others = code.fields(receiver)
    inner = _with_pointer(code, first, pointer)
    argument = inner.type if receiver.type.name == _PIN else pointer.type.args[0]
    code.build(
        result := code.local(Ty("adt", receiver.type.name, (argument,))), [inner, *(each.take() for each in others)]
    )
    return result.take()


def _call_pointer(caller: Caller, parameters: list[Slot], result: Slot) -> None:
    code, (pointer, *rest) = caller.code, parameters
    targets = code.layout.added(pointer.type)
    for variant in code.each_variant(pointer.place, len(targets)):
        with code.guarded():
            target = targets[variant]
            assert isinstance(target, Ty)
            caller.call_value(code.assign(code.local(target), ir.Build(())), [each.take() for each in rest], result)


def _sources(code: Builder, receiver: Slot) -> Iterator[Slot]:
    """In a branch of its own, each pointer that a trait object was made from, if it can stand behind this receiver."""
    object_ = receiver.deref()
    for variant in code.each_variant(object_.place, len(code.layout.variants(object_.type))):
        [source] = code.fields(object_, variant)
        if receiver.type.kind in ("&", source.type.kind) or source.type.kind == "adt":
            yield source
        else:
            code.stop(ir.Unreachable())


def _call_object(caller: Caller, parameters: list[Slot], result: Slot) -> None:
    for source in _sources(caller.code, parameters[0]):
        with caller.code.guarded():
            caller.call_value(
                source, [each.take() for each in parameters[1:]], result, parameters[0].type.kind == "adt"
            )


def _call_method(method: Instance, caller: Caller, parameters: list[Slot], result: Slot) -> None:
    assert method.trait is not None
    code, pointer = caller.code, _pointer_in(caller.code, parameters[0])
    for source in _sources(code, pointer):
        with code.guarded():
            own = (
                source.take()
                if pointer.type.kind == "adt"
                else code.borrow(source.deref(), pointer.type.kind == "&mut")
            )
            receiver = _with_pointer(code, parameters[0], own)
            callee = member(
                method.trait.name, names.last(method.definition), source.deref().type, *method.trait.args[1:]
            )
            caller.call(callee, [receiver, *(each.take() for each in parameters[1:])], result)
