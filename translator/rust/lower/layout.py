"""The core's type for each concrete Rust type."""

from collections.abc import Collection
from typing import NamedTuple

from .. import limits
from ..core import types as core
from ..diagnostics import InputError, Label
from . import refusal, types
from .catalog import in_library
from .items import Instance
from .resolver import EMPTY_TYPES, Resolver
from .types import Ty

ARRAY_LENGTH = 256  # an array is a tuple, and an access at an unknown index is one branch for each element
FORMAT_OBJECT = Ty("foreign", "the trait object `dyn Debug`")


class Variant(NamedTuple):
    name: str
    fields: tuple[Ty, ...]
    field_names: tuple[str, ...] = ()


class Layout:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver = resolver
        self.adts: dict[str, tuple[core.Variant, ...]] = {}
        self.rust_types: dict[str, Ty] = {}  # what each of `adts` stands for
        self._core: dict[Ty, core.Type] = {}
        self._variants: dict[Ty, tuple[Variant, ...]] = {}
        self._generic = 0

    def variants(self, type_: Ty) -> tuple[Variant, ...]:
        """For all that is made of fields. A function pointer's variants are kept by whoever makes its values."""
        if type_ not in self._variants:
            self._variants[type_] = self._find_variants(type_)
        return self._variants[type_]

    def _find_variants(self, type_: Ty) -> tuple[Variant, ...]:
        resolver = self._resolver
        if type_.kind == "tuple":
            return (Variant("", type_.args),)
        if type_.kind == "array":
            if int(type_.args[1].name) > ARRAY_LENGTH:
                raise InputError(refusal.LIMIT, f"`{type_}` is longer than the limit of {ARRAY_LENGTH} elements")
            return (Variant("", type_.args[:1] * int(type_.args[1].name)),)
        if type_.kind == "closure":
            environment = resolver.environment(Instance(type_.name, type_.args))
            return (Variant("closure", resolver.all_concrete(resolver.catalog.body(type_.name).captures, environment)),)
        if type_.kind != "adt" or type_.name in (types.BOX, *EMPTY_TYPES):
            return ()
        item = resolver.catalog.type(type_.name)
        assert item is not None
        environment = {**resolver.with_defaults(item, type_.args), "Self": type_}
        return tuple(
            Variant(variant.name, resolver.all_concrete(variant.fields, environment), variant.field_names)
            for variant in item.variants
        )

    def inside(self, type_: Ty) -> list[Ty]:
        """The type and all types that its values hold or point to."""
        found = {type_: None}
        todo = [type_]
        while todo:
            current = todo.pop()
            target = current.args[0] if current.kind == "slice" else types.pointee(current)
            parts = [target] if target else [field for variant in self.variants(current) for field in variant.fields]
            todo += [part for part in dict.fromkeys(parts) if part not in found]
            found.update(dict.fromkeys(parts))
            if len(found) > limits.TYPE_SIZE:
                raise types.too_large()
        return list(found)

    def is_plain(self, type_: Ty) -> bool:
        """Whether a value owns neither a box nor a mutable reference, so that it can be read without a move."""
        if type_.kind == "&mut" or type_.name == types.BOX:
            return False
        return all(self.is_plain(field) for variant in self.variants(type_) for field in set(variant.fields))

    def lower(self, type_: Ty) -> core.Type:
        if type_ not in self._core:
            self._core[type_] = self._translate(type_)
        return self._core[type_]

    def _translate(self, type_: Ty) -> core.Type:
        if type_ is types.BOOL:
            return core.BOOL
        if type_ in (types.EXACT, types.STR):  # a string is known by its number among the program's literals
            return core.INT
        if types.is_scalar(type_):
            return core.Int(type_.name, *types.bounds(type_))
        if (target := types.pointee(type_)) is not None:
            return {"&": core.SharedRef, "&mut": core.MutRef, "adt": core.Box}[type_.kind](self.lower(target))
        if type_.kind == "item" or type_.name in EMPTY_TYPES or type_ is FORMAT_OBJECT:
            return core.UNIT
        if type_.kind in ("tuple", "array"):
            return core.Tuple(tuple(map(self.lower, self.variants(type_)[0].fields)))
        if type_.kind in ("adt", "closure", "pointer") or type_ is types.NEVER:
            return self._declare(type_)
        raise unsupported(type_)

    def _declare(self, type_: Ty) -> core.Adt:
        self._refuse_destructor(type_)
        self._generic += bool(type_.args)
        if self._generic > limits.GENERIC_INSTANCES:
            raise too_many_instances()
        name = unique(types.show(type_), self.adts)
        self.adts[name], self.rust_types[name] = (), type_
        self._core[type_] = core.Adt(name)
        self.adts[name] = tuple(
            core.Variant(variant, tuple(map(self.lower, fields)), () if names[:1] == ("0",) else names)
            for variant, fields, names in self.variants(type_)
        )
        return core.Adt(name)

    def _refuse_destructor(self, type_: Ty) -> None:
        catalog = self._resolver.catalog
        for impl in catalog.user_impls("std::ops::Drop") if type_.kind == "adt" and not in_library(type_.name) else ():
            if impl.type and self._resolver.traits.expand(impl.type).name == type_.name:
                error = InputError(refusal.DESTRUCTOR, f"`{type_}` has a `Drop` impl, which is not supported")
                error.labels = (Label(catalog.crate.span(impl)),)
                raise error


def unsupported(type_: Ty) -> InputError:
    what = f"the slice `{type_}`" if type_.kind == "slice" else type_.name or "this type"
    return InputError(refusal.TYPE, f"{what} is not supported")


def too_many_instances() -> InputError:
    return InputError(refusal.LIMIT, f"generic code has more than the limit of {limits.GENERIC_INSTANCES:,} instances")


def unique(name: str, taken: Collection[str]) -> str:
    return name if name not in taken else f"{name}#{len(taken)}"
