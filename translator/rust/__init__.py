"""The Rust front end: the user's own compiler checks a program and dumps its MIR, which is lowered to the core.

`driver` runs cargo and rustc, `read` turns what they print into data, `resolve` makes generic code concrete, `lower`
writes the core, and `entries` says where to start. The standard library is the Rust source in `models/`.
"""

from collections.abc import Sequence
from pathlib import Path

from ..entries import Entry, Request
from ..source import Source


def rust_entries(target: Source | Path, request: Request, needed: Sequence[str] = ()) -> list[Entry]:
    """The entries of a file, or of the crate with this manifest. The modules `needed` are imported while rustc runs."""
    needed = [f"{__name__}.entries.lowering", *needed]
    if isinstance(target, Source):
        from .driver.single import compile_file

        file, compiled = target.name, [compile_file(target, request, needed)]
    else:
        from .driver.cargo import compile_crate

        file, compiled = str(target), compile_crate(target, request, needed)
    from .entries.find import find_functions
    from .entries.lowering import make_entry
    from .lower.program import share
    from .resolve.catalog import Catalog

    functions = find_functions([share(Catalog(crate)) for crate in compiled], request)
    if len(functions) > 1:  # each may be lowered in a process of its own
        for catalog in {function.shared.catalog for function in functions}:
            catalog.preload()
    from_outside = isinstance(target, Path) or request.kind == "public"
    return [make_entry(function, file, from_outside) for function in functions]
