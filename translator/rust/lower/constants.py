"""The value of a `const` or a `static`."""

from ...core import ir, values
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, types
from ..read.items import Instance
from ..read.types import Ty
from .builder import Builder, Slot, Value, scalar
from .calls import Caller
from .casts import cast
from .cells import global_, holds_cell
from .layout import element, is_address, is_open
from .ownership import needs_drop

_LOCAL_KEY = "std::thread::LocalKey"
_INITIALIZERS = ("__rust_std_internal_init_fn", "__RUST_STD_INTERNAL_INIT", "__init", "__INIT")  # in `thread_local!`


def static(caller: Caller, instance: Instance) -> Value:
    """A reference to it. Unless it can change, it is computed at each use."""
    if holds_cell(caller, caller.shared.signature(instance)[-1]):
        return global_(caller, instance, instance)
    return caller.code.lasting(constant(caller, instance))


def _thread_local(caller: Caller, key: Instance, type_: Ty) -> Value:
    """One with a destructor is refused, since that runs after the entry."""
    code, catalog = caller.code, caller.shared.catalog
    found = [path for name in _INITIALIZERS if catalog.value(path := f"{key.definition}::{name}")]
    if len(found) != 1:
        raise refusal.unreadable("this thread-local", key.definition)
    if needs_drop(caller.work, type_.args[0]):
        raise InputError(
            refusal.DESTRUCTOR, f"a thread-local `{type_.args[0]}` is not supported, since it has a destructor"
        )
    pointer = Ty("pointer", "", type_.args)
    initializer = cast(caller, code.compute(Ty("item", found[0], (pointer,)), ir.Build(())), pointer, "ReifyFnPointer")
    code.build(
        result := code.local(type_), [global_(caller, key, Instance("std::thread::empty", type_.args)), initializer]
    )
    return result.take()


def constant(caller: Caller, reference: Instance) -> Value:
    shared, code = caller.shared, caller.code
    instance = caller.resolver.callees.dispatch(reference)
    item = shared.catalog.value(instance.definition)
    if item and item.kind == "static mut":
        raise InputError(refusal.CONSTRUCT, "a `static mut` is not supported")
    type_ = shared.signature(instance)[-1]
    if type_.name == _LOCAL_KEY:
        return _thread_local(caller, instance, type_)
    value = (
        shared.evaluate(instance, caller.work.findings)
        if types.is_word(type_) or _is_table(caller, instance, type_)
        else None
    )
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
    if any(types.pointee(part) or is_open(part) or is_address(part) for part in parts) or all(
        part.kind != "array" for part in parts
    ):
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
