"""Look definitions up: in the crate under verification, in its dependencies, and in the library's models.

A dependency is compiled for us, and the models are loaded, only when something in them is asked for.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ...diagnostics import InputError, Span
from .. import refusal
from ..driver.compiled import Compiled
from ..read import mir, names
from ..read.crate import Crate, around, parameters
from ..read.declarations import Declarations
from ..read.items import Item, Parameter
from ..read.names import in_library

if TYPE_CHECKING:
    from ..read.library import Library


def unmodelled(name: str) -> InputError:
    return InputError(
        refusal.LIBRARY,
        f"`{name}` is not supported",
        help="docs/library.md lists what we model of the standard library",
    )


class Catalog:
    def __init__(self, compiled: Compiled) -> None:
        self.root = Crate(compiled)
        self.crates = {self.root.path: self.root}  # those that have been read so far
        self._read: dict[int, Crate] = {}
        self._bodies: dict[str, mir.Body] = {}

    @cached_property
    def library(self) -> Library:
        from ..read.library import load_library

        return load_library(self.root.compiled.compiler)

    def preload(self) -> None:
        """Read what most entries need."""
        _ = self.library, self.root.module

    def dependencies(self, crate: Crate, name: str) -> Iterator[Crate]:
        """The crates of this name that a crate depends on, however indirectly."""
        for compiled in self._closure(crate.compiled).get(name, ()):
            if id(compiled) not in self._read:
                found = self._read[id(compiled)] = Crate(compiled, self.root.naming)
                self.crates.setdefault(found.path, found)
            yield self.crates[self._read[id(compiled)].path]

    @cached_property
    def _closures(self) -> dict[int, dict[str, list[Compiled]]]:
        return {}

    def _closure(self, compiled: Compiled) -> dict[str, list[Compiled]]:
        if id(compiled) not in self._closures:
            found: dict[str, list[Compiled]] = {}
            todo = [*compiled.externs().values()]
            while todo:
                current = todo.pop()
                if current not in found.setdefault(current.name, []):
                    found[current.name].append(current)
                    todo += current.externs().values()
            self._closures[id(compiled)] = found
        return self._closures[id(compiled)]

    def crate(self, definition: str) -> Crate | None:
        """Nothing for the library, and for the crates inside it."""
        path = names.crate_of(definition)
        if path not in self.crates and path != names.LIBRARY:
            list(self.dependencies(self.root, path.partition("[")[0]))
        return self.crates.get(path)

    def declarations(self, definition: str) -> Declarations | None:
        if in_library(definition):
            return self.library.declarations
        crate = self.crate(definition)
        return crate and crate.declarations

    def type(self, definition: str) -> Item | None:
        declarations = self.declarations(definition)
        return declarations and declarations.find(definition, value=False)

    def value(self, definition: str) -> Item | None:
        declarations = self.declarations(definition)
        return declarations and declarations.find(definition, value=True)

    def around(self, definition: str) -> Item | None:
        declarations = self.declarations(definition)
        return declarations and around(declarations, definition)

    def owner(self, item: Item | None) -> Item | None:
        return self.type(item.owner) if item and item.owner else None

    def parameters(self, item: Item | None) -> tuple[Parameter, ...]:
        declarations = item and self.declarations(item.path)
        return parameters(declarations, item) if declarations else ()

    def span(self, item: Item) -> Span:
        crate = self.crate(item.path)
        return crate.span(item) if crate else Span(1, 1)

    def is_derived(self, definition: str) -> bool:
        """Whether `derive` wrote this function."""
        crate = self.crate(definition)
        impl = crate and self.owner(self.around(definition))
        return crate is not None and impl is not None and crate.is_derived(impl)

    def body(self, definition: str) -> mir.Body:
        if definition not in self._bodies:
            source = self.library if in_library(definition) else self.crate(definition)
            body = source and source.body(definition)
            if body is None and in_library(definition):
                raise unmodelled(definition)
            if body is None:
                raise without_body(names.short(definition))
            self._bodies[definition] = body
        return self._bodies[definition]


def without_body(name: str) -> InputError:
    return InputError(refusal.CONSTRUCT, f"`{name}` has no body in this program")
