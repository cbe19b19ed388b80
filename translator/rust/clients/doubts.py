"""Values that a recipe leaves out, and what a program must do to tell them from those that it makes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..lower import uses
from ..lower.uses import Use
from ..read import names, types
from ..read.items import Bound, Instance, Item
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from .instances import ITERATORS, owner_of
from .leaks import IO_ERROR
from .surface import Surface

ERROR, _DISPLAY, _DEBUG = "std::error::Error", "std::fmt::Display", "std::fmt::Debug"
# The usual instance has only some texts, or never fails. These are the starts of paths.
_UNLIKE = ("std::fmt::", "std::string::ToString", "std::io::", "std::convert::Try", "std::str::FromStr")
_HASHER, _DEFAULT = "std::hash::Hasher", "std::default::Default"
_CONVERSIONS = (
    *("std::convert::Into", "std::convert::AsRef", "std::convert::AsMut"),
    *("std::borrow::Borrow", "std::borrow::BorrowMut"),
)
_FROM = "std::convert::From"
# The types, by name or by kind, that can give any answer to these traits. A further bound may force another one.
_SEQUENCES = (builtin.VEC, "slice", "std::vec::IntoIter", "std::slice::Iter", "std::slice::IterMut")
_GENERAL = {
    **{f"std::iter::{name}": _SEQUENCES for name in ("IntoIterator", *ITERATORS)},
    "std::ops::RangeBounds": ("tuple",),
}
_DEREFS = ("std::ops::Deref", "std::ops::DerefMut")
# Through these, nothing is learned about a value.
_SILENT = ("std::marker::", builtin.CLONE, _DEFAULT)
_SHARING = {"whether it is shared": tuple(Use(name, "std::rc::Shared") for name in ("strong", "weak", "is"))}
_TELLING = {
    IO_ERROR: {
        "`raw_os_error`": (Use("raw_os_error", IO_ERROR),),
        "the error inside it": (Use("get_ref", IO_ERROR), Use("into_inner", IO_ERROR)),
        "its `Debug` text": (Use("show_representation", IO_ERROR),),
        "a downcast of its source": (Use(uses.DOWNCAST, ERROR),),
    },
    "std::rc::Rc": _SHARING,
    "std::sync::Arc": _SHARING,
}


class Doubt(NamedTuple):
    """A gap that matters only to a program with one of these uses. Without any, it matters to all."""

    uses: tuple[Use, ...]
    gap: str

    def matters(self, used: frozenset[Use]) -> bool:
        return not self.uses or not used.isdisjoint(self.uses)


def of_library(type_: Ty) -> list[Doubt]:
    """About the values of `library_values`."""
    return [
        Doubt(telling, f"not every `{type_.name.removeprefix('std::')}` is covered, and the code looks at {what}")
        for what, telling in _TELLING.get(type_.name, {}).items()
    ]


def of_object(object_: Ty, what: str) -> Doubt:
    done = {uses.DOWNCAST: "downcast", uses.OBJECT_CALL: "called"}[what]
    return Doubt((Use(what, object_.name),), f"a caller's own type may stand behind a `{object_}`, which is {done}")


def of_destructors(surface: Surface, trait: str) -> list[Doubt]:
    """No entry verifies a destructor, so its panic belongs to the function that drops the object."""
    if type_ := surface.lending.implementor_with_destructor(trait):
        object_ = "trait object" if trait == types.AUTOMATIC else f"`dyn {names.short(trait)}`"
        gap = f"a `{type_}`, whose drop may run a destructor, may stand behind a {object_} that is dropped"
        return [Doubt((Use(uses.OBJECT_DROP, trait),), gap)]
    return []


def of_other_instances(
    surface: Surface, item: Item, instance: Instance, preset: Mapping[str, Ty]
) -> Iterator[Doubt | str]:
    """On the way to a value, one instance does not stand for another that answers or writes something else.

    A text is a gap for any program.
    """
    arguments = zip(surface.catalog.parameters(item), instance.arguments, strict=True)
    chosen = {Ty("parameter", one.name): argument for one, argument in arguments if one.name not in preset}
    all_bounds = surface.signatures.bounds(item)
    bounds = [one for one in all_bounds if chosen.keys() & one.subject.walk()]
    # As in `u64: From<T>`, whose impl may be the caller's too.
    reverse = [one for one in all_bounds if chosen.keys() & one.trait.walk()]
    traits = list(surface.leaks.with_parents(one.trait.name for one in (*bounds, *reverse)))
    for method in filter(None, map(surface.lending.lending_method, traits)):
        yield f"a caller's `{surface.name(method)}` may change what it is lent"
    gap = f"`{surface.shared.name(instance)}` does not stand for all its instances"
    environment = surface.signatures.with_self(item, dict(surface.resolver.environment(instance)))
    own = [one for one in bounds if _referent(one.subject).kind in ("parameter", "projection")]
    conversions = [one for one in _implied(surface, bounds, environment) if one.name in _CONVERSIONS]
    conversions += (one for one in _implied(surface, reverse, environment) if one.name == _FROM)
    is_narrow = any(map(_converts_narrowly, conversions))
    is_narrow |= any(map(_answers_narrowly, _implied(surface, own, environment)))
    is_unlike = any(one.startswith(_UNLIKE) for one in traits)
    if is_narrow or any(one.kind == "value" for one in chosen.values()) or is_unlike:
        yield gap
    if ERROR in traits:
        methods = tuple(Use(uses.ANY_MEMBER, trait) for trait in (ERROR, _DISPLAY, _DEBUG))
        yield Doubt(methods, f"{gap}, whose text or source may differ")
    if _HASHER in traits:
        yield Doubt((Use("finish", _HASHER),), f"{gap}, whose hash may differ")
    sees_self = any(in_library(one) and not one.startswith(_SILENT) for one in traits)
    sees_self |= any(one not in own for one in (*bounds, *reverse))
    if sees_self and _DEFAULT in traits:
        yield Doubt((Use("default", _DEFAULT),), f"{gap}, whose default may differ")
    answering = (one for trait in traits for one in surface.lending.answering_members(trait, sees_self))
    for member in (one for one in answering if one != item):
        # A constant or a type leaves no function behind.
        telling = (Use(member.name, member.owner),) * (member.kind == "fn")
        yield Doubt(telling, f"{gap}, whose `{names.short(member.owner)}::{member.name}` may differ")


def _implied(surface: Surface, bounds: Sequence[Bound], environment: dict[str, Ty]) -> list[Ty]:
    """The traits of these bounds, and those that their declarations ask for, as far as one may be narrow."""
    resolver, judged = surface.resolver, {*_CONVERSIONS, _FROM, *_GENERAL, *_DEREFS}

    def concrete(bounds: Sequence[Bound], environment: dict[str, Ty]) -> Iterator[Ty]:
        for bound in (one for one in bounds if one.trait.name in judged or not in_library(one.trait.name)):
            subject = resolver.concrete(bound.subject, environment)
            yield resolver.traits.reference(subject, bound.trait, environment)

    found = list(dict.fromkeys(concrete(bounds, environment)))
    for trait in found:
        if not in_library(trait.name) and (item := surface.catalog.type(trait.name)):
            asked = dict.fromkeys(concrete(item.generics.bounds, resolver.with_defaults(item, trait.args)))
            found += [one for one in asked if one not in found]
    return found


def _referent(type_: Ty) -> Ty:
    return type_.args[0] if type_.kind in ("&", "&mut") else type_


def _converts_narrowly(trait: Ty) -> bool:
    """Whether it may not reach every value of the target, as with a `u8` for `Into<u64>`."""
    source, target = (owner_of(_referent(one)) for one in trait.args)
    return source is not target


def _answers_narrowly(trait: Ty) -> bool:
    """Whether it may not give every answer, as with an `Option` for `IntoIterator`."""
    subject = _referent(trait.args[0])
    if trait.name in _DEREFS:
        return types.pointee(trait.args[0]) is None
    return trait.name in _GENERAL and (subject.name or subject.kind) not in _GENERAL[trait.name]
