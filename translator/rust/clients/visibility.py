"""Which of a crate's types, fields and functions another crate can see."""

from functools import cached_property

from ..lower.layout import Layout
from ..lower.shared import Shared
from ..read import names, types
from ..read.items import Instance, Item
from ..read.names import in_library
from ..read.types import Ty
from .public import exported, members, non_exhaustive, public_functions
from .spelling import Spelling

DEFAULT = "std::default::Default"


class Visibility:
    def __init__(self, shared: Shared) -> None:
        self.shared, self.resolver, self.catalog = shared, shared.resolver, shared.catalog
        self.layout, self.spelling = Layout(shared.resolver), Spelling(shared.resolver)
        self._crate = shared.catalog.root
        self._shown: dict[Ty, list[Ty]] = {}
        self._closed: dict[str, bool] = {}

    def is_closed(self, type_: Ty) -> bool:
        """Whether only its own crate can write down a value of it."""
        if type_.kind != "adt" or in_library(type_.name):
            return False
        if type_.name not in self._closed:
            item = self.catalog.type(type_.name)
            is_hidden = not self.spelling.is_nameable(type_.name) or bool(self.reserved_variants(type_))
            self._closed[type_.name] = item is not None and (item.sealed or is_hidden)
        return self._closed[type_.name]

    def reserved_variants(self, type_: Ty) -> set[str]:
        item, crate = self.catalog.type(type_.name), self.catalog.crate(type_.name)
        return non_exhaustive(crate, item) if item and crate else set()

    @cached_property
    def named_indirectly(self) -> set[str]:
        """By an alias, an associated type, a default argument, or an import of variants."""
        found: set[str] = set()
        for item in self._crate.declarations.each():
            if item.imported and item.public:
                found.add(item.imported.type if item.imported.name == "*" else names.parent(item.imported.type))
            elif item.kind == "type" and (item.public or item.owner):
                found |= self.named_in(item.type)
            found |= self.named_in(*(one.default for one in item.generics.parameters))
        return found

    def closed_parts(self, type_: Ty) -> list[Ty]:
        return [part for part in self.shown(type_) if self.is_closed(part)]

    def public_fields(self, type_: Ty) -> list[tuple[int, int, Ty]]:
        """Each with the number of its variant, and its own."""
        item = self.catalog.type(type_.name) if type_.kind == "adt" and not in_library(type_.name) else None
        if item is None or (
            item.kind == "enum" and not self.spelling.is_nameable(item.path) and item.path not in self.named_indirectly
        ):
            return []
        return [
            (number, index, field)
            for number, variant in enumerate(self.layout.variants(type_))
            for index, field in enumerate(variant.fields)
            if index not in item.variants[number].private
        ]

    def shown(self, type_: Ty) -> list[Ty]:
        """The type, and all that a caller who holds one may get at without calling the crate."""
        if type_ not in self._shown:
            found = [type_]
            for current in found:
                parts = [*current.args, *(field for _, _, field in self.public_fields(current))]
                if current.kind == "closure":
                    parts = list(filter(None, [self.resolver.signature(current)]))
                found += [part for part in dict.fromkeys(parts) if part not in found]
                if len(found) > 2_000:
                    raise types.too_large()
            self._shown[type_] = found
        return self._shown[type_]

    def shows(self, type_: Ty, definition: str) -> bool:
        return any((part.kind, part.name) == ("adt", definition) for part in self.shown(type_))

    def derives(self, type_: Ty, trait: str) -> bool | None:
        """None if it has no impl at all."""
        crate, impls = self.catalog.crate(type_.name), self.resolver.traits.written(Ty("trait", trait, (type_,)))
        return all(map(crate.is_derived, impls)) if crate and impls else None

    @cached_property
    def functions(self) -> frozenset[str]:
        return frozenset(item.path for item in public_functions(self.resolver))

    @cached_property
    def values(self) -> list[Item]:
        """The safe functions, constants and statics that another crate can use, also the derived `default`s."""
        items = [item for item in exported(self._crate) if item.kind in ("const", "static")]
        items += public_functions(self.resolver, ("const",)) + public_functions(self.resolver)
        derived = [impl for impl in self._crate.declarations.impls(DEFAULT) if self._crate.is_derived(impl)]
        nameable = (impl for impl in derived if impl.type and self.spelling.is_nameable(impl.type.name))
        items += [item for impl in nameable for item in members(self._crate, impl.path) if item.kind == "fn"]
        return [item for item in items if not item.unsafe]

    def named_in(self, *terms: Ty | None) -> set[str]:
        parts = (part for term in terms if term for part in self.resolver.traits.expand(term).walk())
        return {part.name for part in parts if part.kind == "named" and names.crate_of(part.name) == self._crate.path}

    def name(self, item: Item) -> str:
        return self.shared.name(Instance(item.path))
