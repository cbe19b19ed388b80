"""The Rust front end: the user's own compiler checks a program and dumps its MIR, which is lowered to the core.

`crate` runs rustc, `hir_reader` and `mir_reader` read what it prints, `resolver` and `traits` make generic code
concrete, and `program` lowers what the entry reaches. The standard library is the Rust source in `models/`.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..diagnostics import InputError
from ..entries import Entry, Request
from ..source import Source
from . import refusal
from .crate import compile_crate

if TYPE_CHECKING:
    from ..core.ir import Program


def rust_entries(target: Source | Path, request: Request, needed: Sequence[str] = ()) -> list[Entry]:
    """The entries of a file, or of the crate with this manifest. The modules `needed` are imported while rustc runs."""
    if not isinstance(target, Source):
        raise InputError(refusal.OTHER_FILE, "a program must be one file")
    crate = compile_crate(target, [f"{__name__}.entries", *needed])
    from .entries import Catalog, Shared, find_entries, lower_entry

    shared = Shared(Catalog(crate))
    return [
        Entry(item.path, crate.span(item), lambda over, item=item: lower_entry(shared, item, target.name, over)[0])
        for item in find_entries(shared, request.entry, required=False)
    ]


def load_rust(
    source: Source, entry: str | None = None, overflow: bool = False, needed: Sequence[str] = (), required: bool = True
) -> list[Program]:
    """One program for the named entry, else for each Kani harness, else for `main` or the last plain function."""
    crate = compile_crate(source, [f"{__name__}.entries", *needed])
    from .entries import lower_entries

    return lower_entries(crate, entry, source.name, overflow, required)


def check_rust(source: Source) -> None:
    """Refuse a program that does not compile, or that reaches something unsupported from where it would be verified."""
    load_rust(source, required=False)
