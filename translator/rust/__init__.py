"""The Rust front end: the user's own compiler checks a program and dumps its MIR, which is lowered to the core.

`driver` runs cargo and rustc, `read` turns what they print into data, `resolve` makes generic code concrete, `lower`
writes the core, `clients` calls a crate as its users could, and `entries` says where to start.
The standard library is the Rust source in `models/`.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..entries import Built, Entry, Request
from ..source import Source

if TYPE_CHECKING:
    from .driver.compiled import Compiled


def build_rust(target: Source | Path, request: Request, needed: Sequence[str] = ()) -> Built:
    """A file, or the crate with this manifest. The modules `needed` are imported while rustc runs."""
    needed = [f"{__name__}.entries.lowering", *needed]
    if isinstance(target, Source):
        from .driver.single import compile_file

        file, compiled = target.name, [compile_file(target, request, needed)]
    else:
        from .driver.cargo import compile_crate

        file, compiled = str(target), compile_crate(target, request, needed)
    stamps = list(filter(None, (crate.stamp for crate in compiled)))
    stamp = (stamps[0][0], " ".join(text for _, text in stamps)) if stamps else None
    return Built(partial(_entries, compiled, request, file, isinstance(target, Path)), stamp)


def prepare_rust() -> None:
    from .driver import single, toolchain  # noqa: F401
    from .entries import lowering  # noqa: F401
    from .read.library import load_library

    load_library(toolchain.find_compiler())


def _entries(compiled: "Sequence[Compiled]", request: Request, file: str, is_crate: bool) -> list[Entry]:
    from .clients.building import Clients
    from .entries.find import find_functions
    from .entries.lowering import make_entry
    from .lower.program import share
    from .resolve.catalog import Catalog

    functions = find_functions([share(Catalog(crate)) for crate in compiled], request)
    from_outside = is_crate or request.kind == "public"
    crates = dict.fromkeys(function.shared for function in functions)
    clients = {shared: Clients(shared, [one.item for one in functions if one.shared is shared]) for shared in crates}
    if len(functions) > 1:  # each may be lowered in a process of its own
        for shared in crates:
            shared.catalog.preload()
            if from_outside and request.kind != "tests" and (extended := clients[shared].built.shared):
                extended.catalog.preload()
    return [make_entry(function, clients[function.shared], file, from_outside) for function in functions]
