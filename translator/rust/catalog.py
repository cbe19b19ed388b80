"""Look definitions up by name, in the user's crate or in the library's models, which are loaded when first needed."""

import re
from functools import cached_property

from ..diagnostics import InputError
from . import mir, refusal
from .crate import Crate
from .driver import toolchain
from .items import Declarations, Item, Parameter
from .mir_reader import read_body
from .types import short

_ANONYMOUS = re.compile(r"(?:::\{(?:closure|constant|opaque)#\d+\})+$")
_IMPL = re.compile(r"(.*\{impl#\d+\})::(.*::.*)")


def in_library(definition: str) -> bool:
    return definition.startswith("std::")


def unmodelled(name: str) -> InputError:
    return InputError(
        refusal.LIBRARY, f"`{name}` is not supported", help="docs/rust.md lists what we model of the standard library"
    )


class Catalog:
    def __init__(self, crate: Crate) -> None:
        self.crate = crate
        self._bodies: dict[str, mir.Body] = {}

    @cached_property
    def _library(self):  # noqa: ANN202 (naming the type would import the module)
        from .library import load_library

        return load_library(toolchain.find_compiler())

    def _declarations(self, definition: str) -> Declarations:
        found = self._library.declarations if in_library(definition) else self.crate.declarations
        if any(definition == clash or definition.startswith(f"{clash}::") for clash in found.clashes):
            raise InputError(refusal.AMBIGUOUS, f"two items are both called `{definition}`", help="rename one")
        return found

    def type(self, definition: str) -> Item | None:
        return self._declarations(definition).types.get(definition)

    def value(self, definition: str) -> Item | None:
        return self._declarations(definition).values.get(definition)

    def user_impls(self, trait: str) -> list[Item]:
        return self.crate.declarations.impls.get(trait, [])

    def library_impls(self, trait: str) -> list[Item]:
        return self._library.declarations.impls.get(trait, [])

    @cached_property
    def nested(self) -> dict[str, list[tuple[Item, str]]]:
        """The items declared inside methods, by their path from the impl on: each with that impl and its definition."""
        found: dict[str, list[tuple[Item, str]]] = {}
        declarations = self.crate.declarations
        for path in dict.fromkeys([*declarations.types, *declarations.values]):
            if parts := _IMPL.fullmatch(path):
                found.setdefault(parts[2], []).append((declarations.types[parts[1]], path))
        return found

    @cached_property
    def members(self) -> dict[str, list[str]]:
        """The names of the functions and constants in each of the user's impls and traits."""
        found: dict[str, list[str]] = {}
        for item in self.crate.declarations.values.values():
            found.setdefault(item.owner, []).append(item.name)
        return found

    def around(self, definition: str) -> Item | None:
        """The function or constant itself, or the one that a closure or an unnamed constant stands in."""
        return self.value(_ANONYMOUS.sub("", definition))

    def parameters(self, item: Item | None) -> tuple[Parameter, ...]:
        """With those of the item's impl or trait first."""
        owner = self.type(item.owner) if item and item.owner else None
        return (*(owner.generics.parameters if owner else ()), *(item.generics.parameters if item else ()))

    def has_body(self, definition: str) -> bool:
        return definition in (self._library.packed if in_library(definition) else self.crate.bodies)

    def body(self, definition: str) -> mir.Body:
        if definition not in self._bodies:
            library = in_library(definition)
            text = self._library.body(definition) if library else self.crate.bodies.get(definition)
            if text is None and library:
                raise unmodelled(definition)
            if text is None:
                raise InputError(refusal.CONSTRUCT, f"`{short(definition)}` has no body in this program")
            names = [parameter.name for parameter in self.parameters(self.around(definition))]
            self._bodies[definition] = read_body(text, names, library, self.crate.text.span)
        return self._bodies[definition]
