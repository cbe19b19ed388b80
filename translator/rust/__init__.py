"""The Rust front end: the user's own compiler checks a program and dumps its MIR, which is lowered to the core.

`crate` runs rustc, `hir_reader` and `mir_reader` read what it prints, `resolver` and `traits` make generic code
concrete, and `program` lowers what the entry reaches. The standard library is the Rust source in `models/`.
"""

from ..core.ir import Program
from ..source import Source
from . import refusal
from .catalog import Catalog
from .crate import compile_crate
from .entries import find_entries
from .inputs import check_input
from .items import Instance, Item
from .program import Lowering, Shared


def load_rust(source: Source, entry: str | None = None, overflow: bool = False) -> list[Program]:
    """One program for the named entry, else for each Kani harness, else for `main` or the last plain function."""
    shared = Shared(Catalog(compile_crate(source)))
    return [lower_entry(shared, item, source.name, overflow)[0] for item in find_entries(shared, entry)]


def check_rust(source: Source) -> None:
    """Refuse a program that does not compile, or that reaches something unsupported from where it would be verified."""
    shared = Shared(Catalog(compile_crate(source)))
    for item in find_entries(shared, None, required=False):
        lower_entry(shared, item, source.name, False)


def lower_entry(shared: Shared, entry: Item, file: str, overflow: bool) -> tuple[Program, Lowering]:
    lowering, instance = Lowering(shared), Instance(entry.path)
    with refusal.at(shared.resolver.catalog.crate.span(entry)):
        for parameter in shared.signature(instance)[:-1]:
            check_input(lowering.layout, parameter, references=True)
        return lowering.program(instance, file, overflow), lowering
