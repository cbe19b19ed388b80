"""Drop a value: run its own destructor, then those of its parts in their order."""

from collections.abc import Iterator

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import names, types
from ..read.items import Instance
from ..read.types import Ty
from ..resolve import builtin
from . import vectors
from .builder import Builder, Slot
from .calls import Caller
from .layout import element
from .ownership import needs_drop, owns_mutable
from .worklist import Worklist

_FAITHFUL = "DROPS_AS_REAL"  # a constant in each module or impl of the models that is tested for the order of its drops


def drop(caller: Caller, slot: Slot) -> None:
    code = caller.code
    if needs_drop(caller.work, slot.type):
        name, reference = f"drop::<{slot.type}>", code.borrow(slot, True)
        enum = slot.type if slot.type.kind == "dyn" else None
        call = caller.call_generated(builtin.DROP, name, _drop, [reference], code.local(types.UNIT), enum)
        caller.work.destructors.add(call.function)
        if slot.window is None and owns_mutable(caller.work, slot.type):
            code.emit(ir.Drop(slot.place, code.span))


def require_faithful(work: Worklist, definition: str, what: Ty) -> None:
    """Refuse a model that may drop a value at another time than the real library."""
    holder = definition
    while holder:
        if work.shared.catalog.library.declarations.items(f"{holder}::{_FAITHFUL}"):
            return
        holder = names.parent(holder)
    name = work.shared.name(Instance(definition))
    raise InputError(refusal.DESTRUCTOR, f"`{name}` is not supported for `{what}`, which has a destructor")


def _drop(caller: Caller, parameters: list[Slot], result: Slot) -> None:
    code, slot = caller.code, parameters[0].deref()
    type_ = slot.type
    if names.in_library(type_.name) and type_.kind == "adt" and type_.name not in (types.BOX, builtin.VEC):
        require_faithful(caller.work, type_.name, type_)
    if destructor := code.layout.destructor(type_):
        caller.call_for(destructor.member("drop"), [code.borrow(slot, True)])
    if type_.kind == "dyn":
        for variant in code.each_variant(slot.place, len(code.layout.variants(type_))):
            with code.guarded():
                drop(caller, *code.fields(slot, variant))
    else:
        for part in owned_parts(code, slot):
            drop(caller, part)
    code.build(result, [])


def owned_parts(code: Builder, slot: Slot) -> Iterator[Slot]:
    """Loop over this to emit the code for each part of a value in turn."""
    if slot.type.name == types.BOX:
        yield slot.deref()
    elif element(slot.type):
        slot = vectors.sequence(code, slot)
        for index in code.repeatedly(code.length(slot)):
            yield code.element(slot, index)
    else:
        count = len(code.layout.variants(slot.type))
        for variant in [0] if count == 1 else code.each_variant(slot.place, count):
            yield from code.fields(slot, variant)
