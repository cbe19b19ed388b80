"""Arbitrary values: the results of `rand…()` and `kani::any()`, and the entry's arguments."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core import ir
from ..core import types as core
from ..diagnostics import InputError
from . import refusal, types
from .builder import Slot
from .catalog import in_library
from .layout import Layout
from .traits import ARBITRARY
from .types import Ty

if TYPE_CHECKING:
    from .calls import Caller

# The library's types of which every value that the model allows is a value that Rust allows.
_OPEN = (
    *(types.BOX, "std::option::Option", "std::result::Result", "std::cmp::Ordering", "std::ops::Range"),
    *("std::marker::PhantomData",),
)


def check_input(layout: Layout, type_: Ty, references: bool) -> None:
    layout.lower(type_)
    for part in layout.inside(type_):
        closed = part.kind == "adt" and in_library(part.name) and part.name not in _OPEN
        if closed or part is types.STR or part.kind in ("closure", "item", "pointer", "foreign"):
            raise InputError(refusal.INPUT, f"an arbitrary value of type `{part}` is not supported")
        if part.kind in ("&", "&mut") and not references:
            raise InputError(
                refusal.INPUT,
                f"an arbitrary value of type `{type_}` is not supported, since it holds a reference",
                help="make an arbitrary value and borrow it, or take the reference as an argument of the entry",
            )
    if not core.TypeFacts(layout.adts).inhabited(layout.lower(type_)):
        raise InputError(refusal.INPUT, f"the type `{type_}` has no values to choose from")


def arbitrary(caller: Caller, result: Slot) -> None:
    caller.program.check_input(result.type)
    caller.code.assign(result, ir.Arbitrary())


def kani_any(caller: Caller, result: Slot) -> None:
    """Any value, but where the user's own `impl Arbitrary` says which."""
    code, traits, type_ = caller.code, caller.program.resolver.traits, result.type

    def custom(part: Ty) -> bool:
        return bool(traits.choices(Ty("named", ARBITRARY, (part,))))

    if custom(type_):
        return caller.call_instance(traits.select(Ty("named", ARBITRARY, (type_,)), "any").member("any"), [], result)
    if not caller.program.resolver.catalog.user_impls(ARBITRARY) or not any(map(custom, code.layout.inside(type_))):
        return arbitrary(caller, result)
    if type_.name == types.BOX:
        kani_any(caller, content := code.local(type_.args[0]))
        return code.emit(ir.Assign(result.place, ir.Build((content.take().operand,)), code.span))
    variants = code.layout.variants(type_)
    if not variants or any(type_ in code.layout.inside(field) for variant in variants for field in variant.fields):
        raise InputError(refusal.INPUT, f"an arbitrary `{type_}` around an `impl Arbitrary` is not supported")
    # A native run reads the variant's number first too, where there is a choice.
    choice = code.local(types.USIZE)
    code.assign(choice, ir.Arbitrary() if len(variants) > 1 else ir.Const(0))
    code.emit(ir.Assume(code.binary("<", choice.take().operand, len(variants)), code.span))
    for variant in code.each_number(choice.take().operand, 0, len(variants) - 1):
        fields = [code.local(field) for field in variants[variant].fields]
        for field in fields:
            kani_any(caller, field)
        code.build(result, [field.take() for field in fields], variant)
