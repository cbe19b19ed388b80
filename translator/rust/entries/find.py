"""Decide which functions are verified."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ...diagnostics import InputError
from ...entries import EntryKind, Request
from .. import refusal
from ..clients.public import public_functions
from ..lower.conventions import MARK, input_body
from ..lower.shared import Shared
from ..read import names, types
from ..read.items import Instance, Item
from ..read.types import Ty
from .tests import tests

_LISTED = 8


class Function(NamedTuple):
    shared: Shared
    item: Item
    passed_over: int = 0

    @property
    def name(self) -> str:
        """Its path inside its crate."""
        catalog = self.shared.catalog
        owner = catalog.owner(self.item)
        if owner and owner.generics.parameters and not owner.trait and owner.type and owner.type.kind == "named":
            return f"{names.short(owner.type.name)}::{self.item.name}"
        if owner and owner.kind == "trait":
            return f"{names.short(owner.path)}::{self.item.name}"
        name = self.shared.name(Instance(self.item.path))
        if owner and owner.trait and owner.trait.args:  # or else the impls of `From` would all have one name
            head, _, method = name.rpartition(">::")
            return f"{head}{types.angled([_shown(self.shared, one) for one in owner.trait.args])}>::{method}"
        return name


def _shown(shared: Shared, term: Ty) -> str:
    with suppress(InputError):
        term = shared.resolver.concrete(term, {})
    return types.show(term)


def find_functions(crates: Sequence[Shared], request: Request) -> list[Function]:
    if request.entry is not None:
        return _named(crates, request.entry)
    found = [function for shared in crates for function in _of_kind(shared, request.kind or "harnesses")]
    return found if found or request.kind else [function for shared in crates for function in _implied(shared)]


def _of_kind(shared: Shared, kind: EntryKind) -> list[Function]:
    crate = shared.catalog.root
    if kind == "harnesses":
        marks = (path for name in ("proof", "proof_for_contract") for path in crate.declarations.named(MARK + name))
        items = list(filter(None, map(shared.catalog.value, dict.fromkeys(map(names.parent, marks)))))
    elif kind == "tests":
        items = [test.function for test in tests(crate) if not test.ignored]
    else:
        items = [item for item in public_functions(shared.resolver) if not (item.unsafe or input_body(crate, item))]
    return [Function(shared, item) for item in _in_order(shared, items)]


def _in_order(shared: Shared, items: list[Item]) -> list[Item]:
    spans = {item.path: shared.catalog.span(item) for item in items}
    return sorted(items, key=lambda item: (spans[item.path].file, spans[item.path][:2]))


def _implied(shared: Shared) -> list[Function]:
    catalog, crate = shared.catalog, shared.catalog.root
    if crate.compiled.kind == "lib":
        return _of_kind(shared, "public")
    mains = filter(None, map(catalog.value, shared.resolver.paths.members(crate.path, "main", value=True)))
    found = [Function(shared, item) for item in mains if item.kind == "fn"]
    if found or crate.compiled.kind == "bin":
        return found
    functions = [item for item in _functions(shared) if not input_body(crate, item)]
    plain = [item for item in functions if names.parent(item.path) == crate.path and not item.generics.parameters]
    others = [item for item in functions if item.public]
    return [Function(shared, last, sum(item != last for item in others)) for last in _in_order(shared, plain)[-1:]]


def _functions(shared: Shared) -> Iterator[Item]:
    return (item for item in shared.catalog.root.declarations.each() if item.kind == "fn")


def _named(crates: Sequence[Shared], wanted: str) -> list[Function]:
    """One, unless several crates have a function of the same path."""
    candidates = [
        Function(shared, item)
        for shared in crates
        for path in shared.catalog.root.declarations.named(wanted.rpartition("::")[2])
        if (item := shared.catalog.value(path)) and item.kind == "fn" and not _is_runner(shared, item)
    ]
    found = [function for function in candidates if function.name == wanted]
    found = found or [function for function in candidates if function.name.endswith(f"::{wanted}")]
    # A trait's own method is generic, and may have no body.
    found = [one for one in found if not one.shared.catalog.parameters(one.item)] or found
    if len({function.name for function in found}) == 1 and len({id(one.shared) for one in found}) == len(found):
        return found
    others = found or (Function(shared, item) for shared in crates for item in _functions(shared))
    listed = ", ".join(f"`{function.name}`" for function in islice(others, _LISTED))
    message = f"several functions are called `{wanted}`" if found else f"there is no function `{wanted}`"
    raise InputError(refusal.NO_ENTRY, message, help=f"choose from {listed}" if listed else "")


def _is_runner(shared: Shared, item: Item) -> bool:
    """Whether it is the `main` that rustc writes to run tests."""
    root = shared.catalog.root
    written = item.extent is not None and not item.extent.expanded
    return root.compiled.tested and item.name == "main" and names.parent(item.path) == root.path and not written
