"""Decide which functions of a file are verified, and lower them."""

from ..core.ir import Program
from ..diagnostics import InputError, Label, Span
from . import refusal
from .catalog import Catalog
from .crate import Crate
from .inputs import check_input
from .items import Instance, Item
from .program import Lowering, Shared

_WITHOUT_EFFECT = ("proof", "unwind", "solver")  # we prove every loop in full, and bring our own solvers
_LISTED = 8


def lower_entries(crate: Crate, wanted: str | None, file: str, overflow: bool, required: bool = True) -> list[Program]:
    shared = Shared(Catalog(crate))
    return [lower_entry(shared, item, file, overflow)[0] for item in find_entries(shared, wanted, required)]


def find_entries(shared: Shared, wanted: str | None, required: bool = True) -> list[Item]:
    crate = shared.resolver.catalog.crate
    functions = [item for item in crate.declarations.values.values() if item.kind == "fn" and item.path in crate.bodies]
    functions.sort(key=lambda item: item.extent or (0,))
    entries = [_named(shared, functions, wanted)] if wanted is not None else _implied(shared, functions, required)
    for entry in entries:
        for name, span in _marks(shared, entry):
            if name not in _WITHOUT_EFFECT:
                help = "verify another harness of this file with --entry"
                raise InputError(
                    refusal.CONSTRUCT, f"the attribute `kani::{name}` is not supported", [Label(span)], help
                )
        if shared.resolver.catalog.parameters(entry):
            help = "call it from a function that chooses the types"
            raise InputError(refusal.NO_ENTRY, f"the entry `{entry.name}` is generic", [Label(crate.span(entry))], help)
    return entries


def _marks(shared: Shared, function: Item) -> list[tuple[str, Span]]:
    crate = shared.resolver.catalog.crate
    keyword = crate.text.find(function.extent, "fn") if crate.marks else None
    return crate.marks.get(crate.text.span_of(keyword), []) if keyword else []


def _implied(shared: Shared, functions: list[Item], required: bool) -> list[Item]:
    crate = shared.resolver.catalog.crate
    harnesses = [item for item in functions if any(name.startswith("proof") for name, _ in _marks(shared, item))]
    plain = [
        item for item in functions if "::" not in item.path and not (item.generics.parameters or crate.is_input(item))
    ]
    entries = harnesses or [item for item in functions if item.path == "main"] or plain[-1:]
    if required and not entries:
        raise InputError(
            refusal.NO_ENTRY,
            "there is no function to verify",
            help="write a `main` or a `#[kani::proof]` harness, or name a function with --entry",
        )
    return entries


def _named(shared: Shared, functions: list[Item], wanted: str) -> Item:
    catalog = shared.resolver.catalog
    names = [(item.path if catalog.parameters(item) else shared.name(Instance(item.path)), item) for item in functions]
    found = [item for name, item in names if name == wanted]
    found = found or [item for name, item in names if name.endswith(f"::{wanted}")]
    if len(found) == 1:
        return found[0]
    listed = ", ".join([f"`{name}`" for name, item in names if not found or item in found][:_LISTED])
    message = f"several functions are called `{wanted}`" if found else f"there is no function `{wanted}`"
    raise InputError(refusal.NO_ENTRY, message, help=f"choose from {listed}" if listed else "")


def lower_entry(shared: Shared, entry: Item, file: str, overflow: bool) -> tuple[Program, Lowering]:
    lowering, instance = Lowering(shared), Instance(entry.path)
    with refusal.at(shared.resolver.catalog.crate.span(entry)):
        for parameter in shared.signature(instance)[:-1]:
            check_input(lowering.layout, parameter, references=True)
        return lowering.program(instance, file, overflow), lowering
