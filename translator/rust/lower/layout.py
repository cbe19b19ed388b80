"""The core's type for each concrete Rust type.

A type that we don't model has no values: whatever would make one is a point that no run may reach. So code that only
mentions such a type costs nothing.
"""

from collections.abc import Collection, Hashable
from typing import NamedTuple

from ... import limits
from ...core import types as core
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from ..resolve.resolver import Resolver, unsupported
from ..resolve.traits import Choice

U8 = types.PRIMITIVES["u8"]
TEXT = Ty("adt", "std::input::Text")
ARGUMENTS = Ty("adt", builtin.ARGUMENTS)
ITEMS = "std::input::Items"
RAW = "std::input::Raw"  # the twin of a struct or an enum among inputs


class Variant(NamedTuple):
    name: str
    fields: tuple[Ty, ...]
    field_names: tuple[str, ...] = ()


def element(type_: Ty) -> Ty | None:
    """Of a type that is one of the core's sequences."""
    if type_.kind in ("array", "slice") or (type_.kind == "adt" and type_.name in (builtin.VEC, builtin.HEAP, ITEMS)):
        return type_.args[0]
    return U8 if type_ is types.STR else types.CHAR if type_ is TEXT else None


def is_unsized(type_: Ty) -> bool:
    """Whether a reference to it has an offset and a length."""
    return type_.kind == "slice" or type_ is types.STR


def is_open(type_: Ty) -> bool:
    """Whether it is an enum with a variant for each way in which the program makes a value of it."""
    return type_.kind in ("pointer", "dyn") or type_ is ARGUMENTS or (is_address(type_) and type_.args[0].kind == "dyn")


def is_address(type_: Ty) -> bool:
    return (type_.kind, type_.name) == ("adt", builtin.ADDRESS)


class Layout:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver = resolver
        self.adts: dict[str, tuple[core.Variant, ...]] = {}
        self._core: dict[Ty, core.Type] = {}
        self._variants: dict[Ty, tuple[Variant, ...]] = {}
        self._added: dict[Ty, dict[Hashable, int]] = {}
        self._plain: dict[Ty, bool] = {}
        self._generic = 0
        self.capacities = False  # see `vectors`
        self.capacity_asked = False
        self.any_fields = False  # an input may have values that Rust does not allow, so only a proof counts

    def has_capacity(self, type_: Ty) -> bool:
        return self.capacities and (type_.kind, type_.name) == ("adt", builtin.VEC)

    def variants(self, type_: Ty) -> tuple[Variant, ...]:
        """For all that is made of fields."""
        if type_ not in self._variants:
            self._variants[type_] = self._find_variants(type_)
        return self._variants[type_]

    def add_variant(self, type_: Ty, key: Hashable, variant: Variant) -> int:
        added, adt = self._added.setdefault(type_, {}), self.lower(type_)
        if key not in added:
            assert isinstance(adt, core.Adt)
            lowered = self._lower_variant(variant)
            added[key] = len(added)
            self._variants[type_] += (variant,)
            self.adts[adt.name] += (lowered,)
        return added[key]

    def added(self, type_: Ty) -> list[Hashable]:
        """The key of each variant that has been added so far."""
        return list(self._added.get(type_, ()))

    def _find_variants(self, type_: Ty) -> tuple[Variant, ...]:
        if type_.kind == "tuple":
            return (Variant("", type_.args),)
        if type_.kind == "item" or type_.name in builtin.EMPTY_TYPES:
            return (Variant("", ()),)
        if type_.kind == "closure":
            return (Variant("closure", self._resolver.captures(type_)),)
        if (
            type_.kind != "adt"
            or element(type_)
            or type_.name in (*builtin.TYPES, RAW, builtin.ADDRESS)
            or self.refusal(type_)
        ):
            return ()
        item = self._resolver.catalog.type(type_.name)
        assert item is not None
        environment = {**self._resolver.with_defaults(item, type_.args), "Self": type_}

        def field(term: Ty) -> Ty:
            try:
                return self._resolver.concrete(term, environment)
            except InputError as error:
                if not refusal.is_local(error):
                    raise
                return Ty("foreign", f"the type `{term}`")

        return tuple(Variant(one.name, tuple(map(field, one.fields)), one.field_names) for one in item.variants)

    def refusal(self, type_: Ty) -> InputError | None:
        """Why we make no value of this type, whatever its parts are."""
        if type_.kind in ("raw", "foreign") or (type_ in types.FLOATS and type_ not in types.IEEE):
            return unsupported(type_)
        if type_.kind != "adt" or (type_.name in (*builtin.TYPES, RAW) and type_.name != builtin.ARGUMENT):
            return None
        item = self._resolver.catalog.type(type_.name)
        if item is None:
            return unsupported(type_)
        if item.kind == "union":
            return InputError(refusal.TYPE, f"the union `{type_}` is not supported")
        return None

    def destructor(self, type_: Ty) -> Choice | None:
        """The type's own impl of `Drop`."""
        if type_.kind != "adt" or type_.name in (*builtin.TYPES, RAW):
            return None
        traits, trait = self._resolver.traits, Ty("trait", builtin.DROP, (type_,))
        library = self._resolver.catalog.library.declarations if in_library(type_.name) else None
        modelled = library and [impl for impl in library.impls(builtin.DROP) if library.items(f"{impl.path}::Owned")]
        impls = traits.written(trait) if modelled is None else modelled
        # It is for all of a type's arguments.
        own = (impl for impl in impls if impl.type and traits.expand(impl.type).name == type_.name)
        return next((traits.bind(impl, (type_,)) for impl in own), None)

    def require(self, type_: Ty) -> None:
        if error := self.refusal(type_):
            raise error

    def parts(self, type_: Ty) -> list[Ty]:
        inner = type_.args[0] if is_address(type_) else element(type_) or types.pointee(type_)
        return [inner] if inner else [field for variant in self.variants(type_) for field in variant.fields]

    def inside(self, type_: Ty, owned: bool = False) -> list[Ty]:
        """The type and all types that its values hold or, unless `owned`, point to. None inside an open type."""
        found = {type_: None}
        todo = [type_]
        while todo:
            current = todo.pop()
            apart = current.kind in ("&", "&mut") or is_address(current)
            parts = [] if is_open(current) or (owned and apart) else self.parts(current)
            todo += [part for part in dict.fromkeys(parts) if part not in found]
            found.update(dict.fromkeys(parts))
            if len(found) > limits.TYPE_SIZE:
                raise types.too_large()
        return list(found)

    def is_plain(self, type_: Ty) -> bool:
        """Whether a value owns no box, mutable reference, cell or destructor, so that a copy of it is a value too."""
        if type_ not in self._plain:
            parts = self.inside(type_, owned=True)
            self._plain[type_] = not any(
                part.kind in ("&mut", "dyn")
                or part.name in (types.BOX, builtin.ADDRESS)
                or (not in_library(part.name) and self.destructor(part))
                for part in parts
            )
        return self._plain[type_]

    def clones_by_copy(self, type_: Ty) -> bool:
        owned = self.inside(type_, owned=True)
        if any(map(self.has_capacity, owned)):
            return False
        own = [part for part in owned if part.kind in ("adt", "closure") and not in_library(part.name)]
        return self.is_plain(type_) and all(map(self._derives_clone, own))

    def _derives_clone(self, type_: Ty) -> bool:
        crate = self._resolver.catalog.crate(type_.name) if type_.kind == "adt" else None
        impls = self._resolver.traits.written(Ty("trait", builtin.CLONE, (type_,))) if crate else []
        return crate is not None and all(map(crate.is_derived, impls))

    def is_lowered(self, type_: Ty) -> bool:
        return type_ in self._core

    def lower(self, type_: Ty) -> core.Type:
        if type_ not in self._core:
            self._core[type_] = self._translate(type_)
        return self._core[type_]

    def _translate(self, type_: Ty) -> core.Type:
        if type_ is types.BOOL:
            return core.BOOL
        if type_ is types.EXACT:
            return core.INT
        if type_ in types.IEEE:
            return core.F32 if types.IEEE[type_] == 32 else core.F64
        if types.is_scalar(type_):
            return core.Int(type_.name, *types.bounds(type_))
        if is_address(type_) and not is_open(type_):
            return core.LENGTH
        if (target := types.pointee(type_)) is not None:
            pointer = {"&": core.SharedRef, "&mut": core.MutRef, "adt": core.Box}[type_.kind](self.lower(target))
            fat = is_unsized(target) and type_.kind != "adt"
            return core.Tuple((pointer, core.LENGTH, core.LENGTH)) if fat else pointer
        if self.has_capacity(type_):
            return core.Tuple((core.Seq(self.lower(type_.args[0])), self.lower(types.USIZE)))
        if (item := element(type_)) is not None:
            return core.Seq(
                self.lower(item), array_length(type_) if type_.kind == "array" else None, type_ in (TEXT, types.STR)
            )
        if type_.kind in ("tuple", "item") or type_.name in builtin.EMPTY_TYPES:
            return core.Tuple(tuple(map(self.lower, self.variants(type_)[0].fields)))
        return self._declare(type_)

    def _declare(self, type_: Ty) -> core.Adt:
        self._generic += bool(type_.args)
        if self._generic > limits.GENERIC_INSTANCES:
            raise too_many_instances()
        variants = self.variants(type_)
        name = unique(types.show(type_.args[0] if type_.name == RAW else type_), self.adts)
        self.adts[name] = ()
        self._core[type_] = core.Adt(name)
        sealed = type_.kind == "adt" and len(variants) == 1 and in_library(type_.name) and not _is_public(type_.name)
        self.adts[name] = tuple(self._lower_variant(variant)._replace(sealed=sealed) for variant in variants)
        return core.Adt(name)

    def _lower_variant(self, variant: Variant) -> core.Variant:
        name, fields, names = variant
        return core.Variant(name, tuple(map(self.lower, fields)), () if names[:1] == ("0",) else names)


def _is_public(struct: str) -> bool:
    """Whether the fields of the library's struct are what its users think of as its value."""
    return struct.startswith(("std::ops::", "std::num::", "std::cmp::"))


def array_length(array: Ty) -> int:
    if array.kind != "array":
        raise refusal.unreadable("an array in the place of this type", types.show(array))
    if array.args[1].kind != "value":
        raise InputError(refusal.LIMIT, f"the length of `{array}` cannot be evaluated")
    return int(array.args[1].name)


def too_many_instances() -> InputError:
    return InputError(refusal.LIMIT, f"generic code has more than the limit of {limits.GENERIC_INSTANCES:,} instances")


def unique(name: str, taken: Collection[str]) -> str:
    return name if name not in taken else f"{name}#{len(taken)}"
