"""The types and traits that the compiler provides, and those that stand for them in the models."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ..read import types
from ..read.names import in_library
from ..read.types import Ty

CALL_TRAITS = ("std::ops::Fn", "std::ops::FnMut", "std::ops::FnOnce")
SIZED, COPY, CLONE = "std::marker::Sized", "std::marker::Copy", "std::clone::Clone"
AUTO = ("std::marker::Send", "std::marker::Sync", "std::marker::Unpin")
DROP, MANUALLY_DROP = "std::ops::Drop", "std::mem::ManuallyDrop"
ADDRESS, HEAP = "std::heap::Address", "std::heap::Heap"
ARBITRARY = "std::kani::Arbitrary"

PHANTOM, VEC = "std::marker::PhantomData", "std::vec::Vec"
ARGUMENTS, ARGUMENT = "std::fmt::Arguments", "std::fmt::Argument"
EMPTY_TYPES = ("std::panicking::AssertKind", PHANTOM)  # they carry nothing that a run could depend on
TYPES = (types.BOX, ARGUMENTS, ARGUMENT, *EMPTY_TYPES)  # that we know without a model
UNSIZED = ("std::path::Path", "std::ffi::OsStr", "std::ffi::CStr", "std::bstr::ByteStr")
SIZED_AS_CONTENT = ("std::cell::Cell", "std::cell::RefCell", "std::sync::Mutex", "std::sync::RwLock", MANUALLY_DROP)


class Placeholder(NamedTuple):
    """A struct in the models that stands for a type on which Rust lets only the real library define methods."""

    inner: Callable[[Ty], tuple[Ty, ...] | None]  # its arguments for a type, unless it cannot stand for that
    meaning: Callable[..., Ty]


def _itself(test: Callable[[Ty], bool]) -> Placeholder:
    return Placeholder(lambda type_: (type_,) if test(type_) else None, lambda type_: type_)


PLACEHOLDERS = {
    "std::num::Int": _itself(lambda type_: type_ in types.BITS),
    "std::num::OtherInt": _itself(lambda type_: type_ in types.BITS),
    "std::num::Scalar": _itself(types.is_scalar),
    "std::num::Float": _itself(lambda type_: type_ in types.IEEE),
    "std::exact::On": _itself(lambda type_: True),
}
DERIVED_TYPES: dict[str, Callable[..., Ty]] = {
    "std::rc::Lasting": types.reference,
    "std::num::Unsigned": lambda integer: Ty("primitive", f"u{integer.name[1:]}"),
    "std::num::Signed": lambda integer: Ty("primitive", f"i{integer.name[1:]}"),
}

_COPIED_WITH_PARTS = (
    *("std::option::Option", "std::result::Result", "std::cmp::Ordering", "std::cmp::Reverse", "std::ops::Bound"),
    *("std::num::Wrapping", "std::num::Saturating", "std::num::NonZero", "std::ops::ControlFlow"),
    *("std::time::Duration", "std::time::SystemTime"),
)
_NEVER_COPIED = (
    *("std::boxed::", "std::vec::", "std::string::String", "std::collections::", "std::ops::RangeIn"),
    *("std::borrow::Cow", "std::hash::RandomState", "std::hash::DefaultHasher"),
)


def is_provided(member: str) -> bool:
    """Whether the front end has this member of a type itself."""
    owners = (f"{ARGUMENT}::", f"{ARGUMENTS}::from_str", "std::panicking::AssertKind::")
    return member.startswith(owners) or member in (f"{types.BOX}::new", f"{ARGUMENTS}::new")


def stands_for(adt: Ty) -> Ty:
    meaning = PLACEHOLDERS[adt.name].meaning if adt.name in PLACEHOLDERS else DERIVED_TYPES.get(adt.name)
    return meaning(*adt.args) if meaning else adt


def copied_parts(type_: Ty, captures: Callable[[Ty], tuple[Ty, ...]]) -> Sequence[Ty | Literal[False]] | None:
    """What has to be `Copy` for the type to be, unless an impl decides."""
    if type_.kind in ("&mut", "slice", "dyn") or type_ is types.STR or type_.name == "std::ops::Range":
        return [False]
    if type_.kind in ("primitive", "&", "raw", "item", "pointer") or type_.name in (PHANTOM, ARGUMENTS):
        return []
    if type_.kind in ("tuple", "array"):
        return type_.args[:1] if type_.kind == "array" else type_.args
    if type_.kind == "closure":
        return captures(type_)
    if in_library(type_.name) and type_.name.startswith(_NEVER_COPIED):
        return [False]
    return type_.args if type_.name in _COPIED_WITH_PARTS else None


def has_builtin_clone(type_: Ty) -> bool:
    """One that the compiler provides, and not the library."""
    return types.is_word(type_) or type_.kind in ("&", "item", "pointer", "tuple", "closure")


def widens(source: Ty, target: Ty) -> bool:
    """Whether there is a `From` between two integer types, for which `usize` may be as narrow as 16 bits."""
    if source is target:
        return True
    if source.name.endswith("size") or (target.name.endswith("size") and types.BITS[source] > 16):
        return False
    (low, high), (least, most) = types.bounds(source), types.bounds(target)
    return least <= low and high <= most and (source.name, target.name) != ("u16", "isize")
