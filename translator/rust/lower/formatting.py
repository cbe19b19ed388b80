"""Messages and printing. Text decides nothing, but a `Display` or `Debug` impl of the user's is code that may panic."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ..core import ir
from ..diagnostics import InputError
from . import refusal
from .builder import Slot, Value
from .catalog import Catalog
from .items import Instance, Item
from .types import Ty

if TYPE_CHECKING:
    from .calls import Caller

_FORMAT_TRAIT = re.compile(r"std::fmt::(Display|Debug|Binary|Octal|Pointer|(Lower|Upper)(Hex|Exp))")


def panic_message(callee: str, text: str | None, assertion: str) -> str:
    if callee.endswith("::assert_failed"):
        return f"assertion `left {'!=' if assertion == 'Ne' else '=='} right` failed{f': {text}' if text else ''}"
    return "{}" if text is None else text


def is_format_trait(name: str) -> bool:
    return bool(_FORMAT_TRAIT.fullmatch(name))


def written_formatters(catalog: Catalog) -> list[Item]:
    """The user's impls of the formatting traits, but for those that `derive` wrote."""
    return [
        impl
        for trait, impls in catalog.crate.declarations.impls.items()
        if is_format_trait(trait)
        for impl in impls
        if [token.text for token in catalog.crate.text.tokens(impl.extent)[-1:]] != ["Debug"]
    ]


def run_formatter(caller: Caller, trait: str, slot: Slot) -> None:
    """Do what formatting the value would do."""
    program, code = caller.program, caller.code
    resolver = program.resolver

    def written(type_: Ty) -> bool:
        return any(
            choice.impl in program.formatters for choice in resolver.traits.choices(Ty("named", trait, (type_,)))
        )

    # An address is printed without a look behind it, and a closure in an iterator not at all.
    shallow = trait == "std::fmt::Pointer" or slot.type.kind == "closure"
    if not (program.formatters and any(map(written, [slot.type] if shallow else program.layout.inside(slot.type)))):
        return
    if "format_args" in resolver.catalog.crate.words:
        raise InputError(
            refusal.CONSTRUCT, "`format_args!` is not supported together with a formatting impl of your own"
        )
    if written(slot.type):
        method = resolver.traits.select(Ty("named", trait, (slot.type,)), "fmt").member("fmt")
        formatter = code.assign(code.local(Ty("adt", "std::fmt::Formatter")), ir.Build(()))
        caller.call_for(method, [code.borrow(slot), code.borrow(formatter, True)])
    elif slot.type.kind in ("&", "&mut") or slot.type.name == "std::boxed::Box":
        run_formatter(caller, trait, slot.deref())
    elif any(slot.type in program.layout.inside(field) for v in code.layout.variants(slot.type) for field in v.fields):
        raise InputError(
            refusal.CONSTRUCT, f"printing the recursive `{slot.type}` through an impl of your own is not supported"
        )
    else:
        count = len(code.layout.variants(slot.type))
        for variant in code.each_variant(slot.place, count) if slot.type.kind == "adt" else [0]:
            for field in code.fields(slot, variant):
                run_formatter(caller, trait, field)


def format_argument(caller: Caller, callee: Instance, arguments: list[Value], result: Slot) -> None:
    """`Argument::new_display(&x)` and its like. The value cannot change any more, so it is formatted at once."""
    trait = callee.definition.rpartition("::new_")[2].title().replace("_", "")
    run_formatter(caller, f"std::fmt::{trait}", caller.code.slot(arguments[0]).deref())
    caller.code.assign(result, ir.Build(()))
