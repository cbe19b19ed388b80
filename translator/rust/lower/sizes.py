"""Bounds on the size of a type. Rust fixes the layout of few, and the models' fields are not the real library's."""

import re
from typing import NamedTuple

from ...core.types import TypeFacts
from ..read import types
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from ..resolve.catalog import Catalog
from .layout import Layout, array_length, is_open, is_unsized

_WORD = types.BITS[types.USIZE] // 8
_BYTES = {**{type_: bits // 8 for type_, bits in types.BITS.items()}, types.BOOL: 1, types.CHAR: 4}
_BYTES |= {type_: int(type_.name[1:]) // 8 for type_ in types.FLOATS}
_AS_MODELLED = (
    *("std::option::Option", "std::result::Result", "std::cmp::Reverse", "std::cmp::Ordering", "std::ops::Range"),
    *("std::num::Wrapping", "std::num::Saturating", "std::num::NonZero", "std::string::String", builtin.PHANTOM),
)


class Size(NamedTuple):
    least: int
    most: int
    alignment: int  # at most


_UNKNOWN = Size(0, 2**63, 2**29)


def size(type_: Ty, layout: Layout, catalog: Catalog) -> Size:
    if type_ in _BYTES:
        return Size(_BYTES[type_], _BYTES[type_], _BYTES[type_])
    is_raw = type_.kind == "raw" or type_.name == "std::ptr::NonNull"
    if (
        (target := type_.args[0] if is_raw else types.pointee(type_))
        or type_.kind == "pointer"
        or type_.name == builtin.VEC
    ):
        wide = target is not None and (is_unsized(target) or target.kind == "dyn")
        words = 3 if type_.name == builtin.VEC else 1 + wide
        unclear = target is not None and not wide and _may_be_unsized(target, layout)
        return Size(words * _WORD, (words + unclear) * _WORD, _WORD)
    if type_.kind == "array":
        least, most, alignment = size(type_.args[0], layout, catalog)
        return Size(least * array_length(type_), most * array_length(type_), alignment)
    if type_.kind == "adt" and in_library(type_.name) and type_.name not in _AS_MODELLED and not layout.refusal(type_):
        return _roughly(type_, layout, catalog)
    if layout.refusal(type_) or (type_.kind == "adt" and not _is_ordinary(type_, catalog)):
        return _UNKNOWN
    variants = [[size(field, layout, catalog) for field in variant.fields] for variant in layout.variants(type_)]
    tagged = type_.kind == "adt" and (item := catalog.type(type_.name)) is not None and item.kind == "enum"
    alignment = max([1 + 15 * tagged, *(field.alignment for fields in variants for field in fields)])
    most = max((sum(-(-field.most // alignment) * alignment for field in fields) for fields in variants), default=0)
    # A variant without values takes no room.
    lowered = [[layout.lower(field) for field in variant.fields] for variant in layout.variants(type_)]
    inhabited = TypeFacts(layout.adts).inhabited
    sums = [
        sum(field.least for field in fields)
        for fields, kinds in zip(variants, lowered, strict=True)
        if not tagged or all(map(inhabited, kinds))
    ]
    least = max([int(len(sums) > 1), *sums])
    return Size(least, most + alignment * tagged, alignment)


def _roughly(adt: Ty, layout: Layout, catalog: Catalog) -> Size:
    """The real type holds little more than its model does."""
    if adt.name.startswith(("std::collections::", "std::rc::", "std::sync::Arc", "std::sync::Weak")):
        is_iterator = not adt.name.endswith(("Map", "Set", "Deque", "Heap", "List", "Rc", "Arc", "Weak"))
        return _UNKNOWN if is_iterator else Size(_WORD, 16 * _WORD, 16)
    parts = [size(part, layout, catalog) for part in ([] if is_open(adt) else layout.parts(adt))]
    alignment = max([16, *(part.alignment for part in parts)])
    return Size(0, 4 * sum(part.most + alignment for part in parts) + 32 * _WORD, alignment)


def _may_be_unsized(type_: Ty, layout: Layout) -> bool:
    if type_.kind not in ("adt", "tuple", "foreign") or types.pointee(type_) or type_.name == builtin.VEC:
        return is_unsized(type_) or type_.kind == "dyn"
    if layout.refusal(type_) or (in_library(type_.name) and any(map(is_unsized, type_.args))):
        return True
    parts = type_.args if in_library(type_.name) else layout.parts(type_)[-1:]
    return any(_may_be_unsized(part, layout) for part in parts)


def _is_ordinary(adt: Ty, catalog: Catalog) -> bool:
    if in_library(adt.name):
        return adt.name in _AS_MODELLED
    crate, item = catalog.crate(adt.name), catalog.type(adt.name)
    text = crate and item and item.extent and crate.compiled.text(item.extent.file)
    return bool(text) and not all(re.search(rf"\b{word}\b", text.text) for word in ("repr", "align"))
